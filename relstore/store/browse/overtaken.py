"""Which of a run's figures have been overtaken by records that it did not count."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import product
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, exists, null, select

from relstore.store.browse.dated import WHEN
from relstore.store.database import Store
from relstore.store.tables.audit import Correction, Write
from relstore.store.tables.facts import Equipment, Event, Fleet, Subsystem
from relstore.store.tables.results import Run
from relstore.store.tables.undone import UNDONE
from relstore.store.tables.upkeep import Inspection

_WORK = (Event, Inspection)
_Place = tuple[int, int | None]  # a unit and a subsystem


@dataclass
class Overtaken:
    """Of one unit. A record counts if it is new, changed, undone, or dated after the run's day."""

    work: bool = False
    usage: bool = False  # by readings or operations
    subsystems: set[int] = field(default_factory=set)  # worked on, with all that is inside them


def read_overtaken(store: Store, run_id: int, units: Collection[int]) -> dict[int, Overtaken]:
    found = {key: Overtaken() for key in units}
    with store.reading() as connection:
        written = exists().where(Write.id > Run.last_write_id)
        run = select(Run.as_of, Run.last_write_id, written).where(Run.id == run_id)
        as_of, seen, any_write = connection.execute(run).one()
        ends = _ends(connection, store, as_of, units)
        for model, at in WHEN.items():
            places = list(_new(connection, model, at, seen, ends))
            if any_write:
                places += _undone(connection, model, seen, units)
                places += _changed(connection, model, seen, units)
            for unit, subsystem in places:
                found[unit].work |= model in _WORK
                found[unit].usage |= model not in _WORK
                found[unit].subsystems |= {subsystem} if subsystem else set()
        if any(each.subsystems for each in found.values()):
            inside = defaultdict(list)
            for key, parent in connection.execute(select(Subsystem.id, Subsystem.parent_id)):
                inside[parent].append(key)
            for each in found.values():
                reached = each.subsystems
                while reached := {x for key in reached for x in inside[key]} - each.subsystems:
                    each.subsystems |= reached
    return found


def _ends(
    connection: Connection, store: Store, as_of: date, units: Collection[int]
) -> dict[int, datetime]:
    """When the run's day ended for each unit."""
    zones = select(Equipment.id, Fleet.timezone).outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
    return {
        key: datetime.combine(as_of + timedelta(days=1), time(), ZoneInfo(zone or store.timezone))
        for key, zone in connection.execute(zones.where(Equipment.id.in_(units)))
    }


def _places(table: Any) -> Any:
    return select(table.c.equipment_id, table.c.get("subsystem_id", null())).distinct()


def _new(
    connection: Connection, model: Any, at: Any, seen: int, ends: dict[int, datetime]
) -> Iterator[_Place]:
    for end in set(ends.values()):
        theirs = model.equipment_id.in_([key for key in ends if ends[key] == end])
        new = (theirs, ~model.voided, (model.write_id > seen) | (at >= end))
        yield from connection.execute(_places(model.__table__).where(*new))


def _undone(
    connection: Connection, model: Any, seen: int, units: Collection[int]
) -> Iterator[_Place]:
    undone = UNDONE[model.__tablename__]
    gone = undone.c.equipment_id.in_(units), undone.c.write_id <= seen, undone.c.undone_by > seen
    yield from connection.execute(_places(undone).where(*gone))


def _changed(
    connection: Connection, model: Any, seen: int, units: Collection[int]
) -> Iterator[_Place]:
    """Both where each record is and where it was."""
    live = model.__table__
    # The empty text keeps SQLite from going through all the corrections that the table ever had.
    later = (
        select(Correction.record_id, Correction.field, Correction.old_value)
        .where(Correction.write_id > seen, Correction.table_name + "" == live.name)
        .cte()
        .prefix_with("MATERIALIZED")
    )
    left = (later.c.field == "equipment_id") & later.c.old_value.in_([str(key) for key in units])
    moved_away = model.id.in_(select(later.c.record_id).where(left).correlate(None))
    changes = _places(live).add_columns(model.id, later.c.field, later.c.old_value)
    changes = changes.join_from(later, live, model.id == later.c.record_id).where(
        model.write_id <= seen, model.equipment_id.in_(units) | moved_away
    )
    held: dict[int, dict[str, set[Any]]] = {}
    for unit, subsystem, key, name, old in connection.execute(changes):
        values = held.setdefault(key, {"equipment_id": {unit}, "subsystem_id": {subsystem}})
        if name in values and old:
            values[name].add(int(old))
    for values in held.values():
        yield from product(values["equipment_id"].intersection(units), values["subsystem_id"])
