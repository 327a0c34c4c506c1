"""The history of one equipment type: its units' windows and events, in one unit of usage."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.errors import RelstoreError
from relstore.etl.analysis.histories import observation, placing, running_hours
from relstore.etl.analysis.histories.meter import Meter, Usage
from relstore.etl.analysis.histories.observation import Log, Window
from relstore.etl.analysis.histories.plausibility import lower_median
from relstore.etl.analysis.histories.running_hours import Worked
from relstore.etl.findings import Findings
from relstore.store.records import Events, Readings, Records, Unit
from relstore.store.vocabulary import CALENDAR_UNIT, KM_PER_UNIT


@dataclass(frozen=True)
class History:
    """Usage is in `unit`. Whatever is not known is NaN."""

    type_id: int
    unit: str
    # One value for each unit:
    units: Sequence[Unit]
    factor: Floats  # from its own unit of usage to the type's
    until: Floats  # the end of the as-of day
    start: Floats
    end: Floats
    first_usage: Floats
    last_usage: Floats
    since_new: Flags  # false where its usage counts from a later moment
    original_parts: Flags
    metered: Sequence[Usage]  # in its own unit; empty for a type that is counted in days
    # One value for each event:
    events: Events
    owner: Indices  # the unit's place in `units`
    usage: Floats
    observed: Flags
    resolution: Floats  # the least usage that its record could have shown

    @cached_property
    def exposure(self) -> Floats:
        return np.nan_to_num(self.last_usage - self.first_usage)

    @cached_property
    def fleet_ids(self) -> list[int | None]:
        return list(dict.fromkeys(unit.fleet_id for unit in self.units))

    @cached_property
    def fleet(self) -> Indices:
        """Each unit's place in `fleet_ids`."""
        places = {fleet_id: place for place, fleet_id in enumerate(self.fleet_ids)}
        return np.array([places[unit.fleet_id] for unit in self.units])

    def currencies(self, units: Flags | Indices | slice = slice(None)) -> list[str | None]:
        """The currencies that these units have."""
        names, places = self._currencies
        return [names[place] for place in np.flatnonzero(np.bincount(places[units])).tolist()]

    @cached_property
    def _currencies(self) -> tuple[list[str | None], Indices]:
        names = list(dict.fromkeys(unit.currency for unit in self.units))
        return names, np.array([names.index(unit.currency) for unit in self.units])

    @cached_property
    def counted(self) -> Flags:
        """The failures that enter rates and fits."""
        return self.observed & self.events.failure

    @cached_property
    def still_open(self) -> Flags:
        """The repairs that were not finished by the end of the as-of day."""
        return self.events.is_open | (self.events.restored > self.until[self.owner])


def build(
    records: Records, units: Sequence[Unit], logs: dict[int, Log], as_of: date, findings: Findings
) -> History:
    common, factor = _common_unit(units, findings)
    until = [unit.end_of(as_of) for unit in units]
    rows = [records.events.of(unit, end) for unit, end in zip(units, until, strict=True)]
    logged = [
        (unit, records.readings[records.readings.of(unit, end)], records.events[own])
        for unit, end, own in zip(units, until, rows, strict=True)
    ]
    windows = observation.windows(records, units, logs, as_of, findings)
    events = records.events[np.concatenate([np.arange(own.start, own.stop) for own in rows])]
    owner = np.repeat(np.arange(len(units)), [own.stop - own.start for own in rows])
    metered: list[Usage] = []
    if common == CALENDAR_UNIT:
        placed, resolution = _by_calendar(logged, windows, findings), np.ones(len(events))
    else:
        worked: list[Worked | None] = [None] * len(units)
        if common == running_hours.HOURS and len(records.operations):
            worked = _by_operations(records, logged, windows, until, findings)
        placed, metered, daily = _by_meter(logged, windows, worked, factor, findings)
        values = np.concatenate([events.meter, *(readings.value for _, readings, _ in logged)])
        step = _meter_step(values[~np.isnan(values)])
        resolution = np.where(np.isnan(events.meter), np.fmax(daily, step), step)
        own_step = np.array([each.resolution if each else np.nan for each in worked])[owner]
        resolution = np.where(np.isnan(own_step), resolution, own_step)
    for (unit, _, own), window, place in zip(logged, windows, placed, strict=True):
        opening = own.at == (window.start if window and window.opened_by_record else np.nan)
        lost = int((own.failure & ~place.observed & ~opening).sum())
        if np.isnan(place.first) and window and window.end > window.start:
            findings.add("no_usage", equipment_id=unit.id)
        elif lost:
            findings.add("outside_observation", equipment_id=unit.id, count=lost)
    return History(
        type_id=units[0].type_id,
        unit=common,
        units=units,
        factor=factor,
        until=np.array(until),
        start=np.array([window.start if window else np.nan for window in windows]),
        end=np.array([window.end if window else np.nan for window in windows]),
        first_usage=np.array([place.first for place in placed]) * factor,
        last_usage=np.array([place.last for place in placed]) * factor,
        since_new=np.array([place.since_new for place in placed]),
        original_parts=np.array(
            [unit.original_parts or place.new for unit, place in zip(units, placed, strict=True)]
        ),
        metered=metered,
        events=events,
        owner=owner,
        usage=np.concatenate([place.events for place in placed]) * factor[owner],
        observed=np.concatenate([place.observed for place in placed]),
        resolution=resolution,
    )


