"""What only a server can get wrong: its address, its settings and its connections."""

import socket
import threading
import time
from datetime import UTC, datetime

import pytest
from sqlalchemy import func, insert, select, text

from relstore.errors import RelstoreError
from relstore.store import database, migrate
from relstore.store.bulk import insert_columns
from relstore.store.database import Store
from relstore.store.locks import job_lock
from relstore.store.tables.audit import Write

NOON = datetime(2024, 7, 1, 12, tzinfo=UTC)
A_WRITE = insert(Write).values(made_at=NOON, made_by="test")
WRITES = select(func.count()).select_from(Write)


@pytest.fixture
def server(postgres_server):
    return postgres_server


@pytest.fixture
def url(server, _empty_postgres_store):
    made = server.new_database(like=_empty_postgres_store)
    yield made
    server.drop(made)


@pytest.fixture
def site(shell, url, monkeypatch):
    shell.db = url
    monkeypatch.setenv("RELSTORE_DB", url)
    return shell


@pytest.fixture
def clerk(server):
    """A role with a password and no rights."""
    server.execute("CREATE ROLE clerk LOGIN PASSWORD 'hush@hush/&%'")
    yield "clerk:hush%40hush%2F%26%25"
    server.execute("DROP ROLE clerk")


def name_of(url):
    return url.rpartition("/")[2]


def cut_off(server, url):
    server.execute(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
        f"WHERE datname = '{name_of(url)}'"
    )


@pytest.mark.parametrize("command", ["imports", "init", "sql 'select 1'"])
def test_a_failure_to_connect_is_explained_without_the_password(site, server, clerk, command):
    name = name_of(site.db)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        port = closed.getsockname()[1]
        for url, why in {
            server.url(name, "clerk:hushed"): "authentication failed",
            server.url(name, "clerk") + "?password=hushed": "authentication failed",
            server.url("absent", clerk): "no such database",
            server.url(name, clerk): "permission denied",
            server.url(name, clerk) + "?connect_timeout=soon": "connect_timeout",
            server.url(name, "clerk") + "?password=hush&hush=hush": "does not know",
            f"postgresql://{clerk}@127.0.0.1:{port}/{name}": "refused",
        }.items():
            said = site.run(command, "--db", url, status=2)
            assert why in said.err
            assert "hush" not in said.out + said.err


def test_a_wrong_password_and_a_missing_right_each_get_their_own_mend(site, server, clerk):
    for user, mend in {"clerk:hushed": "PGPASSWORD", clerk: "the store's owner"}.items():
        said = site.run("imports --db", server.url(name_of(site.db), user), status=2).err
        assert mend in said
        assert "free space" not in said


@pytest.mark.parametrize(
    "typed",
    [
        "postgresql://clerk:hush@hush@127.0.0.1/d",
        "postgresql://clerk:hush@hush/hush?hush@127.0.0.1/d",
        "postgresql://clerk:hush/d",
        "postgresql://clerk:hush@127.0.0.1:port/d",
        "postgresql://127.0.0.1:1/d?password=hush@hush",
        "postgresql://127.0.0.1/d&password=hush",
        "postgresql://127.0.0.1/d?sslmode=require?password=hush",
        "postgresql:/clerk:hush@127.0.0.1/d",
        "postgresql//clerk:hush@127.0.0.1/d",
        "clerk:hush@127.0.0.1/d",
        "host=127.0.0.1 password=hush",
    ],
)
def test_a_malformed_url_is_not_repeated(typed):
    with pytest.raises(RelstoreError, match="not a valid URL") as refusal:
        database.resolve(typed)
    assert "hush" not in str(refusal.value)


def test_a_server_that_never_answers_is_given_up(server, monkeypatch):
    monkeypatch.delenv("PGCONNECT_TIMEOUT", raising=False)
    monkeypatch.setattr(database.postgres, "_CONNECT_TIMEOUT_S", 2)
    with (
        socket.create_server(("127.0.0.1", 0)) as mute,
        pytest.raises(RelstoreError, match="timeout expired"),
    ):
        Store(f"postgresql://clerk@127.0.0.1:{mute.getsockname()[1]}/d")


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_database_that_is_not_utf8_is_refused(server, encoding):
    server.execute(f"CREATE DATABASE narrow ENCODING '{encoding}' TEMPLATE template0")
    try:
        with pytest.raises(RelstoreError, match=f"{encoding}, and a store needs UTF8"):
            migrate.create(server.url("narrow"), "UTC")
    finally:
        server.drop(server.url("narrow"))


