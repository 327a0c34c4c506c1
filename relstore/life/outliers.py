"""Which units fail more often than their peers, allowing for how many are compared."""

import numpy as np
from scipy.special import betainc

from relstore.arrays import Flags, Floats

FALSE_ALARM = 0.05


def chances(failures: Floats, expected: Floats, burst: float = 1.0) -> Floats:
    """For each unit, the chance of its failures or more; NaN where none are expected.

    Given their total, failures fall to units in proportion to `expected`. Where they come in
    bursts, of a mean size `burst` as seen from a failure, they count as that many times fewer.
    """
    compared = expected > 0
    result = np.full(len(failures), np.nan)
    if compared.sum() > 1:
        own = failures[compared] / burst
        share = expected[compared] / expected.sum()
        # The binomial's tail, for counts that need not be whole.
        tail = betainc(np.where(own > 0, own, 1), own.sum() - own + 1, share)
        result[compared] = np.where(own > 0, tail, 1.0)
    return result


def standing_out(chance: Floats) -> Flags:
    """By Holm's method: were all alike, any unit at all is named one time in twenty."""
    order = np.argsort(chance)[: np.count_nonzero(~np.isnan(chance))]
    small = chance[order] * np.arange(len(order), 0, -1) < FALSE_ALARM
    named = np.zeros(len(chance), dtype=np.bool_)
    named[order] = np.logical_and.accumulate(small)
    return named
