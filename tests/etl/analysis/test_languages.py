"""A stored run is read back in Ukrainian, and as it was."""

import re
from datetime import date

import pytest

from relstore.etl.analysis.run import analyze
from relstore.language import speaking
from relstore.store.database import Store
from relstore.store.runs.phrases import read_translator, subsystem_name
from relstore.store.runs.results import read_run

ODD = "Вал {day} 100%s"
COLUMNS = {
    "v_indicators": "reason",
    "v_fits": "reason",
    "v_forecasts": "reason",
    "v_replacements": "reason",
    "v_spares": "note",
    "v_due": "detail",
    "v_findings": "message",
}
MODEL = """
top = "all"
[components]
"насос" = { life = { subsystem = "Насос" }, repair = { subsystem = "Насос" } }
"зайвий" = { life = { subsystem = "Насос" } }
[blocks]
all = { series = ["насос"] }
"""


@pytest.fixture
def run_id(depot, tmp_path):
    """Every name is Cyrillic, so any English that is left is ours."""
    depot.load(
        "equipment",
        "equipment,type,unit,in_service\nА,Тягач,km,2024-01-01\nБ,Тягач,km,2010-01-01\n"
        "В,Тягач,mi,\nГ,Тягач,km,2024-01-01\nД,Кран,d,2024-01-01\nЕ,Помпа,h,2024-01-01",
    )
    depot.load(
        "subsystems",
        "type,subsystem,parent,part,mtbf,service_every_days,service_every,overhaul_life\n"
        f"Тягач,Міст,,,,,,\nТягач,Рама,,,,,,\nТягач,{ODD},Міст,Болт,,60,5000,20000\n"
        "Кран,Трос,,Канат,1500,30,,\nПомпа,Насос,,,1000,,,",
    )
    readings = "А,2024-02-01,3100\nА,2024-03-01,900000\nА,2024-04-01,9100\nА,2024-05-01,12100\n"
    readings += "Б,2024-01-01,427000\nБ,2024-06-01,450000\nГ,2024-01-05,400\nГ,2024-06-01,400"
    depot.load("readings", "equipment,read_at,value\n" + readings)
    depot.load(
        "events",
        "equipment,subsystem,occurred_at,kind,action\nА,Міст,2024-03-01 10:00,failure,repair\n"
        "А,Міст,2024-03-01 10:30,failure,repair\nА,,2024-05-20,failure,replace\n"
        "В,Міст,2024-03-01,failure,repair\nБ,Міст,2024-02-01,preventive,replace",
    )
    depot.load(
        "inspections",
        "equipment,subsystem,inspected_at,parameter,value,limit,passed\n"
        f"А,Рама,2024-03-01,{ODD},9.5,2.5,yes\nА,Рама,2024-04-01,{ODD},8.5,2.5,yes\n"
        f"А,Рама,2024-05-01,{ODD},7.5,2.5,yes\nБ,Рама,2024-05-01,,,,no",
    )
    (tmp_path / "pump.toml").write_text(MODEL, encoding="utf-8")
    depot.run("model attach pump.toml --type Помпа")
    with Store(None) as store:
        return analyze(store, date(2024, 6, 1))


def read(run_id):
    with Store(None) as store:
        return read_run(store, run_id, examples=100, at_risk=5)


def english(texts):
    ours = (re.sub(r"event:\d+|v_forecasts", "", text.replace(ODD, "")) for text in texts if text)
    return [text for text in ours if re.search("[A-Za-z]{2}", text)]


def test_the_views_keep_english_and_every_reader_gives_ukrainian(depot, run_id):
    with speaking("uk"), Store(None) as store:
        say, run = read_translator(store, run_id), read(run_id)
        for view, column in COLUMNS.items():
            stored = [row[column] for row in depot.rows(f"select {column} from {view}")]
            assert english(stored), view
            assert not english(map(say, stored))
        assert say("calendar") == "calendar"
        assert subsystem_name("(no subsystem)") == "(без підсистеми)"
    said = [run.kit.note, *(line.note for line in run.kit.lines)]
    with speaking("uk"):
        said += [run.say(x.detail) for x in run.due]
    said += [example.message for group in run.findings for example in group.examples]
    for kind in run.types:
        said += [text for x in (kind.whole, *kind.parts) for text in (x.name, x.reason)]
        plans = (*kind.plans.forecasts, *kind.plans.replacements)
        said += [text for x in plans for text in (x.subsystem, x.reason)]
    assert len(run.findings) >= 12
    assert not english(said)
    assert not [text for text in said if text and re.search(r"\.\.|\d{4}-\d\d", text)]
    assert any(text and text.startswith(f"{ODD}: 7,5 станом на 01.05.2024;") for text in said)
    assert {work.reason for work in run.due} == {"calendar", "usage", "overhaul", "condition"}


def test_a_run_reads_the_same_after_the_tree_and_its_parts_change(depot, run_id):
    before = read(run_id)
    depot.load("subsystems", f"type,subsystem,parent,part\nТягач,{ODD},Рама,Канат")
    assert read(run_id) == before
    with Store(None) as store:
        after = read(analyze(store, date(2024, 6, 1)))

    def parent_and_users(run):
        (part,) = (x for kind in run.types for x in kind.parts if x.name == ODD)
        return part.parent_id, {line.part: line.used_by for line in run.kit.lines}

    (old_parent, old_users), (parent, users) = parent_and_users(before), parent_and_users(after)
    assert old_parent != parent
    assert (old_users["Болт"], users["Болт"]) == ((("Тягач", ODD),), ())
