"""The tables as the database has them: today's models do not describe an older store."""

import warnings

from sqlalchemy import Connection, MetaData, Table
from sqlalchemy.exc import SAWarning

# Whoever has the key can forge a session; the web server makes a new one when it finds none.
LEFT_OUT = ("alembic_version", "web_secret")


def reflect(connection: Connection) -> MetaData:
    found = MetaData()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SAWarning)  # of indexes and types, which are not needed
        found.reflect(connection, resolve_fks=False)
    return found


def tables(connection: Connection) -> list[Table]:
    """Those that an archive holds, each after the ones that it refers to."""
    return [table for table in reflect(connection).sorted_tables if table.name not in LEFT_OUT]


def broken_reference(connection: Connection) -> str | None:
    """SQLite lets a program turn its foreign keys off, and its own shell does."""
    if connection.dialect.name != "sqlite":
        return None
    found = connection.exec_driver_sql("PRAGMA foreign_key_check").first()
    return f"a row of {found[0]} refers to a row of {found[2]} that is missing" if found else None
