"""The rival models of one subsystem's failures, and what each expects of the parts in service."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import chdtri, softmax

from relstore.arrays import Flags, Floats, Indices
from relstore.life import LifeData
from relstore.life.arrays import power_gain
from relstore.life.groups import weibull_groups
from relstore.life.prior import GammaRate
from relstore.life.selection import CLEAR_MARGIN, FEWEST_FAILURES_FOR_A_SHAPE
from relstore.planning.forecast import renewal

_SHAPES = (0.2, 12.0)
# The recent rate starts from the overall one, with the weight of so many failures.
_FAILURES_OF_THE_PAST = 5.0
_FAILURES_FOR_A_MULTIPLE = 5.0


@dataclass(frozen=True)
class Evidence:
    """What the records up to one day show of a subsystem."""

    rate: GammaRate  # from every spell, and its data sheet
    recent_failures: int
    recent_exposure: float
    lives: LifeData | None  # the spells of known age
    fleet: Indices  # of each of those
    fleets: int
    renewed: bool  # a failure brings a new part


@dataclass(frozen=True)
class Parts:
    """One value for each part in service."""

    age: Floats  # where it is not known, the least that it can be
    known: Flags
    daily: Floats
    fleet: Indices


class Expected(NamedTuple):
    """Of all the parts together, but for `hazard`."""

    mean: float
    chance: float  # the variance, were the model and its fit exact
    doubt: float  # the variance of the mean, from the fit
    hazard: Floats  # −log of each part's chance of no failure


@dataclass(frozen=True)
class Steady:
    rate: GammaRate

    def expect(self, parts: Parts, days: float) -> Expected:
        means = parts.daily * days / self.rate.mtbf
        mean = float(means.sum())
        return Expected(mean, mean, mean**2 / self.rate.failures, means)


class _Law(NamedTuple):
    shape: float
    scale: float


@dataclass(frozen=True)
class Ageing:
    """A Weibull hazard, times a factor for each fleet."""

    law: _Law
    nearby: _Law  # one standard error of the shape away, along the likelihood's ridge
    ratio: Floats
    ratio_variance: Floats  # relative
    oldest: float  # the highest age seen
    evidence: Evidence

    def expect(self, parts: Parts, days: float) -> Expected:
        means, variances, hazard = self._counts(self.law, parts, days)
        mean, chance = float(means.sum()), float(variances.sum())
        of_shape = (self._total(self.nearby, parts, days) - mean) ** 2
        # A count answers to its rate as its own variance does: less so for renewed, worn parts.
        answer = np.bincount(parts.fleet, np.sqrt(means * variances.clip(0)), len(self.ratio))
        failures = self.evidence.lives.failures if self.evidence.lives else 1
        of_rate = max(answer.sum() ** 2 / failures, answer**2 @ self.ratio_variance)
        return Expected(mean, chance, of_shape + float(of_rate), hazard)

    def _speed(self, law: _Law, parts: Parts) -> Floats:
        """The scales that each part ages by in one unit of usage."""
        speed: Floats = (self.ratio ** (1 / law.shape) / law.scale)[parts.fleet]
        return speed

    def _total(self, law: _Law, parts: Parts, days: float) -> float:
        if not self.evidence.renewed:
            return float(self._counts(law, parts, days)[0].sum())
        speed = self._speed(law, parts)
        age, usage = parts.age * speed, parts.daily * days * speed
        return renewal.total_renewals(law.shape, age, parts.known, usage)

    def _counts(self, law: _Law, parts: Parts, days: float) -> tuple[Floats, Floats, Floats]:
        speed = self._speed(law, parts)
        age, usage = parts.age * speed, parts.daily * days * speed
        if self.evidence.renewed:
            ahead = (law.shape, age, parts.known, usage)
            return *renewal.renewals(*ahead), renewal.hazard_ahead(*ahead)
        hazard = renewal.repairs(law.shape, age, usage, self.oldest * speed)
        steady = parts.daily * days / self.evidence.rate.mtbf
        hazard = np.where(parts.known, hazard, steady)
        # Nothing renews these parts, so a steep shape from one run of failures has no other check.
        most = steady.sum() * (2 + self.evidence.rate.failures / _FAILURES_FOR_A_MULTIPLE)
        if hazard.sum() > most:
            hazard *= most / hazard.sum()
        return hazard, hazard, hazard


@dataclass(frozen=True)
class Rivals:
    """The plain rule, the recent rate, one Weibull, and one shape with a rate for each fleet.

    A model that the records cannot support gives its place to the simpler one.
    """

    models: tuple[Steady | Ageing, ...]
    support: Floats  # by how well each fits the spells; adds up to 1

    def expect(self, parts: Parts, days: float) -> list[Expected]:
        distinct = {id(model): model for model in self.models}
        found = {key: model.expect(parts, days) for key, model in distinct.items()}
        return [found[id(model)] for model in self.models]


def fit_rivals(evidence: Evidence) -> Rivals:
    rule = Steady(evidence.rate)
    past = GammaRate.from_sheet(
        evidence.rate.mtbf, min(_FAILURES_OF_THE_PAST, evidence.rate.failures)
    )
    recent = rule
    if evidence.recent_exposure > 0:
        recent = Steady(past.after(evidence.recent_failures, evidence.recent_exposure))
    pooled: Steady | Ageing = rule
    by_fleet = pooled
    gains = np.array([0.0, -np.inf, -np.inf, -np.inf])
    lives = evidence.lives
    if lives and lives.failures >= FEWEST_FAILURES_FOR_A_SHAPE and (lives.time > lives.entry).any():
        pooled, gain = _weibull(evidence, lives, np.ones(evidence.fleets))
        by_fleet, gains[2] = pooled, gain - CLEAR_MARGIN
        if np.ptp(evidence.fleet):
            by_fleet, gain = _by_fleet(evidence, lives, pooled)
            gains[3] = gains[2] + gain - CLEAR_MARGIN
    return Rivals((rule, recent, pooled, by_fleet), softmax(gains))


def _by_fleet(evidence: Evidence, lives: LifeData, pooled: Ageing) -> tuple[Ageing, float]:
    """Also gives the gain in log-likelihood over pooling."""
    groups = weibull_groups(lives, evidence.fleet, evidence.fleets, pooled.law.shape)
    if not groups.variance or not _SHAPES[0] <= groups.shape <= _SHAPES[1]:
        return pooled, 0.0
    failures = np.bincount(evidence.fleet, lives.failed, evidence.fleets)
    model = replace(
        _weibull(evidence, lives, groups.ratio, groups.shape)[0],
        ratio_variance=1 / (1 / groups.variance + failures),
    )
    return model, float(chdtri(1, np.clip(2 * groups.p_value, 1e-300, 1))) / 2


def _weibull(
    evidence: Evidence, lives: LifeData, ratio: Floats, shape: float | None = None
) -> tuple[Ageing, float]:
    """The fit for given factors of the fleets, and its gain in log-likelihood over shape 1."""
    ages = np.where(np.isnan(lives.time_upper), lives.time, (lives.time + lives.time_upper) / 2)
    unit, failures = float(ages.max()), lives.failures
    exit, factor = ages / unit, ratio[evidence.fleet]
    gained = power_gain(lives.entry / unit, exit)
    log_ages = float(np.log(exit[lives.failed]).sum())

    @cache
    def rate(power: float) -> float:
        return failures / float((factor * gained(power)).sum())

    def loglik(log_shape: float) -> float:
        power = np.exp(log_shape)
        return float(failures * np.log(rate(power) * power) + power * log_ages)

    def law(log_shape: float) -> _Law:
        power = float(np.exp(log_shape))
        return _Law(power, unit * rate(power) ** (-1 / power))

    if shape is None:
        reach = (np.log(_SHAPES[0]), np.log(_SHAPES[1]))
        best = float(minimize_scalar(lambda x: -loglik(x), bounds=reach).x)
    else:
        best = float(np.log(shape))
    step, peak = 0.05, loglik(best)
    curvature = (2 * peak - loglik(best - step) - loglik(best + step)) / step**2
    error = max(curvature, 1.0) ** -0.5
    nearby = law(best + error if best + error < np.log(_SHAPES[1]) else best - error)
    model = Ageing(law(best), nearby, ratio, np.zeros(len(ratio)), unit, evidence)
    return model, peak - loglik(0.0)
