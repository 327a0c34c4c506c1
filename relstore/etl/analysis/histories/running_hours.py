"""The usage of units that are counted in hours and have no meter: the time of their operations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstore.arrays import Flags, Floats
from relstore.etl.analysis.histories import silence
from relstore.etl.analysis.histories.meter import Usage
from relstore.etl.analysis.histories.observation import YEAR_DAYS, Window
from relstore.etl.analysis.histories.placing import (
    DELIVERY_DAYS,
    STALE_DAYS,
    Placed,
    in_window,
    unobserved,
)
from relstore.etl.findings import Findings
from relstore.store.records import DAY, HOUR, Events, Operations, Readings, Unit

HOURS = "h"


@dataclass(frozen=True)
class Worked:
    usage: Usage
    placed: Placed
    resolution: float  # a failure at age 0 happened within one operation


def lengths(operations: Operations) -> Floats:
    """Hours; NaN if cancelled or not known. A completed one of no length has dates but no times."""
    hours = (operations.ended - operations.at) / HOUR
    return np.where(operations.started & ((hours > 0) | operations.aborted), hours, np.nan)


def usual_length(hours: Floats) -> float:
    timed = hours[hours > 0]
    return float(np.median(timed)) if len(timed) else np.nan


def usual_lengths(of_units: Sequence[Operations]) -> tuple[float, float]:
    """Of a type's operations that were not aborted, and of those that were."""
    hours = np.concatenate([lengths(each) for each in of_units])
    aborted = np.concatenate([each.aborted for each in of_units])
    whole, cut_short = usual_length(hours[~aborted]), usual_length(hours[aborted])
    return (cut_short if np.isnan(whole) else whole), (whole if np.isnan(cut_short) else cut_short)


def worked(
    unit: Unit,
    readings: Readings,
    events: Events,
    operations: Operations,
    window: Window | None,
    until: float,
    usual: tuple[float, float],
    findings: Findings,
) -> Worked | None:
    """None for a unit whose usage is left to its meter."""
    ran = operations[operations.started]
    if not len(ran) or _has_meter(unit, readings, events, ran, findings):
        return None
    ends = _ends(unit, ran, usual, findings)
    if np.isnan(ends).any():
        findings.add("operations_untimed", equipment_id=unit.id, count=int(np.isnan(ends).sum()))
        return None
    ends = np.minimum(ends, until)
    at, values = _running_total(ran.at, ends, window.end if window else 0.0)
    # Within a day, because a bare date is the start of its day.
    early = events.at <= ran.at[0] - DAY
    before = _hours_before(readings, events, at, values)
    unused = np.isnan(before) and _unused_before(unit, ran, events.failure & early, findings)
    since_new = unused or not np.isnan(before)
    values += np.nan_to_num(before)
    of_events = np.interp(_moments(unit, events, ran, ends), at, values)
    of_events[early & (not unused)] = np.nan
    usage = Usage(at, values, of_events, np.nan, since_new, complete=True)
    if window is None or window.end < at[0]:
        return Worked(usage, unobserved(events, float(values[-1]) or np.nan), usual[0])
    inside = in_window(events, window.start, window.end, window.opened_by_record)
    of_events[_after_the_log(unit, events, inside, ran, float(ends.max()), findings)] = np.nan
    first, last = np.interp((window.start, window.end), at, values).tolist()
    observed = inside & ~np.isnan(of_events)
    last = float(of_events[observed].max(initial=last))
    placed = Placed(first, last, since_new and first == 0, of_events, observed, since_new)
    return Worked(usage, placed, usual[0])


def _has_meter(
    unit: Unit, readings: Readings, events: Events, ran: Operations, findings: Findings
) -> bool:
    """One value alone gives an age but no usage, unless it is a reading that counts from new."""
    read = np.concatenate([readings.at, events.at[events.meter > 0]])
    from_new = unit.in_service is not None and (readings.at > ran.at[0] + DAY).any()
    if len(read) < 2 and not from_new:
        return False
    if later := int((ran.at > read.max() + silence.SHORTEST_DAYS * DAY).sum()):
        day = unit.day_of(read.max())
        findings.add("operations_after_meter", equipment_id=unit.id, day=day, count=later)
    return True


