"""Statements on many records at once, within the limits of both databases."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, Text, bindparam, cast, func, select

from relstore.store.bulk import insert_columns
from relstore.store.tables.base import Base
from relstore.store.tables.undone import UNDONE
from relstore.store.write.rows import Record

_VALUES_AT_ONCE = 900  # older SQLite binds at most 999 to a statement


def table_of(model: type[Base]) -> Table:
    return Base.metadata.tables[model.__tablename__]


def chunks(values: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(values)
    while chunk := list(islice(remaining, _VALUES_AT_ONCE)):
        yield chunk


def select_in(connection: Connection, query: Any, column: Any, values: Iterable[Any]) -> list[Any]:
    """The rows of a query whose `column` is among any number of values."""
    among = query.where(column.in_(bindparam("among", expanding=True)))
    between = query.where(column.between(bindparam("least"), bindparam("most")))
    rows: list[Any] = []
    for chunk in chunks(values):
        least = chunk[0]
        # The records of one import are numbered in a row, and a range is far quicker to ask for.
        if type(least) is int and chunk == list(range(least, least + len(chunk))):
            rows += connection.execute(between, {"least": least, "most": chunk[-1]}).all()
        else:
            rows += connection.execute(among, {"among": chunk}).all()
    return rows


def load(connection: Connection, model: type[Base], ids: Iterable[int]) -> dict[int, Record]:
    table = table_of(model)
    names = table.c.keys()
    rows = select_in(connection, select(table), table.c.id, ids)
    return {row.id: dict(zip(names, row, strict=True)) for row in rows}


def last_id(connection: Connection, model: type[Base]) -> int:
    """Writers take turns, so the ids after this one are free until the transaction ends."""
    # An undone record keeps its id, because its corrections name it.
    tables = (table_of(model), UNDONE.get(model.__tablename__))
    return max(connection.scalar(select(func.max(x.c.id))) or 0 for x in tables if x is not None)


def insert_numbered(
    connection: Connection, model: type[Base], columns: Mapping[str, Sequence[Any]]
) -> None:
    """Insert records that bring their own ids."""
    if not columns["id"]:
        return
    insert_columns(connection, model, columns)
    if connection.dialect.name == "postgresql":
        sequence = func.pg_get_serial_sequence(model.__tablename__, "id")
        connection.execute(select(func.setval(sequence, last_id(connection, model))))


def update(connection: Connection, model: type[Base], changes: Mapping[int, Record]) -> None:
    """Change each record in one statement, so that its checks see all the new values."""
    table = table_of(model)
    alike: dict[frozenset[str], list[Record]] = defaultdict(list)
    for record_id, values in changes.items():
        if values:
            alike[frozenset(values)].append({"record_id": record_id, **values})
    for records in alike.values():
        connection.execute(table.update().where(table.c.id == bindparam("record_id")), records)


def hide(connection: Connection, table: Table, which: ColumnElement[bool], write_id: int) -> int:
    """Take named records out of use, and count them. Their rows stay for earlier runs."""
    # No name's key has a line break, so the name is free again.
    key = table.c.key + "\n" + cast(table.c.id, Text)
    standing = table.update().where(which, table.c.undone_by.is_(None))
    return connection.execute(standing.values(undone_by=write_id, key=key)).rowcount
