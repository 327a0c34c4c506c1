"""Groups of like units: one shape, and for each group a rate drawn toward the common one.

Each group's hazard is the common one times a factor, and the factors follow a gamma distribution
of mean 1 (a shared frailty). Its variance is estimated, so groups that differ by no more than
chance are pooled, and large differences stand.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import betaln, chdtrc, gammaln

from relstore.life.arrays import Floats, Indices
from relstore.life.data import LifeData

_LOG_VARIANCES = (-14.0, 4.0)
# A smaller gain in log-likelihood is the search's own noise.
_NO_GAIN = 1e-6
# Beyond this factor from the pooled shape, the groups have taken over the ages' role.
_SHAPE_RANGE = 5.0


@dataclass(frozen=True)
class Groups:
    """Group g has the cumulative hazard `ratio[g] * (age / scale) ** shape`."""

    shape: float
    scale: float
    ratio: Floats
    variance: float  # of the ratios; 0 if the groups are pooled
    p_value: float  # of a likelihood-ratio test against that


def steady_groups(failures: Floats, exposure: Floats) -> Groups:
    """From each group's failures and exposure. Some group must have both."""
    pooled = failures.sum() / exposure.sum()
    found, gain = _search(failures, lambda _: (exposure * pooled, 0.0), free_shape=False)
    return _result(failures, exposure * pooled, found, gain, 1.0, np.exp(-found[0]) / pooled)


def weibull_groups(data: LifeData, group: Indices, count: int, shape: float) -> Groups:
    """From spells and the group of each; `shape` is that of the pooled fit."""
    # A failure within an interval is short beside the differences between groups.
    ages = np.where(np.isnan(data.time_upper), data.time, (data.time + data.time_upper) / 2)
    unit = ages.max()
    exit, entry = ages / unit, data.entry / unit
    failures = np.bincount(group, data.count * data.failed, count).astype(np.float64)
    total = failures.sum()
    log_ages = float(np.log(exit[data.failed]) @ data.count[data.failed])

    def survived(power: float) -> Floats:
        return np.bincount(group, data.count * (exit**power - entry**power), count).astype(float)

    def terms(tilt: float) -> tuple[Floats, float]:
        power = shape * np.exp(tilt)
        hazards = survived(power)
        rate = total / hazards.sum()
        return rate * hazards, total * np.log(rate * power) + power * log_ages

    found, gain = _search(failures, terms, free_shape=True)
    level, _, tilt = found
    power = float(shape * np.exp(tilt))
    rate = np.exp(level) * total / survived(power).sum()
    with np.errstate(over="ignore"):
        scale = unit * rate ** (-1 / power)
    return _result(failures, terms(tilt)[0], found, gain, power, scale)


def _search(
    failures: Floats, terms: Callable[[float], tuple[Floats, float]], *, free_shape: bool
) -> tuple[Floats, float]:
    """The best (level, log variance, tilt), and its gain over pooling.

    For a tilt of the shape, `terms` gives the groups' expected failures at the pooled rate, and
    the failures' own part of the log-likelihood.
    """
    expected, own = terms(0.0)
    pooled = own - expected.sum()
    some = failures > 0

    def gain(level: float, log_variance: float, expected: Floats, own: float) -> float:
        k, mean = np.exp(-log_variance), np.exp(level) * expected
        # log Γ(k + n) − log Γ(k) through the beta function, which keeps its digits at large k.
        rising = gammaln(failures[some]) - betaln(failures[some], k)
        mixed = rising.sum() - ((k + failures) * np.log1p(mean / k)).sum()
        return float(own + failures.sum() * (level + log_variance) + mixed - pooled)

    def loss(x: Floats) -> float:
        return -gain(x[0], x[1], *(terms(x[2]) if free_shape else (expected, own)))

    first = minimize_scalar(lambda x: -gain(0.0, x, expected, own), bounds=_LOG_VARIANCES).x
    reach = np.log(_SHAPE_RANGE) * free_shape
    bounds = [(-30.0, 30.0), _LOG_VARIANCES, (-reach, reach)]
    # Near a variance of 0 the surface is flat, so the search starts well away from there.
    start = np.array([0.0, max(float(first), -2.0), 0.0])
    best = minimize(loss, start, method="L-BFGS-B", jac="3-point", bounds=bounds, tol=1e-12)
    return (best.x, -float(best.fun)) if -best.fun > _NO_GAIN else (np.zeros(3), 0.0)


def _result(
    failures: Floats, expected: Floats, found: Floats, gain: float, shape: float, scale: float
) -> Groups:
    if not gain:
        return Groups(shape, float(scale), np.ones(len(failures)), 0.0, 1.0)
    k = np.exp(-found[1])
    ratio = (k + failures) / (k + np.exp(found[0]) * expected)
    # A variance cannot be negative, which halves the chi-square's tail.
    return Groups(shape, float(scale), ratio, float(1 / k), float(chdtrc(1, 2 * gain)) / 2)
