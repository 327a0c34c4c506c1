"""The life of equipment that follows a system model, with the uncertainty of its subsystems."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating import skewed
from relstore.etl.analysis.estimating.binding import Source, bind, branch
from relstore.etl.analysis.estimating.edges import edge, hastened
from relstore.etl.analysis.estimating.lives import Life, Steady
from relstore.etl.analysis.estimating.numerical import Numerical
from relstore.life.distributions.base import Bounds
from relstore.systems.laws import cumulative_hazard_of
from relstore.systems.model import Stored, System
from relstore.systems.solve import Solution, solve
from relstore.systems.structure import Structure

# Large enough to show above the error of a chain.
_NUDGE = 1.2
# How far, in log age, to search on either side of the model's own time scale.
_REACH = 30.0
_FAR = 100
_HISTORIES = 20_000
# The ages at which a redundant model is sampled, in units of its own time scale.
_SAMPLED = np.geomspace(1e-4, 1e2, 37)
# Past this cumulative hazard, P(t) is too small for a float.
_UNDERFLOW = 700.0

Lives = Mapping[int, Life | None]


@dataclass(frozen=True, eq=False)
class SystemLife(Numerical):
    system: System
    structure: Structure  # of its static reading
    sources: Sequence[Source]  # with a life only where the model uses it
    hourly: float | None
    confidence: float
    # The bound that the log sets to subsystems with no estimate, and their ids.
    unfailed: Steady | None = None
    unfailed_ids: Sequence[int] = ()
    is_copy: bool = False  # with some lives moved, so it needs no causes and fewer digits

    @cached_property
    def solution(self) -> Solution:
        bound = bind(self.system, self.sources, self.hourly)
        if self.is_copy:
            return solve(bound, structure=self.structure, causes=False, most_histories=_HISTORIES)
        return solve(bound, structure=self.structure, confidence=self.confidence)

    def with_lives(self, lives: Lives) -> "SystemLife":
        if not lives:
            return self
        sources = [replace(x, life=lives.get(x.node.id, x.life)) for x in self.sources]
        return replace(self, sources=sources, is_copy=True)

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return _Curve(self.solution).cumulative_hazard(ages)

    def hazard(self, ages: Floats) -> Floats:
        return _Curve(self.solution).hazard(ages)

    def mttf(self) -> float:
        return self.solution.mttf()

    def quantile(self, p: float) -> float:
        if anywhere := self.solution.lifelong():
            return _Curve(anywhere).quantile(p)
        ages = self.solution.grid()
        return float(np.interp(p, self.solution.curves(ages).unreliability, ages, right=np.inf))

    def age_of_most(self, share: float) -> float:
        ages, anywhere = self.solution.grid(), self.solution.lifelong()
        solved = anywhere.curves([0, _FAR * ages[-1]]) if anywhere else self.solution.curves(ages)
        first, last = solved.unreliability[[0, -1]]
        return self.quantile(first + share * (last - first)) if last > first else np.inf

    @np.errstate(all="ignore")
    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        """Each subsystem is moved to its own bounds, and the system's moves are joined.

        They are taken on the scale on which the system is nearest to a sum of its parts: the
        cumulative hazard in series, its square root for a redundant pair, and so on.
        """
        if not self._moved:
            return ages * np.nan, ages * np.nan
        total, nudged = self.cumulative_hazard(ages), self._nudged.cumulative_hazard(ages)
        order = np.fmax(np.nan_to_num(np.log(nudged / total) / np.log(_NUDGE), posinf=1.0), 1.0)
        moved = np.array([[side.cumulative_hazard(ages) for side in pair] for pair in self._moved])
        shares, upper = _moves_of(total, moved, order)
        if self.solution.independent and self.structure.coherent:
            lower, upper = self._static_bounds(ages, total, shares, upper)
        else:
            lower = total * skewed.least_share(shares, self._ratios(ages), self.confidence) ** order
        if sampled := self.solution.bounds(ages):
            lower, upper = np.fmin(lower, -np.log(sampled[1])), np.fmax(upper, -np.log(sampled[0]))
        return lower, upper

    def _static_bounds(
        self, ages: Floats, total: Floats, shares: Floats, upper: Floats
    ) -> tuple[Floats, Floats]:
        floor, ceiling = (corner.cumulative_hazard(ages) for corner in self._corners)
        upper = np.where(total > 0, np.fmin(upper, ceiling), ceiling)
        if set(self.solution.laws) - set(self.solution.single_points):
            known = np.fmin(total, _UNDERFLOW)
            at, *reaches = self._reaches
            down, up = (np.interp(np.log(ages), at, reach) for reach in reaches)
            lower = np.where(floor < known, known * (floor / known) ** down, floor)
            return lower, np.fmax(upper, total * (ceiling / total) ** up)
        lower = total * (1 - skewed.joint_drop(1 - shares, self._ratios(ages), self.confidence))
        if all(isinstance(x.life, Steady) for x in self.sources if x.life):
            # As with no model, where they are pooled into one rate, which has no floor.
            floor = np.where(total < _UNDERFLOW, 0.0, floor)
        # A cumulative hazard never falls, though the estimate's may be past telling.
        past = np.where(total < _UNDERFLOW, 0.0, np.nanmax(lower, initial=0.0))
        return np.fmax(np.fmax(lower, floor), past), upper

    @np.errstate(all="ignore")
    def _ratios(self, ages: Floats) -> Floats:
        """[source of doubt, age]: its own least hazard over its estimate."""
        lives = {x.node.id: x.life for x in self.sources if x.life}
        ratios = np.ones((len(self._moves), len(ages)))
        for ratio, (least, _) in zip(ratios, self._moves, strict=True):
            for key, life in least.items():
                own = lives[key].cumulative_hazard(ages)
                ratio[:] = life.cumulative_hazard(ages) / own if life else 0.0
        return np.clip(np.nan_to_num(ratios, nan=1.0), 0.0, 1.0)

    @cached_property
    @np.errstate(all="ignore")
    def _reaches(self) -> tuple[Floats, Floats, Floats]:
        """Log ages, and how far down and up the hazard goes when the subsystems' are drawn.

        1 is as far, in logs, as with all at their bounds at once. That is no limit downwards,
        since one good part of several is enough to keep a redundant system up.
        """
        ages = _SAMPLED * (self.solution.grid()[-1] or 1.0)
        plain = np.log(ages), np.ones(len(ages)), np.zeros(len(ages))
        if sum(bool(least) for least, _ in self._moves) < 2:
            return plain

        def hazards(life: SystemLife) -> Floats:
            return np.minimum(cumulative_hazard_of(*life.solution.chances(ages)), _UNDERFLOW)

        own, ratios = hazards(self), self._ratios(ages)[:, None]
        drops = own - np.array([hazards(least) for least, _ in self._moved])
        parts = np.where(ratios < 1, drops / (1 - ratios), 0.0)  # [source, component, age]
        tails, found = (1 + np.array([-1, 1]) * self.confidence) / 2, []
        for age in range(len(ages)):
            factors = skewed.factors(ratios[:, 0, age], self.confidence)
            drawn = np.maximum(own[:, age, None] + parts[:, :, age].T @ (factors - 1), 0)
            chances = self.structure.probability(-np.expm1(-drawn), np.exp(-drawn))
            totals = np.minimum(cumulative_hazard_of(*chances), _UNDERFLOW)
            found.append(np.quantile(totals, tails, method="hazen"))
        total = self.cumulative_hazard(ages)
        corners = np.array([corner.cumulative_hazard(ages) for corner in self._corners])
        down, up = np.log(np.transpose(found) / total) / np.log(corners / total)
        known = np.isfinite(down) & (total < _UNDERFLOW)
        if not known.any():
            return plain
        return np.log(ages[known]), down[known].clip(0), np.nan_to_num(up[known]).clip(0, 1)

    @cached_property
    def _mttf_bounds(self) -> Bounds:
        if not self._moved:
            return np.nan, np.nan
        if not np.isfinite(self.mttf()):
            # What has never failed in the log may yet: that still bounds the mean life.
            return self._corners[1].mttf(), np.inf
        if self.solution.independent:
            return super().mttf_bounds()
        # A chain is solved for the ages asked, so the band has no tail to integrate.
        with np.errstate(all="ignore"):
            rate = np.array([1 / self.mttf()])
            order = np.fmax(np.log(self.mttf() / self._nudged.mttf()) / np.log(_NUDGE), 1.0)
            moved = np.array([[[1 / side.mttf()] for side in pair] for pair in self._moved])
            shares, most = _moves_of(rate, moved, np.array([order]))
            least = (
                rate * skewed.least_share(shares, self._ratios(1 / rate), self.confidence) ** order
            )
            lower, upper = float(1 / most[0]), float(1 / least[0])
        sampled = self.solution.mttf_bounds() or (lower, upper)
        return min(lower, sampled[0]), max(upper, sampled[1])

    def mttf_bounds(self) -> Bounds:
        return self._mttf_bounds

    @cached_property
    def _moves(self) -> list[tuple[Lives, Lives]]:
        """For each source of doubt, the lives at its least and at its most hazard."""
        moves: list[tuple[Lives, Lives]] = []
        for source in self.sources:
            if life := source.life:
                moves.append(({source.node.id: edge(life, 0)}, {source.node.id: edge(life, 1)}))
        if self.unfailed:
            # The log bounds the sum of their rates, so of those in series one stands for all.
            alone = [key for key in self.unfailed_ids if key in self._single_points]
            others = [key for key in self.unfailed_ids if key not in alone]
            worst = edge(self.unfailed, 1)
            for keys in filter(None, (alone[:1], others)):
                moves.append(({}, dict.fromkeys(keys, worst)))
        return moves

    @cached_property
    def _moved(self) -> list[list["SystemLife"]]:
        return [[self.with_lives(lives) for lives in move] for move in self._moves]

    @cached_property
    def _corners(self) -> list["SystemLife"]:
        return [
            self.with_lives({key: life for move in self._moves for key, life in move[side].items()})
            for side in (0, 1)
        ]

    @cached_property
    def _nudged(self) -> "SystemLife":
        return self.with_lives(
            {x.node.id: hastened(x.life, _NUDGE) for x in self.sources if x.life}
        )

    @cached_property
    def _single_points(self) -> set[int]:
        lives = (self.system.components[name].life for name in self.solution.single_points)
        names = [life.subsystem for life in lives if isinstance(life, Stored)]
        return {source.node.id for name in names for source in branch(self.sources, name)}

    def _log_ages(self) -> Bounds:
        return _around(self.solution)


def _moves_of(centre: Floats, moved: Floats, order: Floats) -> tuple[Floats, Floats]:
    """The share that each source leaves at its best, and the most that all come to in squares.

    `moved` is [source, side, age]. In a dynamic model either side may move it either way.
    """
    root = centre ** (1 / order)
    steps = moved ** (1 / order) - root
    shares = np.where(root > 0, np.minimum(1 + steps.min(axis=1) / root, 1), 1.0)
    above = np.sqrt((np.maximum(steps.max(axis=1), 0) ** 2).sum(axis=0))
    return shares, (root + above) ** order


def _around(solution: Solution) -> Bounds:
    middle = float(np.log(solution.grid()[-1] or 1.0))
    return middle - _REACH, middle + _REACH


@dataclass(frozen=True, eq=False)
class _Curve(Numerical):
    """A solution as a life. Its quantiles need one that is cheap to ask at any age."""

    solution: Solution

    def cumulative_hazard(self, ages: Floats) -> Floats:
        curves = self.solution.curves(ages)
        return cumulative_hazard_of(curves.unreliability, curves.reliability)

    def hazard(self, ages: Floats) -> Floats:
        return self.solution.curves(ages).hazard

    def _log_ages(self) -> Bounds:
        return _around(self.solution)
