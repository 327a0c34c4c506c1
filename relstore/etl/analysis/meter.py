"""One unit's meter values, screened and joined into its usage since new."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relstore.etl.analysis.plausibility import MOST_IN_A_DAY, Pace, typical_rate
from relstore.etl.findings import Findings
from relstore.store.records import DAY, Events, Flags, Floats, Indices, Readings, Unit

_ENTRY, _READING, _EVENT = range(3)
_VALUES_FOR_OWN_RATE = 4
# The 0 at entry into service is assumed, so any recorded value outweighs it.
_WEIGHT_OF_ENTRY = 0.5


@dataclass(frozen=True)
class Usage:
    """What is known of a unit's usage, in its own unit."""

    at: Floats  # in order
    values: Floats
    of_events: Floats  # NaN for an event with no believed value of its own
    daily: float


class Meter:
    """The values of a unit's readings and events, in order of time."""

    def __init__(self, unit: Unit, readings: Readings, events: Events) -> None:
        self._unit, self._readings, self._events = unit, readings, events
        metered = np.flatnonzero(~np.isnan(events.meter))
        entry = [unit.start_of(unit.in_service)] if unit.in_service else []
        if entry and ((readings.at <= entry[0]).any() or (events.at[metered] < entry[0]).any()):
            entry = []
        zeros = np.zeros(len(entry), dtype=np.intp)
        at = np.concatenate([entry, readings.at, events.at[metered]])
        value = np.concatenate([np.zeros(len(entry)), readings.value, events.meter[metered]])
        source = np.repeat([_ENTRY, _READING, _EVENT], [len(entry), len(readings), len(metered)])
        row = np.concatenate([zeros, np.arange(len(readings)), metered])
        fitted = np.zeros(len(at), dtype=np.bool_)
        fitted[source == _READING] = readings.new_meter
        meter = _which_meter(at, value, fitted, source)
        order = np.lexsort((value, at, meter))
        self._at, self._value, self._meter = at[order], value[order], meter[order]
        self._source, self._row = source[order], row[order]
        self._days = self._at / DAY
        self.rate = typical_rate(self._days, self._value, self._meter)

    def usage(self, rate_of_type: float, findings: Findings) -> Usage:
        ceiling = MOST_IN_A_DAY[self._unit.unit]
        own = self.rate if len(self._at) >= _VALUES_FOR_OWN_RATE else np.nan
        pace = Pace(float(np.minimum(np.fmax(own, rate_of_type), ceiling)), self._unit.unit)
        usage = np.full(len(self._at), np.nan)
        reached: float | None = None
        for meter in np.unique(self._meter):
            before = None
            for run in self._screened(np.flatnonzero(self._meter == meter), pace, findings):
                values = self._value[run]
                usage[run] = values if reached is None else reached + values - values.min()
                if before is not None:
                    self._note("meter_shift", run[0], findings, before=before)
                elif reached is not None:
                    self._note("meter_replaced", run[0], findings, usage=reached)
                reached, before = float(usage[run].max()), float(values[-1])
        of_events = np.full(len(self._events), np.nan)
        of_events[self._row[self._source == _EVENT]] = usage[self._source == _EVENT]
        known = np.flatnonzero(~np.isnan(usage))
        known = known[np.lexsort((usage[known], self._at[known]))]
        self._note_disagreements(known, usage, findings)
        return Usage(self._at[known], usage[known], of_events, pace.rate)

    def _screened(self, rows: Indices, pace: Pace, findings: Findings) -> list[Indices]:
        weights = np.where(self._source[rows] == _ENTRY, _WEIGHT_OF_ENTRY, 1.0)
        runs = [rows[run] for run in pace.believed(self._days[rows], self._value[rows], weights)]
        if sum(map(len, runs)) < len(rows):
            for row in np.setdiff1d(rows, np.concatenate([rows[:0], *runs])):
                entry = self._source[row] == _ENTRY
                self._note("used_when_acquired" if entry else "meter_implausible", row, findings)
        for number, run in enumerate(runs):
            read = run[self._source[run] == _READING]
            rising = pace.rising(self._days[read], self._value[read])
            if len(rising) < len(read):
                backwards = np.delete(read, rising)
                runs[number] = np.setdiff1d(run, backwards)
                for row in backwards:
                    self._note("meter_backwards", row, findings)
        return runs

    def _note_disagreements(self, known: Indices, usage: Floats, findings: Findings) -> None:
        read, own = (known[self._source[known] == source] for source in (_READING, _EVENT))
        levels = np.concatenate([[-np.inf], usage[read], [np.inf]])
        # A reading of the same day may have been taken before or after the event.
        floor = levels[np.searchsorted(self._at[read], self._at[own] - DAY, "right")]
        ceiling = levels[np.searchsorted(self._at[read], self._at[own] + DAY) + 1]
        off = np.maximum(floor - usage[own], usage[own] - ceiling)
        for row, amount in zip(own[off > 0], off[off > 0].tolist(), strict=True):
            self._note("meter_disagrees", row, findings, off=round(amount, 3))

    def _note(self, code: str, row: int, findings: Findings, **details: Any) -> None:
        record = None
        if self._source[row] == _READING:
            record = f"reading:{self._readings.id[self._row[row]]}"
        elif self._source[row] == _EVENT:
            record = f"event:{self._events.id[self._row[row]]}"
        findings.add(
            code,
            equipment_id=self._unit.id,
            record=record,
            day=self._unit.day_of(self._at[row]),
            value=float(self._value[row]),
            unit=self._unit.unit,
            **details,
        )


def _which_meter(at: Floats, value: Floats, fitted: Flags, source: Indices) -> Indices:
    """Number the meters that a unit has had, and give each value its own."""
    meter = np.zeros(len(at), dtype=np.intp)
    if not fitted.any():
        return meter
    read = np.flatnonzero(source == _READING)
    read = read[np.lexsort((fitted[read], at[read]))]
    for place in np.flatnonzero(fitted[read]):
        first, before = read[place], read[place - 1]
        if place and fitted[before] and value[first] > value[before]:
            continue  # every reading of the new meter was marked, not just its first
        later = at >= at[first]
        old = np.flatnonzero((at <= at[first] - DAY) & (meter == meter[first]))
        near = np.abs(at - at[first]) < DAY
        if len(old):
            # Dates often lack a time, so on the day of the change the value shows the meter.
            last = value[old[at[old].argmax()]]
            halfway = (last + value[first]) / 2
            if last > value[first]:
                later[near] = value[near] < halfway
        else:
            later[near] &= (at[near] > at[first]) | (value[near] == value[first])
        later[source == _ENTRY] = False
        meter += later
    return meter
