import io
from urllib.parse import quote

import pytest

from relstore.store import database, views
from tests import future

pytestmark = pytest.mark.sqlite_only
PASSWORD = "it's a sécret %s"


@pytest.fixture
def url(postgres_server, _empty_postgres_store):
    url = postgres_server.new_database(like=_empty_postgres_store)
    yield url
    postgres_server.drop(url)


@pytest.fixture
def reader(shell, monkeypatch):
    def set_up(url, name, password=PASSWORD, status=0):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(password.encode())))
        return shell.run("reader --json --db", url, name, status=status)

    return set_up


def as_role(url, name, password=PASSWORD):
    return url.replace("postgres@", f"{quote(name, safe='')}:{quote(password, safe='')}@")


def test_a_reader_reads_every_view_and_nothing_else(shell, url, reader):
    import psycopg

    name = 'Анна "A"; 100%s {x}'
    assert reader(url, name).json == {"role": name, "created": True}
    assert shell.run("sql --json --db", as_role(url, name), "select * from v_fits").json == []
    refused = shell.run("log reading 007 5 --db", as_role(url, name), status=2)
    assert "sécret" not in refused.err
    with psycopg.connect(as_role(url, name), autocommit=True) as own:
        for view in views.definitions("postgresql"):
            own.execute(f"select * from {view}")
        own.execute("set default_transaction_read_only = off")
        for query in (
            "table users",
            "table web_secret",
            "delete from store_settings",
            "select setval('events_id_seq', 1)",
        ):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                own.execute(query)


def test_running_it_again_changes_the_password(shell, url, reader):
    reader(url, "again")
    assert reader(url, "again", "another one").json["created"] is False
    shell.run("sql 'select 1' --db", as_role(url, "again"), status=2)
    shell.run("sql 'select 1' --db", as_role(url, "again", "another one"))


def test_the_server_never_sees_the_password(postgres_server, url, reader):
    postgres_server.execute(f"alter database {url.rpartition('/')[2]} set log_statement = 'all'")
    reader(url, "logged", "plain-words")
    log = (postgres_server.folder / "log").read_text("utf-8")
    assert 'ROLE "logged" LOGIN PASSWORD \'SCRAM-SHA-256$' in log
    assert "plain-words" not in log


def test_grants_outlive_an_upgrade(shell, url, reader):
    reader(url, "lasting")
    query = "select 'v_failures'::regclass::oid as id, count(*) from v_failures"
    (before,) = shell.run("sql --json --db", as_role(url, "lasting"), query).json
    with future.version(future.migrations(shell.folder)):
        shell.run("upgrade --db", url)
        (after,) = shell.run("sql --json --db", as_role(url, "lasting"), query).json
    assert after["id"] != before["id"]


@pytest.mark.parametrize(
    ("name", "said"), [("postgres", "exists"), ("x" * 64, "63 bytes"), ("pg_x", "reserved")]
)
def test_a_name_that_will_not_do(url, reader, name, said):
    assert said in reader(url, name, status=2).err


def test_no_role_is_made_that_could_see_secrets(url, reader):
    with database.Store(url) as store, store.writing() as connection:
        connection.exec_driver_sql("grant select on users to public")
    assert "users.password_hash" in reader(url, "wide", status=2).err
    with database.Store(url) as store, store.reading() as connection:
        assert connection.exec_driver_sql("select to_regrole('wide')").scalar() is None


def test_sqlite_has_file_permissions_instead(site):
    assert "file permissions" in site.run("reader analyst", status=2).err
