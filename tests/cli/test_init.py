import sqlite3
from contextlib import closing
from pathlib import Path

import pytest


def execute(path, statement):
    with closing(sqlite3.connect(path)) as raw:
        raw.executescript(statement)


def add_a_write():
    execute("relstore.db", "insert into writes (made_at, made_by) values ('2024-01-01', 'test')")


def test_creates_the_store(shell):
    assert shell.run("init --timezone europe/kyiv --json").json == {
        "store": "relstore.db",
        "timezone": "Europe/Kyiv",
        "created": True,
    }
    assert shell.row("select simulated from store_settings") == {"simulated": 0}


def test_a_new_store_names_the_next_step(shell):
    assert "relstore import" in shell.run("init").out
    assert "relstore import" not in shell.run("init").out


def test_a_second_time_keeps_the_records_and_the_zone(shell):
    assert "Created relstore.db" in shell.run("init --timezone Asia/Tokyo").out
    add_a_write()
    for again in ("init", "init --timezone Asia/Tokyo"):
        assert "already a store; its time zone is Asia/Tokyo" in shell.run(again).out
    assert shell.row("select count(*) n from writes") == {"n": 1}


def test_the_zone_can_change_only_while_there_are_no_records(site):
    site.run("init --timezone Asia/Tokyo")
    add_a_write()
    assert "already holds records" in site.run("init --timezone UTC", status=2).err
    assert site.row("select timezone from store_settings") == {"timezone": "Asia/Tokyo"}


@pytest.mark.parametrize(
    ("zone", "mend"),
    [("Chicago", "America/Chicago"), ("Europe/Berln", "Europe/Berlin"), ("", "such as")],
)
def test_a_bad_zone_is_refused_with_a_mend(shell, zone, mend):
    assert mend in shell.run("init --timezone", zone, status=2).err
    assert list(shell.folder.iterdir()) == []


@pytest.mark.parametrize("command", ["init", "sql 'select 1'"])
@pytest.mark.parametrize(
    "make",
    [
        lambda path: path.write_text("equipment,type\n" * 100),
        lambda path: path.write_text("x"),
        lambda path: execute(path, "create table staff (name)"),
        lambda path: execute(path, "create view v_runs as select 1"),
    ],
    ids=["text", "one byte", "tables", "views"],
)
def test_someone_elses_file_is_left_as_it_is(shell, command, make):
    path = Path("theirs")
    make(path)
    before = path.read_bytes()
    assert "theirs" in shell.run(f"{command} --db theirs", status=2).err
    assert path.read_bytes() == before


@pytest.mark.parametrize("db", [".", "file/store.db", "mysql://localhost/db", "://", "x" * 300])
@pytest.mark.parametrize("command", ["init", "sql 'select 1'"])
def test_a_place_that_cannot_hold_a_store_is_refused(shell, command, db):
    shell.write("file", "text")
    assert "--db" in shell.run(command, "--db", db, status=2).err


@pytest.mark.parametrize("command", ["init", "sql 'select 1'"])
def test_a_store_of_a_newer_version_is_refused(site, command):
    execute("relstore.db", "update alembic_version set version_num = '9999'")
    assert "newer relstore" in site.run(command, status=2).err


@pytest.mark.parametrize(
    "command",
    ["sql 'select 1'", "analyze", "report fleet", "import fleets.csv --kind fleets"],
)
def test_no_other_command_creates_a_missing_store(shell, command):
    shell.write("fleets.csv", "fleet\nNorth\n")
    assert "relstore init" in shell.run(command, status=2).err
    assert [path.name for path in shell.folder.iterdir()] == ["fleets.csv"]


def test_db_goes_before_the_environment_which_goes_before_the_default(shell, monkeypatch):
    monkeypatch.setenv("RELSTORE_DB", "from_environment.db")
    shell.run("init --db from_option.db")
    assert [path.name for path in shell.folder.glob("*.db")] == ["from_option.db"]
    shell.run("init")
    assert Path("from_environment.db").exists()
    assert not Path("relstore.db").exists()


def test_an_empty_db_does_not_fall_back_on_another_store(site):
    assert "--db is empty" in site.run("sql 'select 1' --db ''", status=2).err


@pytest.mark.parametrize("db", ["new folder/депо #1 100%.db", "sqlite:///by_url.db"])
def test_a_store_is_where_its_name_says(shell, db):
    shell.run("init --db", db)
    assert Path(db.removeprefix("sqlite:///")).is_file()
    assert shell.run("sql --json 'select 1 n' --db", db).json == [{"n": 1}]
