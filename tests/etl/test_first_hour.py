"""What a new user meets first: each message leads to a command that works."""

import shlex
from pathlib import Path

import pytest

LOG = """Repair journal
Date,Bus No.,Model,"Odometer, km",System,Type of work,Part used
2024-01-10,1,Alpha,1000,Brakes,Repair,Pad
2024-03-10,1,Alpha,4000,Brake,Repair,Pad
2024-05-10,1,Alpha,9000,Doors,Repair,Valve
2024-01-12,2,Beta,500,Doors,Planned,Valve
2024-04-12,2,Beta,2500,Doors,Repair,Valve
2024-06-12,2,Beta,6500,Doors,Repair,Valve
"""
LOAD = "import log.csv --kind events --create-missing --value kind:Repair=failure"


@pytest.fixture
def depot(site):
    site.write("log.csv", LOG)
    return site


def offered(refusal):
    lines = [x.partition("add: ")[2] for x in refusal.splitlines() if x.startswith("To ")]
    return shlex.split(" ".join(lines))


def test_a_refusal_ends_with_the_options_that_load_the_file(depot):
    said = depot.run("import log.csv --kind events", status=2).err
    assert said.count("Import the equipment first") == 1
    assert offered(said) == ["--create-missing", "--value", "kind:Repair=WORD"]
    done = depot.run(LOAD)
    assert '\nlog.csv: read "Date" as occurred_at' in done.err
    assert "Next: `relstore report fleet`" in done.err
    depot.run("analyze --as-of 2024-06-12")
    whole = "select equipment_type t, unit, mtbf from v_indicators where subsystem is null"
    assert {x["t"]: (x["unit"], x["mtbf"]) for x in depot.rows(whole)} == {
        "Alpha": ("km", (9000 - 1000) / 2),
        "Beta": ("km", (6500 - 500) / 2),
    }


def test_a_unit_with_no_model_is_not_advised_to_pool_all_models(depot):
    depot.write("log.csv", LOG.replace("Beta", ""))
    said = depot.run(LOAD, status=2).err
    assert "at least one row of this unit" in said
    assert "--set type" not in said


def test_a_known_tag_under_another_model_is_warned_of(depot):
    depot.run(LOAD)
    depot.write("log.csv", LOG + "2024-07-01,1,alpha,9500,Doors,Repair,Valve\n")
    assert "stored equipment" not in depot.run(LOAD).err
    depot.write("log.csv", LOG + "2024-08-01,1,Beta,9900,Doors,Repair,Valve\n")
    assert 'not the type of the stored equipment. "1" keeps the type "Alpha"' in depot.run(LOAD).err


def test_a_type_is_asked_for_only_if_no_column_has_it(depot):
    depot.write("log.csv", LOG.replace("Model", "Colour"))
    said = depot.run("import log.csv --kind events", status=2).err
    assert offered(said)[:3] == ["--create-missing", "--set", "type=TYPE"]


@pytest.mark.parametrize(
    ("heading", "options", "units"),
    [
        ("Odometer, km", "--set unit=d", ["d", "d"]),
        ("Odometer, miles", "", ["mi", "mi"]),
        ("Meter (h)", "", ["h", "h"]),
        ("Meter", "", ["d", "d"]),
    ],
)
def test_new_equipment_counts_as_its_meter_does_unless_told(depot, heading, options, units):
    depot.write("log.csv", LOG.replace("Odometer, km", heading))
    depot.run(f"{LOAD} {options}")
    assert [x["unit"] for x in depot.rows("select unit from v_equipment")] == units


def test_a_new_unit_of_a_known_type_counts_as_the_type_does(depot):
    depot.load("equipment", "equipment,type,unit\n9,Alpha,d\n")
    depot.run(LOAD)
    found = depot.rows("select equipment, unit from v_equipment")
    assert {x["equipment"]: x["unit"] for x in found} == {"9": "d", "1": "d", "2": "km"}


def test_a_singular_beside_its_plural_is_pointed_out(depot):
    said = depot.run(LOAD).err
    assert "--value subsystem:Brake=Brakes" in said
    assert 'New subsystems (4): "Brakes", "Brake", "Doors".' in said
    depot.run("imports undo 1")
    assert "kept apart" not in depot.run(f"{LOAD} --value subsystem:Brake=Brakes").err


def test_an_earlier_day_can_be_made_current_and_reports_keep_their_runs(depot):
    depot.run(LOAD)
    depot.run("report fleet --format html")
    (issued,) = depot.rows("select run_id, as_of from v_reports")
    said = depot.run("analyze --as-of 2024-04-30").err
    depot.run(said.partition("instead: relstore ")[2].splitlines()[0])
    assert depot.rows("select distinct as_of from v_indicators") == [{"as_of": "2024-04-30"}]
    assert depot.row("select max(month) m from v_monthly") == {"m": "2024-04"}
    assert "always stay" in depot.run("prune --keep 0").out
    assert depot.rows("select run_id, as_of from v_reports") == [issued]
    depot.run("check")
    depot.run("analyze")
    assert depot.row("select max(as_of) d from v_indicators")["d"] >= issued["as_of"]


def test_two_quiet_periods_are_doubted_unless_a_meter_was_read(depot):
    def page():
        (path,) = depot.run("report fleet --period 2024-10 --format html --json").json["files"]
        return Path(path).read_text("utf-8")

    depot.run(LOAD)
    assert "The records may have stopped" in page()
    depot.load("readings", "equipment,read_at,value\n1,2024-10-31,20000\n2,2024-10-31,12000\n")
    assert "No failure was logged in this period" in (text := page())
    assert "The records may have stopped" not in text


def test_a_note_on_many_parts_is_given_once(depot):
    depot.run(LOAD)
    depot.run("analyze --as-of 2024-06-12")
    assert depot.run("spares").out.count("Never counted") == 1


def test_an_unknown_column_is_answered_with_those_of_the_view(site):
    said = site.run("sql 'select model from v_failures'", status=2).err
    assert "v_failures has: ref, equipment, equipment_type," in said
    assert "v_indicators" not in said
