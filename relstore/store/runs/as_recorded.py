"""Records as they stood after an earlier write, before later corrections, voids and undos."""

from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, or_, select

from relstore.store.tables.audit import Correction
from relstore.store.tables.undone import UNDONE
from relstore.store.write.history import as_text, from_text

Record = dict[str, Any]


def records_at(connection: Connection, model: Any, write_id: int, **wanted: int) -> list[Record]:
    """The records that were not void and had the `wanted` values, in order of id.

    Columns that the write path derives, such as `occurred_on`, have no history and stay as now.
    """
    name = model.__tablename__
    tables = [model.__table__, UNDONE[name]] if name in UNDONE else [model.__table__]
    found = [x for table in tables for x in _rolled_back(connection, table, name, write_id, wanted)]
    return sorted(found, key=lambda record: record["id"])


def stood_at(table: Any, write_id: int) -> ColumnElement[bool]:
    """Whether a row had been written by then, and its import not yet undone."""
    written: ColumnElement[bool] = table.c.write_id <= write_id
    if "undone_by" not in table.c:
        return written
    return written & or_(table.c.undone_by.is_(None), table.c.undone_by > write_id)


def _rolled_back(
    connection: Connection, table: Table, table_name: str, write_id: int, wanted: dict[str, int]
) -> list[Record]:
    later = (Correction.table_name == table_name) & (Correction.write_id > write_id)
    chosen = stood_at(table, write_id)
    for name, value in wanted.items():
        moved_away = select(Correction.record_id).where(
            later, Correction.field == name, Correction.old_value == as_text(value)
        )
        chosen &= or_(table.c[name] == value, table.c.id.in_(moved_away.correlate(None)))
    rows = connection.execute(select(table).where(chosen).order_by(table.c.id)).mappings()
    records = {row["id"]: dict(row) for row in rows}
    corrections = select(Correction.record_id, Correction.field, Correction.old_value).where(
        later, Correction.record_id.in_(select(table.c.id).where(chosen))
    )
    for record_id, field, old in connection.execute(corrections.order_by(Correction.id.desc())):
        if field in table.c:  # a job's part lines are no column
            records[record_id][field] = from_text(table.c[field], old)
    return [
        record
        for record in records.values()
        if not record.get("voided") and all(record[name] == x for name, x in wanted.items())
    ]
