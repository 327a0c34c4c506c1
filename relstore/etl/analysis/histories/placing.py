"""Placing one unit's window and events on the scale of its usage."""

from dataclasses import dataclass

import numpy as np

from relstore.arrays import Flags, Floats
from relstore.etl.analysis.histories.meter import Usage
from relstore.etl.analysis.histories.observation import Window
from relstore.etl.analysis.histories.plausibility import BUSIEST
from relstore.etl.findings import Findings
from relstore.store.records import DAY, Events, Unit

RECENT_DAYS = 90
STALE_DAYS = 90
FEWEST_DAYS_FOR_A_RATE = 28
# Usage on delivery, up to this many days' worth, still leaves a unit new.
DELIVERY_DAYS = 30


@dataclass(frozen=True)
class Placed:
    """In the unit's own unit of usage; NaN where it is not known."""

    first: float
    last: float
    new: bool  # at `first`, so its parts are the original ones
    events: Floats
    observed: Flags  # which events lie between `first` and `last`
    since_new: bool = True  # false if the usage counts from a later moment


def unobserved(events: Events, last: float = np.nan) -> Placed:
    nowhere = np.full(len(events), np.nan)
    return Placed(np.nan, last, False, nowhere, np.zeros(len(events), dtype=np.bool_))


def by_calendar(unit: Unit, window: Window, events: Events) -> Placed:
    origin = unit.start_of(unit.in_service) if unit.in_service else window.start
    observed = in_window(events, window.start, window.end, window.opened_by_record)
    first, last = (window.start - origin) / DAY, (window.end - origin) / DAY
    new = unit.in_service is not None and first == 0
    return Placed(first, last, new, (events.at - origin) / DAY, observed)


def by_meter(
    unit: Unit, window: Window, events: Events, usage: Usage, findings: Findings
) -> Placed:
    if not len(usage.at) or usage.at[0] > window.end:
        return unobserved(events)
    placed = np.interp(events.at, usage.at, usage.values, left=np.nan, right=np.nan)
    placed = np.where(np.isnan(usage.of_events), placed, usage.of_events)
    _extrapolate(unit, window, events, usage, placed, findings)

    start = max(window.start, float(usage.at[0]))
    opened = window.opened_by_record or start > window.start
    observed = in_window(events, start, window.end, opened) & ~np.isnan(placed)
    within = (usage.at >= start) & (usage.at <= window.end)
    known = np.concatenate([usage.values[within], placed[observed]])
    if usage.at[-1] > window.end:
        # Ending at the last failure instead would leave out the usage survived after it.
        known = np.append(known, np.interp(window.end, usage.at, usage.values))
    if start > usage.at[-1] or not len(known) or len(usage.at) < 2:
        return unobserved(events, float(usage.values.max()) or np.nan)
    first = min(float(np.interp(start, usage.at, usage.values)), float(known.min()))
    if np.abs(usage.at - start).min() >= DAY:
        day = unit.day_of(start)
        findings.add(
            "start_usage_interpolated", equipment_id=unit.id, day=day, usage=first, unit=unit.unit
        )
    if (stale := (window.end - usage.at[-1]) / DAY) > STALE_DAYS:
        day = unit.day_of(usage.at[-1])
        findings.add("readings_stale", equipment_id=unit.id, day=day, days=stale)
    on_delivery = unit.in_service is None or window.start <= unit.start_of(unit.in_service)
    new = first == 0 or (on_delivery and first <= DELIVERY_DAYS * usage.daily)
    return Placed(first, float(known.max()), new, placed, observed, usage.since_new)


def in_window(events: Events, start: float, end: float, opened_by_record: bool) -> Flags:
    inside = (events.at >= start) & (events.at <= end)
    if opened_by_record:
        # The window exists because of these failures, so they say nothing of the rate.
        inside &= ~(events.failure & (events.at == start))
    return inside


def _extrapolate(
    unit: Unit, window: Window, events: Events, usage: Usage, placed: Floats, findings: Findings
) -> None:
    last = usage.at[-1]
    late = (events.at > last) & (events.at <= window.end)
    span = last - usage.at[0]
    if span < FEWEST_DAYS_FOR_A_RATE * DAY:
        late &= events.at <= last + BUSIEST * span
    highest = usage.values.max()
    if not late.any() or highest == usage.values[0]:
        return
    since = max(int(np.searchsorted(usage.at, last - RECENT_DAYS * DAY, "right")) - 1, 0)
    rate, overall = (
        float((highest - usage.values[i]) / (last - usage.at[i]) * DAY) for i in (since, 0)
    )
    # A unit that was parked when last read has been running again if it has events.
    if rate < overall / BUSIEST:
        rate = overall
    placed[late] = highest + rate * (events.at[late] - last) / DAY
    findings.add(
        "usage_extrapolated",
        equipment_id=unit.id,
        day=unit.day_of(last),
        rate=float(f"{rate:.3g}"),
        unit=unit.unit,
        count=int(late.sum()),
    )
