"""A full disk, without filling one.

Three things stand for it. RLIMIT_FSIZE makes the system refuse a process's writes past a size,
part-way through, as a full disk does (with EFBIG, not ENOSPC). SQLite's max_page_count gives the
SQLITE_FULL that ENOSPC gives. On PostgreSQL, a trigger raises the server's own `disk_full`.
"""

from pathlib import Path

import pytest

from tests.faults import stores
from tests.faults.stores import ANALYZE, IMPORT, REPORT

# The log's index takes 32 kB, so a store can be opened and read but takes only a few pages.
LITTLE = 33_000


def refused(depot, command, **faults):
    before = stores.contents(depot.db)
    refusal = depot.start(command, **faults).finish(2)
    assert "space" in refusal.err or "room" in refusal.err
    assert not refusal.out
    assert depot.checked() == before
    return before


@pytest.mark.parametrize("command", [IMPORT, ANALYZE], ids=["import", "analyze"])
def test_no_room_for_the_store(new_depot, command):
    depot = new_depot()
    for limit in ({"file_bytes": 2000}, {"file_bytes": LITTLE}, {"pages": 1}):
        before = refused(depot, command, **limit)
    depot.run(command)
    assert stores.contents(depot.db) != before


def test_no_room_to_move_the_log_into_the_store_loses_nothing(new_depot):
    depot = new_depot()
    size = stores.ask(depot.db, "pragma page_count")[0] * 4096
    depot.run(IMPORT, file_bytes=size)
    assert Path(f"{depot.db}-wal").stat().st_size
    assert depot.checked()["events"].total() == 30 + stores.JOBS


def test_no_room_for_an_upgrade(new_depot):
    depot = new_depot()
    refused(depot, "upgrade", file_bytes=LITTLE, later=True)
    assert [x.name for x in Path(depot.db).parent.glob("[!.]*")] == ["relstore.db"]
    depot.run("upgrade", later=True)
    assert depot.checked(later=True)["events"].total() == 30


def test_no_room_for_a_new_store(new_depot):
    depot = new_depot(bare=True)
    assert "space" in depot.start("init", file_bytes=LITTLE).finish(2).err
    depot.run("init")
    assert depot.checked()["store_settings"].total() == 1


@pytest.mark.parametrize("engine", ["postgresql"], indirect=True)
@pytest.mark.parametrize(("command", "table"), [(IMPORT, "part_lines"), (ANALYZE, "findings")])
def test_no_room_on_the_server(new_depot, command, table):
    depot = new_depot()
    with stores.connect(depot.db) as connection:
        connection.execute(
            "create function no_room() returns trigger language plpgsql as $$ begin "
            "raise disk_full using message = 'could not extend file: No space left on device'; "
            f"end $$; create trigger no_room after insert on {table} execute function no_room()"
        )
    before = refused(depot, command)
    with stores.connect(depot.db) as connection:
        connection.execute("drop function no_room cascade")
    depot.run(command)
    assert stores.contents(depot.db) != before


# The store is on a server, so that only the files run out of room.
@pytest.mark.parametrize("engine", ["postgresql"], indirect=True)
@pytest.mark.parametrize(
    "command",
    ["report spares --as-of 2024-12-31 --format html", REPORT, "backup copy.zip --force"],
    ids=["page", "workbook", "backup"],
)
def test_no_room_for_a_file_keeps_the_earlier_one(new_depot, command):
    depot = new_depot()
    depot.run(command)
    earlier = stores.named_files(depot.folder)
    assert "space" in depot.start(command, file_bytes=2000).finish(2).err
    assert stores.named_files(depot.folder) == earlier
    assert not list(depot.folder.rglob(".*"))
    depot.run(command)
