import tomllib
from pathlib import Path

import pytest

from relstore.errors import RelstoreError
from relstore.etl.importing.keywords import Rule, place
from relstore.etl.importing.profile import Profile

EXAMPLE = Path(__file__).parents[3] / "examples/profiles/excavators.toml"
HEAD = """kind = "events"
create_missing = true
map = { equipment = "Nr", occurred_at = "Wann", description = "Was", kind = "Art" }
set = { type = "Digger" }
values.kind = { Z1 = "failure", Z2 = "preventive" }
"""
JOBS = """Nr,Wann,Was,Art
A,2024-01-05,Replace boom hose,Z1
A,2024-01-05,Boom cracked,z1
B,2024-02-01,Grease the pins,Z2
"""
PLACED = """select e.description, s.name from events e
left join subsystems s on s.id = e.subsystem_id order by e.id"""


def rules(site, **words):
    text = "".join(f'[[rules]]\nsubsystem = "{x}"\nwords = ["{w}"]\n' for x, w in words.items())
    site.run("profile save jobs", site.write("p.toml", HEAD + text))


def load(site, text=JOBS, options=""):
    return site.run(f"import {site.write('jobs.csv', text)} --profile jobs --json {options}").json


def placed(site):
    return [row["name"] for row in site.rows(PLACED)]


@pytest.mark.parametrize(
    ("word", "text", "hit"),
    [
        ("pin", "Lost PIN.", True),
        ("pin", "piping", False),
        ("pin", "pins", False),
        ("pin*", "pins", True),
        ("pin*", "spin", False),
        ("final drive", "L/H FINAL-DRIVE leak", True),
        ("final drive", "drive, final", False),
        ("гідро* насос*", "Заміна ГІДРОАГРЕГАТНОГО насоса", True),
        ("wont start", "WON’T  START", True),
        ("ковш", "ковшик", False),
        ("a.c", "abc", False),
    ],
)
def test_words_stems_and_phrases(word, text, hit):
    column, _ = place([Rule(subsystem="X", words=[word])], "subsystem", [text], [None])
    assert column == ["X" if hit else None]


def test_the_first_rule_wins_and_everything_is_counted():
    some = [
        Rule(subsystem="Hose", words=["hose"], unless=["fire"]),
        Rule(action="replace", words=["boom"]),
        Rule(subsystem="Boom", words=["boom"]),
    ]
    texts = ["boom hose", "boom", "the fire hose", "fire on 2 fire", "boom", ""]
    column, counts = place(some, "subsystem", texts, [None, None, None, None, "Cab", None])
    assert column == ["Hose", "Boom", None, None, "Cab", None]
    assert (counts.given, counts.placed, counts.contested, counts.left) == (1, 2, 1, 3)
    assert [(x.rule, x.rows) for x in counts.by_rule] == [(1, 1), (3, 1)]
    assert counts.words_left == {"fire": 2, "hose": 1}


def test_better_rules_place_the_rows_already_stored(site):
    rules(site)
    assert load(site)["added"] == 3
    for words, updated, expected in [
        ({"Boom": "boom"}, 2, ["Boom", "Boom", None]),
        ({"Hose": "hose", "Boom": "boom", "Lube": "greas*"}, 2, ["Hose", "Boom", "Lube"]),
        ({"Boom": "boom"}, 2, ["Boom", "Boom", None]),
        ({"Boom": "boom"}, 0, ["Boom", "Boom", None]),
    ]:
        rules(site, **words)
        result = load(site)
        assert (result["added"], result["updated"], placed(site)) == (0, updated, expected)
    assert result["rules"]["subsystem"]["words_left"] == {"grease": 1, "pins": 1}
    assert [x["kind"] for x in site.rows("select kind from events order by id")] == [
        "failure",
        "failure",
        "preventive",
    ]


def test_an_overlapping_export_with_other_rules_adds_only_its_new_rows(site):
    rules(site, Boom="boom")
    load(site)
    rules(site, Hose="hose", Boom="boom", Lube="greas*")
    assert load(site, JOBS + "B,2024-03-01,Hose burst,Z1\n")["added"] == 1
    assert placed(site) == ["Boom", "Boom", "Lube", "Hose"]
    assert load(site)["added"] == 0
    assert placed(site) == ["Hose", "Boom", "Lube", "Hose"]


