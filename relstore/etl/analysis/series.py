"""The life of equipment that fails when any one of its parts does."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstore.etl.analysis.lives import Life
from relstore.etl.analysis.numerical import Numerical
from relstore.store.records import Floats


@dataclass(frozen=True)
class Series(Numerical):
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
