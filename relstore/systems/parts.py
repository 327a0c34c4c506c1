"""Independent parts of a system. The system survives while every one of them does."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relstore.arrays import Floats
from relstore.systems.laws import (
    MOST_KINKS,
    Law,
    Steady,
    chances_of,
    cumulative_hazard_of,
    cycles,
    product,
    repeated_kinks,
)
from relstore.systems.quadrature import area_up_to
from relstore.systems.structure import Structure

# Below this, terms of the density may have underflowed, and their ratio to P(t) is not known.
SMALLEST = 1e-250
_TOWARDS_ZERO = np.array([1e-90, 1e-180, 1e-270])
_MANY_LIVES, _MANY_TIMES, _NUDGE = 50, 16, 1e-7


class Rates(NamedTuple):
    unreliability: Floats
    reliability: Floats
    density: Floats
    shares: Floats  # [components, times]: what each adds to the hazard; NaN where not known


class Part(ABC):
    names: tuple[str, ...]
    kinks: Floats
    # From this time on, the reliability is only a lower bound.
    exact_until = math.inf

    @abstractmethod
    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        """Q(t) and P(t)."""

    @abstractmethod
    def rates(self, times: Floats) -> Rates: ...

    def totals(self, times: Floats) -> Rates:
        """As `rates`, but the shares need only have the right sum, which can cost less."""
        return self.rates(times)

    def averaged(self, times: Floats) -> Floats:
        """P(t) for an integral: the same area, but smooth past the last of `kinks`."""
        return self.chances(times)[1]


def _kinks(curves: Sequence[Law | Part]) -> Floats:
    return np.unique(np.concatenate([[], *(each.kinks for each in set(curves))]))


class Single(Part):
    """A single point of failure. Its hazard is known however small P(t) is."""

    def __init__(self, name: str, law: Law) -> None:
        self.names, self.kinks, self._law = (name,), law.kinks, law

    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        return self._law.chances(times)

    def rates(self, times: Floats) -> Rates:
        return Rates(*self.chances(times), self._law.density(times), self._law.hazard(times)[None])


class Series(Part):
    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self.names = tuple(name for part in parts for name in part.names)
        self.kinks = _kinks(parts)
        self.exact_until = min(part.exact_until for part in parts)

    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        q, p = np.zeros_like(times), np.ones_like(times)
        for its_q, its_p in (part.chances(times) for part in self._parts):
            q, p = q + p * its_q, p * its_p
        return np.minimum(q, 1), p

    def rates(self, times: Floats) -> Rates:
        return self._joined(times, (part.rates(times) for part in self._parts))

    def totals(self, times: Floats) -> Rates:
        return self._joined(times, (part.totals(times) for part in self._parts))

    @staticmethod
    def _joined(times: Floats, found: Iterable[Rates]) -> Rates:
        q, p, density, shares = np.zeros_like(times), np.ones_like(times), np.zeros_like(times), []
        for its in found:
            density = product(density, its.reliability) + product(p, its.density)
            q, p = q + p * its.unreliability, p * its.reliability
            shares.append(its.shares)
        return Rates(np.minimum(q, 1), p, density, np.concatenate(shares))

    def averaged(self, times: Floats) -> Floats:
        p = np.ones_like(times)
        for part in self._parts:
            p = p * part.averaged(times)
        return p


class Static(Part):
    """Any structure whose components, once failed, stay failed."""

    def __init__(self, structure: Structure, laws: Sequence[Law]) -> None:
        self._structure, self._laws = structure, laws
        self._timed = [row for row, each in enumerate(laws) if not isinstance(each, Steady)]
        self.names = tuple(structure.components[row] for row in self._timed)
        self.kinks = _kinks([laws[row] for row in self._timed])

    @cached_property
    def _constant(self) -> tuple[Floats, Floats]:
        return self._structure.probability(*chances_of(self._laws, np.zeros(1)))

    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        if self._timed:
            return self._structure.probability(*chances_of(self._laws, times))
        q, p = self._constant
        return np.repeat(q, len(times)), np.repeat(p, len(times))

    @np.errstate(all="ignore")
    def rates(self, times: Floats) -> Rates:
        if not self._timed:
            return Rates(*self.chances(times), np.zeros_like(times), np.empty((0, len(times))))
        q, p, terms = self._terms(times)
        if (unknown := np.isnan(terms) & (times == 0)).any():
            terms = np.where(unknown, self._terms_at_zero[:, None], terms)
        return Rates(q, p, terms.sum(axis=0), np.where(p > SMALLEST, terms / p, np.nan))

    @np.errstate(all="ignore")
    def totals(self, times: Floats) -> Rates:
        """A central difference takes two plain passes, and all the sensitivities about ten."""
        if len(self._timed) <= _MANY_LIVES or len(times) <= _MANY_TIMES:
            return self.rates(times)
        q, p = chances_of(self._laws, times)
        densities = {each: each.density(times) for each in set(self._laws)}
        flow = np.array([densities[each] for each in self._laws])
        step = _NUDGE / np.where(flow > 0, flow / np.minimum(q, p), 0).max(axis=0)
        move = np.where(np.isfinite(flow * step), flow * step, 0)
        later = np.array(self._structure.probability(q + move, p - move))
        earlier = np.array(self._structure.probability(q - move, p + move))
        middle, change = (later + earlier) / 2, later - earlier
        fall, smaller = np.where(middle[0] < middle[1], change[0], -change[1]), middle.min(axis=0)
        found = np.array([*middle, fall / (2 * step), fall / (2 * step) / middle[1]])
        # Where rounding would show in the difference, it is not used.
        if (redo := ~((fall > _NUDGE * smaller) & (smaller > SMALLEST))).any():
            exact = self.rates(times[redo])
            found[:, redo] = [*exact[:3], exact.shares.sum(axis=0)]
        return Rates(found[0], found[1], found[2], found[3:])

    def _terms(self, times: Floats) -> tuple[Floats, Floats, Floats]:
        """Q, P, and each component's density times the chance that it is critical."""
        found = self._structure.sensitivity(*chances_of(self._laws, times))
        timed = [self._laws[row] for row in self._timed]
        densities = {each: each.density(times) for each in set(timed)}
        terms = found.birnbaum[self._timed] * np.array([densities[each] for each in timed])
        return found.Q, found.P, terms

    @cached_property
    def _terms_at_zero(self) -> Floats:
        """An infinite density times no importance: near 0 a power of t, whose limit counts."""
        far, near, nearest = self._terms(_TOWARDS_ZERO)[2].T
        settled = np.abs(near - nearest) <= 1e-9 * nearest
        vanishing = (nearest == 0) | (near / nearest >= (far / near) ** 0.9)
        return np.select([settled, nearest > near, vanishing], [nearest, np.inf, 0.0], np.nan)


