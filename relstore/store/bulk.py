"""Inserting whole columns."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import Any

from sqlalchemy import Boolean, Connection, Date, Dialect, Table, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.types import TypeEngine

from relstore.store.base import Base, Instant, sqlite_instants
from relstore.store.postgres import without_nul

_ROWS_AT_ONCE = 500  # few enough that the rows die young and cost no collections
_WORTH_ANALYZING = 1000
_KNOWN_ROWS = text("SELECT reltuples FROM pg_class WHERE oid = CAST(:name AS regclass)")


def insert_columns(
    connection: Connection, model: type[Base], columns: Mapping[str, Sequence[Any]]
) -> None:
    """Insert equally long columns of Python values, several times faster than rows of dicts."""
    dialect = connection.dialect
    table = Base.metadata.tables[model.__tablename__]
    if not any(map(len, columns.values())):
        return
    bound = {name: _bound(table.c[name].type, values, dialect) for name, values in columns.items()}
    quote = dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, columns))})"
    if dialect.name == "postgresql":
        _copy(connection, table, target, bound)
        return
    marks = ", ".join("?" * len(columns))
    rows = zip(*bound.values(), strict=True)
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        connection.exec_driver_sql(f"INSERT INTO {target} VALUES ({marks})", chunk)


def _bound(kind: TypeEngine[Any], values: Iterable[Any], dialect: Dialect) -> Iterable[Any]:
    """The values as the driver takes them."""
    if isinstance(kind, Instant) and dialect.name == "sqlite":
        return sqlite_instants(values)
    convert = kind.dialect_impl(dialect).bind_processor(dialect)
    if convert is None:
        return values
    repetitive = isinstance(kind, Date | Boolean)
    return map(cache(convert) if repetitive else convert, values)


def _copy(
    connection: Connection, table: Table, target: str, columns: Mapping[str, Iterable[Any]]
) -> None:
    # This also begins the transaction, of which the driver's own cursor knows nothing.
    known = connection.execute(_KNOWN_ROWS, {"name": table.name}).scalar_one()
    values = [_as_sqlite_would(table.c[x].type.python_type, columns[x]) for x in columns]
    statement, failure = f"COPY {target} FROM STDIN", connection.dialect.loaded_dbapi.Error
    raw: Any = connection.connection.driver_connection
    try:
        with raw.cursor() as cursor:
            with cursor.copy(statement) as copy:
                for row in zip(*values, strict=True):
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
