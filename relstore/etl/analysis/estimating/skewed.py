"""The least that several uncertain hazards may come to, each being skewed like a gamma.

A rate that rests on few failures has its lower bound close below it, since it cannot pass zero.
A sum of such rates has more room, so their distances must not simply add in squares. Each gamma
is known here by its `ratio`: the lower bound over the estimate.
"""

from functools import cache

import numpy as np
from scipy.special import gammaincinv

from relstore.arrays import Floats, Indices

# Coefficients of variation: 1 / sqrt(failures).
_SPREADS = np.geomspace(1e-4, 7.0, 1500)
_DRAWS = 1024
# From 1 down to about -20, and never quite 0.
_POWERS = 2 - np.geomspace(1, 22, 120)
_TINY = 1e-12
_ROUNDING = 0.01
_COARSE = np.geomspace(1e-4, 7.0, 100)


@cache
def _depths(confidence: float) -> Floats:
    """Minus the log of the ratio, for each spread."""
    shapes = _SPREADS**-2
    depths: Floats = -np.log(np.maximum(gammaincinv(shapes, (1 - confidence) / 2) / shapes, 1e-300))
    return depths


@np.errstate(all="ignore")
def _spread(ratios: Floats, confidence: float) -> Floats:
    return np.interp(-np.log(ratios), _depths(confidence), _SPREADS)


@np.errstate(all="ignore")
def joint_drop(drops: Floats, ratios: Floats, confidence: float) -> Floats:
    """How far a sum falls to its bound, from how far each term [term, age] takes it alone.

    The sum is taken as the gamma of the same mean and variance, which is exact for counts over one
    exposure. With many failures, this is the drops added in squares.
    """
    moves = (drops > 0) & (ratios < 1)
    means = np.where(moves, drops / (1 - ratios), 0.0)
    deviations = np.where(moves, means * _spread(ratios, confidence), 0.0)
    mean = means.sum(axis=0)
    depth = np.interp(np.hypot.reduce(deviations, axis=0) / mean, _SPREADS, _depths(confidence))
    joint = np.where(mean > 0, -mean * np.expm1(-depth), 0.0)
    # No term's own drop is lost, and one that is unknown leaves the sum's unknown.
    found: Floats = np.maximum(joint, drops.max(axis=0))
    return found


@np.errstate(all="ignore")
def least_share(shares: Floats, ratios: Floats, confidence: float) -> Floats:
    """What is left of a system's hazard at its bound, from what each source [source, age] leaves.

    Where the drops are more than a sum could make, the sources back each other up. The hazard is
    then taken as their power mean: the power is 1 in series, 0 for a product, -1 for cold spares.
    """
    moves = (shares < 1) & (ratios < 1)
    least = np.maximum(1 - joint_drop(1 - shares, ratios, confidence), 0)
    logs = np.log(np.clip([shares, ratios], _TINY, 1))
    parts = np.expm1(_POWERS[:, None, None, None] * logs)
    weights = np.where(moves, parts[:, 0] / parts[:, 1], 0.0)  # [power, source, age]
    sums = weights.sum(axis=1)
    for age in np.flatnonzero((sums[0] > 1 + _ROUNDING) & (moves.sum(axis=0) > 1)):
        step = np.abs(np.log(sums[:, age])).argmin()
        drawn = factors(ratios[:, age], confidence)
        power, weight = _POWERS[step], weights[step, :, age] / sums[step, age]
        means = (weight @ np.maximum(drawn, _TINY) ** power) ** (1 / power)
        least[age] = np.quantile(means, (1 - confidence) / 2, method="hazen")
    found: Floats = np.minimum(least, shares.min(axis=0))
    return found


@cache
def _quantiles() -> Floats:
    shapes = _COARSE[:, None] ** -2
    quantiles: Floats = gammaincinv(shapes, (np.arange(_DRAWS) + 0.5) / _DRAWS) / shapes
    return np.log(np.maximum(quantiles, 1e-300))


def factors(ratios: Floats, confidence: float) -> Floats:
    """[source, draw]: evenly likely factors on independent hazards. The same each time."""
    place = np.interp(_spread(ratios, confidence), _COARSE, np.arange(len(_COARSE)))
    row = np.minimum(place.astype(int), len(_COARSE) - 2)
    share = (place - row)[:, None]
    rising = np.exp(_quantiles()[row] * (1 - share) + _quantiles()[row + 1] * share)
    return np.take_along_axis(rising, _ranks(len(ratios)), axis=1)


@cache
def _ranks(sources: int) -> Indices:
    """[source, draw]: which factor each source takes, so that the draws cover all mixes evenly."""
    from scipy.stats import qmc  # slow to import

    points = qmc.Sobol(sources, seed=0).random(_DRAWS).T
    return np.argsort(np.argsort(points))
