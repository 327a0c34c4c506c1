"""When a measured parameter will reach its limit."""

import numpy as np

from relstore.arrays import Floats

# A smaller change over the whole series, as a share of its values, is rounding.
_FLAT = 1e-12


def sound_side(passed: Floats, first: Floats, limit: float) -> int:
    """1 if sound values lie above the limit, -1 if below, and 0 if nothing shows which.

    Values that passed their inspection decide; failing those, the first value of each part.
    """
    votes = (int(np.sign(np.sign(values - limit).sum())) for values in (passed, first))
    return next(filter(None, votes), 0)


def past_limit_since(values: Floats, limit: float, side: int) -> int | None:
    """The place of the first of the closing values that are all at or past the limit."""
    within = np.flatnonzero((values - limit) * side > 0)
    first = int(within[-1]) + 1 if len(within) else 0
    return first if first < len(values) else None


def crossing(times: Floats, values: Floats, limit: float, side: int) -> float | None:
    """When the least-squares line reaches the limit; None if it is flat or moves away.

    The last value is within the limit, so the answer is never before its time.
    """
    span = times - times.mean()
    if not np.ptp(times):
        return None
    slope = float(span @ (values - values.mean()) / (span @ span))
    if -slope * side * np.ptp(times) <= _FLAT * np.abs(values).max():
        return None
    return max(float(times.mean() + (limit - values.mean()) / slope), float(times[-1]))
