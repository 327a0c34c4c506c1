"""Lives that differ from an estimate by its own uncertainty, to be put into a system model."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.interpolate import PchipInterpolator

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.lives import Life, Steady
from relstore.etl.analysis.estimating.numerical import Numerical

_AGES = 300
_LOG_HAZARDS = (-200.0, 200.0)
# So that an edge that is open, and thus flat, still makes a distribution.
_LEAST_SLOPE = 1e-3


def edge(life: Life, side: int) -> Life | None:
    """The life at its least (0) or its most (1) hazard; None if that is no hazard at all."""
    if isinstance(life, Steady):
        mean = (life.upper, life.lower)[side]
        return Steady(mean, np.nan, np.nan) if np.isfinite(mean) else None
    ages = _ages(life)
    return Tabulated.through(ages, life.cumulative_hazard_bounds(ages)[side])


def hastened(life: Life, factor: float) -> Life:
    if isinstance(life, Steady):
        return Steady(life.mean / factor, np.nan, np.nan)
    ages = _ages(life)
    return Tabulated.through(ages, factor * life.cumulative_hazard(ages))


def _ages(life: Life) -> Floats:
    median = life.quantile(0.5)
    first, last = max(life.quantile(1e-9), median * 1e-12), life.quantile(1 - 1e-12)
    return np.geomspace(first, min(3 * last, median * 1e12), _AGES)


@dataclass(frozen=True, eq=False)
class Tabulated(Numerical):
    """Log cumulative hazard against log age, carried on straight past its ends."""

    curve: PchipInterpolator

    @classmethod
    @np.errstate(divide="ignore")
    def through(cls, ages: Floats, cumulative_hazard: Floats) -> Self:
        x, y = np.log(ages), np.clip(np.log(cumulative_hazard), *_LOG_HAZARDS)
        y = np.maximum.accumulate(y - _LEAST_SLOPE * x) + _LEAST_SLOPE * x
        return cls(PchipInterpolator(x, y))

    @np.errstate(divide="ignore")
    def _logs(self, ages: Floats) -> tuple[Floats, Floats]:
        """Log cumulative hazard, and its slope."""
        x = np.log(ages)
        inside = np.clip(x, self.curve.x[0], self.curve.x[-1])
        slope = np.maximum(self.curve(inside, 1), _LEAST_SLOPE)
        return self.curve(inside) + slope * (x - inside), slope

    @np.errstate(over="ignore")
    def cumulative_hazard(self, ages: Floats) -> Floats:
        return np.exp(self._logs(ages)[0])

    @np.errstate(over="ignore")
    def hazard(self, ages: Floats) -> Floats:
        ages = np.maximum(ages, 1e-300)
        level, slope = self._logs(ages)
        return slope * np.exp(level - np.log(ages))
