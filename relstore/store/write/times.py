"""From times as people write them to instants, and from instants to local days."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, select

from relstore.columns import Coded, each
from relstore.columns.base import spans
from relstore.columns.moments import (
    BLANK,
    DAY,
    EPOCH,
    NO_OFFSET,
    SECOND,
    Moments,
    numbers_in,
    seconds_of,
)
from relstore.errors import Reworded
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.store.tables.facts import Event
from relstore.store.tables.operations import Operation
from relstore.store.write.catalog import Catalog
from relstore.store.write.draft import Draft
from relstore.store.write.history import History
from relstore.store.write.tables import select_in, update

_DAY = timedelta(days=1)
_ROWS_AT_ONCE = 1 << 18
_CHANGING = 2 * DAY  # in place of an offset
ZONE_CHANGED = (
    mark("the time zone changes for records that are already stored"),
    mark(
        "they keep their instants, so their local times and days may differ from those first given"
    ),
)


def zones_of(catalog: Catalog, equipment_ids: Sequence[Any]) -> Sequence[ZoneInfo]:
    return each(catalog.zone_of, Coded.of(equipment_ids))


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
    written: Sequence[Any],
    zones: Sequence[ZoneInfo],
    at: Sequence[int],
    not_before: Iterable[Sequence[Any]] = (),
) -> Sequence[Any]:
    """A time that the clocks repeat is its first occurrence, unless `not_before` rules that out."""
    moments, coded = Moments.of(written), Coded.of(zones)
    seconds = moments.in_utc().copy()
    for span in spans(len(seconds), _ROWS_AT_ONCE):
        local = (moments.offsets[span] == NO_OFFSET) & (seconds[span] != BLANK)
        places = np.flatnonzero(local) + span.start
        offsets = _offsets(coded, places, seconds[places] // DAY, 0)
        seconds[places] -= offsets
        for place in places[offsets == _CHANGING].tolist():
            floor = max(filter(None, (column[place] for column in not_before)), default=None)
            time = moments[place].replace(tzinfo=coded[place])
            seconds[place] = seconds_of(_near_change(draft, at[place], field, time, floor))
    for place in np.flatnonzero(seconds > (draft.now + _DAY).timestamp()).tolist():
        mend = mark("check the year, the month and the day")
        draft.fault(at[place], field, mark("in the future"), mend)
    return Moments(seconds, 0)


def _offsets(
    zones: Coded, places: NDArray[np.intp], days: NDArray[np.int64], margin: int
) -> NDArray[np.int64]:
    """Each place's offset from UTC in seconds, if it holds all through its day and the margin."""
    count = len(zones.values)
    pairs, codes = np.unique(days * count + np.asarray(zones.codes)[places], return_inverse=True)
    found = [_offset(zones.values[x % count], x // count, margin) for x in pairs.tolist()]
    return np.array(found, np.int64)[codes]


@lru_cache(maxsize=1 << 16)
def _offset(zone: ZoneInfo, day: int, margin: int) -> int:
    midnights = [EPOCH + n * _DAY for n in range(day - margin, day + margin + 2)]
    first, *others = {zone.utcoffset(x.replace(fold=fold)) for x in midnights for fold in (0, 1)}
    return _CHANGING if others or first is None else first // SECOND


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


def local_days(instants: Sequence[Any], zones: Sequence[ZoneInfo]) -> Sequence[date | None]:
    moments, coded = Moments.of(instants), Coded.of(zones)
    seconds = moments.in_utc()
    days = np.zeros(len(seconds), np.int32)  # ordinals, which start at 1
    for span in spans(len(seconds), _ROWS_AT_ONCE):
        places = np.flatnonzero(seconds[span] != BLANK) + span.start
        offsets = _offsets(coded, places, seconds[places] // DAY, 1)
        days[places] = (seconds[places] + offsets) // DAY + EPOCH.toordinal()
        for place in places[offsets == _CHANGING].tolist():
            days[place] = moments[place].astimezone(coded[place]).toordinal()
    return each(lambda day: date.fromordinal(day) if day else None, Coded.of(numbers_in(days)))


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
