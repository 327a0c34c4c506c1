import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
import typer

from relstore.cli.app import app
from relstore.errors import RelstoreError
from relstore.store import diagnosis
from relstore.store.database import Store
from relstore.store.tables.schema import metadata

CREATE = {"init", "demo", "restore"}
NEED_NO_STORE = {"evaluate", "interval", "fit", "trend"}
# What each command needs to get as far as the store.
ARGUMENTS = {
    "import": "fleets.csv --kind fleets --skip-bad --rejects rejects.csv",
    "export": "events --out out/events.csv",
    "template": "--kind events --out book.xlsx",
    "imports undo": "1",
    "profile save": "mine profile.toml",
    "profile show": "mine",
    "profile remove": "mine",
    "log failure": "B1",
    "log preventive": "B1 --subsystem Brakes",
    "log repair": "W-1",
    "log reading": "B1 100",
    "log operation": "B1",
    "log receipt": "Pad 1",
    "log count": "Pad 1",
    "log correct": "W-1 --set meter=1",
    "log void": "W-1 --reason test",
    "log show": "W-1",
    "subsystem add": "Hose --type Line",
    "subsystem set": "Hose --mtbf 8000",
    "subsystem remove": "Hose",
    "model attach": "model.toml --type Bus",
    "model detach": "--type Bus",
    "model show": "--type Bus",
    "backtest": "--as-of 2024-01-01",
    "report": "fleet",
    "user add": "ann",
    "user password": "ann",
    "user role": "ann viewer",
    "user remove": "ann",
    "sql": "'select 1'",
    "reader": "analyst",
    "backup": "out/backup.zip",
    "allocate": "Bus --mission 100 --target 0.9",
}


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        if name not in CREATE | NEED_NO_STORE:
            for each in [f"{name} {x}" for x in getattr(command, "commands", ())] or [name]:
                yield f"{each} {ARGUMENTS.get(each, '')}"


def execute(path, script):
    with closing(sqlite3.connect(path)) as raw:
        raw.executescript(script)


def overwrite(path, at, content):
    with path.open("r+b") as file:
        file.seek(at)
        file.write(content)


def foreign(script):
    return lambda path: (path.unlink(), execute(path, script))


def zipped(*names):
    def make(path):
        with zipfile.ZipFile(path, "w") as archive:
            for name in names:
                archive.writestr(name, "")

    return make


SHOP = (
    "create table alembic_version (version_num text); insert into alembic_version values ('0001');"
    "create table store_settings (id int); create table orders (id int)"
)
SET_FORMAT = "update alembic_version set version_num = '{}'"
STATES = {
    "missing": (Path.unlink, "There is no store at"),
    "folder": (lambda x: (x.unlink(), x.mkdir()), "is a folder"),
    "0 bytes": (lambda x: x.write_bytes(b""), "empty file (0 bytes)"),
    "text": (lambda x: x.write_text("a,b\n" * 300), "nor any SQLite database"),
    "workbook": (zipped("xl/workbook.xml"), "is a workbook"),
    "other zip": (zipped("manifest.json"), "nor any SQLite database"),
    "no tables": (foreign("vacuum"), "is an empty database"),
    "other": (foreign("pragma journal_mode = wal; create table staff (a)"), "data (staff)"),
    "other alembic": (foreign(SHOP), "another program's data (orders, store_settings)"),
    "older": (lambda x: execute(x, SET_FORMAT.format("0000")), "older format 0000"),
    "newer": (lambda x: execute(x, SET_FORMAT.format("9999")), "newer relstore"),
    "cut": (lambda x: x.write_bytes(x.read_bytes()[:50_000]), "damaged: the file is cut short"),
    "stub": (lambda x: x.write_bytes(x.read_bytes()[:50]), "damaged: the file is cut short"),
    "header": (lambda x: overwrite(x, 0, bytes(100)), "damaged: the header"),
    "first page": (lambda x: overwrite(x, 100, b"\xff" * 999), "damaged: some of its pages"),
    "table": (lambda x: execute(x, "drop table fits"), "damaged: it lacks the table fits"),
    "format": (lambda x: execute(x, "drop table alembic_version"), "damaged: the number of"),
    "settings": (lambda x: execute(x, "delete from store_settings"), "damaged: its settings"),
}


