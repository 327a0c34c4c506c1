"""The one test of meter values, for readings and events alike. Times are in days."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from relstore.arrays import Flags, Floats, Indices

# A slipped digit is a factor of ten; a busy spell is well under half of that.
BUSIEST = 5.0
BUSY_SPELL_DAYS = 90.0
BUSIEST_FOR_LONG = 3.0
LEAST_SLACK_DAYS = 30.0
MOST_SLACK_DAYS = 500.0
MOST_IN_A_DAY = {"km": 3000.0, "mi": 2000.0, "h": 24.0, "cycles": 1e12}
HARD_DAYS_WORK = {"km": 500.0, "mi": 300.0, "h": 24.0, "cycles": 0.0}
# So a new level is believed only once three values agree on it.
_COST_OF_A_SHIFT = 2.5
_VALUES_FOR_A_RATE = 12

_Link = Callable[[Floats, Floats, Floats], Flags]


def typical_rate(days: Floats, values: Floats, meter: Indices) -> float:
    """The median slope between values of one meter, which a few wrong ones cannot move."""
    if len(days) > _VALUES_FOR_A_RATE:
        picked = _spaced(len(days))
        days, values, meter = days[picked], values[picked], meter[picked]
    time, rise = days[:, None] - days, values[:, None] - values
    usable = (time >= 1) & (rise > 0) & (meter[:, None] == meter)
    return lower_median(rise[usable] / time[usable])


@lru_cache(maxsize=1024)
def _spaced(count: int) -> Indices:
    return np.linspace(0, count - 1, _VALUES_FOR_A_RATE).astype(np.intp)


def lower_median(values: Floats) -> float:
    return float(np.sort(values)[(len(values) - 1) // 2]) if len(values) else np.nan


@dataclass(frozen=True)
class Pace:
    """A unit's usual usage in a day."""

    rate: float
    unit: str

    def follows(self, days: Floats, earlier: Floats, later: Floats) -> Flags:
        """Whether `later` can come `days` after `earlier`, allowing for a misdated record."""
        slack = np.maximum(np.maximum(earlier, later) / 3, LEAST_SLACK_DAYS * self.rate)
        slack = np.minimum(slack, MOST_SLACK_DAYS * self.rate)
        rise, spell = later - earlier, np.minimum(days, BUSY_SPELL_DAYS)
        busy = self.rate * (BUSIEST * spell + BUSIEST_FOR_LONG * (days - spell))
        credible = rise <= np.minimum(busy, MOST_IN_A_DAY[self.unit] * days) + slack
        # A standby machine's past says nothing of what it does once it is called on.
        like_a_slip = (later >= 5 * earlier) & (later <= 20 * earlier)
        credible |= (rise <= HARD_DAYS_WORK[self.unit] * days) & (earlier > 0) & ~like_a_slip
        return credible & (rise >= -slack)

    def believed(self, days: Floats, values: Floats, weights: Floats) -> list[Indices]:
        """The most values that follow one another, split wherever the level shifts for good."""
        rows = np.arange(len(days))
        if np.isnan(self.rate):
            return [rows]
        while len(rows):
            chain = self._chain(days[rows], values[rows], weights[rows], self.follows, shifts=True)
            runs = [rows[run] for run in chain]
            stray = self._stray(days, values, runs)
            if stray is None:
                return self._joined(days, values, runs)
            rows = np.setdiff1d(rows, stray)
        return []

    def rising(self, days: Floats, values: Floats) -> Indices:
        """The most values that never go down."""
        (run,) = self._chain(days, values, np.ones(len(days)), lambda _, a, b: b >= a, shifts=False)
        return run

    def _joined(self, days: Floats, values: Floats, runs: list[Indices]) -> list[Indices]:
        """A lasting step up that hard work could have made is usage, not another meter."""
        joined = runs[:1]
        for run in runs[1:]:
            last = joined[-1][-1]
            most = HARD_DAYS_WORK[self.unit] * (days[run[0]] - days[last])
            if 0 < values[run[0]] - values[last] <= most:
                joined[-1] = np.concatenate([joined[-1], run])
            else:
                joined.append(run)
        return joined

    def _stray(self, days: Floats, values: Floats, runs: list[Indices]) -> Indices | None:
        """A run that is a mistake repeated, such as a misplaced point, and not another meter."""
        for before, run, after in zip(runs, runs[1:], runs[2:], strict=False):
            last, first = before[-1:], after[:1]
            if self.follows(days[first] - days[last], values[last], values[first])[0]:
                return run
        if len(runs) < 2:
            return None
        rates = [typical_rate(days[run], values[run], np.zeros_like(run)) for run in runs]
        longest = int(np.argmax([len(run) for run in runs]))
        usual = self.rate if np.isnan(rates[longest]) else rates[longest]
        for number, rate in enumerate(rates):
            if number != longest and not usual / BUSIEST <= rate <= usual * BUSIEST:
                return runs[number]
        return None

    def _chain(
        self, days: Floats, values: Floats, weights: Floats, link: _Link, *, shifts: bool
    ) -> list[Indices]:
        count = len(days)
        if link(days[1:] - days[:-1], values[:-1], values[1:]).all():
            return [np.arange(count)]
        rate = self.rate if self.rate > 0 else 1.0
        score = weights.copy()
        previous = np.full(count, -1)
        shifted = np.zeros(count, dtype=np.bool_)
        for i in range(1, count):
            gap = days[i] - days[:i]
            # Among chains of one length, the one nearest the usual rate wins.
            misfit = np.abs(values[i] - values[:i] - rate * gap) / (rate * (gap + 1))
            linked = link(gap, values[:i], values[i : i + 1])
            cost = 0.1 / count * misfit / (1 + misfit)
            offers = score[:i] - np.where(linked, cost, _COST_OF_A_SHIFT if shifts else np.inf)
            best = int(offers.argmax())
            if offers[best] > 0:
                score[i] += offers[best]
                previous[i], shifted[i] = best, not linked[best]
        chain = [int(score.argmax())]
        while previous[chain[-1]] >= 0:
            chain.append(int(previous[chain[-1]]))
        rows = np.array(chain[::-1])
        return np.split(rows, np.flatnonzero(shifted[rows]))
