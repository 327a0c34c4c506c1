"""Files that span several of the blocks in which an import works."""

import gc
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta

import pytest

from relstore.etl.importing.files import import_file
from relstore.store import bulk
from relstore.store.database import Store

JOBS = 9000


@pytest.fixture
def depot(site, monkeypatch):
    monkeypatch.setattr(bulk, "_WORTH_REINDEXING", 1000)
    site.load("equipment", "equipment,type,unit\nB0,Bus,km\nB1,Bus,km\n")
    return site


def when(job):
    return datetime(2024, 1, 1) + timedelta(minutes=7 * job)


def counts(outcome):
    return tuple(outcome.json[name] for name in ("added", "updated", "unchanged"))


def test_jobs_whose_lines_lie_far_apart_are_stored_once(depot):
    def line(job, part, meter):
        return f"W{job};B{job % 2};{when(job):%d.%m.%Y %H:%M};{meter};{part};{job},25\n"

    text = "ref;equipment;occurred_at;meter;part;cost\n"
    text += "".join(line(job, "Pad", "") for job in range(JOBS))
    text += "".join(line(job, "Disc", f"{job},5") for job in reversed(range(1, JOBS)))
    assert counts(depot.load("events", text)) == (JOBS, 0, 0)
    rows = depot.rows("select ref, occurred_at, meter, cost_e4, source_row from events order by id")
    assert [(x["ref"], x["meter"], x["cost_e4"], x["source_row"]) for x in rows] == [
        ("W0", None, 2500, 2),
        *((f"W{job}", job + 0.5, 20_000 * job + 5000, job + 2) for job in range(1, JOBS)),
    ]
    stored = [datetime.fromisoformat(str(x["occurred_at"])).replace(tzinfo=None) for x in rows]
    assert stored == list(map(when, range(JOBS)))
    lines = depot.rows(
        "select line, name, count(*) as n from part_lines join parts on parts.id = part_id "
        "group by line, name order by line"
    )
    assert [tuple(x.values()) for x in lines] == [(1, "Pad", JOBS), (2, "Disc", JOBS - 1)]
    assert counts(depot.load("events", text)) == (0, 0, JOBS)
    assert counts(depot.load("events", text.replace(";8500,5;", ";1,5;"))) == (0, 1, JOBS - 1)


def test_readings_are_known_again_in_the_same_file_and_in_another(depot):
    lines = ["equipment,read_at,value\n", *(f"B1,{when(n)},{n}.5\n" for n in range(JOBS))]
    assert counts(depot.load("readings", "".join(lines[:-10]))) == (JOBS - 10, 0, 0)
    assert counts(depot.load("readings", "".join(lines[:-10]))) == (0, 0, JOBS - 10)
    assert counts(depot.load("readings", "".join(lines))) == (10, 0, JOBS - 10)


@pytest.mark.sqlite_only
def test_indexes_outlast_an_import_and_its_failure(depot, monkeypatch, tmp_path):
    def state():
        with closing(sqlite3.connect(depot.db)) as raw:
            assert raw.execute("pragma integrity_check").fetchall() == [("ok",)]
            schema = raw.execute("select name, sql from sqlite_master order by name").fetchall()
            return schema, raw.execute("select count(*) from events").fetchone()[0]

    def fail_midway(connection, *arguments):
        insert(connection, *arguments)
        if "events" in arguments[0]:
            assert "ix_events_occurred_at" not in dict(
                connection.exec_driver_sql("select name, 1 from sqlite_master").all()
            )
            assert state() == (schema, 0)  # as a reader sees it
            raise KeyboardInterrupt

    file = tmp_path / "events.csv"
    file.write_text("equipment,occurred_at\n" + "".join(f"B1,{when(n)}\n" for n in range(2000)))
    (schema, _), insert, thresholds = state(), bulk._insert, gc.get_threshold()
    with Store(depot.db) as store:
        with monkeypatch.context() as patch:
            patch.setattr(bulk, "_insert", fail_midway)
            with pytest.raises(KeyboardInterrupt):
                import_file(store, file, "events")
        assert (state(), gc.get_threshold()) == ((schema, 0), thresholds)
        import_file(store, file, "events")
    assert state() == (schema, 2000)
