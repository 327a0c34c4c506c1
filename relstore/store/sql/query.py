"""Running a user's own SQL: read-only, within a time limit, and a batch of rows at a time."""

import math
import re
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from relstore.errors import RelstoreError
from relstore.store import diagnosis, views
from relstore.store.database import Store, file_of
from relstore.store.tables.users import SECRET_COLUMNS

_BATCH = 1000  # rows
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
    "data-modifying statement",
    "INTO is not allowed",
)
_WRITING = re.compile(r"\s*(insert|update|delete|merge|truncate|create|alter|drop)\b", re.I)
_ABOUT = re.compile(r"\s*(explain|show)\b", re.I)
# A placeholder, or else a string, quoted name, comment or cast in which a colon is not one.
_PLACEHOLDER = re.compile(
    r"""\b[eE]'(?:[^'\\]|\\.|'')*'|'[^']*'|"[^"]*"|--[^\n]*|/\*.*?\*/|(\$\w*\$).*?\1|::"""
    r"|:(?P<name>[^\W\d]\w*)",
    re.S,
)


class Result(NamedTuple):
    names: list[str]
    rows: Iterator[tuple[Any, ...]]
    types: list[str]  # as the engine names them; empty for a column that SQLite computes


class _Clock:
    """Counts only the time that the database works, and stops the query once that is used up.

    The engines' own limits would also count a slow reader, and a query could change them.
    """

    def __init__(self, seconds: float, cancel: Callable[[], None]) -> None:
        self._left, self._cancel = seconds or math.inf, cancel
        self.expired = False

    @contextmanager
    def running(self) -> Iterator[None]:
        done, start = threading.Event(), time.monotonic()
        watch = threading.Thread(target=self._watch, args=(done,), daemon=True)
        watch.start()
        try:
            yield
        finally:
            done.set()
            watch.join()
        self._left -= time.monotonic() - start
        if self.expired or self._left <= 0:
            raise TimeoutError

    def _watch(self, done: threading.Event) -> None:
        wait = min(self._left, threading.TIMEOUT_MAX)
        # Again and again: a request that arrives between two statements is ignored.
        while not done.wait(wait):
            self.expired, wait = True, 0.2
            self._cancel()


@contextmanager
def run_query(
    location: str | None,
    query: str,
    params: Mapping[str, object] | None = None,
    timeout: float = 0,
) -> Iterator[Result]:
    """The connection, not the text, keeps the query from writing. A `timeout` of 0 is none."""
    if not query.strip():
        raise RelstoreError('The query is empty. Try: relstore sql "select * from v_indicators"')
    if re.search("[\0\ud800-\udfff]", query):
        raise RelstoreError("The query is not UTF-8 text. Save or type it as UTF-8.")
    with Store(location, read_only=True) as store, store.reading() as connection:
        # The driver is used directly, so that `%` in the query stays text.
        raw: Any = connection.connection.driver_connection
        failure = connection.dialect.loaded_dbapi.Error
        on_sqlite = isinstance(raw, sqlite3.Connection)
        values = {name: _bound(name, x, on_sqlite) for name, x in (params or {}).items()}

        def cancel() -> None:
            with suppress(failure):  # a lost server ends the query too
                raw.interrupt() if on_sqlite else raw.cancel_safe()

        def fetch() -> list[tuple[Any, ...]]:
            with clock.running():
                rows = list(cursor.fetchmany(_BATCH))
            # Before version 16, PostgreSQL lets a query reset this. Nothing is ever committed.
            if not on_sqlite and raw.execute("SHOW transaction_read_only").fetchone() != ("on",):
                raise RelstoreError(_READ_ONLY)
            return rows

        clock = _Clock(timeout, cancel)
        try:
            with closing(_cursor(raw, query)) as cursor:
                with clock.running():
                    types = (_on_sqlite if on_sqlite else _on_postgres)(cursor, query, values)
                names = [column[0] for column in cursor.description or ()]
                # Most failures show in the first batch, and so before anything is printed.
                first = fetch() if names else []
                rest = chain.from_iterable(iter(fetch, [])) if len(first) == _BATCH else ()
                yield Result(_distinct(names), chain(first, rest), types or [""] * len(names))
        except (failure, TimeoutError, OverflowError) as error:
            if clock.expired or isinstance(error, TimeoutError):
                raise RelstoreError(
                    f"The query was stopped at its time limit of {timeout:g} s. Narrow it, or "
                    "give a longer --timeout; 0 sets no limit."
                ) from None
            if on_sqlite and str(error) == "interrupted":
                raise KeyboardInterrupt from None
            known = diagnosis.recognise(store.name, file_of(store.url), error)
            if isinstance(known, diagnosis.DamagedError):
                raise known from None
            columns = partial(_columns_of, raw)
            raise RelstoreError(_explain(error, query, connection.dialect.name, columns)) from None


