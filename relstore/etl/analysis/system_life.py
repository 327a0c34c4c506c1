"""The life of equipment that follows a system model, with the uncertainty of its subsystems."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relstore.etl.analysis.binding import Source, bind, branch
from relstore.etl.analysis.lives import Bounds, Life, Steady
from relstore.etl.analysis.numerical import Numerical
from relstore.store.records import Floats
from relstore.systems.laws import cumulative_hazard_of
from relstore.systems.model import Stored, System
from relstore.systems.solution import Solution
from relstore.systems.structure import Structure

_NUDGE = 1.01
# How far, in log age, to search on either side of the model's own time scale.
_REACH = 30.0
_FAR = 100

Lives = Mapping[int, Life | None]


@dataclass(frozen=True, eq=False)
class SystemLife(Numerical):
    system: System
    structure: Structure
    sources: Sequence[Source]  # those that the model uses
    hourly: float | None
    # The bound that the log sets to subsystems with no estimate, and their ids.
    unfailed: Steady | None = None
    unfailed_ids: Sequence[int] = ()

    @cached_property
    def solution(self) -> Solution:
        return Solution(bind(self.system, self.sources, self.hourly), self.structure)

    def with_lives(self, lives: Lives) -> "SystemLife":
        sources = [replace(x, life=lives.get(x.node.id, x.life)) for x in self.sources]
        return replace(self, sources=sources)

    def cumulative_hazard(self, ages: Floats) -> Floats:
        curves = self.solution.curves(ages)
        return cumulative_hazard_of(curves.unreliability, curves.reliability)

    def hazard(self, ages: Floats) -> Floats:
        return self.solution.curves(ages).hazard

    def mttf(self) -> float:
        return self.solution.mttf()

    @np.errstate(all="ignore")
    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        """Each subsystem is moved to its own bounds, and the system's moves add in squares.

        They are taken on the scale on which the system is nearest to a sum of its parts: the
        cumulative hazard in series, its square root for a redundant pair, and so on.
        """

        def with_(lives: Lives) -> Floats:
            return self.with_lives(lives).cumulative_hazard(ages)

        total = self.cumulative_hazard(ages)
        known = {x.node.id: x.life for x in self.sources if x.life}
        moves = self._moves
        if not moves:
            return ages * np.nan, ages * np.nan
        nudged = with_({key: _Edge(life, None) for key, life in known.items()})
        order = np.fmax(np.nan_to_num(np.log(nudged / total) / np.log(_NUDGE), posinf=1.0), 1.0)
        centre = total ** (1 / order)
        moved = np.array([[with_(side) for side in move] for move in moves])
        steps = moved ** (1 / order) - centre
        below = np.sqrt((np.minimum(steps.min(axis=1), 0) ** 2).sum(axis=0))
        above = np.sqrt((np.maximum(steps.max(axis=1), 0) ** 2).sum(axis=0))
        lower, upper = np.maximum(centre - below, 0) ** order, (centre + above) ** order
        if self.structure.coherent:
            # With every subsystem at its bound at once, the system is past its own.
            floor, ceiling = (with_(self._corner(side)) for side in (0, 1))
            lower = np.fmax(lower, floor)
            upper = np.where(total > 0, np.fmin(upper, ceiling), ceiling)
        return lower, upper

    @cached_property
    def _moves(self) -> list[tuple[Lives, Lives]]:
        """For each source of doubt, the lives at its least and at its most hazard."""
        moves: list[tuple[Lives, Lives]] = [
            ({x.node.id: _edge(x.life, 0)}, {x.node.id: _edge(x.life, 1)})
            for x in self.sources
            if x.life
        ]
        if self.unfailed:
            # The log bounds the sum of their rates, so of those in series one stands for all.
            alone = [key for key in self.unfailed_ids if key in self._single_points]
            others = [key for key in self.unfailed_ids if key not in alone]
            worst = _edge(self.unfailed, 1)
            moves += [({}, dict.fromkeys(keys, worst)) for keys in (alone[:1], others) if keys]
        return moves

    @cached_property
    def _single_points(self) -> set[int]:
        lives = (self.system.components[name].life for name in self.solution.single_points)
        names = [life.subsystem for life in lives if isinstance(life, Stored)]
        return {source.node.id for name in names for source in branch(self.sources, name)}

    def _corner(self, side: int) -> Lives:
        return {key: life for move in self._moves for key, life in move[side].items()}

    def mttf_bounds(self) -> Bounds:
        if np.isfinite(self.mttf()):
            return super().mttf_bounds()
        # What has never failed in the log may yet: that still bounds the mean life.
        return self.with_lives(self._corner(1)).mttf(), np.inf

    def age_of_most(self, share: float) -> float:
        first, last = self.solution.curves([0, _FAR * self.solution.grid()[-1]]).unreliability
        return self.quantile(first + share * (last - first)) if last > first else np.inf

    def _log_ages(self) -> Bounds:
        middle = float(np.log(self.solution.grid()[-1] or 1.0))
        return middle - _REACH, middle + _REACH


def _edge(life: Life, side: int) -> Life | None:
    """The life at its least (0) or its most (1) hazard."""
    if not isinstance(life, Steady):
        return _Edge(life, side)
    mean = (life.upper, life.lower)[side]
    return Steady(mean, np.nan, np.nan) if np.isfinite(mean) else None


@dataclass(frozen=True)
class _Edge(Numerical):
    """One edge of a life's band; with no `side`, the life at a slightly higher hazard."""

    life: Life
    side: int | None

    def cumulative_hazard(self, ages: Floats) -> Floats:
        if self.side is None:
            return _NUDGE * self.life.cumulative_hazard(ages)
        return self.life.cumulative_hazard_bounds(ages)[self.side]

    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        return ages * np.nan, ages * np.nan

    def hazard(self, ages: Floats) -> Floats:
        # No bound on the system's own rate is taken from it.
        return np.zeros(len(ages))

    def quantile(self, p: float) -> float:
        return self.life.quantile(p)

    def mttf(self) -> float:
        return self.life.mttf()
