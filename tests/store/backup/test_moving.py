import json
import math
import shutil
import sqlite3
import tracemalloc
from contextlib import closing
from datetime import UTC, date, datetime
from zipfile import ZipFile

import pytest
from sqlalchemy import insert, text

from relstore.errors import RelstoreError
from relstore.etl.analysis.run import analyze
from relstore.store import migrate, users
from relstore.store.backup import archive
from relstore.store.backup.restoring import restore
from relstore.store.backup.saving import back_up
from relstore.store.database import Store
from relstore.store.tables.audit import Correction, Sighting, Write
from relstore.store.tables.jobs import UploadedFile
from tests.fixtures.contents import every_table, rows, table_names
from tests.fixtures.simulated import PASSWORD

NOW = datetime(2025, 1, 1, tzinfo=UTC)


def test_to_postgresql_and_back(shell, populated, postgres_server):
    first, server = shutil.copy(populated, "first.db"), postgres_server.new_database()
    shell.run("backup there.zip --db", first)
    shell.run("restore there.zip --db", server)
    shell.run("backup back.zip --db", server)
    assert "Restored last.db from back.zip" in shell.run("restore back.zip --db last.db").out
    original = every_table(first)
    kinds = "imports undone_events corrections system_models fits issued_files users profiles"
    assert all(original[name] for name in kinds.split())
    assert every_table(server) == original
    assert every_table("last.db") == original

    pages, figures = [], []
    for number, db in enumerate([first, server, "last.db"]):
        shell.run(f"report --issued 1 --format html --out out{number} --db", db)
        (page,) = (shell.folder / f"out{number}").glob("*.html")
        pages.append(page.read_bytes())
        with Store(db) as store:
            assert users.verified(store, "simulated", PASSWORD)
            analyze(store, date(2025, 6, 30))
        assert rows(db, "select as_of from v_runs where is_current") == [["2025-06-30"]]
        views = ("v_indicators", "v_fits", "v_systems", "v_curves", "v_spares")
        figures.append([sorted(rows(db, f"select * from {x}"), key=repr) for x in views])
    assert pages[0] == pages[1] == pages[2]
    assert figures[0] == figures[1] == figures[2]


def test_awkward_values_come_back_exactly(saved, new_store, nowhere, tmp_path):
    texts = [None, "", " ", "\\N", "a\tb\r\n\\.\n", "\u2028\x85\ufeff🔧e\u0301", '{"float":"inf"}']
    wholes = [-(2**63), 2**53 + 1, 2**63 - 1]
    floats = [-math.inf, 5e-324, 0.1 + 0.2, 1.7976931348623157e308, math.inf]
    blobs = [b"", bytes(range(256))]
    db = new_store()
    restore(saved, db, print)
    with Store(db) as store, store.writing() as connection:
        trail = {"write_id": 1, "table_name": "odd", "record_id": 1}
        connection.execute(
            insert(Correction), [trail | {"field": "x", "old_value": x} for x in texts]
        )
        connection.execute(
            insert(Sighting), [trail | {"fingerprint": x, "source_row": 1} for x in wholes]
        )
        file = {"uploaded_at": NOW, "name": "odd", "kind": "x"}
        connection.execute(
            insert(UploadedFile), [file | {"key": str(len(x)), "content": x} for x in blobs]
        )
        change = text("update curve_points set reliability = :x where id = :id")
        connection.execute(change, [{"id": i, "x": x} for i, x in enumerate(floats, 1)])
    back_up(db, tmp_path / "odd.zip")
    restore(tmp_path / "odd.zip", nowhere, print)

    def column(query):
        return [value for (value,) in rows(nowhere, f"select {query}")]

    assert column("old_value from corrections where table_name = 'odd' order by id") == texts
    assert column("fingerprint from sightings where table_name = 'odd' order by 1") == wholes
    assert column("reliability from curve_points where id <= 5 order by id") == floats
    assert column("content from uploaded_files where name = 'odd' order by key") == blobs
    with ZipFile(tmp_path / "odd.zip") as zipped:
        for line in zipped.open("tables/curve_points.jsonl"):
            json.loads(line, parse_constant=pytest.fail)


def test_new_records_take_no_id_of_an_undone_one(saved, site):
    site.run("restore", saved)
    if "://" in site.db:
        assert rows(site.db, "select last_value from events_id_seq") == [[6]]
    assert site.run("log failure 007 --at 2024-12-01 --json").json["record"] == "event:7"


