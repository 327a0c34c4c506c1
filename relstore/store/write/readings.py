"""Meter readings."""

from collections.abc import Sequence
from typing import Any

from relstore.measures import USAGE
from relstore.store.tables.facts import Reading
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.rows import Columns, Rows
from relstore.store.write.times import instants, zones_of
from relstore.store.write.units import DETAILS, equipment_ids
from relstore.store.write.usage import convert_meters


class Readings(Kind):
    name = "readings"
    noun = "reading"
    model = Reading
    attributes = (
        Attribute("equipment", "name", "equipment_id", required=True),
        Attribute("read_at", "instant", required=True),
        Attribute("read_time", "time", "read_at"),
        Attribute("value", "number", required=True, measure=USAGE),
        Attribute("new_meter", "flag", default=False),
    )
    for_creation = DETAILS
    when = "read_at"
    identity = ("equipment", "read_at", "value")
    refinements = ("read_time",)
    _units: Sequence[Any]  # each row's equipment

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        super().tidy(given, at)
        self._units = equipment_ids(self.draft, given, at, "value")
        convert_meters(self.draft, given, "value", self._units, at)

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        units = rows.values["equipment_id"] = self._units
        if "read_at" in given:
            zones = zones_of(self.catalog, units)
            rows.values["read_at"] = instants(
                self.draft, "read_at", given["read_at"], zones, rows.at
            )
        return rows
