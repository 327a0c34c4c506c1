"""The age at which planned replacement costs least in the long run, for any life model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from relstore.arrays import Floats
from relstore.life import Model

# A smaller share of the cost is far inside the error of any fit.
_NIL_SAVING = 1e-4
_CELLS = 600
_LAST_HAZARD = 36.0  # the share that outlives this is lost to rounding
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Policy:
    """Costs are for a unit of usage. Without `age`, no planned replacement pays."""

    age: float | None
    cost_rate: float
    run_to_failure_cost_rate: float

    @property
    def saving(self) -> float:
        """As a share of the cost of running to failure."""
        return 0.0 if self.age is None else 1 - self.cost_rate / self.run_to_failure_cost_rate


@np.errstate(all="ignore")
def age_replacement(life: Model, planned_cost: float, failure_cost: float) -> Policy:
    """Replace on failure, or at an age if that comes first. Both costs are above 0."""
    ages = _ages(life, planned_cost / failure_cost)
    if planned_cost >= failure_cost or not len(ages):
        return Policy(None, failure_cost / life.mean, failure_cost / life.mean)
    starts = np.append(0.0, ages[:-1])
    lived = np.cumsum(_lived(life, starts, ages))
    # A normal's mean counts its lives below age 0, which here last no time.
    unplanned = failure_cost / max(life.mean, float(lived[-1]))
    extra = failure_cost - planned_cost

    def cycle(at: Floats) -> tuple[Floats, Floats]:
        """The mean cost and length of one part's service."""
        cell = np.minimum(np.searchsorted(ages, at), len(ages) - 1)
        cost = planned_cost - extra * np.expm1(-life.cumulative_hazard(at))
        return cost, np.append(0.0, lived)[cell] + _lived(life, starts[cell], at)

    def slope(at: Floats) -> Floats:
        cost, length = cycle(at)
        return life.hazard(at) * length * extra / cost - 1

    best = Policy(None, unplanned, unplanned)
    for age in _minima(slope, ages):
        rate = np.divide(*cycle(np.array([age]))).item()
        if rate < min(best.cost_rate, unplanned * (1 - _NIL_SAVING)):
            best = Policy(age, rate, unplanned)
    return best


@np.errstate(all="ignore")
def periodic_replacement(
    life: Model, planned_cost: float, failure_cost: float, horizon: float
) -> Policy:
    """Repair each failure as the part stood, and replace it at an age below `horizon`.

    Repairing for ever has no steady cost, so there is no cost of running to failure.
    """

    def rate(age: float) -> float:
        return (planned_cost + failure_cost * float(life.cumulative_hazard(age))) / age

    def slope(at: Floats) -> Floats:
        return at * life.hazard(at) / (planned_cost / failure_cost + life.cumulative_hazard(at)) - 1

    ages = _ages(life, planned_cost / failure_cost)
    ages = np.union1d(ages[ages < horizon], horizon * np.geomspace(1e-6, 1, _CELLS))
    age = min([horizon, *_minima(slope, ages)], key=rate)
    return Policy(age, rate(age), np.nan) if age < horizon else Policy(None, np.nan, np.nan)


def _ages(life: Model, cost_ratio: float) -> Floats:
    """A grid on the life's own quantiles, so that the unit of time does not matter."""
    # At the optimum, the share that has failed is about cost_ratio / (shape - 1).
    least = max(min(cost_ratio, 1.0) * 1e-12, 1e-300)
    hazards = np.append(np.geomspace(least, 0.01, _CELLS), np.geomspace(0.01, _LAST_HAZARD, _CELLS))
    ages = np.unique(life.quantile(-np.expm1(-hazards)))
    return ages[(ages > 0) & np.isfinite(ages)]


def _lived(life: Model, starts: Floats, ends: Floats) -> Floats:
    """The integral of P(t) over each span."""
    half = (ends - starts) / 2
    points = starts[:, None] + half[:, None] * (_NODES + 1)
    lived: Floats = half * (life.reliability(points.ravel()).reshape(points.shape) @ _WEIGHTS)
    return lived


def _minima(slope: Callable[[Floats], Floats], ages: Floats) -> Iterator[float]:
    """Every age at which the cost turns upwards: a hazard that turns can give several."""
    slopes = slope(ages)
    for cell in np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0)):
        low, high = ages[cell : cell + 2]
        ends = [slope(np.array([age])).item() for age in (low, high)]
        if ends[0] < 0 < ends[1] < np.inf:
            yield brentq(lambda age: slope(np.array([age])).item(), low, high, xtol=low * 1e-13)
        else:  # the turn is within rounding of an end
            yield float(low if ends[0] >= 0 or ends[1] == np.inf else high)
