"""Several processes write to one store at once."""

import json

import pytest

from relstore.store.database import Store
from tests.faults import stores
from tests.faults.stores import ANALYZE, IMPORT


@pytest.mark.both_engines
def test_writers_take_turns_and_one_that_dies_holds_nobody_up(new_depot):
    depot = new_depot()
    (depot.folder / "other.csv").write_text(stores.jobs(200, "K", buses=10))
    (depot.folder / "doomed.csv").write_text(stores.jobs(50, "D", buses=60))
    doomed = depot.start(IMPORT.replace("jobs", "doomed"), stop_at="committing")
    assert stores.is_being_written(depot.db)
    logs = [f"log failure B1 --subsystem Brakes --ref W{n} --at 2024-06-0{n}" for n in (1, 2, 3)]
    commands = [IMPORT, IMPORT, IMPORT.replace("jobs", "other"), ANALYZE, ANALYZE, *logs]
    writers = [depot.start(command, stop_at=0) for command in commands]
    for writer in writers:
        writer.resume()
    # Reading waits for no writer, and sees nothing of one.
    assert len(json.loads(depot.run("sql --json 'select ref from v_failures'").out)) == 30
    doomed.kill()
    for writer in writers:
        writer.finish()
    found = depot.checked()
    refs = [f"{x}{n}" for x, count in (("H", 30), ("J", 600), ("K", 200)) for n in range(count)]
    stored = stores.ask(depot.db, "select ref from v_failures")
    assert sorted(stored) == sorted([*refs, "W1", "W2", "W3"])
    assert (found["equipment"].total(), found["runs"].total()) == (40, 2)
    assert sorted(stores.ask(depot.db, "select added from imports")) == [0, 30, 200, 600]
    assert_runs_saw_whole_writes(depot.db, runs=2)


@pytest.mark.both_engines
def test_an_import_that_lands_while_an_analysis_reads_is_all_in_or_all_out(new_depot):
    steps, depot = new_depot().run(ANALYZE).steps, new_depot()
    readers = [
        depot.start(ANALYZE, stop_at=steps.index("INSERT") * part // 5) for part in (2, 3, 4)
    ]
    depot.run(IMPORT)
    for reader in readers:
        reader.finish()
    assert_runs_saw_whole_writes(depot.db, runs=3)


def assert_runs_saw_whole_writes(db, runs):
    counted = "select failures + uncounted_failures from indicators where subsystem_id is null"
    stored = "select (select count(*) from events where write_id <= last_write_id) from runs"
    assert len(stores.ask(db, counted)) == runs
    assert stores.ask(db, f"{counted} order by run_id") == stores.ask(db, f"{stored} order by id")


def test_sqlite_waits_for_the_disk_at_every_commit(new_depot):
    """A power cut cannot be staged. Below FULL (2), SQLite does not sync its log at a commit."""
    with Store(new_depot().db) as store, store.writing() as connection:
        assert connection.exec_driver_sql("pragma synchronous").scalar() >= 2
        assert connection.exec_driver_sql("pragma fullfsync").scalar() == 1
