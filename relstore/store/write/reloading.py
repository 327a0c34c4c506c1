"""What earlier loads of the very same file made of its rows."""

import json
from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import select

from relstore.store.audit import Import, Sighting
from relstore.store.write.kind import Kind
from relstore.store.write.rows import Rows
from relstore.store.write.tables import select_in, table_of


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
        self._record_of: dict[int, int] = {}
        self._rows_of: dict[int, tuple[int, ...]] = defaultdict(tuple)
        for write_id, row, record_id in sorted(self._links()):
            self._rows_of[record_id] += (row,)
            if write_id in self._alike:
                self._record_of[row] = record_id

    def _same_identity(self, before: dict[str, str]) -> bool:
        """Whether a row stood for the same record then as now. It may since have gained detail."""
        now, kind = self._options["origins"], self._kind
        fields = [*kind.identity, *filter(before.__contains__, kind.refinements)]
        return all(before.get(field) == now.get(field) for field in fields)

    def _links(self) -> Iterable[tuple[int, int, int]]:
        """The write, source row and record of each row that was added, or met in a new form."""
        if not self._kind.when:
            return
        table = table_of(self._kind.model)
        own = select(table.c.write_id, table.c.source_row, table.c.id)
        met = select(Sighting.write_id, Sighting.source_row, Sighting.record_id).where(
            Sighting.table_name == table.name
        )
        for query, column in ((own, table.c.write_id), (met, Sighting.write_id)):
            yield from map(tuple, select_in(self._kind.connection, query, column, self.writes))

    def place(self, rows: Rows) -> set[int]:
        """Give rows that no key has placed the records that they were before."""
        placed = set()
        taken = set(rows.ids)
        for place, index in enumerate(rows.at if self._record_of else ()):
            record_id = self._record_of.get(self._source_rows[index])
            if record_id and rows.ids[place] is None and record_id not in taken:
                rows.ids[place] = record_id
                taken.add(record_id)
                placed.add(place)
        return placed

    def allows(self, record_id: int, index: int) -> bool:
        """False if the record stands for another row of this file."""
        rows = self._rows_of.get(record_id)
        return not rows or self._source_rows[index] in rows

    def is_later(self, write_id: int) -> bool:
        """Whether a write came from elsewhere, after this file was first loaded."""
        return bool(self.writes) and write_id > self.writes[0] and write_id not in self.writes

    def warn_of_second_records(self, rows: Rows) -> None:
        if not (self._kind.when and self.writes):
            return
        linked = {row for known in self._rows_of.values() for row in known}
        for index, record_id in zip(rows.at, rows.ids, strict=True):
            if record_id is None and (self._read_all or self._source_rows[index] in linked):
                cause = "this row was loaded before with other options, and now adds another record"
                mend = "if the earlier one is wrong, void it with `relstore log void`"
                self._kind.draft.warn(index, "", cause, mend)
