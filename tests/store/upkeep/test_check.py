import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from relstore.store import checking, issued
from relstore.store.database import Store

UNHELD = {
    "update equipment set name = 'B9' where name = 'B2'": ("keys", "equipment, key"),
    "update events set ref = 'W-9' where id = 2": ("keys", "ref_key does not match ref: 2."),
    "update events set occurred_on = '2024-02-09' where id = 2": ("days", "Europe/Kyiv: 2."),
    "update subsystems set parent_id = 2 where id = 1": ("cycles", '"Pads" in "Brakes"'),
    "update corrections set record_id = 99": ("corrections", "a record of events"),
    "delete from events where id = 3": ("imports", "added 3 events, but the store has 2"),
    "delete from unit_results where equipment_id = 1": ("runs", "their results: 1."),
    "update runs set last_write_id = 99": ("runs", "not in the store: 1."),
    "update issued_files set content = 'abc'": ("reports", "a.html of report 1"),
}


def faults(site):
    return [(x.check, x.fault) for x in checking.check(site.db)[1]]


@pytest.fixture
def used(depot):
    depot.run("log correct W-1 --set meter=1100")
    depot.run("analyze")
    with Store(depot.db) as store:
        report = issued.Issue("fleet", None, "en", None, 1, "{}")
        issued.record(store, report, {"a.html": b"<p>"}, scheduled=False)
    return depot


def test_a_store_in_use_is_sound_whatever_analysts_have_added(used, tamper):
    used.load("events", "ref,equipment,subsystem,date\nW-4,B2,Doors,2024-04-01", "--create-missing")
    used.run("log correct W-4 --set meter=4100")
    used.run("log void W-4 --reason test")
    used.run("imports undo", used.rows("select max(id) id from v_imports")[0]["id"])
    tamper("create table mine (a int); create index my_index on events (mode)")
    result = used.run("check --json").json
    assert (result["sound"], result["faults"]) == (True, [])


def test_each_rule_that_the_database_cannot_hold(used, tamper, engine):
    script = "; ".join(UNHELD)
    tamper(script.replace("'abc'", "x'00'") if engine == "sqlite" else script)
    result = used.run("check --json", status=1).json
    assert not result["sound"]
    assert len(result["faults"]) == len(UNHELD)
    for check, words in UNHELD.values():
        found = [x for x in result["faults"] if x["check"] == check and x["mend"]]
        assert any(words in x["fault"].replace('"Brakes" in "Pads"', words) for x in found), check


@pytest.mark.sqlite_only
@pytest.mark.parametrize("table", ["trends", "fits"])
def test_a_run_that_has_lost_a_part(used, tamper, table):
    tamper(f"delete from {table} where subsystem_id = 1")
    assert faults(used) == [("runs", "Runs lack some of their results: 1.")]


def test_a_broken_reference_and_views_that_differ(depot, tamper):
    tamper(
        "update events set write_id = 99 where id = 3; drop view v_imports; "
        "create view v_imports as select 1 as id"
    )
    assert faults(depot) == [
        ("references", "Rows of events refer to missing rows of writes: 3."),
        ("views", "The view v_imports has been altered."),
    ]
    tamper("drop view v_imports")
    assert ("views", "The view v_imports is missing.") in faults(depot)


def test_a_schema_that_differs(site, tamper):
    tamper("drop index ix_fits_run_id; alter table submissions rename record_ids to mine")
    assert sorted(fault for _, fault in faults(site)) == [
        "The table fits lacks the index ix_fits_run_id.",
        "The table submissions has a column mine that is not relstore's.",
        "The table submissions lacks the column record_ids.",
    ]


@pytest.mark.sqlite_only
def test_values_that_sqlite_lets_in_and_the_file_is_unchanged(depot, tamper):
    tamper(
        "update events set meter = -1 where id = 1; update events set meter = '4 km' where id = 2; "
        "update events set occurred_at = '2024-02-30 10:00:00' where id = 3"
    )
    before = Path(depot.db).read_bytes()
    said = depot.run("check", status=1).out
    assert "has 3 faults" in said
    assert "break the rule ck_events_meter: 1." in said
    assert "wrong kind of value in meter: 2." in said
    assert "wrong kind of value in occurred_at: 3." in said
    assert "Mend: " in said
    assert Path(depot.db).read_bytes() == before


@pytest.mark.sqlite_only
def test_an_index_that_disagrees_with_its_table(depot):
    with closing(sqlite3.connect(depot.db)) as raw:
        query = "select rootpage from sqlite_master where name = 'events'"
        (page,), (size,) = raw.execute(query).fetchone(), raw.execute("pragma page_size").fetchone()
    content = bytearray(Path(depot.db).read_bytes())
    content[content.index(b"w-2", (page - 1) * size) + 2] = ord("7")
    Path(depot.db).write_bytes(content)
    ((check, fault),) = faults(depot)
    assert check == "damaged"
    assert "missing from index" in fault


@pytest.mark.sqlite_only
def test_a_file_that_is_cut_short_does_not_unpack(used, tamper):
    tamper(f"update issued_files set content = x'{zlib.compress(b'<p>')[:-2].hex()}'")
    assert faults(used) == [("reports", "Issued files cannot be unpacked: a.html of report 1.")]


@pytest.mark.parametrize("engine", ["postgresql"])
@pytest.mark.sqlite_only
def test_a_sequence_that_is_behind_and_its_mend(depot, tamper):
    tamper("select setval('writes_id_seq', 4, false)")
    (flaw,) = checking.check(depot.db)[1]
    assert flaw.check == "sequences"
    tamper(flaw.mend.removeprefix("In psql: "))
    tamper("alter table readings drop constraint ck_readings_value")
    assert faults(depot) == [("schema", "The table readings lacks the rule ck_readings_value.")]
    tamper("alter table readings add constraint ck_readings_value check (value >= 0)")
    assert faults(depot) == []
