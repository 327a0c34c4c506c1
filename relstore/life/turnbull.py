"""Turnbull's estimate: the most likely hazard, of no set form, for failures in intervals.

The unknowns are the steps of the cumulative hazard. In them the log-likelihood is concave, and
late entry only changes how many units are known to have survived each step.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

from relstore.arrays import Flags, Floats, Indices
from relstore.life.data import LifeData

_TOLERANCE = 1e-8
_MOST_ROUNDS = 2000


class Steps(NamedTuple):
    """The cumulative hazard rises by `rise` in (start, end], or at `end` if the two are equal."""

    start: Floats
    end: Floats
    rise: Floats  # infinite where no unit is known to have survived
    survivors: Floats
    failures: Floats  # as many as would leave those survivors


@np.errstate(all="ignore")
def hazard_steps(data: LifeData) -> Steps:
    """With no failure in an interval, these are the steps of Kaplan-Meier."""
    used = (data.count > 0) & (data.failed | (data.entry < data.time))
    time, failed, count = data.time[used], data.failed[used], data.count[used]
    exact = failed & np.isnan(data.time_upper[used])
    upper = np.fmax(time, data.time_upper[used])
    ages, rank = np.unique(np.concatenate([data.entry[used], time, upper]), return_inverse=True)
    # Each age has the place 2 * rank + 1, and the instant before it the place below.
    entered, left, right = 2 * rank.reshape(3, -1) + 1
    left = left - exact
    entered = np.minimum(entered, left)

    # Cell i lies between the places i and i + 1. Hazard is only worth placing in one that
    # follows the end of a survival, and comes before an entry or the end of a failure's interval.
    size = 2 * len(ages)
    opens, closes = np.zeros((2, size), dtype=np.bool_)
    opens[left], closes[right[failed]], closes[entered[entered < left]] = True, True, True
    marks = np.flatnonzero(opens | closes)
    innermost = opens[marks[:-1]] & closes[marks[1:]]
    start, end = marks[:-1][innermost], marks[1:][innermost]
    suspects = _cover(left[failed], right[failed], count[failed], size)[start]
    start, end, suspects = start[suspects > 0], end[suspects > 0], suspects[suspects > 0]
    survivors = _cover(entered, left, count, size)[start]

    first, stop = np.searchsorted(start, left[failed]), np.searchsorted(start, right[failed])
    rise = _rises(first, stop, count[failed], survivors)
    failures = np.where(survivors > 0, survivors * np.expm1(rise), suspects)
    steps = Steps(ages[start // 2], ages[end // 2], rise, survivors, failures)
    return Steps(*(column[rise > 0] for column in steps))


def _cover(first: Indices, stop: Indices, weight: Floats, size: int) -> Floats:
    """For each of `size` cells, the weight of the ranges [first, stop) that hold it."""
    change = np.bincount(first, weight, size + 1) - np.bincount(stop, weight, size + 1)
    return np.cumsum(change[:size], dtype=np.float64)


def _rises(first: Indices, stop: Indices, count: Floats, survivors: Floats) -> Floats:
    """Each failure lies in one of the cells [first, stop)."""
    size = len(survivors)
    # A cell that nobody survives explains, at no cost, every failure that could lie in it.
    fatal = survivors == 0
    unexplained = _before(fatal)[stop] == _before(fatal)[first]
    first, stop, count = first[unexplained], stop[unexplained], count[unexplained]
    rise = np.where(fatal, np.inf, np.log1p(_cover(first, stop, count, size) / survivors))
    wide = stop - first > 1
    shared = _cover(first[wide], stop[wide], count[wide], size) > 0
    if shared.any():
        place, own = _before(shared), shared[first]
        ranges, row = np.unique(
            place[first[own]] * (size + 1) + place[stop[own]], return_inverse=True
        )
        first, stop = np.divmod(ranges, size + 1)
        weight = np.bincount(row, count[own]).astype(np.float64)
        rise[shared] = _Search(first, stop, weight, survivors[shared]).best()
    return rise


def _before(flags: Flags) -> Indices:
    return np.concatenate([[0], np.cumsum(flags)])


class _Search(NamedTuple):
    """EM steps, which always gain, between convex-minorant steps, which reach the zeros."""

    first: Indices
    stop: Indices
    weight: Floats
    survivors: Floats

    def best(self) -> Floats:
        suspects = self._sum(self.weight)
        rise = self._sum(self.weight / (self.stop - self.first)) / (self.survivors + suspects)
        for _ in range(_MOST_ROUNDS):
            rise = self._minorant_step(rise)
            pull = self._sum(self.weight / np.expm1(self._within(rise)))
            excess = pull / self.survivors - 1
            if np.where(rise > 0, np.abs(excess), excess).max() < _TOLERANCE:
                break
            rise = rise * (pull + suspects) / (self.survivors + suspects)
        return rise

    def _sum(self, values: Floats) -> Floats:
        return _cover(self.first, self.stop, values, len(self.survivors))

    def _within(self, rise: Floats) -> Floats:
        total = np.concatenate([[0], np.cumsum(rise)])
        return np.asarray(total[self.stop] - total[self.first])

    def _minorant_step(self, rise: Floats) -> Floats:
        odds = np.expm1(self._within(rise))
        slope = self._sum(self.weight / odds) - self.survivors
        bend, size = self.weight / odds * (1 + 1 / odds), len(rise) + 1
        curvature = (np.bincount(self.first, bend, size) + np.bincount(self.stop, bend, size))[1:]
        # The likelihood is linear in a level at which no failure's interval starts or ends.
        curvature = np.where(curvature > 0, curvature, self.survivors)
        target = np.cumsum(rise) - np.diff(slope, append=0) / curvature
        levels = isotonic_regression(target, weights=curvature).x
        move = np.diff(np.maximum(levels, 0), prepend=0) - rise
        for _ in range(12):
            # The gain is summed term by term, as it is far smaller than the likelihood.
            gains = np.log1p(-np.expm1(-self._within(move)) / odds)
            trial: Floats = rise + move
            if self.weight @ gains > self.survivors @ move and self._within(trial).all():
                return trial
            move /= 2
        return rise