def _ends(unit: Unit, ran: Operations, usual: tuple[float, float], findings: Findings) -> Floats:
    assumed = np.where(ran.aborted, usual[1], usual[0])
    unknown = np.isnan(lengths(ran))
    for row in np.flatnonzero(unknown & ~np.isnan(assumed)):
        findings.add(
            "operation_no_end",
            equipment_id=unit.id,
            record=f"operation:{ran.id[row]}",
            day=unit.day_of(ran.at[row]),
            hours=float(assumed[row]),
        )
    return np.where(unknown, ran.at + assumed * HOUR, ran.ended)


def _running_total(starts: Floats, ends: Floats, watched_to: float) -> tuple[Floats, Floats]:
    """The corners of the hours run against time. Hours that operations share count once."""
    reached = np.maximum.accumulate(ends)
    begins = np.maximum(starts, np.concatenate([starts[:1], reached[:-1]]))
    total = np.cumsum(reached - begins) / HOUR
    at = np.append(np.column_stack([begins, reached]), max(watched_to, reached[-1]))
    values = np.concatenate([[0.0], np.repeat(total, 2)])
    distinct = np.concatenate([[True], np.diff(at) > 0])
    return at[distinct], values[distinct]


def _hours_before(readings: Readings, events: Events, at: Floats, values: Floats) -> float:
    """The hours before the first operation, by the unit's one meter value; else NaN."""
    metered = events.meter > 0
    read = np.concatenate([readings.at, events.at[metered]])
    shown = np.concatenate([readings.value, events.meter[metered]])
    if not len(read) or read[0] < at[0] - STALE_DAYS * DAY or readings.new_meter.any():
        return np.nan
    return max(float(shown[0] - np.interp(read[0], at, values)), 0.0)


def _unused_before(unit: Unit, ran: Operations, failed_before: Flags, findings: Findings) -> bool:
    """Whether the operations on record can be taken for all that the unit has ever done."""
    day, entered = unit.day_of(ran.at[0]), unit.in_service
    if (
        entered is None
        or (day - entered).days > YEAR_DAYS
        or (unit.records_from and entered < unit.records_from <= day)
        or failed_before.any()
    ):
        findings.add("hours_before_operations", equipment_id=unit.id, day=day)
        return False
    if (day - entered).days > DELIVERY_DAYS:
        findings.add("idle_before_operations", equipment_id=unit.id, day=day, in_service=entered)
    return True


def _moments(unit: Unit, events: Events, ran: Operations, ends: Floats) -> Floats:
    """A failure with a date but no time happened when the operation that it stopped ended."""
    moments = events.at.copy()
    for row in np.flatnonzero(ran.aborted & (ran.failure_id > 0)):
        days = [unit.start_of(unit.day_of(at)) for at in (ran.at[row], ends[row])]
        moments[(events.id == ran.failure_id[row]) & np.isin(events.at, days)] = ends[row]
    return moments


def _after_the_log(
    unit: Unit, events: Events, inside: Flags, ran: Operations, last: float, findings: Findings
) -> Flags:
    """Failures so long after the last operation that later ones must be missing from the log."""
    late = np.zeros(len(events), dtype=np.bool_)
    usual = silence.gaps(ran.at)[1]
    for row in np.flatnonzero(inside & events.failure & (events.at > last)):
        days = (events.at[row] - last) / DAY
        late[row] = days > STALE_DAYS or silence.too_long(
            days, usual, silence.FEWEST_DAYS_OF_A_UNIT
        )
    if late.any():
        day = unit.day_of(last)
        findings.add("operations_stale", equipment_id=unit.id, day=day, count=int(late.sum()))
    return late
