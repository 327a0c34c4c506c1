"""Records that a file's row finds by the user's own ref."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import ClassVar

from sqlalchemy import select

from relstore.columns import blocks
from relstore.errors import Reworded
from relstore.language import mark
from relstore.store.write.history import History, former_refs
from relstore.store.write.kind import Kind
from relstore.store.write.matching import seen_before
from relstore.store.write.placeholders import blanked
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.tables import last_id, select_in, table_of


class KindWithRef(Kind):
    when: ClassVar[str]
    day: ClassVar[str]  # the column that holds the local day of `when`

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        super().tidy(given, at)
        if "ref" in given:
            given["ref"] = blanked(self.draft, "ref", given["ref"], at)

    def reconcile(self, stored: Record, given: Record) -> None:
        if given.pop("ref_key", None) == stored["ref_key"]:
            given.pop("ref", None)  # it keeps its first spelling

    def identify(self, rows: Rows) -> None:
        if not last_id(self.connection, self.model):
            return
        keys = rows.values["ref_key"]
        table = table_of(self.model)
        query = select(table.c.ref_key, table.c.id)
        ids: list[int | None] = []
        for block in blocks(keys):
            known = dict(select_in(self.connection, query, table.c.ref_key, filter(None, block)))
            ids += map(known.get, block)
        if not self.draft.typed:
            rows.ids = ids
            self._follow_former_refs(rows)
        elif ids[0] not in (None, rows.ids[0]):
            mend = Reworded(
                "give another, or change that record with `relstore log correct`",
                mark("give another, or correct that record"),
            )
            self.draft.fault(
                rows.at[0],
                "ref",
                Reworded("another record has this ref", mark("another record has this reference")),
                mend,
            )

    def _follow_former_refs(self, rows: Rows) -> None:
        """A corrected ref may belong to another job, so more than the ref must agree."""
        former = defaultdict(list)
        for key, record in reversed(former_refs(self.connection, self.name)):
            former[key].append(record)
        keys = rows.values["ref_key"]
        choices = {
            place: list(filter(None, [rows.ids[place], *former[key]]))
            for place, key in enumerate(keys if former else ())
            if key in former
        }
        if not choices:
            return
        stored = self.load({record for records in choices.values() for record in records})
        known, history = seen_before(self, stored), History(self.connection, self.name)

        def agrees(place: int, record: int) -> bool:
            return (record, rows.prints[place]) in known or all(
                rows.values[x][place] == stored[record][x]
                or history.once_had(record, x, rows.values[x][place])
                for x in ("equipment_id", self.when)
            )

        taken = set(rows.ids)
        for place, records in choices.items():
            free = (x for x in records if x == rows.ids[place] or x not in taken)
            rows.ids[place] = next((x for x in free if agrees(place, x)), rows.ids[place])
            taken.add(rows.ids[place])

    def warn_of_moves(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        for place, record in enumerate(() if self.draft.typed else rows.ids):
            before = stored.get(record)
            if (
                before
                and before["ref"]
                and all(rows.values[x][place] != before[x] for x in ("equipment_id", self.day))
            ):
                tag = self.catalog.equipment.name(before["equipment_id"])
                cause = "changes both the unit and the date of the record with this ref"
                mend = (
                    f'it was "{tag}" on {before[self.day]}; if these are two jobs, give '
                    f"each its own ref, and see `relstore log show {self.quoted(before)}`"
                )
                self.draft.warn(rows.at[place], "ref", cause, mend)
