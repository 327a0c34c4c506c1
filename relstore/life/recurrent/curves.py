"""Linear and exponential count curves, fitted to the mean cumulative function."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from relstore.arrays import Floats
from relstore.life.arrays import as_ages
from relstore.life.recurrent.data import Recurrences
from relstore.life.recurrent.mean import mean_counts

_FEWEST_AGES = 5
# The middles of so many steps seldom meet a round age, where rounding would decide the count.
_STEPS = 1024
# The exponent gained over the ages observed. At the last, the curve is a wall at the horizon.
_GROWTHS = np.concatenate([[0.0], np.geomspace(0.05, 200, 40)])
_LARGEST_EXPONENT = 650

Form = Literal["linear", "exponential"]


@dataclass(frozen=True)
class CountCurve:
    """Events per unit by the age x, as a·x + b or a·e^(b·x)."""

    form: Form
    a: float
    b: float
    horizon: float
    r_squared: float

    def count(self, x: ArrayLike) -> Floats:
        ages = as_ages(x)
        with np.errstate(over="ignore"):
            if self.form == "linear":
                return self.a * ages + self.b
            return self.a * np.exp(self.b * ages)

    def share(self, x: ArrayLike) -> Floats:
        """The share of the horizon's events that have happened by x.

        It is no probability of a first failure: it reaches 1 at the horizon, whatever the data.
        """
        count = self.count(np.minimum(as_ages(x), self.horizon))
        return np.clip(count / self.count(self.horizon), 0.0, 1.0)


def count_curves(data: Recurrences) -> tuple[CountCurve, ...]:
    """Least-squares fits at even steps of age, so that a crowded stretch counts for no more."""
    if len(np.unique(data.age)) < _FEWEST_AGES:
        return ()
    first, horizon = data.youngest_age, data.oldest_age
    span = horizon - first
    ages = first + span * (np.arange(_STEPS) + 0.5) / _STEPS
    counts = mean_counts(data, ages)
    if counts[0] == counts[-1]:
        return ()
    x, variance = (ages - horizon) / span, counts.var()

    def r_squared(fitted: Floats) -> float:
        return float(1 - ((counts - fitted) ** 2).sum() / _STEPS / variance)

    slope, top = map(float, np.polyfit(x, counts, 1))
    a, b = slope / span, top - slope * horizon / span
    line = CountCurve("linear", a, b, horizon, r_squared(slope * x + top))

    def exponential(growth: float) -> Floats:
        shape = np.exp(growth * x)
        return np.asarray(shape * (shape @ counts) / (shape @ shape))

    def misfit(growth: float) -> float:
        return -r_squared(exponential(growth))

    shapes = np.exp(np.outer(_GROWTHS, x))
    best = int(np.argmax((shapes @ counts) ** 2 / (shapes**2).sum(axis=1)))
    if best == len(_GROWTHS) - 1:
        return (line,)
    around = (_GROWTHS[max(best - 1, 0)], _GROWTHS[best + 1])
    growth = float(minimize_scalar(misfit, bounds=around, options={"xatol": 1e-10}).x)
    b, fitted = growth / span, exponential(growth)
    if b * horizon > _LARGEST_EXPONENT:
        return (line,)
    a = float(fitted[-1]) * math.exp(-b * ages[-1])
    return line, CountCurve("exponential", a, b, horizon, r_squared(fitted))
