import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from relstore.errors import RelstoreError
from relstore.store import upgrading
from relstore.store.database import Store
from tests import future

COPY = f"relstore.format-{future.PRESENT}.db"
EVENTS = "select * from events order by id"


@pytest.fixture
def later(tmp_path_factory):
    return future.migrations(tmp_path_factory.mktemp("later"))


def names(site):
    return {path.name for path in site.folder.iterdir() if not path.match("*-[ws][ah][lm]")}


def test_a_current_store_is_neither_changed_nor_copied(site):
    before = names(site)
    assert "is up to date" in site.run("upgrade").out
    assert names(site) == before


def test_records_survive_a_rebuilt_table(depot, tamper, later, engine):
    tamper(
        "insert into parts (name, key, write_id) values ('Pad', 'pad', 1); "
        "insert into part_lines (event_id, line, part_id, quantity) values (1, 1, 1, 2); "
        "create view mine as select ref from events"
    )
    events = depot.rows(EVENTS)
    with future.version(later):
        for refused in ("init", "analyze"):
            assert "older format" in (said := depot.run(refused, status=2).err)
            assert "`relstore upgrade`" in said
            assert ("relstore backup" in said) == (engine == "postgresql")
        done = depot.run("upgrade --json")
        assert done.json["format"] == future.REVISION
        assert (COPY if engine == "sqlite" else "relstore backup") in done.err
        assert depot.rows(EVENTS) == events
        assert depot.row("select quantity from part_lines") == {"quantity": 2}
        assert len(depot.rows("select * from mine")) == 3
        assert "is sound" in depot.run("check").out
    assert "newer relstore" in depot.run("upgrade", status=2).err
    if engine == "sqlite":
        assert depot.run("sql --json --db", COPY, EVENTS).json == events


def test_a_migration_that_fails_changes_nothing(depot, tmp_path_factory):
    failing = future.migrations(tmp_path_factory.mktemp("later"), "op.execute('select * from no')")
    events = depot.rows(EVENTS)
    with future.version(failing):
        assert "is as it was" in depot.run("upgrade", status=2).err
    assert depot.rows(EVENTS) == events
    assert "is sound" in depot.run("check").out


def test_whoever_has_the_store_open_writes_no_more(site, later):
    with Store() as running:
        with future.version(later):
            site.run("upgrade")
        with pytest.raises(RelstoreError, match="upgraded while"), running.writing():
            pass


@pytest.mark.sqlite_only
def test_the_copy_has_what_is_only_in_the_log_and_replaces_no_other(site, later):
    Path(COPY).write_text("earlier")
    Path("relstore.db-copy.partial").write_text("of a killed upgrade")
    with closing(sqlite3.connect(site.db, isolation_level=None)) as other:
        other.execute("insert into writes (made_at, made_by) values ('2024-01-01 00:00:00', 'Ann')")
        done = subprocess.run(future.command(later, "upgrade"), capture_output=True, text=True)
    second = COPY.replace(".db", "-2.db")
    assert second in done.stderr
    assert names(site) == {"relstore.db", COPY, second}
    assert Path(COPY).read_text() == "earlier"
    assert site.run("sql --json 'select made_by from writes' --db", second).json == [
        {"made_by": "Ann"}
    ]


@pytest.mark.sqlite_only
def test_without_a_whole_copy_there_is_no_upgrade(site, later, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(upgrading.os, "fsync", full)
    with future.version(later):
        assert "No space left on device. It was not upgraded" in site.run("upgrade", status=2).err
    assert names(site) == {"relstore.db"}
    assert "is up to date" in site.run("upgrade").out


@pytest.mark.parametrize("engine", ["postgresql"])
@pytest.mark.sqlite_only
def test_rights_to_the_views_are_kept(site, tamper, later):
    tamper("grant select on v_imports to pg_monitor")
    query = "select has_table_privilege('pg_monitor', '{}', 'select') may"
    with future.version(later):
        site.run("upgrade")
        assert [site.row(query.format(x))["may"] for x in ("v_imports", "v_runs")] == [True, False]
