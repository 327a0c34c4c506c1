"""What earlier loads of the very same file made of its rows."""

import json
from collections import defaultdict
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import select

from relstore.columns import take
from relstore.columns.moments import numbers_in
from relstore.store.tables.audit import Import, Sighting
from relstore.store.write.kind import Kind
from relstore.store.write.rows import Rows
from relstore.store.write.tables import chunks, table_of


class EarlierLoads:
    """The imports of this kind from a file with the same SHA-256."""

    def __init__(self, kind: Kind) -> None:
        self._kind, source = kind, kind.draft.source
        assert source is not None
        self._source_rows, self._options = source.rows, json.loads(source.options)
        query = select(Import.write_id, Import.options, Import.rejected).where(
            Import.sha256 == source.sha256, Import.kind == kind.name, Import.undone_by.is_(None)
        )
        self.writes: list[int] = []
        self._alike: set[int] = set()
        self._read_all = False  # whether one of them stored every row that is read now
        for write_id, text, rejected in kind.connection.execute(query.order_by(Import.write_id)):
            options = json.loads(text)
            self.writes.append(write_id)
            if self._same_identity(options.get("origins", {})):
                self._alike.add(write_id)
            self._read_all |= not rejected and options["wheres"] in ([], self._options["wheres"])

    def _same_identity(self, before: dict[str, str]) -> bool:
        """Whether a row stood for the same record then as now. It may since have gained detail."""
        now, kind = self._options["origins"], self._kind
        fields = [*kind.identity, *filter(before.__contains__, kind.refinements)]
        return all(before.get(field) == now.get(field) for field in fields)

    @cached_property
    def _links(self) -> NDArray[np.int64]:
        """The write, source row and record of each row that was added, or met in a new form."""
        if not (self._kind.when and self.writes):
            return np.empty((0, 3), np.int64)
        table = table_of(self._kind.model)
        own = select(table.c.write_id, table.c.source_row, table.c.id)
        met = select(Sighting.write_id, Sighting.source_row, Sighting.record_id).where(
            Sighting.table_name == table.name
        )
        found = (
            self._kind.connection.execute(query.where(column.in_(writes)))
            for query, column in ((own, table.c.write_id), (met, Sighting.write_id))
            for writes in chunks(self.writes)
        )
        numbers = chain.from_iterable(chain.from_iterable(found))
        return np.fromiter(numbers, np.int64).reshape(-1, 3)

    @cached_property
    def _rows_of(self) -> dict[int, tuple[int, ...]]:
        rows: dict[int, tuple[int, ...]] = defaultdict(tuple)
        for row, record_id in zip(*map(numbers_in, self._links.T[1:]), strict=True):
            rows[record_id] += (row,)
        return rows

    def place(self, rows: Rows) -> NDArray[np.bool_]:
        """Give rows that no key has placed the records that they were before, and say which."""
        placed = np.zeros(len(rows), bool)
        if not self._alike or None not in rows.ids:
            return placed
        writes, numbers, records = self._links[np.isin(self._links[:, 0], list(self._alike))].T
        if not len(records):
            return placed
        order = np.lexsort((records, writes, numbers))
        wanted = np.fromiter(take(self._source_rows, rows.at), np.int64)
        latest = order[np.searchsorted(numbers[order], wanted, side="right") - 1]
        ids, before = np.fromiter((x or 0 for x in rows.ids), np.int64), records[latest]
        free = np.flatnonzero((numbers[latest] == wanted) & (ids == 0) & ~np.isin(before, ids))
        # A record goes to the first row that asks for it.
        placed[free[np.unique(before[free], return_index=True)[1]]] = True
        pairs = map(numbers_in, (np.flatnonzero(placed), before[placed]))
        for place, record_id in zip(*pairs, strict=True):
            rows.ids[place] = record_id
        return placed

    def allows(self, record_id: int, index: int) -> bool:
        """False if the record stands for another row of this file."""
        rows = self._rows_of.get(record_id)
        return not rows or self._source_rows[index] in rows

    def is_later(self, write_id: int) -> bool:
        """Whether a write came from elsewhere, after this file was first loaded."""
        return bool(self.writes) and write_id > self.writes[0] and write_id not in self.writes

    def warn_of_second_records(self, rows: Rows) -> None:
        if not (self._kind.when and self.writes and None in rows.ids):
            return
        linked = set(numbers_in(self._links[:, 1]))
        for index, record_id in zip(rows.at, rows.ids, strict=True):
            if record_id is None and (self._read_all or self._source_rows[index] in linked):
                cause = "this row was loaded before with other options, and now adds another record"
                mend = "if the earlier one is wrong, void it with `relstore log void`"
                self._kind.draft.warn(index, "", cause, mend)
