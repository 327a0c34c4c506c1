"""`relstore init --template`"""

import shlex
from pathlib import Path

import pytest

from relstore.reporting import pdf


def writes(site):
    return site.row("select count(*) n from writes")["n"]


@pytest.mark.parametrize("name", ["bunkering", "bus-fleet"])
def test_the_next_commands_work_as_printed(shell, monkeypatch, name):
    monkeypatch.setattr(pdf, "render", lambda *_: b"")  # slow, and tested elsewhere
    out = shell.run(f"init --template {name} --db 'my site/a.db'").out
    commands = [shlex.split(x) for x in out.splitlines() if x.lstrip().startswith("relstore ")]
    edits = {"subsystem"} if name == "bunkering" else set()
    assert {words[1] for words in commands} == {"import", "log", "report", "run", *edits}
    for words in commands:
        shell.run("", *words[1:])
    assert list(Path("out").rglob("*.html"))
    assert list(Path("my site/my-reports").glob("*.toml"))
    assert shell.run("sql --json --db 'my site/a.db' 'select * from v_failures'").json == []


def test_the_bunkering_line_has_the_published_mean_life_and_says_whose_it_is(site):
    assert "EXAMPLE figures" in site.run("init --template bunkering").out
    site.run("analyze")
    mttf = site.row("select mttf from v_indicators where subsystem is null")["mttf"]
    assert mttf == pytest.approx(1 / (1 / 4500 + 1 / 3000 + 1 / 6000), rel=1e-3)


def test_buses_get_no_figures_and_no_units(site):
    site.run("init --template bus-fleet")
    assert site.row("select count(*) n, count(mtbf) m from subsystems") == {"n": 7, "m": 0}
    assert site.rows("select * from v_equipment") == []


def test_a_second_run_keeps_the_users_changes(site):
    site.run("init --template bunkering")
    site.run("log correct 'subsystem:Bunkering line/Hose' --set mtbf=900")
    site.run("model detach --type 'Bunkering line'")
    mine = Path("my-reports/bunkering-monthly.toml")
    mine.write_text("mine")
    before = writes(site)
    site.run("init --template bunkering")
    assert (writes(site), mine.read_text()) == (before, "mine")


def test_names_in_use_are_not_taken_over(site):
    site.load("equipment", "equipment,type,unit\nline-1,Conveyor,h\n")
    site.load("parts", "part,shelf_life_days\nhose,100\n")
    site.write("lines.csv", "mine")
    done = site.run("init --template bunkering --json").json["template"]
    assert (done["equipment"], done["parts"]) == (["LINE-2"], ["Pump", "Gate valves"])
    assert site.row("select shelf_life_days d from parts where name = 'hose'") == {"d": 100}
    assert Path("lines.csv").read_text() == "mine"
    assert not any("lines.csv" in command for command in done["next"])


def test_a_type_with_subsystems_of_its_own_gets_only_reports(site):
    site.load("subsystems", "type,subsystem\nbus,Motor\n")
    before = writes(site)
    site.run("init --template bus-fleet")
    assert writes(site) == before
    assert Path("my-reports/buses-monthly.toml").exists()


def test_figures_in_hours_are_refused_for_a_type_in_days(site):
    site.load("equipment", "equipment,type\nL,Bunkering line\n")
    before = writes(site)
    assert "figures are in h" in site.run("init --template bunkering", status=2).err
    assert writes(site) == before
    assert not Path("my-reports").exists()


def test_an_unknown_template_creates_nothing(shell):
    assert "bus-fleet" in shell.run("init --template buses", status=2).err
    assert not list(shell.folder.iterdir())


def test_a_file_that_cannot_be_written_is_named(site):
    site.write("my-reports", "mine")
    assert "buses-monthly.toml was not written" in site.run("init --template bus-fleet").err
    assert Path("my-reports").read_text() == "mine"


def test_transfer_names_the_example_figures_that_are_left(site):
    assert "init --template bunkering" in site.run("transfer", status=2).err
    site.run("init --template bunkering")
    site.load("subsystems", "type,subsystem,mtbf\nBunkering line,Hose,2000\nBunkering line,Tap,900")
    said = site.run("transfer").err
    assert "example figure for: Pump and Gate valves." in said
    (path,) = site.run("report bunkering --format html --json").json["files"]
    page_one = Path(path).read_text("utf-8").split('<section id="transfers">')[0]
    assert "example figure for: Pump and Gate valves." in page_one
    assert "relstore model detach" in said
    for name in ("Pump", "Gate valves"):
        site.run("log correct", f"subsystem:Bunkering line/{name}", "--set", "mtbf=7000")
    site.run("model detach --type", "Bunkering line")
    said = site.run("transfer").err
    assert "example" not in said
    assert "detach" not in said
