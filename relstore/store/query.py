"""Running a user's own SQL, read-only."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from relstore.errors import RelstoreError
from relstore.store import views
from relstore.store.database import Store
from relstore.store.user_tables import SECRET_COLUMNS

_READ_ONLY = (
    "`relstore sql` is read-only, and this query would write. "
    "Change records with `relstore import` or `relstore log`."
)
# Some builds of SQLite offer the file's raw pages as a table.
_HIDDEN = SECRET_COLUMNS | {("sqlite_dbpage", "data")}
_SIGNS_OF_WRITING = (
    "readonly database",
    "read-only transaction",
    "attached databases",
    "cannot modify",
    "cannot VACUUM",
    "not authorized",
)


@contextmanager
def run_query(
    location: str | None, query: str
) -> Iterator[tuple[list[str], Iterable[tuple[Any, ...]]]]:
    """Give the column names and the rows. The connection, not the text, keeps it from writing."""
    if not query.strip():
        raise RelstoreError('The query is empty. Try: relstore sql "select * from v_indicators"')
    try:
        query.encode()
    except UnicodeEncodeError:
        raise RelstoreError("The query is not UTF-8 text. Save or type it as UTF-8.") from None
    with Store(location, read_only=True) as store, store.reading() as connection:
        # The driver is used directly, so that `%` and `:name` in the query stay text.
        raw: Any = connection.connection.driver_connection
        cursor = raw.cursor()
        try:
            if isinstance(raw, sqlite3.Connection):
                raw.execute("PRAGMA query_only = ON")
                # ATTACH and VACUUM INTO could create files, even from a read-only connection.
                raw.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
                raw.set_authorizer(_authorize)
                cursor.execute(query)
            else:
                # A prepared query is one statement, so it cannot first end the transaction.
                cursor.execute(query, prepare=True)
            names = [column[0] for column in cursor.description or ()]
            yield _distinct(names), cursor if names else ()
        except connection.dialect.loaded_dbapi.Error as error:
            raise RelstoreError(_explain(str(error), connection.dialect.name)) from None


def _authorize(action: int, name: str | None, value: str | None, *_: object) -> int:
    if action == sqlite3.SQLITE_READ and (name, value) in _HIDDEN:
        return sqlite3.SQLITE_IGNORE  # the column reads as NULL
    # A read-only connection cannot change the journal either, but SQLite would blame the disk.
    changes = action == sqlite3.SQLITE_PRAGMA and value and str(name).lower() == "journal_mode"
    return sqlite3.SQLITE_DENY if changes else sqlite3.SQLITE_OK


def _distinct(names: list[str]) -> list[str]:
    """Number repeated names, so that JSON loses no column of a join."""
    result: list[str] = []
    for name in names:
        candidate, number = name, 1
        while candidate in result or (number > 1 and candidate in names):
            number += 1
            candidate = f"{name}_{number}"
        result.append(candidate)
    return result


def _explain(message: str, dialect: str) -> str:
    if any(sign in message for sign in _SIGNS_OF_WRITING):
        return _READ_ONLY
    names = ", ".join(views.definitions(dialect))
    return f"The query failed: {message}\nGive one SELECT statement. The views are: {names}."
