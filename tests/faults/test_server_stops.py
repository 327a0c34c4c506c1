"""The PostgreSQL server stops at once, in the middle of a write, and is started again."""

from contextlib import contextmanager

import pytest

from tests.faults import stores
from tests.faults.processes import until
from tests.faults.stores import ANALYZE, IMPORT

LOG = "log failure B1 --subsystem Brakes --ref W1 --at 2024-06-01"


@pytest.fixture
def server(durable_server):
    return durable_server


def restart(server):
    server.stop()
    server.start()


@contextmanager
def stopped(server):
    server.stop()
    try:
        yield
    finally:
        server.start()


@pytest.mark.parametrize("command", [IMPORT, ANALYZE], ids=["import", "analyze"])
def test_a_write_that_is_cut_off_leaves_nothing(server, new_depot, command):
    undisturbed, depot = new_depot(), new_depot()
    for each in (undisturbed, depot):
        each.run(LOG)
    steps, before = undisturbed.run(command).steps, stores.contents(depot.db)
    process = depot.start(command, stop_at=steps.index("INSERT") + 1)
    assert stores.is_being_written(depot.db)
    with stopped(server):
        assert not process.finish(2).out
        assert "may or may not" not in process.err
        assert str(server.port) in depot.start(command).finish(2).err
    assert depot.checked() == before
    depot.run(command)
    assert depot.checked() == stores.contents(undisturbed.db)


def test_a_commit_that_never_arrived_is_called_unknown(server, new_depot):
    depot = new_depot()
    before = stores.contents(depot.db)
    process = depot.start(LOG, stop_at="committing")
    with stopped(server):
        assert "may or may not" in process.finish(2).err
    assert depot.checked() == before
    depot.run(LOG)


def test_a_commit_that_was_never_answered_is_called_unknown(server, new_depot):
    depot, command = new_depot(), f"{IMPORT} --skip-bad"
    with (depot.folder / "jobs.csv").open("a") as file:
        file.write("X1,B1,some day,Brakes,failure,Pad,2\n")
    # The server commits, and then waits for a standby that does not exist before it answers.
    server.execute("alter system set synchronous_standby_names = 'absent'")
    restart(server)
    try:
        process = depot.start(command)
        until(lambda: stores.sessions(depot.db, "wait_event = 'SyncRep'"))
    finally:
        server.execute("alter system reset synchronous_standby_names")
        restart(server)
    assert "may or may not" in process.finish(2).err
    assert "Nothing was" not in process.err
    assert depot.checked()["events"].total() == 30 + stores.JOBS
    # The good rows are stored, so the bad one must not have been tidied away.
    assert "some day" in (depot.folder / "jobs.rejected.csv").read_text()
    depot.run(command)
    assert depot.checked()["events"].total() == 30 + stores.JOBS


def test_a_record_is_kept_by_a_server_that_is_set_to_answer_before_it_writes(server, new_depot):
    depot = new_depot()
    server.execute(f"alter database {depot.db.rpartition('/')[2]} set synchronous_commit = off")
    # Or else the server's background writer soon makes up for a commit that did not wait.
    server.execute("alter system set wal_writer_delay = '10s'")
    restart(server)
    depot.run(LOG)
    restart(server)
    assert stores.ask(depot.db, "select ref from v_failures where ref not like 'H%'") == ["W1"]
