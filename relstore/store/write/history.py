"""The earlier values of records. `corrections` holds them by column, as text."""

import json
from collections import defaultdict
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, select

from relstore.store.audit import Correction, Import
from relstore.store.vocabulary import name_key


def as_text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(" ")
    return json.dumps(value) if isinstance(value, bool | tuple) else str(value)


class History:
    """Record -> column -> the values that it once had."""

    def __init__(self, connection: Connection, table_name: str) -> None:
        self.earlier: dict[int, dict[str, set[str | None]]] = defaultdict(dict)
        self._by_hand: set[tuple[int, str, str | None]] = set()
        query = (
            select(Correction.record_id, Correction.field, Correction.old_value, Import.write_id)
            .outerjoin(Import, Import.write_id == Correction.write_id)
            .where(Correction.table_name == table_name)
        )
        for record_id, column, old, imported in connection.execute(query):
            self.earlier[record_id].setdefault(column, set()).add(old)
            if imported is None:
                self._by_hand.add((record_id, column, old))

    def once_had(self, record_id: int, column: str, value: Any) -> bool:
        changed = self.earlier.get(record_id)
        return changed is not None and as_text(value) in changed.get(column, ())

    def corrected_by_hand(self, record_id: int, column: str, value: Any) -> bool:
        return record_id in self.earlier and (record_id, column, as_text(value)) in self._by_hand


def former_refs(connection: Connection) -> list[tuple[str, int]]:
    """The key of each ref that was corrected, with its event, oldest first."""
    query = select(Correction.old_value, Correction.record_id).where(
        Correction.table_name == "events", Correction.field == "ref"
    )
    rows = connection.execute(query.order_by(Correction.id))
    return [(name_key(ref), event) for ref, event in rows if ref]
