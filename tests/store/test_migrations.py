import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import create_engine, create_mock_engine, inspect

from relstore.store import database, migrate, views
from relstore.store.tables.schema import metadata

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture
def migrated(site):
    with database.Store() as store, store.reading() as connection:
        yield connection


def head():
    return ScriptDirectory.from_config(migrate.config()).get_revision("head")


def alembic(store, *words):
    return subprocess.run(
        [sys.executable, "-m", "alembic", *words],
        cwd=CHECKOUT,
        env=os.environ | {"RELSTORE_DB": str(store)},
        capture_output=True,
        text=True,
    )


def test_models_and_migrations_do_not_differ(migrated):
    context = MigrationContext.configure(migrated, opts={"compare_server_default": True})
    found = compare_metadata(context, metadata)
    changes = [x for each in found for x in (each if isinstance(each, list) else [each])]
    # Comments come from the dictionary, not from the models.
    assert [x for x in changes if not x[0].endswith("_comment")] == []


def test_nor_do_the_checks_and_primary_keys_that_alembic_leaves_out(migrated):
    def constraints(connection):
        found = inspect(connection)
        return {
            table: (
                {check["name"]: check["sqltext"] for check in found.get_check_constraints(table)},
                found.get_pk_constraint(table),
            )
            for table in metadata.tables
        }

    engine = create_engine("sqlite://")
    with engine.connect() as modelled:
        metadata.create_all(modelled)
        expected = constraints(modelled)
    engine.dispose()
    assert expected["readings"][0] == {"ck_readings_value": "value >= 0"}
    found = constraints(migrated)
    if migrated.dialect.name == "postgresql":
        # It keeps a check in its own words, so only the names and the keys compare.
        found, expected = (
            {table: (set(checks), key["constrained_columns"]) for table, (checks, key) in x.items()}
            for x in (found, expected)
        )
    assert found == expected


def test_a_change_of_the_views_comes_with_a_migration():
    assert head().module.views_digest == views.digest()


def test_the_revision_that_stores_are_held_to_is_the_newest():
    assert head().revision == database.SCHEMA_REVISION


def test_alembic_makes_a_store_from_the_checkout(shell):
    done = alembic(shell.folder / "relstore.db", "upgrade", "head")
    assert done.returncode == 0, done.stderr
    assert shell.rows("select * from v_indicators") == []
    assert shell.run("init --timezone Asia/Tokyo --json").json["timezone"] == "Asia/Tokyo"


def test_alembic_leaves_another_programs_database_alone(tmp_path):
    path = tmp_path / "payroll.db"
    with closing(sqlite3.connect(path)) as other:
        other.execute("create table staff (name)")
    before = path.read_bytes()
    done = alembic(path, "upgrade", "head")
    assert done.returncode != 0
    assert "another program" in done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    assert path.read_bytes() == before


def test_a_migration_that_fails_leaves_no_table(tmp_path, monkeypatch):
    def fail(_):
        raise KeyboardInterrupt

    path = tmp_path / "relstore.db"
    with monkeypatch.context() as patch:
        patch.setattr(views, "create", fail)
        with pytest.raises(KeyboardInterrupt):
            migrate.create(path, "UTC")
    with closing(sqlite3.connect(path)) as raw:
        assert raw.execute("select name from sqlite_master").fetchall() == []
    assert migrate.create(path, "UTC")


def test_the_schema_compiles_for_postgresql():
    statements = []
    engine = create_mock_engine(
        "postgresql+psycopg://",
        lambda ddl, *_: statements.append(str(ddl.compile(dialect=engine.dialect))),
    )
    metadata.create_all(engine, checkfirst=False)
    assert sum("CREATE TABLE" in text for text in statements) == len(metadata.tables)
    assert "occurred_at TIMESTAMP WITH TIME ZONE NOT NULL" in "".join(statements)


def test_the_views_for_postgresql_use_no_function_of_sqlites():
    theirs = views.definitions("postgresql")
    assert list(theirs) == list(views.definitions("sqlite"))
    for word in ("strftime(", "julianday(", "datetime(", "ifnull(", "iif(", "group_concat("):
        assert word not in "".join(theirs.values()).lower()
