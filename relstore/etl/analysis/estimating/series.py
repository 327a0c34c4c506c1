"""The life of equipment that fails when any one of its parts does."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.lives import Life
from relstore.etl.analysis.estimating.numerical import Numerical
from relstore.etl.analysis.estimating.skewed import joint_drop

# So many rounds leave a range of log age so short that a line across it is exact.
_ROUNDS, _SHARES = 5, np.linspace(0, 1, 129)


@dataclass(frozen=True)
class Series(Numerical):
    """`parts` have estimates; `unfailed` has only a bound, which widens the whole's."""

    parts: Sequence[Life]
    unfailed: Life | None
    confidence: float = 0.9  # of the parts' bounds

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return sum((part.cumulative_hazard(ages) for part in self.parts), np.zeros(len(ages)))

    @np.errstate(all="ignore")
    def _ages_at(self, totals: list[float]) -> list[float]:
        """Many ages cost no more than one here, so each round narrows all the ranges at once."""
        wanted, each = np.array(totals), np.arange(len(totals))
        low, high = (np.full(len(totals), end) for end in self._log_ages())
        for _ in range(_ROUNDS):
            tried = low[:, None] + (high - low)[:, None] * _SHARES
            hazard = self.cumulative_hazard(np.exp(tried).ravel()).reshape(tried.shape)
            cell = (hazard[:, 1:-1] < wanted[:, None]).sum(axis=1)
            low, high = tried[each, cell], tried[each, cell + 1]
        below, above = hazard[each, cell], hazard[each, cell + 1]
        share = np.nan_to_num((wanted - below) / (above - below)).clip(0, 1)
        # A range that was pushed against the upper end never reached its total.
        never = (high >= self._log_ages()[1]) & (above <= wanted)
        ages: list[float] = np.where(never, np.inf, np.exp(low + share * (high - low))).tolist()
        return ages

    @np.errstate(all="ignore")
    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        """Upwards, the parts' distances to their bounds add in squares (Zou and Donner's MOVER)."""
        own = np.array([part.cumulative_hazard(ages) for part in self.parts])
        lower, upper = np.stack([part.cumulative_hazard_bounds(ages) for part in self.parts], 1)
        above = np.hypot.reduce(np.abs(upper - own), axis=0)
        if self.unfailed:
            above = np.hypot(above, self.unfailed.cumulative_hazard_bounds(ages)[1])
        total, below = own.sum(axis=0), joint_drop(own - lower, lower / own, self.confidence)
        # The sum of the lower bounds is the floor where a huge estimate swamps the difference.
        return np.fmax(total - below, lower.sum(axis=0)), total + above

    def hazard(self, ages: Floats) -> Floats:
        total: Floats = np.sum([part.hazard(ages) for part in self.parts], axis=0)
        return total
