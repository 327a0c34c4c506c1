"""Choose among the distributions fitted to one sample."""

from collections.abc import Sequence

from relstore.life.arrays import LifeError
from relstore.life.fitting import Fit

# With fewer failures, a shape is mostly chance.
FEWEST_FAILURES_FOR_A_SHAPE = 5
# A smaller difference in AICc is no evidence for either model.
CLEAR_MARGIN = 2.0


def select(fits: Sequence[Fit]) -> Fit | None:
    """The exponential, unless enough failures clearly favour another; None if nothing fits."""
    if len({(fit.failures, fit.suspensions) for fit in fits}) > 1:
        raise LifeError("These fits are of different data. Select among the fits of one sample.")
    usable = [fit for fit in fits if fit.status == "ok"]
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


def _score(fit: Fit) -> float:
    # AICc is undefined only among rivals, whose equal penalties would cancel.
    return -2 * (fit.loglik or 0.0) if fit.aicc is None else fit.aicc
