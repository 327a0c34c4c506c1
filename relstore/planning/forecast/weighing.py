"""Joining rival forecasts by how they did, and widening them by the scatter of the past."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import product

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammaln, softmax

from relstore.arrays import Floats, Indices
from relstore.planning.forecast.candidates import Expected
from relstore.planning.forecast.counts import log_chance

_RIVALS, _SHARES = 4, 10
# Every way to share the weight among the rivals, in tenths.
_BLENDS = np.array([w for w in product(range(_SHARES + 1), repeat=_RIVALS) if sum(w) == _SHARES])
# Small, so that a blend which rests on one rival is likely from the start.
_FIRMNESS = 1.0
# The best fit is often not the best forecast, so the steady rivals start with at least this
# weight, and so do the ageing ones.
_LEAST_WEIGHT = 0.3
_TRACE = 0.01
# Drift is the relative error that neither chance nor the fit explains.
# Before any trial, a fleet is as likely to have next to none as to have some 20 %.
_DRIFTS = np.linspace(0, 1, 26) ** 2 * 1.5
_DRIFT_PRIOR = np.log(
    np.gradient(_DRIFTS) * sum(np.exp(-_DRIFTS / usual) / usual for usual in (0.01, 0.2))
)
# What a trial still counts for in the weights after each later one.
_MEMORY = 0.8
_REACH = 50.0


@dataclass(frozen=True)
class Blend:
    mean: float
    chance: float
    doubt: float  # from the fits, and from which rival is right


@dataclass(frozen=True)
class Trial:
    """What the rivals said at a past date, and what happened."""

    rivals: Sequence[Expected]
    observed: int
    _known: dict[float, Floats] = field(default_factory=dict, init=False, compare=False, repr=False)

    def log_chances(self, clumping: float) -> Floats:
        """Of what happened, under each blend (row) and each drift (column)."""
        if clumping not in self._known:
            moments = _moments(self.rivals)
            rows = moments.tolist()
            distinct, place = _distinct_blends(tuple(map(rows.index, rows)))
            mean, chance, doubt = (distinct @ moments).T[:, :, None]
            variance = clumping * (chance + doubt) + (_DRIFTS * mean) ** 2
            self._known.clear()
            self._known[clumping] = log_chance(self.observed, mean, variance)[place]
        return self._known[clumping]


@dataclass(frozen=True)
class Miss:
    """What the joined forecast said at a past date, before any drift, and what happened."""

    mean: float
    variance: float
    observed: int

    @cached_property
    def log_chances(self) -> Floats:
        """Of what happened, under each drift."""
        variance = self.variance + (_DRIFTS * self.mean) ** 2
        return log_chance(self.observed, np.array(self.mean), variance)


class Weights:
    """A posterior over the blends of the rivals (Bayesian stacking)."""

    def __init__(self, support: Floats, trials: Sequence[Trial], clumping: float) -> None:
        tenths = np.arange(_SHARES + 1)[:, None]
        terms = gammaln(tenths + _FIRMNESS * _first(support)) - gammaln(tenths + 1)
        belief = terms[_BLENDS, np.arange(_RIVALS)].sum(axis=1)[:, None] + _DRIFT_PRIOR
        for age, trial in enumerate(reversed(trials)):
            belief += _MEMORY**age * trial.log_chances(clumping)
        self._support = support
        self._chances = softmax(belief).sum(axis=1)
        self._mean: Floats = self._chances @ _BLENDS / _SHARES

    def blend(self, rivals: Sequence[Expected]) -> Blend:
        moments = _moments(rivals)
        mean, chance, doubt = (self._mean @ moments).tolist()
        between = float(self._chances @ (_BLENDS / _SHARES @ moments[:, 0] - mean) ** 2)
        return Blend(mean, chance, doubt + between)

    def risks(self, rivals: Sequence[Expected]) -> Floats:
        """Trials of totals say how many parts will fail; only the fit can say which."""
        hazards = np.array([each.hazard for each in rivals])
        failing = float(self._mean @ -np.expm1(-hazards).sum(axis=1))
        hazard = self._support @ hazards

        def risks(log_factor: float) -> Floats:
            return np.asarray(-np.expm1(-hazard * np.exp(log_factor)))

        def excess(log_factor: float) -> float:
            return float(risks(log_factor).sum()) - failing

        # Where every part is sure to fail, or none can, there is nothing to scale.
        scalable = excess(-_REACH) < 0 < excess(_REACH)
        return risks(brentq(excess, -_REACH, _REACH) if scalable else 0.0)


def drift(misses: Sequence[Miss]) -> float:
    """The square of the relative error to expect, beyond what a forecast's own variance covers."""
    belief = sum((miss.log_chances for miss in misses), _DRIFT_PRIOR)
    # The mean of the squares would follow the far tail, and widen every interval.
    return float(softmax(belief) @ _DRIFTS) ** 2


def clumping(failures: Floats, exposure: Floats) -> float:
    """How many times Poisson's the variance of counts is, from those of successive periods.

    Neighbours are compared, so that a slow trend does not count. One standard error is taken off.
    """
    both, watched = failures[1:] + failures[:-1], exposure[1:] + exposure[:-1]
    usable = (both > 0) & (exposure[1:] > 0) & (exposure[:-1] > 0)
    if not usable.any():
        return 1.0
    both, share = both[usable], exposure[1:][usable] / watched[usable]
    squares = (failures[1:][usable] - share * both) ** 2 / (both * share * (1 - share))
    return max(1.0, float(squares.mean() - np.sqrt(3 / len(squares))))


def _first(support: Floats) -> Floats:
    """The weights before any trial. One ageing rival holds the other, so their fits can judge."""
    ageing = support[2:].sum()
    by_fleet = np.clip(support[3] / ageing if ageing else 0.0, _TRACE, 1 - _TRACE)
    least = _LEAST_WEIGHT * np.array([0.5, 0.5, 1 - by_fleet, by_fleet])
    return np.asarray(least + (1 - least.sum()) * support)


@cache
def _distinct_blends(same_as: tuple[int, ...]) -> tuple[Floats, Indices]:
    """The shares that differ when some rivals say the same, and each blend's place among them."""
    merged = _BLENDS @ np.eye(_RIVALS)[list(same_as)]
    distinct, place = np.unique(merged, axis=0, return_inverse=True)
    return distinct / _SHARES, place.ravel()


def _moments(rivals: Sequence[Expected]) -> Floats:
    return np.array([(each.mean, each.chance, each.doubt) for each in rivals])
