"""Bunkering operations."""

from collections.abc import Mapping, Sequence
from typing import Any

from relstore.language import mark
from relstore.store.tables.operations import Operation
from relstore.store.vocabulary import CAUSE_GROUPS, OUTCOMES
from relstore.store.write.kind import Attribute
from relstore.store.write.refs import KindWithRef
from relstore.store.write.rows import Columns, Record, Rows, name_keys, repeats
from relstore.store.write.times import instants, local_days, zones_of
from relstore.store.write.units import DETAILS, equipment_ids


class Operations(KindWithRef):
    name = "operations"
    noun = "operation"
    model = Operation
    attributes = (
        Attribute("ref", "name"),
        Attribute("equipment", "name", "equipment_id", required=True),
        Attribute("started_at", "instant", required=True),
        Attribute("started_time", "time", "started_at"),
        Attribute("ended_at", "instant"),
        Attribute("ended_time", "time", "ended_at"),
        Attribute("vessel"),
        Attribute("product"),
        Attribute("quantity_t", "number", measure="t"),
        Attribute("outcome", "choice", choices=OUTCOMES),
        Attribute("cause_group", "choice", choices=CAUSE_GROUPS),
        Attribute("spill_litres", "number", measure="l"),
    )
    for_creation = DETAILS
    when = "started_at"
    day = "started_on"
    identity = ("equipment", "started_at")
    refinements = ("ref", "started_time")
    derived = ("ref_key", "started_on")

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        draft, values, at = self.draft, rows.values, rows.at
        units = values["equipment_id"] = equipment_ids(draft, given, at)
        zones = zones_of(self.catalog, units)
        earlier: list[Sequence[Any]] = []
        for field in filter(given.__contains__, ("started_at", "ended_at")):
            values[field] = instants(draft, field, given[field], zones, at, earlier)
            earlier.append(values[field])
        if "ref" in given:
            values["ref"] = given["ref"]
            values["ref_key"] = name_keys(given["ref"])
            rows = self._once_each(rows)
            self.identify(rows)
        return rows

    def _once_each(self, rows: Rows) -> Rows:
        """Rows with one ref must say the same, and then count once."""
        groups = repeats(rows.values["ref_key"])
        for places in groups:
            if len({rows.prints[place] for place in places}) == 1:
                for place in places[1:]:
                    self.draft.warn(rows.at[place], "ref", "listed twice, and counted once")
                continue
            for place in places:
                other = self.draft.row(rows.at[places[1] if place == places[0] else places[0]])
                mend = f"see row {other}: keep one, or give each operation its own ref"
                self.draft.fault(rows.at[place], "ref", "rows with this ref differ", mend)
        return rows.folded(groups) if groups else rows

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        values = rows.values
        zones = zones_of(self.catalog, values["equipment_id"])
        values["started_on"] = local_days(values["started_at"], zones)
        if stored:
            values["ref_key"] = name_keys(values["ref"])
            self.warn_of_moves(rows, stored)
        mend = mark("check both times; a date alone means the start of that day")
        self.in_order(rows, "started_at", "ended_at", mend)