def files(folder):
    return {x: x.is_file() and x.read_bytes() for x in folder.rglob("*")}


@pytest.mark.sqlite_only
@pytest.mark.parametrize("state", STATES)
def test_the_message_says_which_and_nothing_is_touched(site, state):
    spoil, words = STATES[state]
    spoil(Path(site.db))
    before = files(site.folder)
    for command in ("sql 'select 1'", "analyze", "upgrade", "init", "backup b.zip", "check"):
        creates = command == "init" and state in ("missing", "0 bytes", "no tables")
        if not creates and not (state == "older" and command.startswith(("upgrade", "backup"))):
            fault = command == "check" and "damaged" in words
            done = site.run(command, status=1 if fault else 2)
            assert words in (done.out if fault else done.err), command
            assert files(site.folder) == before, command


@pytest.mark.parametrize("db", ["typo.db", "no/such/folder.db"])
def test_no_command_leaves_anything_at_a_mistyped_path(shell, db):
    shell.write("fleets.csv", "fleet\nNorth\n")
    shell.write("profile.toml", 'kind = "events"\n')
    shutil.copy(Path(__file__).parents[3] / "examples/models/bridge.toml", "model.toml")
    before = files(shell.folder)
    for command in commands():
        assert "There is no store at" in shell.run(f"{command} --db {db}", status=2).err, command
        assert files(shell.folder) == before, command


@pytest.mark.sqlite_only
def test_a_backup_is_not_a_store(site):
    site.run("backup b.zip")
    assert "is a backup archive" in site.run("analyze --db b.zip", status=2).err


@pytest.mark.sqlite_only
def test_a_corrupt_page_that_is_met_later(depot):
    page = depot.row("select rootpage p from sqlite_master where name = 'events'")["p"]
    overwrite(Path(depot.db), (page - 1) * 4096, b"\xff" * 4096)
    depot.run("imports")
    for command in ("analyze", "log show W-1", "backup b.zip", "sql 'select * from events'"):
        assert "is damaged: some of its pages" in depot.run(command, status=2).err, command
    assert "damaged" in depot.run("check", status=1).out


def test_a_column_that_is_missed_later(depot, tamper):
    tamper("alter table events rename column meter to mine")
    assert "is damaged, or was upgraded" in depot.run("analyze", status=2).err


def test_a_read_only_store_can_be_read(depot, tamper, engine):
    if engine == "sqlite":
        # Permissions do not bind root. SQLite treats a later "write version" in the same way.
        overwrite(Path(depot.db), 18, b"\3")
    else:
        name = depot.db.rpartition("/")[2]
        tamper(f"alter database {name} set default_transaction_read_only = on")
    said = depot.run("log reading B1 9000", status=2).err
    assert "is read-only. No change was left half done." in said
    assert "W-1" in depot.run("log show W-1").out


@pytest.mark.sqlite_only
def test_a_store_that_is_removed_while_open_is_not_made_anew(site):
    with Store() as store:
        store.close()
        Path(site.db).unlink()
        with pytest.raises(RelstoreError, match="There is no store"), store.reading():
            pass
    assert files(site.folder) == {}


def test_databases_on_a_server(shell, postgres_server):
    import psycopg

    def said(url):
        return {shell.run(x, "--db", url, status=2).err for x in ("analyze", "upgrade", "check")}

    (message,) = said(postgres_server.url("typo"))
    assert "the server has no such database" in message
    url = postgres_server.new_database()
    (message,) = said(url)
    assert "is an empty database" in message
    with psycopg.connect(url) as raw:
        raw.execute(SHOP)
    assert said(url) == {shell.run("init --db", url, status=2).err}
    assert "another program's data" in said(url).pop()
    postgres_server.drop(url)


def test_the_tables_that_a_store_must_have_are_the_models():
    assert set(metadata.tables) == diagnosis.TABLES
