"""From times as people write them to instants, and from instants to local days."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, select

from relstore.errors import Reworded
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.store.facts import Event
from relstore.store.operation_tables import Operation
from relstore.store.write.catalog import Catalog
from relstore.store.write.draft import Draft
from relstore.store.write.history import History
from relstore.store.write.tables import select_in, update

_EPOCH = datetime(1970, 1, 1)
_EPOCH_UTC = _EPOCH.replace(tzinfo=UTC)
_DAY = timedelta(days=1)
ZONE_CHANGED = (
    mark("the time zone changes for records that are already stored"),
    mark(
        "they keep their instants, so their local times and days may differ from those first given"
    ),
)


def zones_of(catalog: Catalog, equipment_ids: list[Any]) -> list[ZoneInfo]:
    zones = {unit: catalog.zone_of(unit) for unit in set(equipment_ids)}
    return list(map(zones.__getitem__, equipment_ids))


def former_zones(draft: Draft, units: Iterable[int]) -> dict[int, list[tuple[ZoneInfo, int]]]:
    """The other zones that each unit may have been in, each with the write that ended that."""
    catalog = draft.catalog
    moves, fleets = History(draft.connection, "equipment"), History(draft.connection, "fleets")
    found = {}
    for unit in units:
        moved = moves.last_write(unit, "fleet_id") or 0
        left = [int(x) if x else None for x in moves.earlier.get(unit, {}).get("fleet_id", ())]
        zones = [(catalog.zone_of_fleet(fleet), moved) for fleet in left]
        for fleet in filter(None, [catalog.equipment.records[unit]["fleet_id"], *left]):
            changed = fleets.last_write(fleet, "timezone") or 0
            names = fleets.earlier.get(fleet, {}).get("timezone", ())
            zones += [(ZoneInfo(x) if x else catalog.store_zone, changed) for x in names]
        if others := [pair for pair in zones if pair[0] != catalog.zone_of(unit)]:
            found[unit] = sorted(others, key=lambda pair: (-pair[1], pair[0].key))
    return found


def same_clock(value: Any, zone: ZoneInfo, other: ZoneInfo) -> Any:
    """The instant at which clocks in the other zone show the same. Other values pass through."""
    if not isinstance(value, datetime):
        return value
    return value.astimezone(zone).replace(tzinfo=other).astimezone(UTC)


def instants(
    draft: Draft,
    field: str,
    written: list[Any],
    zones: list[ZoneInfo],
    at: list[int],
    not_before: Iterable[list[Any]] = (),
) -> list[Any]:
    """A time that the clocks repeat is its first occurrence, unless `not_before` rules that out."""
    # Zone -> day -> the instant from which that day's clock counts; None if the clock changes.
    origins: dict[ZoneInfo, dict[int, datetime | None]] = {zone: {} for zone in set(zones)}
    found: list[Any] = []
    for value, zone in zip(written, zones, strict=True):
        if value is None or value.tzinfo:
            found.append(value and value.astimezone(UTC))
            continue
        since = value - _EPOCH
        try:
            origin = origins[zone][since.days]
        except KeyError:
            origin = origins[zone][since.days] = _origin(zone, since.days)
        if origin:
            found.append(origin + since)
        else:
            place = len(found)
            floor = max(filter(None, (column[place] for column in not_before)), default=None)
            found.append(_near_change(draft, at[place], field, value.replace(tzinfo=zone), floor))
    latest = draft.now + _DAY
    if max(filter(None, found), default=latest) > latest:
        for index, instant in zip(at, found, strict=True):
            if instant and instant > latest:
                draft.fault(
                    index,
                    field,
                    mark("in the future"),
                    mark("check the year, the month and the day"),
                )
    return found


def _origin(zone: ZoneInfo, day: int) -> datetime | None:
    start = _EPOCH + timedelta(days=day)
    first, last = zone.utcoffset(start), zone.utcoffset((start + _DAY).replace(fold=1))
    return _EPOCH_UTC - first if first is not None and first == last else None


def _near_change(
    draft: Draft, index: int, field: str, local: datetime, floor: datetime | None
) -> datetime:
    first, second = (local.replace(fold=fold).astimezone(UTC) for fold in (0, 1))
    if first == second:
        return first
    taken = second if floor and first < floor <= second else first
    if first < second:
        does, plain = "repeats", mark("the clocks went back, so this time came twice")
    else:
        does, plain = "skips", mark("the clocks went forward, and skipped this time")
    shown = taken.astimezone(local.tzinfo).isoformat(" ", "minutes")
    will = Phrase(mark("it will be stored as {time}"), time=shown)
    cause = Reworded(f"the clock change in {local.tzinfo} {does} this time", plain)
    draft.warn(index, field, cause, Reworded(f"it was taken as {shown}", will))
    return taken


def local_days(moments: list[Any], zones: list[ZoneInfo]) -> list[date | None]:
    pairs = zip(moments, zones, strict=True)
    days = (moment and moment.astimezone(zone).date() for moment, zone in pairs)
    shared: dict[date | None, date | None] = {}  # one object for each day, to spare memory
    return [shared.setdefault(day, day) for day in days]


def renew_days(connection: Connection, zones: dict[int, ZoneInfo]) -> None:
    """Bring the local days of events and operations up to date with their units' new zones."""
    for model, when, day in (
        (Event, Event.occurred_at, Event.occurred_on),
        (Operation, Operation.started_at, Operation.started_on),
    ):
        query = select(model.id, model.equipment_id, when, day)
        rows = select_in(connection, query, model.equipment_id, zones)
        moved = {
            record: {day.key: local}
            for record, unit, at, stored in rows
            if (local := at.astimezone(zones[unit]).date()) != stored
        }
        update(connection, model, moved)