def test_a_write_during_the_backup_is_not_in_it(new_store, tmp_path, monkeypatch):
    db, write_table = new_store(), archive.write_table
    with Store(db) as store:

        def meanwhile(*arguments):
            with store.writing() as connection:
                connection.execute(insert(Write).values(made_at=NOW, made_by="other"))
            return write_table(*arguments)

        monkeypatch.setattr(archive, "write_table", meanwhile)
        manifest = back_up(db, tmp_path / "live.zip")
    assert manifest.tables["writes"].rows == 0
    assert rows(db, "select count(*) from writes") == [[len(manifest.tables)]]


@pytest.mark.sqlite_only
def test_memory_does_not_grow_with_a_table(new_store, tmp_path):
    db, target = new_store(), new_store()
    file = {"uploaded_at": NOW, "name": "a", "kind": "x", "content": bytes(200_000)}
    with Store(db) as store, store.writing() as connection:
        connection.execute(insert(UploadedFile), [file | {"key": str(x)} for x in range(150)])
    tracemalloc.start()
    try:
        back_up(db, tmp_path / "large.zip")
        restore(tmp_path / "large.zip", target, print)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 150 * 200_000 / 2


@pytest.mark.parametrize("after_init", [False, True])
def test_a_later_relstore_takes_the_archive(saved, nowhere, release_later_format, after_init):
    release_later_format()
    if after_init:
        migrate.create(nowhere, "UTC")
    count = restore(saved, nowhere, pytest.fail).tables["writes"].rows
    Store(nowhere).close()
    assert rows(nowhere, "select count(*) from writes where shouted = 'SIMULATED'") == [[count]]
    assert rows(nowhere, "select id from writes where made_by = 'later'") == [[count + 1]]
    assert rows(nowhere, "select ref from v_failures order by 1") == [["W1"], ["W2"]]


def test_a_migration_that_fails_takes_the_rows_with_it(saved, nowhere, release_later_format):
    release_later_format("raise KeyboardInterrupt")
    with pytest.raises(KeyboardInterrupt):
        restore(saved, nowhere, print)
    assert table_names(nowhere) == []


def test_a_later_relstore_backs_up_an_older_store(saved, new_store, release_later_format, tmp_path):
    db = new_store()
    original = restore(saved, db, print)
    release_later_format()
    again = back_up(db, tmp_path / "older.zip")
    assert (again.schema_revision, again.tables) == (original.schema_revision, original.tables)


def test_the_key_of_the_cookies_is_left_out(populated, saved):
    ((secret,),) = rows(populated, "select secret from web_secret")
    with ZipFile(saved) as zipped:
        assert not any(secret.encode() in zipped.read(name) for name in zipped.namelist())


def changed(populated, statement):
    with closing(sqlite3.connect(shutil.copy(populated, "relstore.db"))) as raw:
        raw.executescript(statement)


def test_an_analysts_own_table_is_saved_and_named(shell, populated):
    changed(populated, 'create table "my/notes" (x); insert into "my/notes" values (1)')
    assert shell.run("backup b.zip --json").json["rows"]["my/notes"] == 1
    assert "were not restored: my/notes" in shell.run("restore b.zip --db new.db").err


def test_their_table_may_refer_to_one_that_is_not_in_the_archive(shell, populated):
    changed(
        populated,
        "create table notes (x unique references Equipment (id), y references gone (id), "
        "z references more (x)); create table more (x unique references notes (x))",
    )
    assert shell.run("backup b.zip --json").json["rows"]["notes"] == 0


def test_a_store_that_could_not_be_restored_replaces_no_backup(shell, populated, saved):
    changed(populated, "delete from equipment")
    shutil.copy(saved, "b.zip")
    assert "equipment that is missing" in shell.run("backup b.zip", status=2).err
    assert (shell.folder / "b.zip").read_bytes() == saved.read_bytes()


def test_text_that_postgresql_cannot_hold_is_refused(shell, populated, postgres_server):
    changed(populated, "update writes set reason = 'a' || char(0) || 'b'")
    shell.run("backup b.zip")
    server = postgres_server.new_database()
    with pytest.raises(RelstoreError, match=r"table writes .* cannot take: .*NUL"):
        restore(shell.folder / "b.zip", server, print)
    assert table_names(server) == []
