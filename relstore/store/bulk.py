"""Inserting whole columns."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import cache
from itertools import chain, islice
from operator import add
from typing import Any

import numpy as np
from sqlalchemy import Boolean, Connection, Date, Dialect, Table, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.types import TypeEngine

from relstore import workers
from relstore.columns import Coded, Integers, blocks
from relstore.columns.base import spans
from relstore.columns.moments import BLANK, DAY, EPOCH, NO_OFFSET, Moments
from relstore.store.postgres import without_nul
from relstore.store.tables.base import NO_ZONE, Base, Instant

_VALUES_AT_ONCE = 999  # older SQLite binds no more to a statement
_STATEMENTS_AT_ONCE = 20
_WORTH_ANALYZING = 1000
_WORTH_REINDEXING = 50_000
_KNOWN_ROWS = text("SELECT reltuples FROM pg_class WHERE oid = CAST(:name AS regclass)")
# Those that enforce nothing. The indexes of constraints have no SQL of their own.
_PLAIN_INDEXES = text(
    "SELECT name, sql FROM sqlite_master WHERE type = 'index' AND tbl_name = :name "
    "AND sql LIKE 'CREATE INDEX %' ORDER BY rowid"
)


def insert_columns(
    connection: Connection, model: type[Base], columns: Mapping[str, Sequence[Any]]
) -> None:
    """Insert equally long columns of Python values, several times faster than rows of dicts."""
    dialect = connection.dialect
    table = Base.metadata.tables[model.__tablename__]
    count, *others = set(map(len, columns.values())) or {0}
    if others:
        raise ValueError("the columns differ in length")
    if not count:
        return
    bound = [_bound(table.c[name].type, values, dialect) for name, values in columns.items()]
    quote = dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, columns))})"
    if dialect.name == "postgresql":
        _copy(connection, table, target, zip(*bound, strict=True))
    else:
        with _indexed_afterwards(connection, table, count):
            _insert(connection, target, list(map(iter, bound)), count)


def _bound(kind: TypeEngine[Any], values: Sequence[Any], dialect: Dialect) -> Iterable[Any]:
    """The values as the driver takes them."""
    if isinstance(kind, Instant):
        return _instants(values, "+00" if dialect.name == "postgresql" else "")
    if isinstance(values, Coded):
        return Coded(_bound(kind, values.values, dialect), values.codes)
    if isinstance(values, Integers | range):
        return values
    bound: Iterable[Any] = values
    if convert := kind.dialect_impl(dialect).bind_processor(dialect):
        bound = map(cache(convert) if isinstance(kind, Date | Boolean) else convert, values)
    return _as_sqlite_would(kind.python_type, bound) if dialect.name == "postgresql" else bound


def _instants(values: Sequence[datetime | None], zone: str) -> Iterator[str | None]:
    """The instants as text in UTC, as `Instant` stores them in SQLite, with `zone` after each."""
    moments = Moments.of(values)
    if np.any((moments.offsets == NO_OFFSET) & (moments.seconds != BLANK)):
        raise ValueError(NO_ZONE)
    # Each day and time of day is spelt only once.
    day = cache(lambda days: f"{(EPOCH + timedelta(days=days)).date()} ")
    clock = cache(lambda seconds: f"{(EPOCH + timedelta(seconds=seconds)).time()}{zone}")

    def spelt(span: slice) -> list[str | None]:
        seconds = moments.in_utc(span)
        blank = seconds == BLANK
        days, times = np.divmod(np.where(blank, 0, seconds), DAY)
        texts = list(map(add, map(day, days.tolist()), map(clock, times.tolist())))
        for place in np.flatnonzero(blank).tolist():
            texts[place] = None
        return texts

    return chain.from_iterable(map(spelt, spans(len(moments))))


def _insert(connection: Connection, target: str, columns: list[Iterator[Any]], count: int) -> None:
    """Many rows to a statement take half the time."""
    width = len(columns)
    marks, size = f"({', '.join('?' * width)})", _VALUES_AT_ONCE // width
    statement = f"INSERT INTO {target} VALUES {', '.join([marks] * size)}"
    for statements in blocks(range(count // size), _STATEMENTS_AT_ONCE):
        rows = size * len(statements)
        values: list[Any] = [None] * (rows * width)
        for at, column in enumerate(columns):
            values[at::width] = islice(column, rows)
        connection.exec_driver_sql(statement, list(map(tuple, blocks(values, size * width))))
    if rest := list(zip(*columns, strict=True)):
        connection.exec_driver_sql(f"INSERT INTO {target} VALUES {marks}", rest)


@contextmanager
def _indexed_afterwards(connection: Connection, table: Table, count: int) -> Iterator[None]:
    """Sorting once is far quicker than inserting all over an index that outgrows the cache.

    SQLite's readers keep the indexes meanwhile, and a rollback brings them back.
    """
    run, quote = connection.exec_driver_sql, connection.dialect.identifier_preparer.quote
    indexes: Sequence[Any] = ()
    if count >= _WORTH_REINDEXING:
        stored = run(f"SELECT count(*) FROM {quote(table.name)}").scalar_one()
        if count >= stored / 2:
            indexes = connection.execute(_PLAIN_INDEXES, {"name": table.name}).all()
    for name, _ in indexes:
        run(f"DROP INDEX {quote(name)}")
    yield
    if indexes:
        cores = workers.allowed()
        run(f"PRAGMA threads = {cores if cores > 1 else 0}")  # that help to sort
        for _, statement in indexes:
            run(statement)
        run("PRAGMA threads = 0")


def _copy(connection: Connection, table: Table, target: str, rows: Iterable[Any]) -> None:
    # This also begins the transaction, of which the driver's own cursor knows nothing.
    known = connection.execute(_KNOWN_ROWS, {"name": table.name}).scalar_one()
    statement, failure = f"COPY {target} FROM STDIN", connection.dialect.loaded_dbapi.Error
    raw: Any = connection.connection.driver_connection
    try:
        with raw.cursor() as cursor:
            with cursor.copy(statement) as copy:
                for row in rows:
                    copy.write_row(row)
            added = cursor.rowcount
    except failure as error:
        if raw.broken:
            connection.invalidate()
        raise DBAPIError.instance(statement, None, error, failure) from error
    # The server's own statistics come only after the commit, too late for the next query.
    if added >= max(_WORTH_ANALYZING, known / 10):
        connection.exec_driver_sql(f"ANALYZE (SKIP_LOCKED) {table.name}")


def _as_sqlite_would(kind: type, values: Iterable[Any]) -> Iterable[Any]:
    """SQLite stores NaN as NULL, and 3.0 in a column of whole numbers as 3."""
    if kind is float:
        return (x if x == x else None for x in values)
    if kind is int:
        return (x if x is None or type(x) is int else _whole(x) for x in values)
    return map(without_nul, values) if kind is str else values


def _whole(value: Any) -> Any:
    if value != value:
        return None
    return int(value) if float(value).is_integer() else value
