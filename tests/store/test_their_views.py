"""What a migration does to users' own views, and to grants."""

import pytest
from alembic import command

from relstore.errors import RelstoreError
from relstore.store import database, migrate, views

on_postgresql = pytest.mark.parametrize("engine", ["postgresql"], indirect=True)
pytestmark = pytest.mark.sqlite_only


def execute(db, *statements):
    """Returns the rows of the last statement."""
    with database.Store(db) as store, store.writing() as connection:
        for statement in statements:
            result = connection.exec_driver_sql(statement)
        return result.all() if result.returns_rows else None


def upgrade(db):
    with migrate.migrating(database.resolve(db)) as connection:
        settings = migrate.config()
        settings.attributes["connection"] = connection
        command.upgrade(settings, "head")


def test_sqlite_keeps_their_views_through_a_change_of_a_table(new_store, monkeypatch):
    db, drop = new_store(), views.drop

    def drop_and_alter(connection):
        drop(connection)
        connection.exec_driver_sql("alter table profiles rename to moved")
        connection.exec_driver_sql("alter table moved rename to profiles")

    execute(
        db,
        'create view "my ""view""" as select count(*) as n from v_failures',
        'create trigger mine instead of delete on "my ""view""" begin select 1; end',
    )
    monkeypatch.setattr(views, "drop", drop_and_alter)
    upgrade(db)
    assert execute(db, 'delete from "my ""view"""', 'select n from "my ""view"""') == [(0,)]


@on_postgresql
def test_postgresql_names_their_views_and_changes_nothing(new_store):
    db = new_store()
    execute(
        db,
        "create schema theirs",
        "create view theirs.costs as select count(cost) from v_failures",
        "create materialized view shapes as select shape from v_fits",
    )
    with pytest.raises(RelstoreError, match=r"shapes, theirs\.costs\. Nothing was changed"):
        upgrade(db)
    assert execute(db, "select * from theirs.costs") == [(0,)]


@on_postgresql
def test_postgresql_keeps_grants_and_widens_none(new_store):
    db = new_store()
    execute(
        db,
        'create role "Reads all"; create role reads_some; create role by_default',
        "drop view v_monthly",
        'grant select on all tables in schema public to "Reads all"',
        "grant select on v_fits to reads_some with grant option",
        "grant select (ref) on v_failures to reads_some",
        "grant select on v_parts to public",
        "alter default privileges grant select on tables to by_default",
    )
    upgrade(db)
    expected = {
        "table_privilege('Reads all', 'v_failures', 'select')": True,
        "table_privilege('Reads all', 'v_monthly', 'select')": True,
        "table_privilege('reads_some', 'v_fits', 'select with grant option')": True,
        "table_privilege('reads_some', 'v_monthly', 'select')": False,
        "table_privilege('reads_some', 'v_parts', 'select')": True,
        "column_privilege('reads_some', 'v_failures', 'ref', 'select')": True,
        "column_privilege('reads_some', 'v_failures', 'cost', 'select')": False,
        "table_privilege('by_default', 'v_failures', 'select')": False,
    }
    assert {x: execute(db, f"select has_{x}")[0][0] for x in expected} == expected
