"""The report on one unit, and the history that it shows."""

import html
import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from relstore.etl.analysis.run import analyze
from relstore.store.database import Store
from relstore.store.runs.unit import read_unit, read_unit_history

AS_OF = date(2024, 12, 31)


@pytest.fixture
def depot(site):
    site.load("fleets", "fleet,timezone,currency\nNorth,Europe/Kyiv,EUR\n")
    site.load(
        "equipment",
        """
        equipment,type,fleet,unit,in_service
        A,Bus,North,km,2024-01-01
        B,Bus,North,km,2024-01-01
        C,Bus,North,mi,2024-01-01
        """,
    )
    site.load("subsystems", "type,subsystem,usual_action\nBus,Brakes,replace\nBus,Engine,repair\n")
    site.load(
        "readings",
        """
        equipment,read_at,value
        A,2024-01-01,0
        A,2024-12-31,60000
        B,2024-01-01,0
        B,2024-12-31,23907
        C,2024-01-01,0
        C,2024-12-31,10000
        """,
    )
    site.load(
        "events",
        """
        ref,equipment,occurred_at,subsystem,kind,meter,restored_at,cost,description
        W1,A,2024-03-31 01:00,Brakes,failure,15000,2024-03-31 06:00,100.25,<b>Worn</b>
        W2,A,2024-11-01 08:00,Engine,preventive,50000,2024-11-01 10:00,,
        W3,A,2024-12-31 23:30,Engine,failure,60000,2025-01-02 10:00,,
        W4,A,2025-01-01 00:30,Brakes,failure,,,,
        W5,B,2024-06-01 08:00,Engine,failure,10000,,,
        """,
    )
    site.load(
        "inspections",
        "equipment,subsystem,inspected_at,parameter,value,limit\nA,Brakes,2024-10-05,Pad,7.5,5\n",
    )
    return site


def run(site):
    with Store(site.folder / "relstore.db") as store:
        analyze(store, AS_OF)
    return site.row("select max(id) id from runs")["id"]


def seen(site, run_id, tag):
    with Store(site.folder / "relstore.db") as store:
        return read_unit(store, run_id, tag), read_unit_history(store, run_id, tag)


def page(site, options):
    (file,) = site.run(f"report equipment --format html --json {options}").json["files"]
    source = Path(file).read_text("utf-8")
    text = re.sub(r"<style>.*</style>|<[^>]*>", " ", source, flags=re.S)
    return source, " ".join(html.unescape(text).split())


def test_the_history_ends_with_the_runs_local_day(depot):
    _, (last, service, inspection, first) = seen(depot, run(depot), "A")
    assert (last.ref, last.is_open, last.ended, last.action) == ("W3", True, None, "repair")
    assert (service.kind, service.hours) == ("preventive", 2)
    assert (inspection.value, inspection.limit, inspection.at.hour) == (7.5, 5, 0)
    # The clocks went forward during this repair.
    assert (first.hours, first.action, first.cost) == (4, "replace", Decimal("100.25"))


def test_later_writes_change_only_later_runs(depot):
    depot.run("log correct W1 --set meter=15100")
    depot.run("log void W2 --reason x")
    before = run(depot)
    expected = [seen(depot, before, tag) for tag in "AB"]
    depot.load("fleets", "fleet,timezone\nSouth,Asia/Tokyo\n")
    for command in (
        "correct W1 --set meter=15200 --set cost= --set ref=W9 --set description=New",
        "correct W9 --set meter=15300 --set 'occurred_at=2024-03-30 01:00' --set equipment=B",
        "correct W5 --set equipment=A --set meter= --set open=yes",
        "correct inspection:1 --set value=6 --set passed=no",
        "correct subsystem:Bus/Brakes --set usual_action=repair",
        "correct equipment:B --set fleet=South --set in_service=2023-12-01",
        "correct fleet:North --set timezone=UTC",
        "void W2 --undo",
        "void W3 --reason x",
        "failure A --at 2024-02-01 --ref W6",
    ):
        depot.run(f"log {command}")
    assert [seen(depot, before, tag) for tag in "AB"] == expected
    assert expected[0][1][-1].meter == 15100
    after = run(depot)
    refs = [[entry.ref for entry in seen(depot, after, tag)[1]] for tag in "AB"]
    assert refs == [["W4", "W2", None, "W5", "W6"], ["W9"]]


def test_operations_are_in_the_history_as_they_stood(site):
    site.load("equipment", "equipment,type,unit\nL,Line,h\n")
    table = "ref,equipment,started_at,ended_at,outcome,spill_litres\n"
    table += "O1,L,2024-05-01 08:00,2024-05-01 14:00,aborted,{}\n"
    site.load("operations", table.format(20))
    before = run(site)
    assert site.load("operations", table.format(30)).json["updated"] == 1
    (entry,) = seen(site, before, "L")[1]
    assert (entry.kind, entry.hours, entry.outcome) == ("operation", 6, "aborted")
    assert entry.spill_litres == 20


def test_the_report_sets_the_unit_beside_its_type(depot):
    source, text = page(depot, f"--equipment a --as-of {AS_OF}")
    assert "Usage observed 60,000 km 100,000 km Failures 2 3 MTBF 30,000 km 33,000 km" in text
    assert "Engine: open since" in text
    assert "2 failures, 1 planned job" in text
    assert "<b>Worn" in text
    assert "<b>Worn" not in source


def test_a_unit_in_miles_is_compared_in_miles(depot):
    _, text = page(depot, f"--equipment C --as-of {AS_OF}")
    assert "Usage observed 10,000 mi 62,137 mi" in text
    assert "On record: nothing." in text
    assert " km" not in text


def test_a_period_limits_the_table(depot):
    _, text = page(depot, "--equipment A --period 2024-11 --lang uk")
    assert "За звітний період: 1 планова робота." in text
    assert re.findall(r"W\d", text) == ["W2"]


def test_a_long_history_is_cut_to_the_newest(depot):
    Path("my-reports").mkdir()
    depot.write("my-reports/equipment.toml", 'based_on = "equipment"\n[limits]\nrecords = 2\n')
    _, text = page(depot, f"--equipment A --as-of {AS_OF}")
    assert re.findall(r"W\d", text) == ["W3", "W2"]
    assert "2 of 4" in text


def test_failures_with_no_known_usage_are_not_shown_as_none(site):
    site.load("equipment", "equipment,type,unit,in_service\nA,Bus,km,2024-01-01\n")
    site.load("events", "equipment,occurred_at\nA,2024-03-01\nA,2024-06-01\n")
    _, text = page(site, f"--equipment A --as-of {AS_OF}")
    assert "Failures 0 and 2 not counted 0 and 2 not counted" in text
