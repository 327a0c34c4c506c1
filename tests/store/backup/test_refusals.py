import errno
import hashlib
import json
import os
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

from relstore.errors import RelstoreError
from relstore.store import database, migrate
from relstore.store.backup import archive
from relstore.store.backup.restoring import restore
from tests.fixtures.contents import every_table, rows, table_names

EVENTS = "tables/events.jsonl"


def edited(saved, path, edit):
    with ZipFile(saved) as zipped:
        files = {name: zipped.read(name) for name in zipped.namelist()}
    manifest = json.loads(files.pop("manifest.json"))
    edit(manifest, files)
    with ZipFile(path, "w") as zipped:
        for name, content in ({"manifest.json": json.dumps(manifest)} | files).items():
            zipped.writestr(name, content)
    return path


def resealed(table, change):
    """An edit that the checksum does not show."""

    def edit(manifest, files):
        lines = files[f"tables/{table}.jsonl"] = change(files[f"tables/{table}.jsonl"])
        seal = {"sha256": hashlib.sha256(lines).hexdigest(), "rows": lines.count(b"\n")}
        manifest["tables"][table] |= seal

    return edit


def renamed(manifest, _):
    manifest["tables"]["events"]["columns"][0] = "id); drop table writes; --"


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (lambda m, f: m.update(schema_revision="9999"), "newer relstore"),
        (lambda m, f: m.update(format_version=2, tables=None), "newer relstore"),
        (lambda m, f: m.update(schema_revision="head"), "damaged: no relstore has the format"),
        (lambda m, f: f.update({"manifest.json": "["}), "damaged: its manifest"),
        (lambda m, f: f.pop(EVENTS), "damaged: the table events is missing"),
        (lambda m, f: f.update({EVENTS: f[EVENTS].replace(b"W1", b"W9")}), "its checksum"),
        (lambda m, f: m["tables"].pop("users"), "damaged: the table users is missing"),
        (renamed, "damaged: the column events.id is missing"),
    ],
)
def test_an_altered_archive_leaves_no_file(shell, saved, edit, says):
    edited(saved, "b.zip", edit)
    assert says in shell.run("restore b.zip", status=2).err
    assert [x.name for x in shell.folder.iterdir()] == ["b.zip"]


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (resealed("events", lambda x: x + b"[1]\n"), "row 5 of the table events"),
        (resealed("events", lambda x: x + x), "table events .* cannot take"),
        (resealed("parts", lambda x: b""), "missing|foreign key"),
    ],
)
def test_a_bad_row_leaves_an_empty_store_as_it_was(saved, new_store, tmp_path, edit, says):
    db = new_store()
    before = every_table(db)
    with pytest.raises(RelstoreError, match=says):
        restore(edited(saved, tmp_path / "b.zip", edit), db, print)
    assert every_table(db) == before


def test_each_kind_of_wrong_file_is_named(shell, saved, populated):
    whole = saved.read_bytes()
    with ZipFile(saved) as zipped:
        at = zipped.getinfo(EVENTS).header_offset + 100
    with ZipFile("other.zip", "w") as zipped:
        zipped.writestr("manifest.json", "{}")
    for content, says in [
        (whole[: len(whole) // 2], "truncated"),
        (whole[:-1], "truncated"),
        (b"", "truncated"),
        (whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :], "damaged: the table events"),
        (b"ref,equipment\n", "not a relstore backup"),
        (Path("other.zip").read_bytes(), "not a relstore backup"),
        (populated.read_bytes(), "It is an SQLite database"),
    ]:
        Path("b.zip").write_bytes(content)
        assert says in shell.run("restore b.zip", status=2).err
    assert "cannot be read" in shell.run("restore none.zip", status=2).err
    assert table_names("relstore.db") == []


def test_a_store_with_anything_in_it_is_not_empty(site, saved):
    site.load("parts", "part\nHose\n")
    assert "is not empty" in site.run("restore", saved, status=2).err
    assert rows(site.db, "select name from parts") == [["Hose"]]


@pytest.mark.parametrize("later", [False, True])
def test_an_empty_table_of_the_users_own_stays(saved, nowhere, later, release_later_format):
    if later:
        release_later_format()
    db = nowhere
    migrate.create(db, "UTC")
    with migrate.migrating(database.resolve(db)) as connection:
        connection.exec_driver_sql("create table notes (x integer)")
    restore(saved, db, pytest.fail)
    assert rows(db, "select ref from v_failures order by 1") == [["W1"], ["W2"]]
    assert rows(db, "select count(*) from notes") == [[0]]


def test_the_log_of_a_lost_store_is_not_played_into_the_new_one(shell, saved):
    Path("relstore.db-wal").write_bytes(b"pages")
    assert "relstore.db-wal is left" in shell.run("restore", saved, status=2).err


def test_a_mistyped_store_is_neither_created_nor_saved(shell):
    assert "no store" in shell.run("backup b.zip", status=2).err
    assert list(shell.folder.iterdir()) == []


@pytest.mark.sqlite_only
def test_never_over_the_store(site):
    os.link("relstore.db", "linked.zip")
    for name in ("relstore.db", "relstore.db-wal", "./relstore.db-journal", "linked.zip"):
        assert "the store itself" in site.run("backup --force", name, status=2).err
    assert "folder" in site.run("backup --force .", status=2).err


@pytest.mark.sqlite_only
def test_over_a_file_only_if_it_is_a_backup_or_by_force(site):
    file = Path(site.write("notes.txt", "mine"))
    assert "--force" in site.run("backup notes.txt", status=2).err
    assert file.read_text() == "mine"
    site.run("backup notes.txt --force")
    site.run("backup notes.txt")
    assert os.name == "nt" or file.stat().st_mode & 0o777 == 0o600


@pytest.mark.sqlite_only
def test_a_full_disk_keeps_the_earlier_backup(site, saved, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("kept").mkdir()
    earlier = Path(shutil.copy(saved, "kept/b.zip"))
    monkeypatch.setattr(archive, "write_manifest", full)
    assert "No space left" in site.run("backup kept/b.zip", status=2).err
    assert list(Path("kept").iterdir()) == [earlier]
    assert earlier.read_bytes() == saved.read_bytes()
