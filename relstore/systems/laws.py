"""The chance that one component has failed by each age, for every kind of life."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.systems.model import Component, CountCurve, Fixed, Life, ModelError, Stored
from relstore.systems.quadrature import area_up_to

if TYPE_CHECKING:
    from relstore.life import Model

# Renewals past this many are too close together to be told apart in an integral.
MOST_KINKS = 4000
# 0.3 / 0.1 is a little under 3, and yet 0.3 is the third renewal.
_SAME_TIME = 1e-13


def as_times(t: ArrayLike) -> Floats:
    return np.asarray(t, dtype=np.float64)


@np.errstate(all="ignore")
def cycles(t: ArrayLike, period: float) -> tuple[Floats, Floats]:
    """How many renewals there have been by `t`, one at `t` included, and the age since the last."""
    t = as_times(t)
    ratio = np.minimum(t / period, 1e308)
    nearest = np.rint(ratio)
    due = np.abs(ratio - nearest) <= _SAME_TIME * nearest
    count = np.where(due, nearest, np.floor(ratio))
    return count, np.where(due, 0.0, t - count * period)


@np.errstate(all="ignore")
def product(a: ArrayLike, b: ArrayLike) -> Floats:
    """a·b, where nothing of an infinite amount is nothing."""
    return np.where((as_times(a) == 0) | (as_times(b) == 0), 0.0, as_times(a) * as_times(b))


@np.errstate(all="ignore")
def cumulative_hazard_of(q: ArrayLike, p: ArrayLike) -> Floats:
    """-log p, from whichever side has the digits."""
    return as_times(np.where(as_times(q) < 0.5, -np.log1p(-as_times(q)), -np.log(p)) + 0.0)


def repeated_kinks(kinks: Floats, period: float) -> Floats:
    one = np.append(kinks[(kinks > 0) & (kinks < period)], period)
    starts = np.arange(max(1, MOST_KINKS // len(one))) * period
    return as_times(np.add.outer(starts, one)).ravel()


class Law(ABC):
    """The time to a component's first failure. Times may be one number or an array."""

    @abstractmethod
    def cumulative_hazard(self, t: ArrayLike) -> Floats: ...

    @abstractmethod
    def hazard(self, t: ArrayLike) -> Floats: ...

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    def kinks(self) -> Floats:
        """The times at which the curve bends sharply or jumps."""
        return np.empty(0)

    def chances(self, t: ArrayLike) -> tuple[Floats, Floats]:
        """Of having failed, and of not, each with its own digits."""
        total = self.cumulative_hazard(t)
        return -np.expm1(-total), np.exp(-total)

    def unreliability(self, t: ArrayLike) -> Floats:
        return self.chances(t)[0]

    def reliability(self, t: ArrayLike) -> Floats:
        return self.chances(t)[1]

    def density(self, t: ArrayLike) -> Floats:
        return product(self.hazard(t), self.reliability(t))


@dataclass(frozen=True)
class Steady(Law):
    life: Fixed

    def chances(self, t: ArrayLike) -> tuple[Floats, Floats]:
        ones = np.ones(np.shape(t))
        return ones * self.life.unreliability, ones * self.life.reliability

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return cumulative_hazard_of(*self.chances(t))

    def hazard(self, t: ArrayLike) -> Floats:
        return np.zeros(np.shape(t))

    @property
    def mean(self) -> float:
        return math.nan


NEVER_FAILS = Steady(Fixed(1.0, 0.0))


@dataclass(frozen=True)
class Distributed(Law):
    life: "Model"

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self.life.cumulative_hazard(t)

    def hazard(self, t: ArrayLike) -> Floats:
        return self.life.hazard(t)

    @property
    def kinks(self) -> Floats:
        shift = getattr(self.life, "shift", 0.0)
        return np.array([shift] if shift > 0 else [])

    @property
    def mean(self) -> float:
        if self.life.distribution != "normal":
            return self.life.mean
        # What a normal puts below age 0 lasts no time.
        z = self.life.mean / (sigma := self.life.parameters["sigma"])
        above, density = math.erfc(-z / 2**0.5) / 2, math.exp(-z * z / 2) / math.tau**0.5
        return float(sigma * (z * above + density))


