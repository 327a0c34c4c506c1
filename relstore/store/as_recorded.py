"""Records as they stood after an earlier write, with later corrections and voids undone."""

import json
from datetime import date, datetime
from typing import Any

from sqlalchemy import Column, Connection, or_, select

from relstore.store.audit import Correction
from relstore.store.base import Instant
from relstore.store.write.history import as_text

Record = dict[str, Any]


def records_at(connection: Connection, model: Any, write_id: int, **wanted: int) -> list[Record]:
    """The records that were not void and had the `wanted` values, in order of id.

    Columns that the write path derives, such as `occurred_on`, have no history and stay as now.
    """
    table = model.__table__
    later = (Correction.table_name == table.name) & (Correction.write_id > write_id)
    chosen = table.c.write_id <= write_id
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
            records[record_id][field] = _value(table.c[field], old)
    return [
        record
        for record in records.values()
        if not record.get("voided") and all(record[name] == x for name, x in wanted.items())
    ]


def _value(column: Column[Any], text: str | None) -> Any:
    """The reverse of `as_text`."""
    if text is None:
        return None
    if isinstance(column.type, Instant):
        return datetime.fromisoformat(text)
    kind = column.type.python_type
    if kind is date:
        return date.fromisoformat(text)
    return bool(json.loads(text)) if kind is bool else kind(text)
