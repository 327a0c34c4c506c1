"""Putting back the values that an import changed."""

import json
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import select

from relstore.store.tables.audit import Correction
from relstore.store.tables.facts import Event
from relstore.store.vocabulary import KM_PER_UNIT, name_key
from relstore.store.write.catalog import Catalog
from relstore.store.write.history import from_text
from relstore.store.write.jobs import Line
from relstore.store.write.kind import Kind
from relstore.store.write.obstacles import NAMING, refusal
from relstore.store.write.rows import Record
from relstore.store.write.tables import select_in, table_of
from relstore.store.write.times import renew_days

_KEYS = {"ref": "ref_key", "operation_ref": "operation_key"}
_CATALOG = {"equipment_types": "types"}


def earlier_values(kind: Kind, number: int) -> dict[int, Record]:
    """Record -> the values that it had before the import."""
    table = table_of(kind.model)
    query = select(Correction.record_id, Correction.field, Correction.old_value).where(
        Correction.write_id == number
    )
    values: dict[int, Record] = defaultdict(dict)
    for record, field, text in kind.connection.execute(query):
        if field == "parts":
            values[record][field] = text and tuple(Line(*line) for line in json.loads(text))
        else:
            values[record][field] = from_text(table.c[field], text)
    return values


def zones_before(kind: Kind, values: dict[int, Record]) -> dict[int, ZoneInfo]:
    """The units that these values move to another time zone, with that zone."""
    catalog, zones = kind.catalog, {}
    of_fleets = values if kind.name == "fleets" else {}
    of_units = values if kind.name == "equipment" else {}
    for unit, record in catalog.equipment.records.items():
        fleet: Any = of_units.get(unit, {}).get("fleet_id", record["fleet_id"])
        zone = catalog.zone_of_fleet(fleet)
        if "timezone" in of_fleets.get(fleet, ()):
            zone = ZoneInfo(of_fleets[fleet]["timezone"] or catalog.store_zone.key)
        if zone != catalog.zone_of(unit):
            zones[unit] = zone
    return zones


def put_back(kind: Kind, number: int, values: dict[int, Record]) -> None:
    """Store the values, with the columns that follow from them."""
    catalog, table = kind.catalog, table_of(kind.model)
    _require_names(catalog, number, values)
    for old in values.values():
        old |= {key: old[x] and name_key(old[x]) for x, key in _KEYS.items() if x in old}
        if "equipment_id" in old and "type_id" in table.c:
            old["type_id"] = catalog.equipment.records[old["equipment_id"]]["type_id"]
    kind.update(values)
    if kind.model is Event or "started_on" in table.c:
        moved = (x for x, old in values.items() if "equipment_id" in old or kind.when in old)
        units = select_in(
            kind.connection, select(table.c.equipment_id).distinct(), table.c.id, moved
        )
        renew_days(kind.connection, {unit: catalog.zone_of(unit) for (unit,) in set(units)})


def _require_names(catalog: Catalog, number: int, values: dict[int, Record]) -> None:
    named = {(x, old[x]) for old in values.values() for x in NAMING.keys() & old if old[x]}
    named |= {("part_id", x.part_id) for old in values.values() for x in old.get("parts") or ()}
    for column, record in sorted(named):
        table, noun = NAMING[column]
        names = getattr(catalog, _CATALOG.get(table, table))
        if record not in names.records:
            cause = f'a record would go back to the {noun} "{names.name(record)}", which was '
            raise refusal(number, [cause + "removed: use `relstore log correct` instead"])


def require_sound(catalog: Catalog, number: int) -> None:
    """Earlier values must fit what was added since. The database checks all but these rules."""
    units = defaultdict(set)
    for unit in catalog.equipment.records.values():
        units[unit["type_id"]].add(unit["unit"])
    for type_id, used in units.items():
        if len(used) > 1 and not used <= KM_PER_UNIT.keys():
            cause = (
                f'the type "{catalog.types.name(type_id)}" would mix {" and ".join(sorted(used))}'
            )
            mend = "undo the import of its later equipment first, or give that another type"
            raise refusal(number, [f"{cause}: {mend}"])
    parents = {x: [node["parent_id"]] for x, node in catalog.subsystems.records.items()}
    try:
        TopologicalSorter(parents).prepare()
    except CycleError as error:
        cycle = " in ".join(f'"{catalog.subsystems.name(x)}"' for x in reversed(error.args[1]))
        mend = "change the parent that was set later"
        raise refusal(number, [f"a subsystem would be part of itself ({cycle}): {mend}"]) from None
