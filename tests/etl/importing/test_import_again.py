"""Loading the same records again, in the same form or in another."""

import pytest


def counts(outcome):
    return tuple(outcome.json[name] for name in ("added", "updated", "unchanged", "rejected"))


JOB = "ref,equipment,occurred_at,meter,cost\nW1,007,2024-05-01 08:00,100,5\n"
OPEN = "equipment,subsystem,occurred_at,meter,open\n007,Brakes,2024-05-01 08:00,100,yes\n"
CLOSED = """
    equipment,subsystem,occurred_at,meter,restored_at
    007,Brakes,2024-05-01 08:00,100,2024-05-01 11:00
"""


def test_a_known_ref_updates_keeps_absent_columns_and_clears_blank_cells(depot):
    depot.load("events", JOB)
    again = depot.load(
        "events", "ref,equipment,occurred_at,cost,mode\nw1,007,2024-05-01 08:00,,leak"
    )
    assert counts(again) == (0, 1, 0, 0)
    row = depot.row("select ref, meter, cost, mode from v_failures")
    assert row == {"ref": "W1", "meter": 100, "cost": None, "mode": "leak"}
    assert depot.rows("select field, old_value, new_value from corrections order by field") == [
        {"field": "cost_e4", "old_value": "50000", "new_value": None},
        {"field": "mode", "old_value": None, "new_value": "leak"},
    ]


def test_no_old_file_undoes_a_later_one(depot):
    files = [JOB.replace(",100,", f",{meter},") for meter in (100, 200, 300)]
    for text in files:
        depot.load("events", text)
    for text in files[:2]:
        outcome = depot.load("events", text)
        assert counts(outcome) == (0, 0, 1, 0)
        assert "has changed since" in outcome.json["warnings"][0]
    assert depot.row("select meter from v_failures") == {"meter": 300}


def test_a_file_that_changed_nothing_is_still_known_later(depot):
    depot.load("events", JOB)
    short = "ref,equipment,occurred_at,meter\nW1,007,2024-05-01 08:00,100\n"
    assert counts(depot.load("events", short)) == (0, 0, 1, 0)
    depot.load("events", JOB.replace(",100,", ",200,"))
    assert counts(depot.load("events", short)) == (0, 0, 1, 0)


def test_a_new_export_keeps_a_correction_by_hand_but_brings_its_news(depot):
    depot.load("events", JOB)
    depot.run("log correct W1 --set meter=110")
    depot.load("events", JOB.replace(",5\n", ",7\n"))
    assert depot.row("select meter, cost from v_failures") == {"meter": 110, "cost": 7}
    depot.load("events", JOB.replace(",100,", ",120,"))
    assert depot.row("select meter from v_failures") == {"meter": 120}


def test_a_new_export_does_not_reopen_a_repair_closed_by_hand(depot):
    text = "ref,equipment,occurred_at,restored_at,open,mode\nW1,007,2024-05-01 08:00,,yes,"
    depot.load("events", text)
    depot.run("log repair W1 --at '2024-05-01 10:00'")
    depot.load("events", text + "leak")
    row = depot.row("select downtime_hours, is_open, mode from v_failures")
    assert row == {"downtime_hours": 2, "is_open": 0, "mode": "leak"}


def test_a_corrected_ref_is_still_known_by_the_old_one(depot):
    depot.load("events", JOB)
    depot.run("log correct W1 --set ref=W10")
    assert counts(depot.load("events", JOB.replace(",5\n", ",7\n"))) == (0, 1, 0, 0)
    assert depot.row("select ref, cost from v_failures") == {"ref": "W10", "cost": 7}


def test_void_stays_void(depot):
    depot.load("events", JOB)
    depot.run("log void W1")
    depot.load("events", JOB)
    assert "void" in depot.load("events", JOB.replace(",5\n", ",7\n")).err
    assert depot.rows("select * from v_failures") == []


def test_identical_rows_are_counted_not_merged(depot):
    def load(times):
        return depot.load("events", "equipment,occurred_at\n" + "007,2024-05-01\n" * times)

    first = load(2)
    assert counts(first) == (2, 0, 0, 0)
    assert "identical" in first.json["warnings"][0]
    assert counts(load(1)) == (0, 0, 1, 0)
    assert counts(load(3)) == (1, 0, 2, 0)


def test_an_overlapping_export_in_another_spelling_adds_only_what_is_new(depot):
    depot.load("events", "equipment,occurred_at,cost\nB2,2024-05-21,5.50\nB2,2024-05-22,6\n")
    depot.run("log correct event:2 --set occurred_at=2023-01-01 --set equipment=007 --set cost=9")
    other = "Cost,mode,Occurred at,kind,Equipment\n6.0,,22.05.2024,failure,b2\n7,,23.05.2024,,b2\n"
    assert counts(depot.load("events", other)) == (1, 0, 1, 0)
    assert depot.row("select count(*) as n from sightings") == {"n": 0}


@pytest.mark.parametrize("change", ["void event:1", "correct event:1 --set meter=1"])
def test_a_row_without_ref_does_not_return_after_a_change(depot, change):
    depot.load("events", OPEN)
    depot.run(f"log {change}")
    assert counts(depot.load("events", OPEN)) == (0, 0, 1, 0)


