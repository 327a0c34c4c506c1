"""Where each unit stands at the end of a day: whether in service, its usage, and its pace."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.etl.analysis.histories import spells
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.placing import FEWEST_DAYS_FOR_A_RATE, STALE_DAYS
from relstore.etl.analysis.histories.tree import Subject
from relstore.store.records import DAY, Unit
from relstore.store.vocabulary import CALENDAR_UNIT

# A whole year, so that the season does not matter.
PACE_DAYS = 365
# Days between units on one axis, on which all of them are searched at once.
_APART = 1e6


@dataclass(frozen=True)
class Trail:
    """The believed meter values in the type's unit, in order of unit and then of time."""

    owner: Indices
    at: Floats
    value: Floats  # the highest so far
    complete: Flags  # for each unit: its usage is known between its values too

    def last(self, start: Floats, until: Floats) -> tuple[Floats, Floats, Floats]:
        """Each unit's last value before `until`, its time, and the pace that led up to it.

        Usage before `start` is mostly interpolated, so it counts only for want of any after.
        """
        units = np.arange(len(until))
        value, at, pace = np.full((3, len(until)), np.nan)
        axis = self.owner * _APART + self.at / DAY
        first = np.searchsorted(self.owner, units)
        last = np.searchsorted(axis, units * _APART + until / DAY) - 1
        some = last >= first
        if some.any():
            first, last = first[some], last[some]
            until_here = units[some] * _APART + until[some] / DAY
            following = np.minimum(last + 1, len(axis) - 1)
            known = self.complete[some] & (self.owner[following] == units[some])
            known &= following > last
            end = np.where(known, until_here, axis[last])
            at[some] = np.where(known, until[some], self.at[last])
            value[some] = np.where(known, np.interp(end, axis, self.value), self.value[last])
            since = np.maximum(end - PACE_DAYS, axis[first])
            watched = (units * _APART + start / DAY)[some]
            enough = end - watched >= FEWEST_DAYS_FOR_A_RATE
            since = np.where(enough, np.maximum(since, watched), since)
            span = end - since
            rise = value[some] - np.interp(since, axis, self.value)
            pace[some] = rise / np.where(span >= FEWEST_DAYS_FOR_A_RATE, span, np.nan)
        return value, at, pace


@dataclass(frozen=True)
class Present:
    """One value for each unit, in the type's unit of usage; NaN where it is not known."""

    active: Flags  # in service, and neither retired nor silent
    usage: Floats
    daily: Floats  # over its last year of values; with too few, the mean of the others
    trail: Trail | None  # None for a type that is counted in days

    @classmethod
    def of(cls, history: History, active: Flags, trail: Trail | None) -> Self:
        if trail is None:
            usage = history.last_usage + (history.until - history.end) / DAY
            return cls(active, usage, np.ones(len(active)), None)
        value, at, pace = trail.last(history.start, history.until)
        others = pace[active & ~np.isnan(pace)]
        daily = np.where(np.isnan(pace), others.mean() if len(others) else np.nan, pace)
        usage = value + np.nan_to_num(daily) * (history.until - at) / DAY
        return cls(active, np.fmax(usage, history.last_usage), daily, trail)


def present(history: History, as_of: date) -> Present:
    cut_short = history.end < history.until
    facts = zip(history.units, history.start, cut_short, strict=True)
    active = np.array([_in_service(unit, as_of, start, bool(cut)) for unit, start, cut in facts])
    trail = None if history.unit == CALENDAR_UNIT else _trail(history)
    return Present.of(history, active, trail)


def part_ages(history: History, subject: Subject, now: Present) -> Floats:
    """The usage since each unit's part was new; NaN where that is not known."""
    rows = np.sort(np.concatenate([subject.rows, subject.rows_above]))
    rows = rows[history.events.replaced[rows] & (subject.node is not None)]
    born, known = spells.at_start(history, subject, rows)
    # Events are in order of unit and then of time.
    latest = rows[np.diff(history.owner[rows], append=-1) != 0]
    born = np.where(known, born, np.nan)
    born[history.owner[latest]] = history.usage[latest]
    return np.maximum(now.usage - born, 0.0)


def _in_service(unit: Unit, as_of: date, start: float, cut_short: bool) -> bool:
    if unit.retired and unit.retired <= as_of:
        return False
    if np.isnan(start) and not (unit.in_service and unit.in_service <= as_of):
        return False
    if unit.records_to:
        # An export that ends a little before the as-of day does not retire its units.
        return unit.records_to >= as_of - timedelta(days=STALE_DAYS)
    return not cut_short


def _trail(history: History) -> Trail:
    usages = list(zip(history.metered, history.factor, strict=True))
    return Trail(
        owner=np.repeat(np.arange(len(usages)), [len(usage.at) for usage, _ in usages]),
        at=np.concatenate([usage.at for usage, _ in usages]),
        value=np.concatenate([np.maximum.accumulate(each.values) * k for each, k in usages]),
        complete=np.array([usage.complete for usage, _ in usages]),
    )
