"""SIGKILL inside the work: what was there stays, and a command counts whole or not at all."""

import io
import os
import random
import signal
import zipfile
from pathlib import Path

import pytest

from tests import future
from tests.faults import stores
from tests.faults.stores import ANALYZE, IMPORT, REPORT

pytestmark = pytest.mark.both_engines
_FORMAT = "select version_num from alembic_version"


def moments(steps, seed):
    """Pairs of a step and a delay after it: two at random, then both sides of each commit."""
    rng = random.Random(f"{seed}{os.environ.get('FAULT_SEED', '')}")
    commits = [at for at, step in enumerate(steps) if step in ("committing", "committed")]
    exact = [(at, 0) for at in reversed(commits)]
    # One lands anywhere; the other among the statements that write, if there are any.
    writes = [at for at, step in enumerate(steps) if step in ("INSERT", "CREATE")]
    spans = (range(len(steps)), writes or range(len(steps)))
    return [(rng.choice(span), rng.uniform(0, 0.005)) for span in spans] + exact


def kill(depot, command, step, delay=0, **faults):
    """Whether the kill hit an open write transaction."""
    process = depot.start(command, stop_at=step, **faults)
    if delay:
        process.run_for(delay)
    hit = stores.is_being_written(depot.db)
    process.kill()
    assert process.status == -signal.SIGKILL or (delay and process.status == 0), process.err
    return hit


def whole_or_nothing(new_depot, command, **faults):
    """Kill `command` again and again on one store, which is renewed once the work is in it."""
    undisturbed, depot = new_depot(), new_depot()
    before = stores.contents(depot.db)
    steps = undisturbed.run(command, **faults).steps
    after = stores.contents(undisturbed.db)
    assert after != before
    hits, whole = 0, 0
    for step, delay in moments(steps, command):
        hits += kill(depot, command, step, delay, **faults)
        stores.settle(depot.db)
        # Only the version that a store's format belongs to can check it.
        upgraded = faults and stores.ask(depot.db, _FORMAT) == [future.REVISION]
        found = depot.checked(later=bool(upgraded))
        assert found in (before, after), (step, delay)
        if not stores.is_server(depot.db):
            for copy in Path(depot.db).parent.glob("relstore.*.db"):
                assert stores.contents(str(copy)) == before
        if found == after:
            depot, whole = new_depot(), whole + 1
    assert hits
    assert whole
    depot.run(command, **faults)  # on the store of the last kill, which came just before a commit
    assert stores.contents(depot.db) == after
    return after


def test_a_killed_import(new_depot):
    after = whole_or_nothing(new_depot, IMPORT)
    assert after["events"].total() == after["part_lines"].total() == 30 + stores.JOBS


def test_a_killed_analysis(new_depot):
    after = whole_or_nothing(new_depot, ANALYZE)
    assert after["runs"].total() == 1
    assert after["indicators"]


def test_a_killed_upgrade(new_depot):
    after = whole_or_nothing(new_depot, "upgrade", later=True)
    assert after["events"].total() == 30


def test_a_killed_init_is_finished_by_the_next(new_depot):
    command, undisturbed = "init --timezone Europe/Kyiv", new_depot(bare=True)
    steps = undisturbed.run(command).steps
    made = stores.contents(undisturbed.db)
    for step in (len(steps) // 2, steps.index("committed")):
        depot = new_depot(bare=True)
        assert kill(depot, command, step) == (steps[step] != "committed")
        depot.run(command)
        assert depot.checked() == made
        if not stores.is_server(depot.db):
            assert stores.ask(depot.db, "pragma journal_mode") == ["wal"]


def test_an_acknowledged_record_outlives_a_kill_before_any_checkpoint(new_depot):
    depot = new_depot()
    # Its open connection keeps SQLite from moving the log into the store's file.
    reader = depot.start(ANALYZE, stop_at="SELECT")
    assert "W1" in depot.run("log failure B1 --subsystem Brakes --ref W1").out
    assert kill(depot, IMPORT, "committing")
    reader.kill()
    depot.run("check")
    assert stores.ask(depot.db, "select ref from v_failures where ref not like 'H%'") == ["W1"]


def assert_whole(name, content):
    if name.endswith(".html"):
        assert content.rstrip().endswith(b"</html>")
    else:
        assert zipfile.ZipFile(io.BytesIO(content)).testzip() is None


def test_a_killed_report_leaves_only_whole_files(new_depot):
    undisturbed, depot = new_depot(), new_depot()
    for each in (undisturbed, depot):
        each.run(ANALYZE)
    before = stores.contents(depot.db)
    steps = undisturbed.run(REPORT).steps
    after = stores.contents(undisturbed.db)
    assert after["issued_files"].total() == 2
    rng, hits = random.Random(1), 0
    opened = [at for at, step in enumerate(steps) if step == "file opened"]
    # The numbered steps come first: once the report is on record, there are fewer of them.
    chosen = [(steps.index("committing"), 0), (rng.randrange(steps.index("committing")), 0)]
    for step, delay in [*chosen, (opened[-1], 0), ("file synced", 0.002)]:
        hits += kill(depot, REPORT, step, delay)
        assert depot.checked() in (before, after)
        for name, content in stores.named_files(depot.folder / "out").items():
            assert_whole(name, content)
    assert hits
    depot.run(REPORT)
    assert stores.contents(depot.db) == after
    written = stores.named_files(depot.folder / "out")
    assert written.keys() == stores.named_files(undisturbed.folder / "out").keys()
    assert len(written) == 2


@pytest.mark.sqlite_only
def test_a_killed_import_leaves_no_part_of_a_file_of_rejected_rows(new_depot):
    depot, command = new_depot(), f"{IMPORT} --skip-bad --rejects bad.csv"
    with (depot.folder / "jobs.csv").open("a") as file:
        file.write("X1,B1,some day,Brakes,failure,Pad,2\n")
    assert kill(depot, command, "file opened")
    assert list(stores.named_files(depot.folder)) == ["jobs.csv"]
    steps = depot.run(command).steps
    assert "some day" in (depot.folder / "bad.csv").read_text()
    assert steps.index("file synced") < steps.index("committing")


def test_a_killed_backup_leaves_no_archive_or_a_whole_one(new_depot):
    depot, command = new_depot(), "backup copy.zip"
    before, archive = stores.contents(depot.db), depot.folder / "copy.zip"
    steps = depot.run(command).steps
    opened = steps.index("file opened")
    assert "file synced" in steps[opened:]
    for step, delay in [((opened + len(steps)) // 2, 0), *moments(steps, command)]:
        archive.unlink(missing_ok=True)
        kill(depot, command, step, delay)
        for name, content in stores.named_files(depot.folder).items():
            if name != "jobs.csv":
                assert_whole(name, content)
    archive.unlink(missing_ok=True)
    depot.run(command)
    assert_whole(archive.name, archive.read_bytes())
    assert depot.checked() == before


def test_a_killed_restore_is_finished_by_the_next(new_depot):
    source = new_depot()
    source.run("backup copy.zip")
    command, wanted = f"restore {source.folder / 'copy.zip'}", stores.contents(source.db)
    steps = new_depot(bare=True).run(command).steps
    last = len(steps) - 1 - steps[::-1].index("committing")
    for step in (random.Random(2).randrange(last // 2, last), last):
        depot = new_depot(bare=True)
        kill(depot, command, step)
        stores.settle(depot.db)
        depot.start("sql 'select * from v_failures'").finish(2)
        depot.run(command)
        assert depot.checked() == wanted
