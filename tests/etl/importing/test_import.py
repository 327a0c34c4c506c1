"""Faults, the audit trail, times and money."""

import hashlib
from datetime import UTC, datetime, timedelta

import pytest


def counts(outcome):
    return tuple(outcome.json[name] for name in ("added", "updated", "unchanged", "rejected"))


MIXED = """
    equipment,subsystem,occurred_at,restored_at,meter
    007,Brakes,2024-05-01,,1
    7,Brakes,2024-05-02,,2
    007,Brake,2024-05-03,,-3
    007,Brakes,2024-05-04,2024-05-03,4
    ,Brakes,soon,,5
"""


def test_every_fault_is_listed_and_nothing_is_stored(depot):
    before = depot.rows("select * from writes")
    said = depot.load("events", MIXED, status=2).err
    for words in (
        'events.csv, row 3, column "equipment", value "7": unknown equipment. Did you mean "007"?',
        'row 4, column "subsystem", value "Brake": unknown subsystem. Did you mean "Brakes"?',
        'row 4, column "meter", value "-3": negative',
        'row 5, column "restored_at", value "2024-05-03": earlier than occurred_at',
        'row 6, column "equipment": blank',
        'row 6, column "occurred_at", value "soon"',
        "4 bad rows of 5",
    ):
        assert words in said
    assert depot.rows("select * from events") == []
    assert depot.rows("select * from writes") == before


def test_skip_bad_stores_the_rest_and_a_mended_file_adds_the_others(depot):
    outcome = depot.load("events", MIXED, "--skip-bad")
    assert counts(outcome) == (1, 0, 0, 4)
    assert len(outcome.json["warnings"]) == 6
    mended = depot.load("events", MIXED.replace("    7,", "    007,"), "--skip-bad")
    assert counts(mended) == (1, 0, 1, 3)


def test_thousands_of_faults_stay_readable_and_hide_no_cause(depot):
    rows = "".join(f"X{n},2024-05-01,1\n" for n in range(5000))
    said = depot.load(
        "events", f"equipment,occurred_at,meter\n{rows}007,2024-05-01,-1", status=2
    ).err
    assert len(said.splitlines()) < 20
    assert "4,990 more rows" in said
    assert 'row 5002, column "meter"' in said


def test_a_dry_run_counts_alike_and_stores_nothing(depot):
    options = "--skip-bad --create-missing --set type=Tram"
    tables = ("writes", "equipment", "equipment_types", "subsystems", "events")
    before = [depot.rows(f"select * from {table}") for table in tables]
    dry = depot.load("events", MIXED, f"{options} --dry-run")
    assert [depot.rows(f"select * from {table}") for table in tables] == before
    real = depot.load("events", MIXED, options).json
    for name in ("added", "updated", "unchanged", "rejected", "warnings"):
        assert real[name] == dry.json[name]
    assert counts(dry) == (2, 0, 0, 3)


def test_an_import_is_on_record(depot):
    for _ in range(2):
        depot.load("readings", "equipment,read_at,value\n\n007,2024-05-01,1\n", "--by Olena")
    digest = hashlib.sha256((depot.folder / "readings.csv").read_bytes()).hexdigest()
    rows = depot.rows(
        "select made_by, changed_facts, file, sha256, added, unchanged from imports "
        "join writes on id = write_id where kind = 'readings' order by id"
    )
    assert [tuple(row.values()) for row in rows] == [
        ("Olena", 1, "readings.csv", digest, 1, 0),
        ("Olena", 0, "readings.csv", digest, 0, 1),
    ]
    assert depot.row("select source_row from readings") == {"source_row": 3}


def test_the_plain_answer_and_the_json_keys(depot):
    name = depot.write("a.csv", "fleet\nSouth\nnorth\n")
    assert depot.run(f"import {name} --kind fleets").out == (
        "1 added, 0 updated, 1 unchanged, 0 rejected.\n"
    )
    keys = list(depot.load("fleets", "fleet\n").json)
    assert keys == [
        "added",
        "updated",
        "unchanged",
        "rejected",
        "warnings",
        "import",
        "rejects_file",
    ]
    assert "Did you mean events?" in depot.run(f"import {name} --kind event", status=2).err


