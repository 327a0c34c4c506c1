"""Everything that follows from a system's structure and the lives of its components."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.systems import decline, division, importance, lifetime, steady
from relstore.systems.laws import (
    Counted,
    Law,
    Renewed,
    Steady,
    as_times,
    chances_since_renewal,
    cycles,
    law,
    unrenewed,
)
from relstore.systems.model import ModelError, System
from relstore.systems.parts import Part, Static
from relstore.systems.quadrature import BEFORE, Pieces
from relstore.systems.structure import Structure

_LARGE = 50  # components


@dataclass(frozen=True)
class Curves:
    """What is not defined, or not known, is NaN."""

    times: Floats
    reliability: Floats
    unreliability: Floats
    density: Floats
    hazard: Floats


@dataclass(frozen=True)
class Settings:
    """The arguments of `solve`."""

    method: str
    confidence: float
    histories: int | None
    seed: int | None
    causes: bool | None
    most_histories: int | None = None


class Solution:
    """The exact solution of a static system, and the base of the others: get one from `solve`.

    Nothing is worked out before it is asked for. Pass a `structure` to reuse it, and `laws` to
    replace those of some components.
    """

    # Whether components are up and down independently. `chances`, and what rests on it, need that.
    independent = True

    def __init__(
        self,
        system: System,
        structure: Structure | None = None,
        laws: Mapping[str, Law] | None = None,
    ) -> None:
        self.system, self._structure, given = system, structure, laws or {}
        self.laws = {
            name: given.get(name) or law(system.components[name]) for name in self._names()
        }
        self._laws = list(self.laws.values())
        self._timed = [name for name, each in self.laws.items() if not isinstance(each, Steady)]
        self.changes_with_time = bool(self._timed)
        self.has_renewals = any(isinstance(each, Renewed) for each in self._laws)
        # Both can change as figures are asked for, so read them last.
        self.method = "exact"
        self.warnings: list[str] = []
        self.histories: int | None = None  # behind the latest `bounds`

    def _names(self) -> tuple[str, ...]:
        return self.structure.components

    @cached_property
    def structure(self) -> Structure:
        return self._structure or Structure(self.system)

    def causes(self, times: ArrayLike) -> dict[str, Floats]:
        """The chance of a failure by each cause. They add up to Q(t); empty if not worked out."""
        return {}

    def bounds(self, times: ArrayLike) -> tuple[Floats, Floats] | None:
        """The confidence bounds on a simulated P(t)."""
        return None

    def lifelong(self) -> "Solution | None":
        """A stand-in that is cheap to ask at any age, however far out. None if simulated."""
        return self

    def mttf_bounds(self) -> tuple[float, float] | None:
        return None

    @cached_property
    def never_recovers(self) -> bool:
        """False if a failure can bring the system up. P(t) is then the chance of being up at t."""
        if self.structure.coherent or not self._timed:
            return True
        return division.negated(self.system).isdisjoint(self._timed)

    @cached_property
    def single_points(self) -> tuple[str, ...]:
        return division.single_points(self.structure)

    @cached_property
    def horizon(self) -> float | None:
        """The longest horizon of the count curves, if there are any."""
        lives = map(unrenewed, self._laws)
        return max((each.life.horizon for each in lives if isinstance(each, Counted)), default=None)

    def repairs_left_out(self) -> tuple[str, ...]:
        """The components whose repair puts off the first failure, so that this is no solution."""
        repaired = [name for name in self._timed if self.system.components[name].repair is not None]
        return tuple(name for name in repaired if name not in self.single_points)

    @cached_property
    def _whole(self) -> Part:
        if not (self._timed and self.never_recovers):
            return Static(self.structure, self._laws)
        return division.divide(self.system, self.structure, self.laws, self.single_points)

    def curves(self, times: ArrayLike) -> Curves:
        at = checked(times)
        if not self.never_recovers:
            q, p = self.structure.probability(*self.chances(at))
            return Curves(at, p, q, np.full_like(at, np.nan), np.full_like(at, np.nan))
        q, p, density, shares = self._whole.totals(at)
        # A system that is down from the start has no hazard.
        hazard = shares.sum(axis=0)
        if not p.all() and self._whole.chances(np.zeros(1))[1][0] == 0:
            hazard[:] = np.nan
        return Curves(at, p, q, density, hazard)

    def chances(self, times: ArrayLike) -> tuple[Floats, Floats]:
        """Each component's chance of being down, and up, at its age since its last renewal."""
        return chances_since_renewal(self._laws, checked(times))

    def since_renewal(self, times: ArrayLike) -> Floats:
        """The chance that the system is up at each time, whatever happened before a renewal."""
        return self.structure.probability(*self.chances(times))[1]

    def failed_count(self, times: ArrayLike) -> Floats:
        return importance.failed_count(*self.chances(times))

    def importance(self, times: ArrayLike) -> dict[str, importance.Importance]:
        return importance.importance(self.structure, *self.chances(times))

    def between(self, start: float, end: float) -> tuple[float, float]:
        """The chance of a first failure in this span: from new, and given none before it."""
        if not self.never_recovers:
            return math.nan, math.nan
        curves = self.curves([start, end])
        q, p = curves.unreliability, curves.reliability
        chance = max(0.0, float(q[1] - q[0] if q[1] < p[0] else p[0] - p[1]))
        return chance, chance / float(p[0]) if p[0] > 1e-300 else math.nan

    def lower_bound_from(self, latest: float) -> float | None:
        """The time from which P(t) is only a lower bound, if that shows by `latest` or in MTTF."""
        if not (self.has_renewals and self.never_recovers):
            return None
        start = self._whole.exact_until
        if start == math.inf:
            return None
        return start if start <= latest or self._upper_bound(start) > 1e-9 else None

    def error(self, times: ArrayLike) -> float:
        """The most by which P(t) can be too low at these times: 0 where it is exact."""
        at = checked(times)
        start = self.lower_bound_from(at.max(initial=0))
        if start is None or not len(late := at[at > start * BEFORE]):
            return 0.0
        highest = np.minimum(self.since_renewal(late), self._upper_bound(start))
        return max(0.0, float((highest - self._whole.chances(late)[1]).max()))

    def _upper_bound(self, start: float) -> float:
        return float(self._whole.chances(np.array([start * BEFORE]))[1][0])

    @cached_property
    def _ladder(self) -> Floats:
        return lifetime.ladder(self._laws)

    def mttf(self) -> float:
        """Infinite if the system may never fail; NaN if it has no time to failure."""
        if not (self._timed and self.never_recovers):
            return math.nan
        return self._mean_life[0]

    @cached_property
    def _mean_life(self) -> tuple[float, Pieces | None]:
        return lifetime.mean_life(self._whole, self._ladder, self.lower_bound_from(0) is not None)

    @cached_property
    def _sketch(self) -> Pieces | None:
        """For a large system, the polynomials of the MTTF stand in for P(t) in a search."""
        if len(self._laws) <= _LARGE or self.has_renewals or not self.never_recovers:
            return None
        pieces = self._mean_life[1]
        if pieces is None or pieces.misfit > 1e-4 * pieces.height(np.zeros(1))[0]:
            return None
        return pieces

    @cached_property
    def long_run(self) -> steady.LongRun | None:
        components = [self.system.components[name] for name in self.laws]
        return steady.long_run(self.structure, components, self._laws)

    def availability(self) -> float | None:
        return self.long_run.availability if self.long_run else None

    def failure_frequency(self) -> float | None:
        return self.long_run.failure_frequency if self.long_run else None

    @cached_property
    def _outline(self) -> tuple[Floats, Floats]:
        if self._sketch:
            return lifetime.outline(self._sketch.height, self._ladder)
        # Near 1, P(t) has no digits left to show a change.
        q, p = self._whole.chances(self._ladder[[0, -1]])
        side = int(p.max() < q.max())
        return lifetime.outline(lambda times: self._whole.chances(times)[side], self._ladder)

    def grid(self) -> Floats:
        """Round times from 0 that cover most of the fall of P(t); one if there is none."""
        if not self._timed:
            return np.zeros(1)
        end = lifetime.age_of_most(*self._outline)
        if self.horizon and not self.has_renewals and end > self.horizon / 4:
            end = self.horizon
        times = lifetime.round_times(end)
        # Just after a renewal all is new, so a grid of such times would show no hazard at all.
        periods = [each.period for each in self._laws if isinstance(each, Renewed)]
        if periods and not cycles(times, min(periods))[1].any():
            times[1:] -= min(periods) / 2
        return times

    def steepest_decline(self) -> decline.Decline | None:
        """None if P(t) falls fastest at age 0, or is only a lower bound."""
        if not (self._timed and self.never_recovers) or self.lower_bound_from(0) is not None:
            return None
        ages, moved = self._outline
        last = int(np.argmax(moved > 1 - 1e-9))
        sketch = self._sketch.fall if self._sketch else None
        return decline.steepest_decline(self._whole, ages[: last + 2], sketch) if last else None


def checked(times: ArrayLike) -> Floats:
    at = np.atleast_1d(as_times(times))
    if not (valid := (at >= 0) & np.isfinite(at)).all():
        raise ModelError(f"A time of {at[~valid][0]:g} makes no sense. Give times of 0 or more.")
    return at
