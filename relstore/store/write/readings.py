"""Meter readings."""

from relstore.store.facts import Reading
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.rows import Columns, Rows
from relstore.store.write.times import instants, zones_of
from relstore.store.write.units import DETAILS, equipment_ids


class Readings(Kind):
    name = "readings"
    noun = "reading"
    model = Reading
    attributes = (
        Attribute("equipment", "name", "equipment_id", required=True),
        Attribute("read_at", "instant", required=True),
        Attribute("value", "number", required=True),
        Attribute("new_meter", "flag", default=False),
    )
    for_creation = DETAILS
    when = "read_at"
    identity = ("equipment", "read_at", "value")

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        units = rows.values["equipment_id"] = equipment_ids(self.draft, given, rows.at)
        if "read_at" in given:
            zones = zones_of(self.catalog, units)
            rows.values["read_at"] = instants(
                self.draft, "read_at", given["read_at"], zones, rows.at
            )
        return rows
