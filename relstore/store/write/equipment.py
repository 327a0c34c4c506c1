"""Equipment."""

from collections.abc import Mapping
from zoneinfo import ZoneInfo

from sqlalchemy import select

from relstore.errors import Reworded
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.store.tables.facts import Equipment, Event
from relstore.store.tables.upkeep import Inspection
from relstore.store.vocabulary import UNITS
from relstore.store.write.draft import Draft
from relstore.store.write.kind import Attribute, NamedKind
from relstore.store.write.rows import Columns, Record, Rows
from relstore.store.write.tables import select_in
from relstore.store.write.times import ZONE_CHANGED, renew_days
from relstore.store.write.units import has_records, settle_units


class EquipmentUnits(NamedKind):
    name = noun = "equipment"
    model = Equipment
    attributes = (
        Attribute("equipment", "name", "name", required=True),
        Attribute("type", "name", "type_id", required=True),
        Attribute("fleet", "name", "fleet_id"),
        Attribute("unit", "choice", choices=UNITS),
        Attribute("in_service", "day"),
        Attribute("records_from", "day"),
        Attribute("records_to", "day"),
        Attribute("retired", "day"),
        Attribute("original_parts", "flag", default=False),
    )

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        self._new_zones: dict[int, ZoneInfo] = {}

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        self.identify(given["equipment"], rows)
        for field, names in (("type", self.catalog.types), ("fleet", self.catalog.fleets)):
            if field in given:
                rows.values[f"{field}_id"] = self.draft.ids(names, field, given[field], rows.at)
        return self.once_each(rows)

    def reconcile(self, stored: Record, given: Record) -> None:
        # There is no equipment without a unit, and its meter values are in the one that it has.
        given["unit"] = given.get("unit") or stored["unit"]

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        self.in_order(rows, "in_service", "retired", mark("check both dates"))
        self.in_order(rows, "records_from", "records_to", mark("check both dates"))
        blank = {"unit": None, "fleet_id": None}
        units = [blank | rows.record(place) | {"id": x} for place, x in enumerate(rows.ids)]
        written = list(zip(rows.at, units, strict=True))
        settle_units(self.draft, [([index], unit) for index, unit in written])
        rows.values["unit"] = [unit["unit"] for unit in units]
        self._review([(index, unit) for index, unit in written if unit["id"] in stored], stored)

    def _review(self, changed: list[tuple[int, Record]], stored: Mapping[int, Record]) -> None:
        """What a change means for the records that a unit already has."""
        recorded = has_records(self.connection, (unit["id"] for _, unit in changed))
        retyped = [x["id"] for _, x in changed if x["type_id"] != stored[x["id"]]["type_id"]]
        query = select(Event.equipment_id).where(Event.subsystem_id.is_not(None)).distinct()
        bound = {row[0] for row in select_in(self.connection, query, Event.equipment_id, retyped)}
        owner = Inspection.equipment_id
        inspected = {row[0] for row in select_in(self.connection, select(owner), owner, retyped)}
        for index, unit in changed:
            before = stored[unit["id"]]
            old_type = self.catalog.types.name(before["type_id"])
            if unit["id"] in inspected:
                cause = mark(
                    "the type cannot change, because the unit's inspections name subsystems"
                )
                mend: str = Phrase(mark('keep "{name}"'), name=old_type)
                self.draft.fault(index, "type", cause, mend)
            elif unit["id"] in bound:
                self.draft.fault(
                    index,
                    "type",
                    mark("the type cannot change while the unit's events name subsystems"),
                    Phrase(
                        mark('keep "{name}", or first clear the subsystem of those events'),
                        name=old_type,
                    ),
                )
            if unit["id"] not in recorded:
                continue
            if unit["unit"] != before["unit"]:
                mend = Reworded(
                    f"its meter values are not converted: they now count as {unit['unit']}",
                    mark("its meter values will stay as they are, and not be converted"),
                )
                self.draft.warn(
                    index,
                    "unit",
                    Reworded(
                        "changed for equipment that has records",
                        mark("this unit already has records"),
                    ),
                    mend,
                )
            zone = self.catalog.zone_of_fleet(unit["fleet_id"])
            if zone != self.catalog.zone_of_fleet(before["fleet_id"]):
                self._new_zones[unit["id"]] = zone
                self.draft.warn(index, "fleet", *ZONE_CHANGED)

    def update(self, changes: Mapping[int, Record]) -> None:
        super().update(changes)
        renew_days(self.connection, self._new_zones)
