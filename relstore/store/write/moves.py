"""Counts and receipts of spare parts, typed one at a time."""

from collections.abc import Iterable

from relstore.errors import Reworded
from relstore.language import mark
from relstore.store.tables.stock import StockMove
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.times import instants
from relstore.store.write.units import ASK

_PART = Attribute("part", "name", "part_id", required=True)
_AT = Attribute("moved_at", "instant", required=True)


class _Moves(Kind):
    model = StockMove
    when = "moved_at"

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        rows.values["part_id"] = list(map(self._part, rows.at, given["part"]))
        if "moved_at" in given:
            zones = [self.catalog.store_zone] * len(rows)
            rows.values["moved_at"] = instants(
                self.draft, "moved_at", given["moved_at"], zones, rows.at
            )
        return rows

    def _part(self, index: int, name: str | None) -> int | None:
        found = self.catalog.parts.find(name) if name else None
        if name and not found:
            mend = self.catalog.parts.suggestion(name) or Reworded(
                "import it first, with --kind parts", ASK
            )
            self.draft.fault(index, "part", mark("no such part"), mend)
        return found

    def load(self, ids: Iterable[int]) -> dict[int, Record]:
        return {x: move for x, move in super().load(ids).items() if move["kind"] == self.noun}

    def insert(self, columns: Columns) -> None:
        super().insert(columns | {"kind": [self.noun] * len(columns["id"])})

    def warn_of_rival(self, index: int, record: Record) -> None:
        if record["kind"] == self.noun:
            cause = f"added beside a stored {self.noun} of the same part and time"
            mend = f"if they are one, use `relstore log void {self.quoted(record)}`"
            self.draft.warn(index, "", cause, mend)


class Counts(_Moves):
    name = "counts"
    noun = "count"
    attributes = (_PART, Attribute("quantity", "number", required=True, measure="pcs"), _AT)


class Receipts(_Moves):
    name = "receipts"
    noun = "receipt"
    attributes = (
        _PART,
        Attribute("quantity", "number", required=True, zero=False, measure="pcs"),
        _AT,
    )
