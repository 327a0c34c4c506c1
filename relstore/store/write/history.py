"""The earlier values of records. `corrections` holds them by column, as text."""

import json
from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, date, datetime
from typing import Any

from sqlalchemy import Column, Connection, select

from relstore.store.tables.audit import Correction, Import
from relstore.store.tables.base import Instant
from relstore.store.vocabulary import name_key

_PLACING = ("equipment_id", "occurred_at", "read_at", "started_at")


def as_text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(" ")
    return json.dumps(value) if isinstance(value, bool | tuple) else str(value)


def from_text(column: Column[Any], text: str | None) -> Any:
    """The reverse of `as_text`."""
    if text is None:
        return None
    if isinstance(column.type, Instant):
        return datetime.fromisoformat(text)
    kind = column.type.python_type
    if kind is date:
        return date.fromisoformat(text)
    return bool(json.loads(text)) if kind is bool else kind(text)


class History:
    """Record -> column -> the values that it once had."""

    def __init__(self, connection: Connection, table_name: str) -> None:
        self.earlier: dict[int, dict[str, set[str | None]]] = defaultdict(dict)
        self._by_hand: set[tuple[int, str, str | None]] = set()
        self._writes: dict[tuple[int, str], list[int]] = defaultdict(list)
        # Records that a second reading of their file moved: they never were where they stood.
        self.misread: set[int] = set()
        files = connection.execute(
            select(Import.write_id, Import.kind, Import.sha256)
            .where(Import.undone_by.is_(None))
            .order_by(Import.write_id.desc())
        ).all()
        self._imports = {write_id for write_id, _, _ in files}
        firsts = set({(kind, sha256): write_id for write_id, kind, sha256 in files}.values())
        query = select(
            Correction.record_id, Correction.field, Correction.old_value, Correction.write_id
        ).where(Correction.table_name == table_name, ~Correction.undone)
        for record_id, column, old, write_id in connection.execute(query.order_by(Correction.id)):
            self._writes[record_id, column].append(write_id)
            if self.is_by_hand(write_id):
                self._by_hand.add((record_id, column, old))
            elif column in _PLACING and write_id not in firsts:
                self.misread.add(record_id)
                continue
            self.earlier[record_id].setdefault(column, set()).add(old)

    def is_by_hand(self, write_id: int) -> bool:
        return write_id not in self._imports

    def last_write(self, record_id: int, column: str) -> int | None:
        """The write that last changed a value, if any did."""
        return max(self._writes.get((record_id, column), ()), default=None)

    def changed_by(self, writes: Iterable[int]) -> set[int]:
        wanted = set(writes)
        return {key[0] for key, ids in self._writes.items() if not wanted.isdisjoint(ids)}

    def once_had(self, record_id: int, column: str, value: Any) -> bool:
        changed = self.earlier.get(record_id)
        return changed is not None and as_text(value) in changed.get(column, ())

    def corrected_by_hand(self, record_id: int, column: str, value: Any) -> bool:
        return record_id in self.earlier and (record_id, column, as_text(value)) in self._by_hand


def former_refs(connection: Connection, table_name: str) -> list[tuple[str, int]]:
    """The key of each ref that was corrected, with its record, oldest first."""
    query = select(Correction.old_value, Correction.record_id).where(
        Correction.table_name == table_name, Correction.field == "ref", ~Correction.undone
    )
    rows = connection.execute(query.order_by(Correction.id))
    return [(name_key(ref), record) for ref, record in rows if ref]