@dataclass(frozen=True)
class Counted(Law):
    life: CountCurve

    @np.errstate(all="ignore")
    def chances(self, t: ArrayLike) -> tuple[Floats, Floats]:
        a, b, horizon = self.life.a, self.life.b, self.life.horizon
        age = np.minimum(t, horizon)
        if self.life.form == "linear":
            q, p = (a * age + b) / (a * horizon + b), a * (horizon - age) / (a * horizon + b)
        else:
            q, p = np.exp(b * (age - horizon)), -np.expm1(b * (age - horizon))
        return np.clip(q, 0, 1), np.clip(p, 0, 1) + 0.0

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return cumulative_hazard_of(*self.chances(t))

    def density(self, t: ArrayLike) -> Floats:
        a, b, horizon = self.life.a, self.life.b, self.life.horizon
        linear = self.life.form == "linear"
        slope = a / (a * horizon + b) if linear else b * self.unreliability(t)
        return np.where((as_times(t) >= self.kinks[0]) & (as_times(t) <= horizon), slope, 0.0)

    @np.errstate(all="ignore")
    def hazard(self, t: ArrayLike) -> Floats:
        p = self.reliability(t)
        return np.where(p > 0, self.density(t) / p, np.inf)

    @property
    def kinks(self) -> Floats:
        late = self.life.form == "linear" and self.life.b < 0
        return np.array([-self.life.b / self.life.a if late else 0.0, self.life.horizon])

    @property
    def mean(self) -> float:
        return area_up_to(self.reliability, self.life.horizon, self.kinks)


@dataclass(frozen=True)
class Renewed(Law):
    """A life that starts anew at every multiple of `period`: R(T)^n · R(t - nT)."""

    new: Law
    period: float

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        count, age = cycles(t, self.period)
        whole = self.new.cumulative_hazard(self.period)
        return product(count, whole) + self.new.cumulative_hazard(age)

    def hazard(self, t: ArrayLike) -> Floats:
        return self.new.hazard(cycles(t, self.period)[1])

    @property
    def kinks(self) -> Floats:
        return repeated_kinks(self.new.kinks, self.period)

    @property
    def mean(self) -> float:
        lost = float(self.new.unreliability(self.period))
        lived = area_up_to(self.new.reliability, self.period, self.new.kinks)
        return lived / lost if lost else math.inf


def law(component: Component) -> Law:
    new = law_of_life(component.life)
    if component.renew_every is None or isinstance(new, Steady):
        return new
    return Renewed(new, component.renew_every)


def law_of_life(life: Life) -> Law:
    if isinstance(life, Stored):
        raise ModelError(
            f"The model takes the estimate of the subsystem {life.subsystem!r} from a store. "
            "Give a store that has one, or write the distribution into the model."
        )
    if isinstance(life, Fixed):
        return Steady(life)
    return Counted(life) if isinstance(life, CountCurve) else Distributed(life)


def unrenewed(each: Law) -> Law:
    return each.new if isinstance(each, Renewed) else each


def memoryless(each: Law) -> bool:
    return isinstance(each, Distributed) and each.life.distribution == "exponential"


def chances_of(laws: Sequence[Law], times: Floats) -> tuple[Floats, Floats]:
    """q and p as [components, times]. Equal lives are worked out once."""
    found = {each: each.chances(times) for each in set(laws)}
    q, p = (np.array([found[each][side] for each in laws]) for side in (0, 1))
    return q.reshape(len(laws), len(times)), p.reshape(len(laws), len(times))


def chances_since_renewal(laws: Sequence[Law], times: Floats) -> tuple[Floats, Floats]:
    """The chances of being down and up at each time, with a renewal putting a failure right."""
    q, p = chances_of(laws, times)
    for row, each in enumerate(laws):
        if isinstance(each, Renewed):
            q[row], p[row] = each.new.chances(cycles(times, each.period)[1])
    return q, p
