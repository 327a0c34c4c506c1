"""Creating a store, and running migrations."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from alembic import command
from alembic.config import Config
from sqlalchemy import URL, Connection, create_engine, event, inspect, select, update
from sqlalchemy.exc import DBAPIError

from relstore import _resources
from relstore.errors import RelstoreError
from relstore.store import database, diagnosis, zones
from relstore.store.any_format import broken_reference
from relstore.store.tables.audit import StoreSettings, Write


def config() -> Config:
    settings = Config()
    # Alembic reads % as the start of a placeholder.
    location = str(_resources.folder("migrations")).replace("%", "%%")
    settings.set_main_option("script_location", location)
    return settings


@contextmanager
def migrating(url: URL) -> Iterator[Connection]:
    """One transaction for a change of schema, so that it happens whole or not at all."""
    path = database.file_of(url)
    engine = database.connect(url, create=True)
    if path:
        diagnosis.require_file(path, may_be_new=True)
        event.listen(engine, "connect", _suspend_foreign_keys)
    try:
        with database.explained(url), engine.connect() as connection:
            with connection.execution_options(writes=True).begin():
                _refuse_unless_ours(connection, url)
                yield connection
                _require_references(connection, url)
            if path:
                # Outside any transaction, and only once the file is known to be ours.
                statement = "PRAGMA journal_mode = WAL"
                try:
                    connection.connection.cursor().execute(statement)
                except sqlite3.Error as error:
                    raise DBAPIError(statement, None, error) from error
    finally:
        engine.dispose()


def bring_to(connection: Connection, revision: str = "head") -> None:
    settings = config()
    settings.attributes["connection"] = connection
    command.upgrade(settings, revision)


def tables_of(revision: str) -> list[str]:
    """The tables that a format has. Only the migrations know those of an older one."""
    engine = create_engine("sqlite://")
    try:
        with engine.begin() as scratch:
            bring_to(scratch, revision)
            return inspect(scratch).get_table_names()
    finally:
        engine.dispose()


def _refuse_unless_ours(connection: Connection, url: URL) -> None:
    name, revision = database.describe(url), database.revision_of(connection)
    if revision is not None:
        diagnosis.require_revision(name, revision, database.SCHEMA_REVISION, or_older=True)
    elif objects := database.objects_of(connection):
        raise diagnosis.no_store(name, objects)


def _require_references(connection: Connection, url: URL) -> None:
    if broken := broken_reference(connection):
        raise RelstoreError(
            f"{database.describe(url)} was left as it was, since {broken}. `relstore check`, in "
            "the version that the store's format belongs to, lists such faults."
        )


def _suspend_foreign_keys(raw: sqlite3.Connection, _: object) -> None:
    # SQLite alters a table by rebuilding it, which would cascade into its children.
    raw.execute("PRAGMA foreign_keys = OFF")


def create(
    location: str | os.PathLike[str] | None, timezone: str | None = None, *, simulated: bool = False
) -> bool:
    """Create the store, unless one is there. Return whether it is new.

    Without `timezone`, a new store takes this machine's zone. With `simulated`, a store that is
    there must be a simulated one.
    """
    url = database.resolve(location)
    name = database.describe(url)
    zone = None if timezone is None else zones.canonical(timezone)
    if path := database.file_of(url):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise RelstoreError(
                f"The folder for {name} cannot be created: {error.strerror}. Choose another --db."
            ) from None
    with migrating(url) as connection:
        revision = database.revision_of(connection)
        if revision:
            database.require_store(connection, name)
        if revision and simulated and not connection.scalar(select(StoreSettings.simulated)):
            raise RelstoreError(
                f"{name} is a store for real records, and simulated ones never go into it. "
                "Name a new store with --db."
            )
        if revision is None:
            bring_to(connection)
            values = {"simulated": simulated, "created_at": datetime.now(UTC)}
            connection.execute(
                update(StoreSettings).values(timezone=zone or zones.local(), **values)
            )
        elif zone:
            _change_zone(connection, name, zone)
    return revision is None


def _change_zone(connection: Connection, name: str, zone: str) -> None:
    present = connection.scalar(select(StoreSettings.timezone))
    if zone != present and connection.scalar(select(Write.id).limit(1)):
        raise RelstoreError(
            f"{name} already holds records, read in the time zone {present}. Give a fleet its own "
            "zone with `relstore import FILE --kind fleets`, or start a new store with --db."
        )
    connection.execute(update(StoreSettings).values(timezone=zone))
