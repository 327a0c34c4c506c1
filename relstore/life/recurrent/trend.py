"""Whether events come faster or slower as units age.

Each test takes a unit's number of events as given, and asks where in its window they lie.
So a difference between units is never read as a trend.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import chdtr, chdtrc, ndtr

from relstore.arrays import Floats
from relstore.life.arrays import check_confidence
from relstore.life.recurrent.data import Recurrences, sums

_FEWEST_OCCASIONS = 5
_UNITS_TO_COMPARE = 5

Verdict = Literal["worsening", "improving", "none"]


@dataclass(frozen=True)
class Trend:
    """The verdict rests on `statistic`: Laplace's, with a variance that allows for bursts.

    `laplace` and `handbook` (MIL-HDBK-189, chi-square) are the plain tests, which assume a
    Poisson process. P-values are two-sided. A figure that no event informs is NaN.
    """

    verdict: Verdict
    laplace: float
    statistic: float
    p_value: float
    too_few: bool
    laplace_p_value: float
    handbook: float
    handbook_freedom: int
    handbook_p_value: float


def trend_test(data: Recurrences, confidence: float = 0.9) -> Trend:
    check_confidence(confidence)
    start, end = data.start[data.owner], data.end[data.owner]
    # Lengths are relative to the oldest age, so that their squares fit a float in any unit.
    length = (data.end - data.start) / (data.oldest_age or 1)
    place = np.divide(data.age - start, end - start, out=np.zeros(len(end)), where=end > start)
    # The event that ends a failure-truncated window could lie nowhere else.
    free = (data.count - (data.failure_truncated[data.owner] & (data.age == end))) * (end > start)

    span = length[data.owner]
    laplace = _standardised(np.sum(free * span * (place - 0.5)), np.sum(free * span**2) / 12)
    freedom = 2 * int(free[place > 0].sum())
    handbook = 2 * float(free[place > 0] @ np.log(1 / place[place > 0])) if freedom else math.nan

    # An event on the edge of a window has often set that edge. Leaving out both edges also
    # keeps ages that were rounded down, or up, to whole days centred in their window.
    inside = (place > 0) & (place < 1)
    inner = Recurrences(
        0, np.ones(data.units), *(x[inside] for x in (data.owner, place, data.count))
    )
    statistic = _allowing_for_bursts(inner, length)
    p_value = _two_sided(statistic)
    too_few = len(inner.age) < _FEWEST_OCCASIONS
    verdict: Verdict = "none"
    if not too_few and p_value < 1 - confidence:
        verdict = "worsening" if statistic > 0 else "improving"
    return Trend(
        verdict=verdict,
        laplace=laplace,
        statistic=statistic,
        p_value=p_value,
        too_few=too_few,
        laplace_p_value=_two_sided(laplace),
        handbook=handbook,
        handbook_freedom=freedom,
        handbook_p_value=2 * float(min(chdtr(freedom, handbook), chdtrc(freedom, handbook))),
    )


def _allowing_for_bursts(data: Recurrences, length: Floats) -> float:
    """Laplace's score over the largest of three variances. `data` has windows from 0 to 1."""
    scores = length * data.by_unit(data.count * (data.age - 0.5))
    poisson = length**2 * data.by_unit(data.count**2) / 12
    variance = max(
        poisson.sum(), float(poisson @ _dispersion(data)), _between_units(scores, poisson)
    )
    return _standardised(scores.sum(), variance)


def _dispersion(data: Recurrences) -> Floats:
    """Each unit's variance over all orders of its gaps, relative to a Poisson process's.

    With many events this is Lewis and Robinson's squared coefficient of variation.
    """
    n = data.by_unit(np.ones(len(data.age)))
    opens = np.diff(data.owner, prepend=-1) != 0
    closes = np.diff(data.owner, append=-1) != 0
    gaps = np.where(opens, data.age, np.diff(data.age, prepend=0))
    squares = data.by_unit(gaps**2) + sums(data.owner[closes], (1 - data.age[closes]) ** 2, len(n))
    return (squares - 1 / (n + 1)) * (n + 1) * (n + 2) / np.maximum(n, 1)


def _between_units(scores: Floats, weights: Floats) -> float:
    """The variance shown by the units' scatter about their common trend; 0 with too few."""
    if not weights.any():
        return 0.0
    shares = weights / weights.sum()
    if round(1 / (shares @ shares)) < _UNITS_TO_COMPARE:
        return 0.0
    return float(np.sum((scores - shares * scores.sum()) ** 2 / (1 - shares)))


def _standardised(score: float, variance: float) -> float:
    return float(score / math.sqrt(variance)) if variance > 0 else math.nan


def _two_sided(statistic: float) -> float:
    return 2 * float(ndtr(-abs(statistic)))