def test_rules_do_not_undo_a_correction(site):
    rules(site, Boom="boom", Lube="greas*")
    load(site)
    site.run("log correct event:1 --set subsystem=Lube --reason checked")
    rules(site, Hose="hose", Boom="boom", Lube="greas*")
    assert load(site)["added"] == 0
    assert placed(site) == ["Lube", "Boom", "Lube"]


def test_a_job_is_placed_whole_and_the_file_comes_first(site):
    rules(site, Boom="boom")
    text = """ref,Nr,Wann,Was,Art,subsystem,part
W1,A,2024-01-05,boom,Z1,,Pin
W1,A,2024-01-05,boom,Z1,Cab,Bolt
W2,A,2024-01-06,boom,Z1,n/a,Pin
"""
    load(site, text)
    assert placed(site) == ["Cab", "Boom"]


def test_options_are_saved_and_overridden(site):
    site.write("jobs.csv", JOBS)
    options = (
        "--kind events --map equipment=Nr --map occurred_at=Wann --map kind=Art --where Nr=A "
        "--value kind:Z1=failure --value kind:Z2=preventive --create-missing --set type=Digger"
    )
    site.run(f"import jobs.csv {options} --save-profile Заявки --dry-run")
    assert site.run("profile list --json").json == []
    assert site.run(f"import jobs.csv {options} --save-profile Заявки --json").json["added"] == 2
    site.run("import jobs.csv --profile заявки --where nr=B --value kind:z2=failure")
    assert site.row("select count(*) n from events where kind = 'failure'") == {"n": 3}
    assert tomllib.loads(site.run("profile show заявки").out)["where"] == {"Nr": ["A"]}
    assert (
        "is for events" in site.run("import jobs.csv --profile заявки --kind parts", status=2).err
    )


def test_versions_outlive_removal(site):
    rules(site)
    rules(site)
    rules(site, Boom="boom")
    assert [(x["version"], x["rules"]) for x in site.run("profile list --json").json] == [(2, 1)]
    site.run("profile remove JOBS")
    assert site.run("profile list --json").json == []
    assert "was removed" in site.run("import x.csv --profile jobs", status=2).err
    assert site.run("profile show jobs --version 1").out == HEAD


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("kind = events", "not valid TOML"),
        ("", "Name the kind"),
        ('kind = "events"\nrule = []', "Did you mean rules?"),
        ('kind = "events"\nmap.equipmnt = "A"', "Did you mean equipment?"),
        ('kind = "events"\nvalues.kind.Z1 = "flur"', 'value map of kind, "Z1"'),
        ('kind = "events"\nrules = [{words = ["a"]}]', "rule 1: a rule must give"),
        ('kind = "events"\nrules = [{action = "repair", words = ["*a"]}]', "only end a word"),
        ('kind = "parts"\nrules = [{action = "repair", words = ["a"]}]', "for events only"),
    ],
)
def test_a_bad_profile_is_refused(site, text, said):
    assert said in site.run("profile save p", site.write("p.toml", text), status=2).err


def test_a_profile_is_written_as_it_reads():
    odd = {'Вид "робіт"\\\x7f': ["a\nb", "😀"]}
    profile = Profile.parse(EXAMPLE.read_text(), "example").model_copy(update={"where": odd})
    assert Profile.parse(profile.as_toml(), "again") == profile
    with pytest.raises(RelstoreError, match="dates: input should be 'dmy' or 'mdy'"):
        Profile.parse('dates = "ymd"', "p")


def test_the_example_loads_from_its_file(site):
    text = "BscStartDate,Asset,OriginalShorttext,PMType\n2004-07-01,A,REPLACE BOOM HOSE,PM01\n"
    out = site.run("import", site.write("w.csv", text), "--profile", EXAMPLE).out
    assert "Rules gave the subsystem of 1 of 1 row" in out
    assert placed(site) == ["Hoses and pipes"]


def test_a_pasted_profile_may_have_no_break_spaces_and_any_line_end(site):
    text = 'kind\xa0=\xa0"equipment"\r[set]\rtype = "Bus"\r'
    (site.folder / "pasted.toml").write_bytes(text.encode())
    site.write("units.csv", "equipment\n007\n")
    found = site.run("import units.csv --profile pasted.toml --dry-run --json").json
    assert found["records"][0]["type"] == "Bus"
