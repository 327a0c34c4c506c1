"""Which record a row stands for, and which stored values it may change."""

import pytest


@pytest.fixture
def yard(site):
    site.load("fleets", "fleet,currency\nNorth,EUR\n")
    site.load("equipment", "equipment,type,fleet,unit\nA,Bus,North,km\nB,Bus,North,km\n")
    return site


def counts(outcome):
    return tuple(outcome.json[name] for name in ("added", "updated", "unchanged"))


def failures(site, columns):
    return [tuple(x.values()) for x in site.rows(f"select {columns} from v_failures order by id")]


HEAD = "ref,equipment,occurred_at\n"
DOUBTFUL = "equipment,occurred_at,meter\nA,01/02/2024,5\nA,02/01/2024,6\n"


def test_a_former_ref_can_belong_to_another_job(yard):
    yard.load("events", HEAD + "W1,A,2024-01-05")
    yard.run("log correct W1 --set ref=W9")
    assert counts(yard.load("events", HEAD + "W1,B,2024-06-01")) == (1, 0, 0)
    assert counts(yard.load("events", HEAD + "W1,A,2024-01-05\n\n")) == (0, 0, 1)
    assert failures(yard, "ref, equipment") == [("W9", "A"), ("W1", "B")]


def test_placeholders_are_no_refs_and_no_subsystems(yard):
    rows = "-,A,2024-01-05,-\n-,B,2024-01-06,N/A\nn/a,A,2024-01-07,(no subsystem)\n"
    yard.load("events", "ref,equipment,occurred_at,subsystem\n" + rows, "--create-missing")
    assert failures(yard, "ref, subsystem") == [(None, None)] * 3
    assert yard.rows("select * from subsystems") == []


def test_a_ref_that_moves_in_unit_and_date_is_pointed_out(yard):
    yard.load("events", HEAD + "W1,A,2024-01-05")
    assert yard.load("events", HEAD + "W1,A,2024-01-06").json["warnings"] == []
    assert '"A" on 2024-01-06' in yard.load("events", HEAD + "W1,B,2024-06-01").err


def test_an_old_file_with_another_map_fills_but_does_not_reopen(yard):
    head = "ref,equipment,occurred_at,restored_at,open,How\n"
    old = head + "W1,A,2024-01-05,,yes,leak"
    yard.load("events", old)
    yard.load("events", head + "W1,A,2024-01-05,2024-01-06,no,leak")
    assert "set since" in yard.load("events", old, "--map mode=How").err
    assert failures(yard, "downtime_hours, is_open, mode") == [(24, 0, "leak")]


def test_blanks_keep_what_was_typed(yard):
    yard.run("log failure A --at 2024-01-05 --ref W1 --mode leak --open --part Pad --quantity 4")
    text = "ref,equipment,occurred_at,mode,open,part,quantity,cost\nW1,A,2024-01-05,,,Pad,,"
    assert "entered by hand" in yard.load("events", text + "7").err
    assert failures(yard, "mode, is_open, cost") == [("leak", 1, 7)]
    assert yard.run("log show W1 --json").json["values"]["part"][0]["quantity"] == 4
    yard.load("events", text)
    assert failures(yard, "mode, cost") == [("leak", None)]


def test_a_file_read_in_another_way_updates_its_records(yard):
    days = [("2024-01-02", 5), ("2024-02-01", 6)]
    swapped = [("2024-02-01", 5), ("2024-01-02", 6)]
    yard.load("events", DOUBTFUL, "--dates mdy")
    for way, expected in (("dmy", swapped), ("mdy", days), ("dmy", swapped)):
        outcome = yard.load("events", DOUBTFUL, f"--dates {way}")
        assert counts(outcome) == (0, 2, 0)
        assert "other options" in outcome.err
        assert failures(yard, "occurred_on, meter") == expected
    assert counts(yard.load("events", DOUBTFUL, "--dates dmy")) == (0, 0, 2)
    # The day that was misread is free for a real failure.
    real = "equipment,occurred_at,meter\nA,2024-01-02,5"
    assert counts(yard.load("events", real)) == (1, 0, 0)


def test_reading_again_respects_corrections_and_voids(yard):
    yard.load("events", DOUBTFUL, "--dates mdy")
    yard.run("log correct event:1 --set occurred_at=2024-03-03")
    yard.run("log void event:2")
    yard.load("events", DOUBTFUL, "--dates dmy")
    assert failures(yard, "occurred_on") == [("2024-03-03",)]


def test_another_decimal_mark_mends_a_reading(yard):
    text = "equipment;read_at;value\nA;2024-01-05;1,234\n"
    yard.load("readings", text, "--decimal comma")
    yard.load("readings", text, "--decimal point")
    assert yard.row("select value from readings") == {"value": 1234}


@pytest.mark.parametrize(
    "second",
    ["--map occurred_at=D2 --set subsystem=X", "--map occurred_at=D1 --set subsystem=Y"],
)
def test_one_row_can_give_two_records(yard, second):
    text = "equipment,D1,D2\nA,2024-01-05,2024-03-05\n"
    yard.load("events", text, "--create-missing --map occurred_at=D1 --set subsystem=X")
    outcome = yard.load("events", text, f"--create-missing {second}")
    assert counts(outcome) == (1, 0, 0)
    assert "adds another record" in outcome.err


def test_different_rows_of_a_file_are_different_records(yard):
    text = "equipment,occurred_at,T\nA,2024-01-05,PM01\nA,2024-01-05,PM02\n"
    for kind in ("PM01", "PM02"):
        assert counts(yard.load("events", text, f"--where T={kind}")) == (1, 0, 0)
    assert counts(yard.load("events", text)) == (0, 0, 2)


@pytest.mark.parametrize("change", ["", "--set fleet=West"])
def test_a_row_is_known_by_its_local_time_after_the_zone_changes(yard, change):
    yard.load("events", "equipment,occurred_at\nA,2024-01-05 08:00")
    yard.load("fleets", f"fleet,timezone\n{'West' if change else 'North'},America/Chicago")
    if change:
        yard.run(f"log correct equipment:A {change}")
    text = "equipment,occurred_at,restored_at\nA,2024-01-05 08:00,2024-01-05 11:00"
    assert counts(yard.load("events", text)) == (0, 1, 0)
    assert failures(yard, "downtime_hours") == [(3,)]


def test_refusals_say_what_to_do(yard):
    assert 'km ("B")' in yard.load("equipment", "equipment,type,unit\nA,Bus,h", status=2).err
    assert "--kind subsystems" in yard.run("log failure A --subsystem Door", status=2).err
    refused = yard.run("log reading A nan", status=2).err
    assert "not a number" in refused
    assert "blank" not in refused


@pytest.mark.parametrize(
    ("cost", "warned"), [("$100", True), ("100 грн", True), ("€100", False), ("100 EUR", False)]
)
def test_a_cost_in_another_currency_is_pointed_out(yard, cost, warned):
    outcome = yard.load("events", f"equipment,occurred_at,cost\nA,2024-01-05,{cost}")
    assert ("fleet's currency (EUR)" in outcome.err) == warned
    assert failures(yard, "cost") == [(100,)]


def test_tags_that_differ_in_leading_zeros_are_pointed_out(site):
    outcome = site.load("equipment", "equipment,type\n007,Bus\n7,Bus\n70,Bus\n107,Bus\n17,Bus")
    (warning,) = outcome.json["warnings"]
    assert 'kept apart from "007"' in warning
