"""Reading a store as the database has it: today's models do not describe an older one."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import URL, Connection, MetaData
from sqlalchemy.exc import SAWarning

from relstore.store import database, diagnosis


@contextmanager
def opened(url: URL, *, read_only: bool) -> Iterator[tuple[Connection, str]]:
    """One snapshot, and its format. Unlike a `Store`, this opens an older format too."""
    if file := database.file_of(url):
        diagnosis.require_file(file)
    engine = database.connect(url, read_only=read_only)
    try:
        with database.explained(url), engine.connect() as connection:
            name = database.describe(url)
            yield connection, database.require_store(connection, name, or_older=True)
    finally:
        engine.dispose()


def reflect(connection: Connection) -> MetaData:
    found = MetaData()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SAWarning)  # of indexes and types, which are not needed
        found.reflect(connection, resolve_fks=False)
    return found


def broken_reference(connection: Connection) -> str | None:
    """SQLite lets a program turn its foreign keys off, and its own shell does."""
    if connection.dialect.name != "sqlite":
        return None
    found = connection.exec_driver_sql("PRAGMA foreign_key_check").first()
    return f"a row of {found[0]} refers to a row of {found[2]} that is missing" if found else None