class Periodic(Part):
    """A part that is wholly new again after every `period`: R(T)^n · R(t - nT)."""

    def __init__(self, first: Part, period: float, last_age: float | None = None) -> None:
        """`first` is the part in its first period, which ends at `last_age` if it has a jump."""
        self._first, self._period = first, period
        self._whole = cumulative_hazard_of(*first.chances(np.array([last_age or period])))
        self.names, self.kinks = first.names, repeated_kinks(first.kinks, period)

    def _split(self, times: Floats) -> tuple[Floats, Floats, Floats, np.ndarray]:
        """Q and P of the whole periods, the distinct ages, and which of them each time has."""
        count, ages = cycles(times, self._period)
        past = product(count, self._whole)
        return -np.expm1(-past), np.exp(-past), *np.unique(ages, return_inverse=True)

    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        lost, kept, ages, which = self._split(times)
        q, p = self._first.chances(ages)
        return lost + kept * q[which], kept * p[which]

    def rates(self, times: Floats) -> Rates:
        lost, kept, ages, which = self._split(times)
        q, p, density, shares = (each[..., which] for each in self._first.rates(ages))
        shares[:, np.isinf(self._whole) & (kept == 0)] = np.nan
        return Rates(lost + kept * q, kept * p, product(kept, density), shares)

    def averaged(self, times: Floats) -> Floats:
        late = times >= self.kinks[-1]
        p = np.exp(-product(cycles(times, self._period)[0], self._whole))
        if (smooth := late & (p > 0)).any():
            p[smooth] = self._ripple * self._trend(times[smooth])
        if not late.all():
            p[~late] = self.chances(times[~late])[1]
        return p

    @np.errstate(over="ignore")
    def _trend(self, times: Floats) -> Floats:
        return np.exp(-product(times / self._period, self._whole))

    @cached_property
    def _ripple(self) -> float:
        """The area under P(t) over that under its exponential trend: alike in every period."""
        whole = float(self._whole[0])
        under_trend = self._period * (-math.expm1(-whole) / whole if whole else 1)
        kinks = self._first.kinks[:MOST_KINKS]
        return area_up_to(self._first.averaged, self._period, kinks) / under_trend
