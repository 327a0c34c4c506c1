"""Spare parts. A row's `on_hand` is stored apart, as a count."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import select

from relstore.errors import Reworded
from relstore.language import mark
from relstore.store import stock
from relstore.store.tables.audit import Import, Write
from relstore.store.tables.facts import Part
from relstore.store.tables.stock import StockMove
from relstore.store.write import tables
from relstore.store.write.draft import Draft, Source
from relstore.store.write.kind import Attribute, NamedKind
from relstore.store.write.matching import seen_before
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.times import instants

_OF_A_COUNT = ("on_hand", "counted_at")


class Parts(NamedKind):
    name = "parts"
    noun = "part"
    model = Part
    attributes = (
        Attribute("part", "name", "name", required=True),
        Attribute("cost", "money"),
        Attribute("lead_time_days", "number", measure="d"),
        Attribute("on_hand", "number", measure="pcs"),
        Attribute("counted_at", "instant"),
        Attribute("shelf_life_days", "number", zero=False, measure="d"),
    )
    derived = ("key", *_OF_A_COUNT)

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        self._source_rows: dict[int, int | None] = {}

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        self.identify(given["part"], rows)
        if "counted_at" in given:
            zones = [self.catalog.store_zone] * len(rows)
            rows.values["counted_at"] = instants(
                self.draft, "counted_at", given["counted_at"], zones, rows.at
            )
        rows = self.once_each(rows)
        if self.draft.source:
            self._keep_new_counts(rows, self.draft.source)
        else:
            for field in filter(given.__contains__, _OF_A_COUNT):
                mend = Reworded(
                    "use `relstore log count PART QUANTITY`", mark("enter it as a stock count")
                )
                self.draft.fault(0, field, mark("a count is a record of its own"), mend)
        return rows

    def _keep_new_counts(self, rows: Rows, source: Source) -> None:
        """Blank each count that a file has brought before: it would undo the draws since."""
        earlier = defaultdict(list)
        query = select(StockMove.part_id, StockMove.quantity, StockMove.moved_at, Import.sha256)
        imported = query.join(Import, Import.write_id == StockMove.write_id)
        for count in self.connection.execute(imported.order_by(StockMove.id)):
            earlier[count.part_id].append(count)
        same_file = select(Import.write_id).where(
            Import.sha256 == source.sha256, Import.undone_by.is_(None)
        )
        again = self.connection.scalar(same_file.where(Import.kind == self.name).limit(1))
        seen, book = seen_before(self, earlier), stock.on_hand(self.connection)
        quantities, times = list(rows.column("on_hand")), list(rows.column("counted_at"))
        exported = stock.as_counts(self.connection) if any(times) else {}
        for place, (index, part) in enumerate(zip(rows.at, rows.ids, strict=True)):
            self._source_rows[part] = self.draft.row(index)
            quantity, at = quantities[place], times[place]
            alike = [count for count in earlier.get(part, ()) if count.quantity == quantity]
            if at:
                known = any(count.moved_at == at for count in alike)
                known |= exported.get(part) == (quantity, at)
            else:
                known = bool(alike) and (
                    alike[-1] is earlier[part][-1]
                    or (part, rows.prints[place]) in seen
                    or any(count.sha256 == source.sha256 for count in alike)
                )
                if known and not again and book.get(part) != quantity:
                    cause = "an earlier file had this number, so it was not taken as a new count"
                    mend = "if it is one, give its date, as with --set counted_at=DATE"
                    self.draft.warn(index, "on_hand", cause, mend)
            if known or quantity is None:
                quantities[place] = times[place] = None
        rows.values |= {"on_hand": quantities, "counted_at": times}

    def load(self, ids: Iterable[int]) -> dict[int, Record]:
        return {x: part | dict.fromkeys(_OF_A_COUNT) for x, part in super().load(ids).items()}

    def insert(self, columns: Columns) -> None:
        blank = [None] * len(columns["id"])
        counts = zip(columns["id"], *(columns.pop(x, blank) for x in _OF_A_COUNT), strict=True)
        super().insert(columns)
        self._count(counts)

    def update(self, changes: Mapping[int, Record]) -> None:
        own = {
            part: {x: value for x, value in new.items() if x not in _OF_A_COUNT}
            for part, new in changes.items()
        }
        super().update(own)
        self._count((part, *map(new.get, _OF_A_COUNT)) for part, new in changes.items())

    def _count(self, counts: Iterable[tuple[Any, ...]]) -> None:
        # Whole seconds, as `relstore log` has them, so that what is logged next comes later.
        now = self.draft.now.replace(microsecond=0)
        made = [count for count in counts if count[1] is not None]
        first = tables.last_id(self.connection, StockMove) + 1
        columns: Columns = {
            "id": list(range(first, first + len(made))),
            "part_id": [part for part, _, _ in made],
            "kind": ["count"] * len(made),
            "quantity": [quantity for _, quantity, _ in made],
            "moved_at": [at or now for _, _, at in made],
            "write_id": [tables.last_id(self.connection, Write)] * len(made),
            "source_row": [self._source_rows[part] for part, _, _ in made],
        }
        tables.insert_numbered(self.connection, StockMove, columns)
