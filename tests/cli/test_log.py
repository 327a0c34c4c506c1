from datetime import UTC, datetime

import pytest


def test_a_failure_and_its_repair(depot):
    said = depot.run(
        "log failure b2 --subsystem brakes --at '2024-05-01 08:00' --meter 900 --open "
        "--mode leak --cause wear --cause-group equipment --severity critical --ref W1"
    ).out
    assert said.startswith("Recorded event:1.")
    assert depot.row("select is_open from v_failures") == {"is_open": 1}
    depot.run(
        "log repair w1 --repair-started-at '2024-05-01 09:00' --at '2024-05-01 12:30' "
        "--action replace --cost 10.10 --part Pad --quantity 4"
    )
    expected = {
        "equipment": "B2",
        "subsystem": "Brakes",
        "occurred_at": "2024-05-01 05:00:00",
        "repair_started_at": "2024-05-01 06:00:00",
        "downtime_hours": 4.5,
        "meter": 900,
        "mode": "leak",
        "cause": "wear",
        "cause_group": "equipment",
        "severity": "critical",
        "action": "replace",
        "cost": 10.1,
        "is_open": 0,
    }
    assert depot.row(f"select {', '.join(expected)} from v_failures") == expected
    assert depot.row("select quantity from part_lines") == {"quantity": 4}
    assert "already restored" in depot.run("log repair W1", status=2).err


def test_time_defaults_to_now(depot):
    start = datetime.now(UTC).replace(microsecond=0)
    depot.run("log preventive 007")
    closed = depot.run("log repair event:1 --json").json["values"]
    reading = depot.run("log reading 007 5 --new-meter --json").json
    for text in (closed["occurred_at"], closed["restored_at"], reading["values"]["read_at"]):
        assert start <= datetime.fromisoformat(text) <= datetime.now(UTC)
    assert (closed["kind"], reading["record"]) == ("preventive", "reading:1")
    assert depot.row("select value, new_meter from v_readings") == {"value": 5, "new_meter": 1}


def test_show_tells_who_changed_what_and_why(depot):
    depot.load("events", "ref,equipment,occurred_at,cost\nW1,007,2024-05-01,5\n", "--by Ivan")
    depot.run(
        "log correct W1 --set cost= --set subsystem=Doors --set occurred_at=2024-04-30 "
        "--set part=Hinge --reason 'Wrong line' --by Olena"
    )
    depot.run("log void W1 --by Olena")
    created, corrected, voided = depot.run("log show event:1 --json").json["history"]
    assert (created["by"], created["file"], created["row"]) == ("Ivan", "events.csv", 2)
    assert (corrected["by"], corrected["reason"]) == ("Olena", "Wrong line")
    assert {x["field"]: (x["old"], x["new"]) for x in corrected["changes"]} == {
        "cost": (5, None),
        "subsystem": (None, "Doors"),
        "occurred_at": ("2024-05-01 00:00:00+03:00", "2024-04-30 00:00:00+03:00"),
        "part": (None, [{"part": "Hinge", "quantity": 1, "cost": None}]),
    }
    assert voided["changes"] == [{"field": "void", "old": False, "new": True}]
    text = depot.run("log show W1").out
    assert all(words in text for words in ("cost: 5.00 -> (blank)", "Wrong line", "row 2"))
    assert depot.row("select occurred_on from events") == {"occurred_on": "2024-04-30"}


def test_void_and_undo(depot):
    depot.run("log reading 007 5")
    assert depot.run("log void reading:1 --json").json["changed"]
    assert depot.rows("select * from v_readings") == []
    assert not depot.run("log void reading:1 --json").json["changed"]
    depot.run("log void reading:1 --undo")
    assert depot.row("select value from v_readings") == {"value": 5}


def test_a_correction_that_changes_nothing_writes_nothing(depot):
    depot.run("log reading 007 5")
    before = depot.rows("select * from writes")
    assert "Nothing to change" in depot.run("log correct reading:1 --set value=5.0").out
    assert depot.rows("select * from writes") == before


def test_the_same_entry_twice_is_kept_with_a_warning(depot):
    assert not depot.run("log failure 007 --at 2024-05-01").err
    assert "log void event:1" in depot.run("log failure 007 --at 2024-05-01").err


def test_a_repair_can_be_reopened(depot):
    depot.run("log failure 007 --at 2024-05-01 --restored-at now")
    depot.run("log correct event:1 --set restored_at= --set open=yes")
    assert depot.row("select is_open from v_failures") == {"is_open": 1}


def test_named_records_can_be_corrected_too(depot):
    depot.run("log correct equipment:007 --set fleet=South --set retired=2024-05-01")
    depot.run("log correct fleet:south --set currency=eur")
    depot.run("log correct subsystem:Bus/Doors --set parent=Brakes")
    assert depot.run("log show equipment:007 --json").json["values"]["retired"] == "2024-05-01"
    assert depot.row("select name from fleets where currency = 'EUR'") == {"name": "South"}
    assert depot.row("select name from subsystems where parent_id = 1") == {"name": "Doors"}


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("failure 07", 'Did you mean "007"?'),
        ("failure 007 --subsystem Brake", 'Did you mean "Brakes"?'),
        ("failure 007 --ref w1", "another record has this ref"),
        ("failure 007 --at 2190-01-01", "future"),
        ("failure 007 --at 3/4/2024", "--dates"),
        ("failure 007 --quantity 2", "no part"),
        ("failure 007 --description \udcff", "not valid text"),
        ("reading 007 many", "not a number"),
        ("repair W2 --at 2024-04-01", "earlier than occurred_at"),
        ("repair equipment:007", "not an event"),
        ("correct W1", "--set"),
        ("correct W1 --set metre=1", "Did you mean meter?"),
        ("correct W1 --set occurred_at=", "required"),
        ("correct W1 --set occurred_at=2024-06-01", "earlier than occurred_at"),
        ("correct W1 --set open=yes", "restored"),
        ("correct W1 --set ref=W2", "another record has this ref"),
        ("correct equipment:007 --set equipment=B2", "renamed"),
        ("void equipment:007", "retired"),
        ("void W3", "no record"),
        ("show event:99999999999999999999", "no record"),
    ],
)
def test_refusals_change_nothing(depot, command, words):
    text = "ref,equipment,occurred_at,restored_at\nW1,007,2024-05-01,2024-05-02\nW2,B2,2024-05-01,"
    depot.load("events", text)
    before = depot.rows("select * from writes")
    assert words in depot.run(f"log {command}", status=2).err
    assert depot.rows("select * from writes") == before


@pytest.mark.parametrize(
    "command", ["failure", "preventive", "repair", "reading", "correct", "void", "show"]
)
def test_help(shell, command):
    text = shell.run(f"log {command} --help").out
    assert all(words in text for words in (f"Example: relstore log {command}", "--db", "--json"))
