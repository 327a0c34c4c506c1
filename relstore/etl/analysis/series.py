"""The life of equipment that fails when any one of its parts does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.integrate import simpson
from scipy.optimize import brentq

from relstore.etl.analysis.lives import Bounds, Life
from relstore.store.records import Floats

# Past this cumulative hazard, what is left of P(t) adds nothing to the MTTF.
_GONE = 30.0
_NEGLIGIBLE = 1e-9
_AGES_FOR_BOUNDS = 160
_AGES_FOR_AREA = 8001


@dataclass(frozen=True)
class Series(Life):
    """`parts` have estimates; `unfailed` has only a bound, which widens the whole's."""

    parts: Sequence[Life]
    unfailed: Life | None

    def cumulative_hazard(self, ages: Floats) -> Floats:
        total: Floats = np.sum([part.cumulative_hazard(ages) for part in self.parts], axis=0)
        return total

    @np.errstate(over="ignore", invalid="ignore")
    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        """The parts' distances to their own bounds add in squares (Zou and Donner's MOVER)."""
        below, above, least = np.zeros((3, len(ages)))
        for part in self.parts:
            estimate = part.cumulative_hazard(ages)
            lower, upper = part.cumulative_hazard_bounds(ages)
            below, above = np.hypot(below, estimate - lower), np.hypot(above, upper - estimate)
            least += lower
        if self.unfailed:
            above = np.hypot(above, self.unfailed.cumulative_hazard_bounds(ages)[1])
        total = self.cumulative_hazard(ages)
        # The sum of the lower bounds is the floor where a huge estimate swamps the difference.
        return np.fmax(total - below, least), total + above

    def hazard(self, ages: Floats) -> Floats:
        total: Floats = np.sum([part.hazard(ages) for part in self.parts], axis=0)
        return total

    def quantile(self, p: float) -> float:
        return self._age_at(float(-np.log1p(-p)))

    def mttf(self) -> float:
        ages = np.geomspace(*self._span, _AGES_FOR_AREA)
        return _area(ages, self.cumulative_hazard(ages))

    def mttf_bounds(self) -> Bounds:
        """The areas under the two edges of the band."""
        first, last = self._span
        ages = np.geomspace(first, last, _AGES_FOR_BOUNDS)
        ages = np.concatenate([ages, last * np.geomspace(1.2, 1e4, _AGES_FOR_BOUNDS // 4)])
        fine = np.geomspace(first, ages[-1], _AGES_FOR_AREA)
        least, most = (
            np.exp(np.interp(np.log(fine), np.log(ages), np.log(np.clip(edge, 1e-300, 1e3))))
            for edge in self.cumulative_hazard_bounds(ages)
        )
        mttf = self.mttf()
        upper = max(_area(fine, least), mttf) if least[-1] > _GONE else np.inf
        return min(_area(fine, most), mttf), upper

    @cached_property
    def _span(self) -> Bounds:
        return max(self._age_at(_NEGLIGIBLE), self._age_at(1) * _NEGLIGIBLE), self._age_at(_GONE)

    def _age_at(self, total: float) -> float:
        def excess(log_age: float) -> float:
            return min(float(self.cumulative_hazard(np.exp([log_age]))[0]), 2 * total) - total

        low, high = -600.0, 600.0
        if excess(low) >= 0 or excess(high) <= 0:
            return float(np.exp(low if excess(low) >= 0 else high))
        with np.errstate(over="ignore"):
            return float(np.exp(brentq(excess, low, high, maxiter=500)))


def _area(ages: Floats, cumulative_hazard: Floats) -> float:
    """The area under P(t), taken over log age so that every scale has its share of points."""
    reliability = np.exp(-cumulative_hazard)
    return float(ages[0] * reliability[0] + simpson(ages * reliability, x=np.log(ages)))
