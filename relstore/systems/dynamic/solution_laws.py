"""A dynamic part, standing as one component of a static system."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.systems.dynamic.chain import Chain, ChainCurves
from relstore.systems.dynamic.phases import exact_phases
from relstore.systems.dynamic.states import StateGraph
from relstore.systems.laws import (
    Distributed,
    Law,
    Steady,
    as_times,
    cumulative_hazard_of,
    law,
    law_of_life,
)
from relstore.systems.model import Fixed, System
from relstore.systems.quadrature import area_up_to

_MOST_EXTENSIONS = 12
# A whole life needs more phases than a mission, and serves only for integrals and outlines.
_LIFELONG_TOLERANCE = 0.01


class Chained(Law):
    """Solves the chain at the very times that are asked for."""

    def __init__(self, system: System, graph: StateGraph) -> None:
        self._system, self._graph, self._chain = system, graph, Chain(system, graph)
        self._solved: dict[bytes, ChainCurves] = {}

    def at(self, t: ArrayLike) -> ChainCurves:
        times = as_times(t).ravel()
        if (key := times.tobytes()) not in self._solved:
            self._solved = dict(list(self._solved.items())[-3:])
            self._solved[key] = self._chain.curves(times)
        return self._solved[key]

    def chances(self, t: ArrayLike) -> tuple[Floats, Floats]:
        found = self.at(t)
        return found.unreliability.reshape(np.shape(t)), found.reliability.reshape(np.shape(t))

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return cumulative_hazard_of(*self.chances(t))

    def density(self, t: ArrayLike) -> Floats:
        return self.at(t).density.reshape(np.shape(t))

    @np.errstate(all="ignore")
    def hazard(self, t: ArrayLike) -> Floats:
        return self.density(t) / self.reliability(t)

    @cached_property
    def _mean(self) -> float:
        return self._chain.mttf()[0]

    @property
    def mean(self) -> float:
        return self._mean

    @cached_property
    def lifelong(self) -> Law:
        """The part's whole life, from one solution of the chain."""
        lives = [law(each) for each in self._system.components.values()]
        means = [each.mean for each in lives if 0 < each.mean < math.inf] or [1.0]
        repairs = [law_of_life(x.repair) for x in self._system.components.values() if x.repair]
        fine = all(
            not isinstance(x, Distributed) or exact_phases(x.life) is not None
            for x in [*lives, *repairs]
        )
        endless = not 0 < self.mean < math.inf
        scale = sum(means) if endless else self.mean
        # Phases are fitted to the times, and cost more the wider those range.
        first = min(scale, *means) * 1e-4 if fine else min(scale / 64, min(means) / 4)
        last, rest, step = (32 * scale, 1e-9, 1 / 12) if fine else (4 * scale, 2e-3, 1 / 6)
        # With repair, the tail is nearly exponential, and so longer than that of wear.
        last *= 2 if repairs else 1
        chain = self._chain if fine else Chain(self._system, self._graph, _LIFELONG_TOLERANCE)
        for _ in range(_MOST_EXTENSIONS):
            ages = np.append(0.0, 2 ** np.arange(math.log2(first), math.log2(last) + step, step))
            found = chain.curves(ages)
            left = found.reliability[-1]
            if endless:
                left = found.density[-1] * ages[-1] / (found.unreliability[-1] or 1.0)
            if left < rest:
                break
            last *= 8 if fine else 3
        return _tabulated(ages, found, rest / 10, endless)


def _tabulated(ages: Floats, found: ChainCurves, least: float, endless: bool) -> Law:
    q, p = found.unreliability, found.reliability
    kept = (ages > 0) & (q > 1e-250) & (p > least * p[0])
    if kept.sum() < 2 or not (found.density[kept] > 0).any():
        return Steady(Fixed(float(p[0]), float(q[0])))
    total, rate = cumulative_hazard_of(q, p), found.density[kept] / p[kept]
    return Tabulated(ages[kept], total[kept], rate, float(total[0]), endless)


class Tabulated(Law):
    """Cubics through the cumulative hazard and its slope, both axes being logarithmic.

    Before and after the table it is a power of the age; but after it constant, if `endless`.
    """

    def __init__(
        self, ages: Floats, total: Floats, rate: Floats, at_zero: float, endless: bool
    ) -> None:
        self._x, self._y = np.log(ages), np.log(total)
        self._slope = np.maximum(rate, 0) * ages / total
        self._first, self._last, self._at_zero = ages[0], ages[-1], at_zero
        self._early_rate, self._late_power = rate[0], 0.0 if endless else self._slope[-1]

    @np.errstate(all="ignore")
    def _both(self, t: ArrayLike) -> tuple[Floats, Floats]:
        t = as_times(t)
        age = np.clip(t, self._first, self._last)
        i = np.clip(np.searchsorted(self._x, np.log(age)) - 1, 0, len(self._x) - 2)
        width, rise = self._x[i + 1] - self._x[i], self._y[i + 1] - self._y[i]
        u, a, b = (
            (np.log(age) - self._x[i]) / width,
            self._slope[i] * width,
            self._slope[i + 1] * width,
        )
        square, cube = 3 * rise - 2 * a - b, a + b - 2 * rise
        total = np.exp(self._y[i] + u * (a + u * (square + u * cube)))
        rate = total / age * np.maximum(a + u * (2 * square + 3 * u * cube), 0) / width
        early, late = t < self._first, t > self._last
        gained = max(math.exp(self._y[0]) - self._at_zero, 1e-300)
        power = max(self._early_rate * self._first / gained, 0.01)
        # A rate that is all but constant there stays so down to age 0.
        bend = power - 1 if abs(power - 1) > 0.01 else 0.0
        total = np.where(early, self._at_zero + gained * (t / self._first) ** power, total)
        rate = np.where(early, self._early_rate * (t / self._first) ** bend, rate)
        total = np.where(late, total * np.minimum(t / self._last, 1e300) ** self._late_power, total)
        return total, np.where(late, self._late_power * total / t, rate)

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self._both(t)[0]

    def hazard(self, t: ArrayLike) -> Floats:
        return self._both(t)[1]

    @property
    def mean(self) -> float:
        if not self._late_power:
            return math.inf
        return area_up_to(self.reliability, min(self._last * 4.0**10, 1e300), np.empty(0))