@pytest.mark.parametrize(
    ("written", "time", "utc", "day", "warning"),
    [
        ("2024-01-15", "", "2024-01-14 22:00:00", "2024-01-15", ""),
        ("2024-07-15 01:00", "", "2024-07-14 22:00:00", "2024-07-15", ""),
        ("2024-07-15T22:30Z", "", "2024-07-15 22:30:00", "2024-07-16", ""),
        ("2024-07-15 05:00", "1899-12-30 14:30", "2024-07-15 11:30:00", "2024-07-15", ""),
        ("2024-07-15", "24:00:00", "2024-07-15 21:00:00", "2024-07-16", ""),
        ("2024-03-31 02:59", "", "2024-03-31 00:59:00", "2024-03-31", ""),
        ("2024-03-31 03:30", "", "2024-03-31 01:30:00", "2024-03-31", "skips"),
        ("2024-03-31 04:00", "", "2024-03-31 01:00:00", "2024-03-31", ""),
        ("2024-10-27 03:30", "", "2024-10-27 00:30:00", "2024-10-27", "repeats"),
    ],
)
def test_times_are_local(depot, written, time, utc, day, warning):
    said = depot.load("events", f"equipment,occurred_at,occurred_time\n007,{written},{time}").err
    row = depot.row("select occurred_at, occurred_on from v_failures")
    assert row == {"occurred_at": utc, "occurred_on": day}
    assert warning in said if warning else not said


def test_a_repair_can_end_in_the_repeated_hour(depot):
    depot.load("events", "equipment,occurred_at,restored_at\n007,2024-10-27 03:40,2024-10-27 03:10")
    assert depot.row("select downtime_hours from v_failures") == {"downtime_hours": 0.5}


def test_local_days_follow_the_fleet_and_its_zone(depot):
    def days():
        return [row["occurred_on"] for row in depot.rows("select * from v_failures order by id")]

    depot.load("fleets", "fleet,timezone\nWest,america/chicago\n")
    depot.load("events", "equipment,occurred_at\n007,2024-05-02 01:00\nB2,2024-05-02 01:00\n")
    assert "time zone changes" in depot.load("equipment", "equipment,type,fleet\n007,Bus,West").err
    assert days() == ["2024-05-01", "2024-05-02"]
    depot.load("fleets", "fleet,timezone\nWest,Asia/Tokyo\nNorth,UTC\n")
    assert days() == ["2024-05-02", "2024-05-01"]
    depot.load("readings", "equipment,read_at,value\n007,2024-05-02 09:00,1\n")
    assert depot.row("select read_at from v_readings") == {"read_at": "2024-05-02 00:00:00"}


def test_times_far_off_are_refused(depot):
    def load(time, status):
        return depot.load("readings", f"equipment,read_at,value\n007,{time},1\n", status=status)

    now = datetime.now(UTC)
    assert counts(load(f"{now + timedelta(hours=23):%Y-%m-%dT%H:%MZ}", 0)) == (1, 0, 0, 0)
    assert "future" in load(f"{now + timedelta(hours=25):%Y-%m-%dT%H:%MZ}", 2).err
    assert "no such day" in load("1899-12-31", 2).err


def test_the_order_of_times_is_checked_on_the_merged_record(depot):
    depot.load("events", "ref,equipment,occurred_at,restored_at\nW1,007,2024-05-01,2024-05-02\n")
    said = depot.load("events", "ref,equipment,occurred_at\nW1,007,2024-05-03\n", status=2).err
    assert "row 2, restored_at: earlier than occurred_at" in said


def test_restored_at_closes_an_open_repair(depot):
    head = "ref,equipment,occurred_at"
    depot.load(
        "events", f"{head},open,restored_at\nA,007,2024-05-01,yes,\nB,B2,2024-05-01,yes,2024-05-02"
    )
    assert [x["is_open"] for x in depot.rows("select is_open from events order by ref")] == [1, 0]
    depot.load("events", f"{head},restored_at\nA,007,2024-05-01,2024-05-02")
    assert depot.rows("select * from events where is_open") == []


def test_money_is_exact_and_may_be_a_credit(depot):
    rows = "".join(f"007,2024-05-01,{x}\n" for x in ("-19.99", "1234567890123.4567", "0", "0.07"))
    depot.load("events", f"equipment,occurred_at,cost\n{rows}")
    costs = [row["cost_e4"] for row in depot.rows("select cost_e4 from events order by id")]
    assert costs == [-199_900, 12_345_678_901_234_567, 0, 700]
    huge = "equipment,occurred_at,cost\n007,2024-05-01,1e40\n"
    assert "too large" in depot.load("events", huge, status=2).err
