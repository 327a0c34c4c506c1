"""The SQL views. Users' queries rely on them: add columns, never remove or rename one.

Migrations drop them first and create them last, because SQLite cannot rebuild a table under a
view. A change here needs a migration all the same, or existing stores would not get it.
"""

import hashlib
from contextlib import AbstractContextManager

from sqlalchemy import Connection

from relstore.store import dictionary
from relstore.store.views import core, history, operations, periods, records, theirs, transfers

CURRENT_RUN = "(SELECT id FROM runs WHERE scope IS NULL ORDER BY as_of DESC, id DESC LIMIT 1)"
_DIALECTS = ("sqlite", "postgresql")


def definitions(dialect: str, run_id: int | None = None) -> dict[str, str]:
    """Each view's query; with `run_id`, over that run in place of the current one."""
    run = CURRENT_RUN if run_id is None else f"{run_id:d}"
    groups = (core, records, history, operations, periods, transfers)
    return {name: x for group in groups for name, x in group.definitions(dialect, run).items()}


def digest() -> str:
    """The newest migration records this, and a test compares the two."""
    text = repr([definitions(dialect) for dialect in _DIALECTS])
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def keeping_theirs(connection: Connection) -> AbstractContextManager[None]:
    """Goes around `drop` and `create`, so that they cost users no grant and no view."""
    keep = theirs.views_kept if connection.dialect.name == "sqlite" else theirs.grants_kept
    return keep(connection, definitions(connection.dialect.name))


def drop(connection: Connection) -> None:
    for name in reversed(definitions(connection.dialect.name)):
        connection.exec_driver_sql(f"DROP VIEW IF EXISTS {name}")


def create(connection: Connection) -> None:
    for name, query in definitions(connection.dialect.name).items():
        connection.exec_driver_sql(f"CREATE VIEW {name} AS {query}")
    if connection.dialect.name == "postgresql":
        dictionary.comment(connection)
