"""A life that is known by its cumulative hazard alone: the rest is found numerically."""

from functools import cached_property

import numpy as np
from scipy.integrate import simpson
from scipy.optimize import brentq

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.lives import Life
from relstore.life.distributions.base import Bounds

# Past this cumulative hazard, what is left of P(t) adds nothing to the MTTF.
_GONE = 30.0
_NEGLIGIBLE = 1e-9
_AGES_FOR_BOUNDS = 160
_AGES_FOR_AREA = 8001


class Numerical(Life):
    def quantile(self, p: float) -> float:
        return self._ages_at([float(-np.log1p(-p))])[0]

    def mttf(self) -> float:
        return self._mean

    @cached_property
    def _mean(self) -> float:
        if np.isinf(self._span[1]):
            return np.inf
        ages = np.geomspace(*self._span, _AGES_FOR_AREA)
        return _area(ages, self.cumulative_hazard(ages))

    def mttf_bounds(self) -> Bounds:
        """The areas under the two edges of the band."""
        first, last = self._span
        if np.isinf(last):
            return np.nan, np.inf
        # Even steps too, since P(t) may drop sharply late in life.
        ages = np.geomspace(first, last, _AGES_FOR_BOUNDS)
        ages = np.union1d(ages, np.linspace(first, last, _AGES_FOR_BOUNDS))
        ages = np.concatenate([ages, last * np.geomspace(1.01, 1e4, _AGES_FOR_BOUNDS // 3)])
        fine = np.geomspace(first, ages[-1], _AGES_FOR_AREA)
        least, most, own = (
            np.exp(np.interp(np.log(fine), np.log(ages), np.log(np.clip(edge, 1e-300, 1e3))))
            for edge in (*self.cumulative_hazard_bounds(ages), self.cumulative_hazard(ages))
        )
        # The three areas share their error of interpolation, which the exact MTTF shows.
        mend = self.mttf() / _area(fine, own)
        return mend * _area(fine, most), mend * _area(fine, least) if least[-1] > _GONE else np.inf

    @cached_property
    def _span(self) -> Bounds:
        first, typical, last = self._ages_at([_NEGLIGIBLE, 1.0, _GONE])
        return max(first, typical * _NEGLIGIBLE), last

    def _ages_at(self, totals: list[float]) -> list[float]:
        """The ages by which the cumulative hazard reaches each of `totals`."""
        return [self._age_at(total) for total in totals]

    def _log_ages(self) -> Bounds:
        """Where to search."""
        return -600.0, 600.0

    @cached_property
    def _tried(self) -> dict[float, float]:
        """The cumulative hazard by log age: searches share their ends and their first steps."""
        return {}

    def _age_at(self, total: float) -> float:
        def excess(log_age: float) -> float:
            if log_age not in self._tried:
                self._tried[log_age] = float(self.cumulative_hazard(np.exp([log_age]))[0])
            return min(self._tried[log_age], 2 * total) - total

        low, high = self._log_ages()
        if excess(low) >= 0 or excess(high) <= 0:
            return float(np.exp(low)) if excess(low) >= 0 else np.inf
        with np.errstate(over="ignore"):
            return float(np.exp(brentq(excess, low, high, maxiter=500)))


def _area(ages: Floats, cumulative_hazard: Floats) -> float:
    """The area under P(t), taken over log age so that every scale has its share of points."""
    reliability = np.exp(-cumulative_hazard)
    return float(ages[0] * reliability[0] + simpson(ages * reliability, x=np.log(ages)))
