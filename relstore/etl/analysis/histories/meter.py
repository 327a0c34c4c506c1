"""One unit's meter values, screened and joined into its usage since new."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.etl.analysis.histories.plausibility import MOST_IN_A_DAY, Pace, typical_rate
from relstore.etl.findings import Findings
from relstore.store.records import DAY, Events, Readings, Unit

_ENTRY, _READING, _EVENT = range(3)
_VALUES_FOR_OWN_RATE = 4
# The 0 at entry into service is assumed, so any recorded value outweighs it.
_WEIGHT_OF_ENTRY = 0.5
# For so long after its start, a meter may still show 0, or be the unit's first.
_EARLY_DAYS = 30


@dataclass(frozen=True)
class Usage:
    """What is known of a unit's usage, in its own unit."""

    at: Floats  # in order
    values: Floats
    of_events: Floats  # NaN for an event with no believed value of its own
    daily: float
    since_new: bool  # false if a meter was replaced before any of its values was recorded
    complete: bool = False  # known at every moment between its values, as from operations


class Meter:
    """The values of a unit's readings and events, in order of time."""

    def __init__(self, unit: Unit, readings: Readings, events: Events) -> None:
        self._unit, self._readings, self._events = unit, readings, events
        metered = np.flatnonzero(~np.isnan(events.meter))
        entry = [unit.start_of(unit.in_service)] if unit.in_service else []
        began = np.array([*entry, *readings.at[readings.new_meter]])
        # Forms and exports put 0 where nobody read the meter.
        elapsed = (events.at[metered, None] - began) / DAY
        early = ((elapsed > -1) & (elapsed <= _EARLY_DAYS)).any(axis=1)
        blank = (events.meter[metered] == 0) & ~early
        self._placeholders, metered = metered[blank], metered[~blank]
        first = events.at[metered].min(initial=np.inf)
        self._since_new = not (
            readings.new_meter[:1].any()
            and readings.at[0] <= first
            and not (~readings.new_meter & (readings.at < readings.at[0] + DAY)).any()
            and not (entry and readings.at[0] <= entry[0] + _EARLY_DAYS * DAY)
        )
        if entry and ((readings.at <= entry[0]).any() or first < entry[0] or not self._since_new):
            entry = []
        zeros = np.zeros(len(entry), dtype=np.intp)
        at = np.concatenate([entry, readings.at, events.at[metered]])
        value = np.concatenate([np.zeros(len(entry)), readings.value, events.meter[metered]])
        source = np.repeat([_ENTRY, _READING, _EVENT], [len(entry), len(readings), len(metered)])
        row = np.concatenate([zeros, np.arange(len(readings)), metered])
        fitted = np.zeros(len(at), dtype=np.bool_)
        fitted[source == _READING] = readings.new_meter
        meter = _which_meter(at, value, fitted, source, MOST_IN_A_DAY[unit.unit])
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
        self._note_placeholders(findings)
        if not self._since_new:
            findings.add("usage_before_meter", equipment_id=self._unit.id)
        for meter in np.flatnonzero(np.bincount(self._meter)):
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
        return Usage(self._at[known], usage[known], of_events, pace.rate, self._since_new)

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

    def _note_placeholders(self, findings: Findings) -> None:
        for row in self._placeholders:
            findings.add(
                "meter_implausible",
                equipment_id=self._unit.id,
                record=f"event:{self._events.id[row]}",
                day=self._unit.day_of(self._events.at[row]),
                value=0.0,
                unit=self._unit.unit,
            )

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


def _which_meter(
    at: Floats, value: Floats, fitted: Flags, source: Indices, most_in_a_day: float
) -> Indices:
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
        # Dates often lack a time, so around the change the value shows which meter it is from.
        near = np.abs(at - at[first]) < DAY
        rise = value - value[first]
        apart = np.abs(rise[(at < at[first] + DAY) & (meter == meter[first])]).max()
        close = (rise >= 0) & (rise <= min(most_in_a_day, apart / 2))
        close &= (at > at[first]) | (rise == 0) | (source == _EVENT)
        later = np.where(near, close, at > at[first])
        later[source == _ENTRY] = False
        meter += later
    return meter
