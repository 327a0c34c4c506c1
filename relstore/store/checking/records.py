"""Checks of the columns that follow from others, and of the subsystems' tree."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, func, or_, select

from relstore.store.checking.flaw import TAKE_BACK, Flaw, listed
from relstore.store.tables.audit import StoreSettings
from relstore.store.tables.facts import Equipment, Fleet, Subsystem
from relstore.store.tables.schema import metadata
from relstore.store.vocabulary import name_key
from relstore.store.write.rows import name_keys

_NAMED = ("fleets", "equipment_types", "parts", "equipment", "subsystems")
_KEYS = (
    ("events", "ref", "ref_key"),
    ("events", "operation_ref", "operation_key"),
    ("operations", "ref", "ref_key"),
    ("users", "name", "name_key"),
)
_DAYS = (("events", "occurred_at", "occurred_on"), ("operations", "started_at", "started_on"))
_ROWS_AT_ONCE = 20_000


def keys(connection: Connection) -> Iterator[Flaw]:
    for table in map(metadata.tables.__getitem__, _NAMED):
        rows = connection.execute(select(*table.c["id", "name", "key", "undone_by"]))
        wrong = [
            number
            for number, name, key, undone in rows
            if key != name_key(name) + (f"\n{number}" if undone else "")
        ]
        yield from _unmatched(table.name, "name", "key", wrong)
    for name, source, derived in _KEYS:
        columns = metadata.tables[name].c
        given = or_(columns[source].is_not(None), columns[derived].is_not(None))
        query = select(*columns["id", source, derived]).where(given)
        wrong = []
        for part in connection.execute(
            query.execution_options(yield_per=_ROWS_AT_ONCE)
        ).partitions():
            ids, names, stored = zip(*part, strict=True)
            each = zip(ids, name_keys(list(names)), stored, strict=True)
            wrong += [number for number, due, key in each if due != key]
        yield from _unmatched(name, source, derived, wrong)


def _unmatched(table: str, source: str, derived: str, ids: list[int]) -> Iterator[Flaw]:
    if ids:
        fault = f"In rows of {table}, {derived} does not match {source}: {listed(sorted(ids))}."
        yield Flaw("keys", fault, TAKE_BACK)


def local_days(connection: Connection) -> Iterator[Flaw]:
    default = connection.execute(select(StoreSettings.timezone)).scalar_one()
    zone_name = func.coalesce(Fleet.timezone, default)
    for name in sorted({default, *connection.scalars(select(zone_name))}):
        try:
            zone = ZoneInfo(name)
        except (LookupError, ValueError, OSError):
            mend = f"If the name is right, update the tzdata package. {TAKE_BACK}"
            yield Flaw("days", f"The time zone {name!r} is unknown.", mend)
            continue
        units = select(Equipment.id).outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
        for table, at_name, day_name in _DAYS:
            columns = metadata.tables[table].c
            at, day = columns[at_name], columns[day_name]
            theirs = columns.equipment_id.in_(units.where(zone_name == name))
            # If a day's first and last instants lie in it, so do those between.
            spans = select(day, func.min(at), func.max(at)).where(theirs).group_by(day)
            if all(
                first.astimezone(zone).date() == stored == last.astimezone(zone).date()
                for stored, first, last in connection.execute(spans).all()
            ):
                continue
            rows = connection.execute(select(columns.id, at, day).where(theirs))
            ids = sorted(x for x, when, stored in rows if when.astimezone(zone).date() != stored)
            fault = f"In rows of {table}, {day_name} is not the day of {at_name} in {name}"
            yield Flaw("days", f"{fault}: {listed(ids)}.", TAKE_BACK)


def cycles(connection: Connection) -> Iterator[Flaw]:
    query = select(Subsystem.id, Subsystem.parent_id, Subsystem.name)
    nodes = {x.id: x for x in connection.execute(query.where(Subsystem.undone_by.is_(None)))}
    parents = {number: [node.parent_id] for number, node in nodes.items()}
    while True:
        try:
            TopologicalSorter(parents).prepare()
        except CycleError as error:
            ring = " in ".join(f'"{nodes[x].name}"' for x in reversed(error.args[1]))
            yield Flaw("cycles", f"A subsystem is part of itself: {ring}.", TAKE_BACK)
            del parents[error.args[1][0]]
        else:
            return
