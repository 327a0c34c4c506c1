"""Inserting whole columns."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from sqlalchemy import Connection

from relstore.store.base import Base

_ROWS_AT_ONCE = 50_000


def insert_columns(
    connection: Connection, model: type[Base], columns: Mapping[str, Sequence[Any]]
) -> None:
    """Insert equally long columns of Python values, several times faster than rows of dicts."""
    dialect = connection.dialect
    table = Base.metadata.tables[model.__tablename__]
    bound = []
    for name, values in columns.items():
        convert = table.c[name].type.dialect_impl(dialect).bind_processor(dialect)
        bound.append(map(convert, values) if convert else iter(values))
    names = ", ".join(map(dialect.identifier_preparer.quote, columns))
    marks = ", ".join(["?" if dialect.paramstyle == "qmark" else "%s"] * len(columns))
    rows = zip(*bound, strict=True)
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({marks})", chunk)