def test_the_servers_habits_change_no_value(site, server):
    for habit in (
        "timezone = 'Asia/Kathmandu'",
        "datestyle = 'German, DMY'",
        "extra_float_digits = -5",
        "client_encoding = 'LATIN1'",
        "synchronous_commit = off",
    ):
        server.execute(f"ALTER DATABASE {name_of(site.db)} SET {habit}")
    site.load("equipment", "equipment,type,unit\nЇ,Bus,km\n")
    site.load("readings", "equipment,read_at,value\nЇ,2024-03-01 23:30,1234567.890123\n")
    found = site.row(
        "select name, cast(read_at as text) as at, value from readings cross join equipment"
    )
    assert found == {"name": "Ї", "at": "2024-03-01 23:30:00+00", "value": 1234567.890123}
    with Store() as store, store.writing() as connection:
        assert connection.scalar(text("SHOW synchronous_commit")) == "on"


def test_names_sort_as_in_sqlite_whatever_the_locale(shell, server):
    server.execute("CREATE DATABASE english TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'")
    url, names = server.url("english"), ["a-2", "B", "a1", "Ä", "_c"]
    try:
        migrate.create(url, "UTC")
        shell.load("fleets", "\n".join(["fleet", *names]), f"--db {url}")
        found = shell.run("sql --json 'select name from fleets order by name' --db", url).json
        assert [x["name"] for x in found] == sorted(names)
    finally:
        server.drop(url)


def test_options_in_the_url_are_kept(url):
    url += "?options=-c%20work_mem%3D9MB&application_name=depot"
    with Store(url) as store, store.reading() as connection:
        shown = [connection.scalar(text(f"SHOW {x}")) for x in ("work_mem", "application_name")]
    assert shown == ["9MB", "depot"]


def test_a_writer_sees_what_was_written_while_it_waited(url, server):
    seen = []
    server.execute(
        f"ALTER DATABASE {name_of(url)} SET default_transaction_isolation = 'repeatable read'"
    )

    def follow():
        with store.writing() as connection:
            seen.append(connection.scalar(WRITES))

    with Store(url) as store:
        second = threading.Thread(target=follow)
        with store.writing() as first:
            first.execute(A_WRITE)
            second.start()
            while second.is_alive() and first.scalar(text("SELECT every(granted) FROM pg_locks")):
                time.sleep(0.01)
        second.join()
    assert seen == [1]


def test_connections_that_the_server_closed_are_replaced(url, server):
    with Store(url) as store:
        cut_off(server, url)
        with store.writing() as connection:
            connection.execute(A_WRITE)
            assert connection.scalar(text("SHOW jit")) == "off"


def test_a_job_that_lost_its_lock_stores_nothing_more(url, server):
    with Store(url) as here, Store(url) as there:
        with job_lock(here, "reports") as ours:
            assert ours
            cut_off(server, url)
            for _ in range(2):
                with pytest.raises(RelstoreError, match="taken the job over"), here.writing():
                    pass
        with job_lock(there, "reports") as theirs, there.writing() as connection:
            assert theirs
            assert connection.scalar(WRITES) == 0


def test_a_job_outlasts_the_servers_limits_on_idling(url):
    with Store(url + "?options=-c%20idle_session_timeout%3D400") as store, job_lock(store, "x"):
        time.sleep(0.6)
        with Store(url) as other, job_lock(other, "x") as theirs:
            assert not theirs


def test_a_bulk_load_is_copied_and_then_analyzed(url):
    with Store(url) as store, store.writing() as connection:
        connection.exec_driver_sql("ALTER TABLE writes ADD how text DEFAULT current_query()")
        insert_columns(connection, Write, {"made_at": [NOON] * 2000, "made_by": ["test"] * 2000})
        assert connection.scalar(text("SELECT min(how) FROM writes")).startswith("COPY writes")
        known = "SELECT reltuples FROM pg_class WHERE relname = 'writes'"
        assert connection.scalar(text(known)) == 2000


def test_nul_in_text_becomes_the_replacement_character(url):
    with Store(url) as store, store.writing() as connection:
        connection.execute(A_WRITE.values(made_by="a\0b"))
        insert_columns(connection, Write, {"made_at": [NOON], "made_by": ["a\0b"]})
        assert connection.scalars(select(Write.made_by)).all() == ["a\ufffdb"] * 2
