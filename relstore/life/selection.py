"""Choose among the distributions fitted to one sample."""

import math
from collections.abc import Sequence

from relstore.life.arrays import LifeError
from relstore.life.fitting import Fit

# With fewer failures, a shape is mostly chance.
FEWEST_FAILURES_FOR_A_SHAPE = 5
# A smaller difference in AICc is no evidence for either model.
CLEAR_MARGIN = 2.0
# A normal with more of its lives below age 0 describes no real part.
MOST_NEGATIVE_LIVES = 0.01


def select(fits: Sequence[Fit]) -> Fit | None:
    """The exponential, unless enough failures clearly favour another; None if nothing fits."""
    if len({(fit.failures, fit.suspensions) for fit in fits}) > 1:
        raise LifeError("These fits are of different data. Select among the fits of one sample.")
    usable = _plausible(fits)
    exponential = next((fit for fit in usable if fit.distribution == "exponential"), None)
    rivals = [fit for fit in usable if fit.distribution != "exponential"]
    if exponential is not None:
        if exponential.failures < FEWEST_FAILURES_FOR_A_SHAPE:
            return exponential
        rivals = [fit for fit in rivals if _score(fit) < _score(exponential) - CLEAR_MARGIN]
    if not rivals:
        return exponential
    best = min(rivals, key=_score)
    near = (fit for fit in rivals if _score(fit) <= _score(best) + CLEAR_MARGIN)
    return next((fit for fit in near if fit.distribution == "weibull"), best)


def _plausible(fits: Sequence[Fit]) -> list[Fit]:
    """The estimates whose lives are positive, less any infinite mean that the data do not need."""
    means = {
        fit: fit.model.mean
        for fit in fits
        if fit.model and fit.model.reliability(0) >= 1 - MOST_NEGATIVE_LIVES
    }
    finite = min((_score(fit) for fit in means if math.isfinite(means[fit])), default=math.inf)
    return [
        fit for fit in means if math.isfinite(means[fit]) or _score(fit) < finite - CLEAR_MARGIN
    ]


def _score(fit: Fit) -> float:
    # AICc is undefined only among rivals, whose equal penalties would cancel.
    return -2 * (fit.loglik or 0.0) if fit.aicc is None else fit.aicc
