"""Groups of like units: one shape, and for each group a rate drawn toward the common one.

Each group's hazard is the pooled one times a factor, and the factors follow a gamma distribution
of mean 1 (a shared frailty). Its variance is estimated, so groups that differ by no more than
chance are pooled, and large differences stand. The common rate is held to the pooled one: left
free, it would follow a tiny group with one early failure.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import betaln, chdtrc, gammaln

from relstore.arrays import Floats, Indices
from relstore.life.arrays import power_gain
from relstore.life.data import LifeData

# A search starts from the best of these but the first, and goes one step either way.
_LOG_VARIANCES = np.linspace(-13, 4, 18)
_SIZES = np.exp(-_LOG_VARIANCES)[:, None]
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
    shape_gain: float  # in log-likelihood, over a steady rate for each group


class _Spread(NamedTuple):
    gain: float  # in log-likelihood, over pooling
    variance: float
    ratio: Floats


def steady_groups(failures: Floats, exposure: Floats) -> Groups:
    """From each group's failures and exposure. Some group must have both."""
    rate = failures.sum() / exposure.sum()
    gain, variance, ratio = _spread(failures, exposure * rate)
    return Groups(1.0, float(1 / rate), ratio, variance, _p_value(gain), 0.0)


def weibull_groups(data: LifeData, group: Indices, count: int, shape: float) -> Groups:
    """From spells and the group of each; `shape` is that of the pooled fit."""
    # A failure within an interval is short beside the differences between groups.
    ages = np.where(np.isnan(data.time_upper), data.time, (data.time + data.time_upper) / 2)
    unit = ages.max()
    exit = ages / unit
    gained = power_gain(data.entry / unit, exit)
    failures = np.bincount(group, data.count * data.failed, count).astype(np.float64)
    total = failures.sum()
    log_ages = float(np.log(exit[data.failed]) @ data.count[data.failed])

    @cache
    def at(power: float) -> tuple[float, float, _Spread]:
        """The pooled log-likelihood and rate at a shape, and what the groups add."""
        hazards = np.bincount(group, data.count * gained(power), count)
        rate = float(total / hazards.sum())
        loglik = float(total * np.log(rate * power) + power * log_ages)
        return loglik, rate, _spread(failures, rate * hazards.astype(np.float64))

    def loglik(power: float) -> float:
        pooled, _, spread = at(power)
        return pooled + spread.gain

    reach = (np.log(shape / _SHAPE_RANGE), np.log(shape * _SHAPE_RANGE))
    found = float(np.exp(minimize_scalar(lambda x: -loglik(np.exp(x)), bounds=reach).x))
    power = max((shape, found), key=loglik)
    pooled, rate, (gain, variance, ratio) = at(power)
    with np.errstate(over="ignore"):
        scale = float(unit * np.float64(rate) ** (-1 / power))
    best = pooled + gain
    return Groups(power, scale, ratio, variance, _p_value(best - at(shape)[0]), best - loglik(1.0))


@lru_cache(maxsize=4)
def _rising(counts: bytes) -> tuple[Callable[[float], float], Floats]:
    """The part of the gain that rests on the failures alone, and its values on the grid."""
    failures = np.frombuffer(counts)
    some = failures[failures > 0]
    log_gammas = gammaln(some)

    def rising(log_variance: float) -> float:
        # log Γ(k + n) − log Γ(k) through the beta function, which keeps its digits at large k.
        k = np.exp(-log_variance)
        return float((log_gammas - betaln(some, k) + some * log_variance).sum())

    grid = _LOG_VARIANCES[:, None]
    return rising, (log_gammas - betaln(some, np.exp(-grid)) + some * grid).sum(axis=1)


def _spread(failures: Floats, expected: Floats) -> _Spread:
    """A group with no exposure says nothing of its rate, whatever failed in it."""
    failures = failures * (expected > 0)
    expected = expected * (failures.sum() / expected.sum())
    rising, on_grid = _rising(failures.astype(np.float64).tobytes())

    def falling(k: Floats | float) -> Floats:
        total: Floats = (expected - (k + failures) * np.log1p(expected / k)).sum(axis=-1)
        return total

    def gain(log_variance: float) -> float:
        return rising(log_variance) + float(falling(np.exp(-log_variance)))

    pooled = _Spread(0.0, 0.0, np.ones(len(failures)))
    gains = on_grid + falling(_SIZES)
    near = _LOG_VARIANCES[1 + gains[1:].argmax()]
    # This close to 0 the gain is a parabola in the variance: once negative, it stays so.
    if near == _LOG_VARIANCES[1] and gains[0] < 0:
        return pooled
    best = minimize_scalar(lambda x: -gain(x), bounds=(near - 1, near + 1))
    if -best.fun <= _NO_GAIN:
        return pooled
    k = float(np.exp(-best.x))
    return _Spread(-float(best.fun), 1 / k, (k + failures) / (k + expected))


def _p_value(gain: float) -> float:
    # A variance cannot be negative, which halves the chi-square's tail.
    return float(chdtrc(1, 2 * gain)) / 2 if gain > _NO_GAIN else 1.0