_Logged = Sequence[tuple[Unit, Readings, Events]]


def _by_calendar(
    logged: _Logged, windows: Sequence[Window | None], findings: Findings
) -> list[placing.Placed]:
    if any(len(readings) or not np.isnan(own.meter).all() for _, readings, own in logged):
        findings.add("meter_unused")
    pairs = [(unit, own, window) for (unit, _, own), window in zip(logged, windows, strict=True)]
    if ageless := sum(unit.in_service is None for unit, _, window in pairs if window):
        findings.add("age_from_first_record", count=ageless)
    return [
        placing.by_calendar(unit, window, own) if window else placing.unobserved(own)
        for unit, own, window in pairs
    ]


def _by_operations(
    records: Records,
    logged: _Logged,
    windows: Sequence[Window | None],
    until: Sequence[float],
    findings: Findings,
) -> list[Worked | None]:
    every = records.operations
    of_units = [every[every.of(own[0], end)] for own, end in zip(logged, until, strict=True)]
    usual = running_hours.usual_lengths(of_units)
    return [
        running_hours.worked(*own, operations, window, end, usual, findings)
        for own, operations, window, end in zip(logged, of_units, windows, until, strict=True)
    ]


def _by_meter(
    logged: _Logged,
    windows: Sequence[Window | None],
    worked: Sequence[Worked | None],
    factor: Floats,
    findings: Findings,
) -> tuple[list[placing.Placed], list[Usage], float]:
    """Also gives the believed meter values, and the type's usual usage in a day."""
    meters = [Meter(*own) for own in logged]
    rates = np.array([meter.rate for meter in meters]) * factor
    daily = lower_median(rates[~np.isnan(rates)])
    placed, metered = [], []
    for (unit, _, own), meter, window, hours, ratio in zip(
        logged, meters, windows, worked, factor, strict=True
    ):
        if hours:
            metered.append(hours.usage)
            placed.append(hours.placed)
            continue
        usage = meter.usage(daily / ratio, findings)
        metered.append(usage)
        if window:
            placed.append(placing.by_meter(unit, window, own, usage, findings))
        else:
            placed.append(placing.unobserved(own, usage.values.max(initial=0.0) or np.nan))
    return placed, metered, daily


def _common_unit(units: Sequence[Unit], findings: Findings) -> tuple[str, Floats]:
    counts = Counter(unit.unit for unit in units)
    common, most = counts.most_common(1)[0]
    if len(counts) == 1:
        return common, np.ones(len(units))
    if not counts.keys() <= KM_PER_UNIT.keys():
        raise RelstoreError(
            f"The units of the type {units[0].type_name} are counted in {' and '.join(counts)}, "
            "which cannot be pooled. Import the equipment again with one unit for each type."
        )
    findings.add("units_converted", unit=common, count=len(units) - most)
    return common, np.array([KM_PER_UNIT[unit.unit] / KM_PER_UNIT[common] for unit in units])


def _meter_step(values: Floats) -> float:
    """The coarsest rounding that all the values share."""
    return next((step for step in (100.0, 10.0, 1.0) if not (values % step).any()), 0.1)
