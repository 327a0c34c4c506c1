"""The distribution of a count of which the mean and the variance are known."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats
from scipy.special import betaln

from relstore.arrays import Floats

_TAIL = 1e-12
# Closer to Poisson than this, the other two laws lose their digits.
_NEARLY = 1e-6


@dataclass(frozen=True)
class Count:
    """Negative binomial, Poisson or binomial, as the variance is above, at or below the mean."""

    mean: float
    variance: float

    def pmf(self) -> Floats:
        """The chances of 0, 1, 2, … up to where the rest is negligible."""
        law, parameters = self._law()
        chances: Floats = law.pmf(np.arange(law.ppf(1 - _TAIL, *parameters) + 1), *parameters)
        return chances / float(chances.sum())

    def interval(self, confidence: float) -> tuple[int, int]:
        """Both ends are included, and neither tail holds more than its share."""
        law, parameters = self._law()
        lower, upper = law.ppf([(1 - confidence) / 2, (1 + confidence) / 2], *parameters)
        return int(lower), int(upper)

    def _law(self) -> tuple[Any, tuple[float, ...]]:
        mean, excess = self.mean, self.variance - self.mean
        if mean < _TAIL or abs(excess) <= _NEARLY * mean:
            return stats.poisson, (mean,)
        if excess > 0:
            return stats.nbinom, (mean**2 / excess, mean / self.variance)
        # One trial to spare, since no count is beyond reach.
        trials = np.ceil(mean**2 / -excess) + 1
        return stats.binom, (trials, mean / trials)


def log_chance(observed: int, mean: Floats, variance: Floats) -> Floats:
    """Of a count under a negative binomial that is no narrower than Poisson."""
    mean = np.maximum(mean, _TAIL)
    excess = np.maximum(variance / mean - 1, _NEARLY)
    size = mean / excess
    ways = -betaln(size, observed + 1) - np.log(size + observed)
    return np.asarray(ways + observed * np.log(excess) - (size + observed) * np.log1p(excess))
