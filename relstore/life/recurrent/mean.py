"""Nelson's mean cumulative function, with the robust variance of Lawless and Nadeau."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from relstore.arrays import Flags, Floats, Indices
from relstore.life.arrays import as_ages, check_confidence
from relstore.life.recurrent.data import Recurrences, running, sums

# With fewer units than this, the scatter between them may be small by luck.
_UNITS_FOR_ERROR, _UNITS_FOR_BOUNDS = 3, 10
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """Events per unit by each age; NaN outside the ages observed.

    `poisson` marks the errors that assume random events, for want of units to compare.
    Before the first event there is an upper bound, but no error.
    """

    value: Floats
    error: Floats
    lower: Floats
    upper: Floats
    at_risk: Indices
    poisson: Flags


class _Steps:
    """The distinct ages of events. Unit i is at risk at the steps `first[i]` to `last[i]` - 1."""

    def __init__(self, data: Recurrences) -> None:
        self.age, self.of_event = np.unique(data.age, return_inverse=True)
        self.size = len(self.age)
        # A window is (start, end], but takes in its start at age 0 and where that has events.
        opening = np.append(data.age[data.age == data.start[data.owner]], 0.0)
        self.entry = np.where(
            np.isin(data.start, opening), np.nextafter(data.start, -np.inf), data.start
        )
        self.first = np.searchsorted(self.age, self.entry, "right")
        self.last = np.searchsorted(self.age, data.end, "right")
        self.at_risk = _at_risk(self.entry, data.end, self.age).astype(np.float64)
        self.events = sums(self.of_event, data.count, self.size)
        self.squares = sums(self.of_event, data.count**2, self.size)


def mean_cumulative(data: Recurrences, ages: ArrayLike, confidence: float = 0.9) -> MeanCumulative:
    check_confidence(confidence)
    wanted = np.atleast_1d(as_ages(ages))
    steps = _Steps(data)
    passed = np.searchsorted(steps.age, wanted, "right")
    observed = (wanted >= data.youngest_age) & (wanted <= data.oldest_age) & (data.units > 0)

    value = np.where(observed, running(steps.events / steps.at_risk)[passed], np.nan)
    jumps = steps.squares / steps.at_risk**2
    poisson = np.where(value > 0, running(jumps)[passed], np.nan)
    # The number at risk, averaged with the weight that each step has in the variance.
    units = np.divide(poisson, running(jumps / steps.at_risk)[passed]) * (1 + _ROUNDING)
    robust = np.maximum(_robust_variance(data, steps)[passed], 0)
    # A unit that is alone at risk has no peer to differ from.
    alone = running(jumps * (steps.at_risk == 1))[passed]
    unsure = (units < _UNITS_FOR_ERROR) | (robust < _ROUNDING * poisson)
    variance = np.maximum(robust + alone, poisson * unsure)

    tail = (1 - confidence) / 2
    freedom = np.fmax(units, _UNITS_FOR_ERROR) - 1
    margin = np.maximum(
        -stdtrit(freedom, tail) * np.sqrt(robust * (1 + 1 / freedom)),
        -ndtri(tail) * np.sqrt(np.maximum(variance, poisson * (units < _UNITS_FOR_BOUNDS))),
    )
    with np.errstate(over="ignore"):
        factor = np.exp(margin / value)
    none_yet = -np.log(tail) / _mean_at_risk(data, wanted)
    return MeanCumulative(
        value=value,
        error=np.sqrt(variance),
        lower=np.where(value == 0, 0.0, value / factor),
        upper=np.where(value == 0, none_yet, value * factor),
        at_risk=_at_risk(steps.entry, data.end, wanted),
        poisson=variance > robust,
    )


def mean_counts(data: Recurrences, ages: Floats) -> Floats:
    """The value of `mean_cumulative` alone, at ages that were observed."""
    steps = _Steps(data)
    return running(steps.events / steps.at_risk)[np.searchsorted(steps.age, ages, "right")]


def _at_risk(entry: Floats, end: Floats, ages: Floats) -> Indices:
    return np.searchsorted(np.sort(entry), ages) - np.searchsorted(np.sort(end), ages)


def _mean_at_risk(data: Recurrences, ages: Floats) -> Floats:
    """The mean number of units watched up to each age; infinite where no time has passed."""
    ages = np.clip(ages, data.youngest_age, data.oldest_age)

    def time_since(marks: Floats) -> Floats:
        marks = np.sort(marks)
        passed = np.searchsorted(marks, ages)
        return np.asarray(passed * ages - running(marks)[passed])

    span, exposure = ages - data.youngest_age, time_since(data.start) - time_since(data.end)
    some = (span > 0) & (exposure > 0)
    return np.asarray(np.divide(exposure, span, out=np.full(ages.shape, np.inf), where=some))


def _robust_variance(data: Recurrences, steps: _Steps) -> Floats:
    """The sum of the units' squared residuals, before any step and after each.

    It is built from its growth at each step, which needs no table of units by ages.
    """
    step, at_risk = steps.of_event, steps.at_risk
    expected = running(steps.events / at_risk**2)
    own = data.count / at_risk[step]
    earlier = running(own)
    earlier = earlier[:-1] - earlier[np.searchsorted(data.owner, np.arange(data.units))[data.owner]]
    before = earlier - (expected[step] - expected[steps.first[data.owner]])
    final = data.by_unit(own) - (expected[steps.last] - expected[steps.first])
    # Residuals sum to zero, so those still at risk sum to minus those that have left.
    left = np.cumsum(sums(steps.last, final, steps.size + 1))[:-1]
    cross = (sums(step, data.count * before, steps.size) + steps.events / at_risk * left) / at_risk
    square = (steps.squares - steps.events**2 / at_risk) / at_risk**2
    return running(np.where(at_risk > 1, 2 * cross + square, 0.0))