def _columns_of(raw: Any, view: str) -> list[str]:
    raw.rollback()  # PostgreSQL answers nothing more in a transaction that has failed
    return [column[0] for column in raw.execute(f"SELECT * FROM {view} LIMIT 0").description]


def _bound(name: str, value: object, on_sqlite: bool) -> object:
    """A parameter in the form in which the engine holds such values."""
    if isinstance(value, datetime):
        if value.tzinfo is None:
            raise RelstoreError(f"The parameter {name!r} has no time zone. Give it one, as UTC.")
        return value.astimezone(UTC).replace(tzinfo=None).isoformat(" ") if on_sqlite else value
    if on_sqlite and isinstance(value, date):
        return value.isoformat()
    return float(value) if on_sqlite and isinstance(value, Decimal) else value


def _cursor(raw: Any, query: str) -> Any:
    if isinstance(raw, sqlite3.Connection):
        return raw.cursor()
    import psycopg

    # A cursor on the server holds the rows, and takes nothing but a query: no SET, COPY or DO.
    return psycopg.RawCursor(raw) if _ABOUT.match(query) else psycopg.RawServerCursor(raw, "result")


def _on_sqlite(cursor: sqlite3.Cursor, query: str, values: Mapping[str, object]) -> list[str]:
    raw = cursor.connection
    # ATTACH and VACUUM INTO could create files, even from a read-only connection.
    raw.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
    raw.set_authorizer(_authorize)
    raw.set_progress_handler(lambda: None, 100_000)  # lets Python notice Ctrl+C
    types = []
    # The driver does not tell a result's declared types, but a view's can be looked up.
    with suppress(sqlite3.Error):
        blank = _PLACEHOLDER.sub(lambda x: "NULL" if x["name"] else x[0], query)
        raw.execute(f"CREATE TEMP VIEW relstore_result AS {blank}")
        types = [row[2] for row in raw.execute("PRAGMA temp.table_info(relstore_result)")]
    raw.execute("DROP VIEW IF EXISTS temp.relstore_result")
    raw.execute("PRAGMA query_only = ON")
    cursor.execute(query, values)
    return types


def _on_postgres(cursor: Any, query: str, values: Mapping[str, object]) -> list[str]:
    order: list[str] = []

    def numbered(found: re.Match[str]) -> str:
        if found["name"] not in values:
            return found[0]
        order.append(found["name"])
        return f"${len(order)}"

    query = _PLACEHOLDER.sub(numbered, query)
    # Plan for every row, and not for the first few.
    cursor.connection.execute("SET TRANSACTION READ ONLY; SET LOCAL cursor_tuple_fraction = 1")
    # A prepared query is one statement, so it cannot first end the transaction.
    single = {"prepare": True} if _ABOUT.match(query) else {}
    cursor.execute(query, [values[name] for name in order], **single)
    return [column.type_display for column in cursor.description or ()]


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


def _explain(
    error: Exception, query: str, dialect: str, columns: Callable[[str], list[str]]
) -> str:
    message = str(error)
    # PostgreSQL's full message quotes our own DECLARE.
    if (details := getattr(error, "diag", None)) and details.message_primary:
        message = ". ".join(filter(None, (details.message_primary, details.message_hint)))
    if _WRITING.match(query) or any(sign in message for sign in _SIGNS_OF_WRITING):
        return _READ_ONLY
    known = views.definitions(dialect)
    used = [x for x in dict.fromkeys(re.findall(r"\w+", query.lower())) if x in known]
    if used and "column" in message:
        lists = (f"{name} has: {', '.join(columns(name))}." for name in used)
        return "\n".join([f"The query failed: {message}", *lists])
    names = ", ".join(known)
    return f"The query failed: {message}\nGive one SELECT statement. The views are: {names}."
