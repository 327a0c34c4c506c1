"""A unit's meter values around a moment, from readings and events alike."""

from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, false, select

from relstore.store.tables.facts import Event, Reading


class MeterValue(NamedTuple):
    at: datetime
    value: float
    new_meter: bool


def nearest_values(
    connection: Connection,
    unit_id: int,
    at: datetime,
    count: int = 1,
    *,
    later: bool = False,
    but: tuple[type[Any], int | None] | None = None,
) -> list[MeterValue]:
    """Up to `at`, or else after it; the nearest first. `but` is a table and an id to leave out."""
    found: list[MeterValue] = []
    sources: tuple[tuple[Any, ...], ...] = (
        (Reading, Reading.read_at, Reading.value, Reading.new_meter),
        (Event, Event.occurred_at, Event.meter, false()),
    )
    for model, when, value, new in sources:
        query = select(when, value, new).where(
            model.equipment_id == unit_id,
            when > at if later else when <= at,
            value.is_not(None),
            ~model.voided,
        )
        if but and but[0] is model:
            query = query.where(model.id != but[1])
        order = (when, model.id) if later else (when.desc(), model.id.desc())
        found += map(MeterValue._make, connection.execute(query.order_by(*order).limit(count)))
    # At one instant, a new meter's first value follows the old meter's last.
    return sorted(found, key=lambda x: (x.at, x.new_meter), reverse=not later)[:count]