def test_a_later_export_completes_a_failure(depot):
    depot.load("events", OPEN)
    assert counts(depot.load("events", CLOSED)) == (0, 1, 0, 0)
    for text in (OPEN, CLOSED):
        assert counts(depot.load("events", text)) == (0, 0, 1, 0)
    row = depot.row("select downtime_hours, is_open from v_failures")
    assert row == {"downtime_hours": 3, "is_open": 0}


def test_an_earlier_export_loaded_last_adds_nothing(depot):
    depot.load("events", CLOSED)
    assert counts(depot.load("events", OPEN)) == (0, 0, 1, 0)


def test_a_corrected_failure_is_completed_and_keeps_its_correction(depot):
    depot.load("events", OPEN)
    depot.run("log correct event:1 --set meter=101 --set 'occurred_at=2024-05-01 07:00'")
    assert counts(depot.load("events", CLOSED)) == (0, 1, 0, 0)
    row = depot.row("select meter, downtime_hours from v_failures")
    assert row == {"meter": 101, "downtime_hours": 4}


def test_a_failure_typed_in_gets_its_ref_from_the_export(depot):
    depot.run("log failure 007 --at '2024-05-01 08:00' --meter 100")
    assert counts(depot.load("events", JOB)) == (0, 1, 0, 0)
    assert depot.row("select ref, cost from v_failures") == {"ref": "W1", "cost": 5}


@pytest.mark.parametrize(
    ("text", "option", "warned"),
    [
        (OPEN.replace("100", "101"), "", True),
        (OPEN.replace("Brakes", "Doors"), "", False),
        (OPEN, "--set kind=preventive", True),
    ],
)
def test_a_row_that_contradicts_a_record_is_another_event(depot, text, option, warned):
    depot.load("events", OPEN)
    outcome = depot.load("events", text, option)
    assert counts(outcome) == (1, 0, 0, 0)
    assert ("same unit and time" in outcome.err) == warned


def test_one_record_stands_for_one_row_of_a_file(depot):
    depot.load("events", "equipment,occurred_at\n007,2024-05-01\n")
    both = "equipment,occurred_at,mode\n007,2024-05-01,leak\n007,2024-05-01,\n"
    assert counts(depot.load("events", both)) == (1, 0, 1, 0)


def test_readings_load_once_even_after_the_zone_changes(depot):
    text = "equipment,read_at,value\n007,2024-05-01,100\n007,2024-06-01T00:00Z,200\n"
    depot.load("readings", text)
    depot.load("fleets", "fleet,timezone\nNorth,America/Chicago\n")
    assert counts(depot.load("readings", text)) == (0, 0, 2, 0)


def test_more_keys_than_one_statement_can_bind(depot):
    def text(meter):
        rows = (f"W{n},007,2024-05-01,{meter}\n" for n in range(2000))
        return "ref,equipment,occurred_at,meter\n" + "".join(rows)

    depot.load("events", text(1))
    assert counts(depot.load("events", text(2))) == (0, 2000, 0, 0)
    assert depot.row("select sum(meter) as total from v_failures") == {"total": 4000}


LINES = """
    ref,equipment,occurred_at,mode,part,quantity,cost
    W1,007,2024-05-01,worn,Pad,4,0.1
    W2,007,2024-05-02,,,,1
    W1,007,2024-05-01,,Disc,,0.2
    w1,007,2024-05-01,,,,30
"""
PARTS = "select name, quantity from part_lines join parts p on p.id = part_id order by line"


def test_rows_with_one_ref_are_part_lines(depot):
    assert counts(depot.load("events", LINES)) == (2, 0, 0, 0)
    row = depot.row("select cost_e4, mode from events where ref = 'W1'")
    assert row == {"cost_e4": 303_000, "mode": "worn"}
    assert depot.rows(PARTS) == [{"name": "Pad", "quantity": 4}, {"name": "Disc", "quantity": 1}]
    assert counts(depot.load("events", LINES)) == (0, 0, 2, 0)
    assert counts(depot.load("events", LINES.replace("Pad,4", "Pad,2"))) == (0, 1, 1, 0)
    assert [line["quantity"] for line in depot.rows(PARTS)] == [2, 1]


def test_part_lines_keep_what_a_file_lacks(depot):
    depot.load("events", LINES)
    text = "ref,equipment,occurred_at,part\nW1,007,2024-05-01,Disc\nW1,007,2024-05-01,Pad\n"
    assert counts(depot.load("events", text)) == (0, 0, 1, 0)
    assert counts(depot.load("events", "ref,equipment,occurred_at\nW1,007,2024-05-01"))[2] == 1


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("W1,B2,2024-05-01,Disc,2", "differ in equipment"),
        ("W1,007,2024-05-02,Disc,2", "differ in occurred_at"),
        ("W1,007,2024-05-01,,2", "not part lines"),
        ("W1,007,2024-05-01,Disc,lots", "whole or not at all"),
    ],
)
def test_rows_with_one_ref_never_overwrite_each_other(depot, second, cause):
    text = f"ref,equipment,occurred_at,part,cost\nW1,007,2024-05-01,,1\n{second}\n"
    assert cause in depot.load("events", text, status=2).err
    assert counts(depot.load("events", text, "--skip-bad")) == (0, 0, 0, 2)
    assert depot.rows("select * from parts") == []
