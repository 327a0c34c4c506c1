"""P(t) read straight from the data, with no distribution assumed."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from relstore.arrays import Floats
from relstore.life.arrays import as_ages, check_confidence
from relstore.life.data import LifeData
from relstore.life.distributions.base import Model
from relstore.life.turnbull import Steps, hazard_steps

# Fewer failures than this, among the first few units to enter, are a matter of chance.
_STRAY_FAILURES = 5


@dataclass(frozen=True, eq=False)
class Survival:
    """A falling staircase. With late entry, it holds for units that reach the first entry."""

    estimator: Literal["kaplan_meier", "turnbull"]
    steps: Steps
    last_age: float

    @np.errstate(all="ignore")
    def reliability(self, ages: ArrayLike) -> Floats:
        """NaN past the last observation, unless it has reached 0.

        The data do not say where in an interval its failures lie: there it falls in a line.
        """
        at, steps = as_ages(ages), self.steps
        levels = np.exp(-np.cumsum(np.concatenate([[0], steps.rise, [0]])))
        passed = np.searchsorted(steps.end, at, side="right")
        start, end = np.append(steps.start, np.inf)[passed], np.append(steps.end, np.inf)[passed]
        part = np.where(at > start, (at - start) / (end - start), 0)
        value = levels[passed] + part * (levels[passed + 1] - levels[passed])
        return np.where((at > self.last_age) & (value > 0), np.nan, value)

    @np.errstate(all="ignore")
    def bounds(self, ages: ArrayLike, confidence: float = 0.9) -> tuple[Floats, Floats]:
        """Greenwood's, on the scale log(-log P). NaN where P is 0 or 1, and for Turnbull's."""
        check_confidence(confidence)
        value, steps = self.reliability(ages), self.steps
        terms = steps.failures / steps.survivors / (steps.survivors + steps.failures)
        passed = np.searchsorted(steps.end, as_ages(ages), side="right")
        error = np.sqrt(np.cumsum(np.append(0, terms))[passed]) / -np.log(value)
        known = (value > 0) & (value < 1) & (self.estimator == "kaplan_meier")
        factor = np.exp(ndtri((1 + confidence) / 2) * error)
        lower, upper = np.where(known, [value**factor, value ** (1 / factor)], np.nan)
        return lower, upper

    @property
    def stray_steps(self) -> int:
        """How many of the first steps rest on a few failures among very few early entrants."""
        survivors = self.steps.survivors
        if not len(survivors):
            return 0
        thin = int(np.argmax(survivors >= np.cbrt(survivors.max())))
        return thin if round(self.steps.failures[:thin].sum()) < _STRAY_FAILURES else 0


def has_intervals(data: LifeData) -> bool:
    return bool((~np.isnan(data.time_upper) & (data.count > 0)).any())


def turnbull(data: LifeData) -> Survival:
    """With no failure in an interval, it is Kaplan-Meier.

    A unit is at risk after its entry, up to and including its time.
    """
    last = np.fmax(data.time, data.time_upper)[data.count > 0].max(initial=0.0)
    name: Literal["kaplan_meier", "turnbull"] = (
        "turnbull" if has_intervals(data) else "kaplan_meier"
    )
    return Survival(name, hazard_steps(data), float(last))


@np.errstate(under="ignore")
def plot_positions(
    data: LifeData, most: int = 60, model: Model | None = None
) -> tuple[Floats, Floats]:
    """Up to `most` ages, and the fractions failed by them, strictly between 0 and 1.

    An exact age is plotted half way up its step, and an interval at its end and full height.
    Where units enter late, `model` supplies the fraction that failed before they were watched,
    so that the points can be set beside its line.
    """
    curve = turnbull(data)
    # One failure of the only unit yet entered would otherwise put every later point at 100 %.
    steps = Steps(*(column[curve.stray_steps :] for column in curve.steps))
    rise = steps.rise.copy()
    # Where all at risk fail and others enter later, take Nelson and Aalen's step.
    rise[:-1][np.isinf(rise[:-1])] = 1
    unseen = 0.0
    if model is not None and len(rise) and (age := _watched_from(data, steps)):
        unseen = float(model.cumulative_hazard(age))
    levels = -np.expm1(-np.cumsum(np.append(unseen, rise)))
    before, after = levels[:-1], levels[1:]
    fraction = np.where(steps.start == steps.end, (before + after) / 2, after)
    inside = (fraction > 0) & (fraction < 1)
    ages, fraction = steps.end[inside], fraction[inside]
    if len(ages) <= most:
        return ages, fraction
    # Evenly up Weibull paper, so that the early failures stay in view.
    height = np.log(-np.log1p(-fraction))
    wanted = np.searchsorted(height, np.linspace(height[0], height[-1], most))
    kept = np.unique(np.minimum(wanted, len(ages) - 1))
    return ages[kept], fraction[kept]


def _watched_from(data: LifeData, steps: Steps) -> float:
    """The age by which more than a very few units had entered, or the first step if sooner."""
    order = np.argsort(data.entry)
    enough = max(1.0, min(np.cbrt(steps.survivors.max()), steps.survivors[0]))
    return float(data.entry[order][np.searchsorted(np.cumsum(data.count[order]), enough)])
