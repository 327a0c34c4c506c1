"""Bounds on the mean time between failures, from a count of failures in a known exposure."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.life.arrays import LifeError, as_floats, check_confidence


@np.errstate(all="ignore")
def mtbf_bounds(
    exposure: ArrayLike, failures: ArrayLike, confidence: float = 0.9
) -> tuple[Floats, Floats]:
    """Two-sided chi-square bounds, for observation that ends at a time and not at a failure.

    The upper bound is inf with no failures. Both are NaN where the exposure is 0 or NaN.
    """
    check_confidence(confidence)
    usage, count = as_floats(exposure, "exposure"), as_floats(failures, "failures")
    for name, values in (("exposure", usage), ("failures", count)):
        if (wrong := (values < 0) | np.isinf(values)).any():
            raise LifeError(f"{name} is {values[wrong][0]:g}. Give a finite number of 0 or more.")
    try:
        usage, count = np.broadcast_arrays(np.where(usage > 0, usage, np.nan), count)
    except ValueError as error:
        raise LifeError("Give one count of failures for each exposure.") from error
    tail = (1 - confidence) / 2
    # Half a chi-square on 2r degrees of freedom is a gamma of shape r.
    most = scipy.special.gammainccinv(count + 1, tail)
    fewest = np.where(count == 0, 0.0, scipy.special.gammaincinv(count, tail))
    return usage / most, usage / fewest
