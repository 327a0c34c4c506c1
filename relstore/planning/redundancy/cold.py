"""The loss of cold groups, whose life is the sum of their units' lives.

`counts` has a row for each group and a column for each kind of unit. With any row it also holds
those that have a unit fewer, earlier.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

import numpy as np
from scipy import special

from relstore.arrays import Floats, Indices
from relstore.errors import RelstoreError
from relstore.life import Model
from relstore.planning.redundancy.problem import HOPELESS, losses_of

State = TypeVar("State")
ACCURACY = 1e-8
_FINENESS = (1, 2, 4, 8, 16, 32)
_TINY = 1e-300


def steady_losses(hazards: Floats, counts: Indices) -> Floats:
    """For constant rates; `hazards` are the rates times the mission."""
    if (np.count_nonzero(counts, axis=1) == 1).all():
        units, hazard = counts.sum(axis=1), hazards[counts.argmax(axis=1)]
        return losses_of(special.gammainc(units, hazard), special.gammaincc(units, hazard))
    from scipy.linalg import solve_banded

    # Shocks come at one rate, and each kills the working unit with that unit's own chance. Only
    # positive terms are added, so close rates lose no digits.
    rate = float(hazards.max()) or 1.0
    shocks = np.arange(int(rate + 12 * math.sqrt(rate)) + 40 + counts.sum(axis=1).max())
    chances = np.exp(shocks * math.log(rate) - rate - special.gammaln(shocks + 1))
    reached = np.cumsum(chances[::-1])[::-1]

    def add(state: tuple[Floats, float], kind: int) -> tuple[Floats, float]:
        """The chances that the group dies at each shock, and that it outlives the mission."""
        dies, works = state
        kills = hazards[kind] / rate
        recurrence = np.outer([1, kills - 1], np.ones(len(shocks)))
        at_work = solve_banded((1, 0), recurrence, dies, check_finite=False)
        return np.append(0, kills * at_work[:-1]), works + float(at_work @ chances)

    failed, works = np.empty((2, len(counts)))
    for row, (dies, alive) in _grown(counts, (1.0 * (shocks == 0), 0.0), add):
        failed[row], works[row] = dies @ reached, alive
    return losses_of(failed, works)


def convolved_losses(lives: Sequence[Model], mission: float, counts: Indices) -> Floats:
    """For any lives. The grids are refined until trial groups no longer change."""
    steps = np.arange(counts.sum(axis=1).max())
    kinds = np.eye(len(lives), dtype=np.intp)
    alike = [np.outer(steps + 1, kind) for kind in kinds]
    trials = np.unique(np.vstack([*alike, kinds[steps % len(lives)].cumsum(axis=0)]), axis=0)
    mixed = (np.count_nonzero(counts, axis=1) > 1).any()
    trials = trials if mixed else counts
    before = None
    for fineness in _FINENESS:
        losses = _Convolution(lives, mission, fineness).losses(trials)
        # A group that is all but sure to fail needs no more than absolute accuracy.
        allowed = ACCURACY * losses + 1e-14 * np.expm1(np.minimum(losses, 700)) + 1e-100
        if before is not None and (np.abs(losses - before) <= allowed).all():
            return _Convolution(lives, mission, fineness // 2).losses(counts) if mixed else losses
        before = losses
    raise RelstoreError(
        "its life scatters too little, or is too short beside the mission, for cold spares to be "
        "computed accurately. Check the life and --mission."
    )


def _grown(
    counts: Indices, empty: State, add: Callable[[State, int], State]
) -> Iterator[tuple[int, State]]:
    """Each group's state from that of the group less one unit, depth first to spare memory."""
    rows = {tuple(group): row for row, group in enumerate(counts.tolist())}
    waiting = [((0,) * counts.shape[1], empty)]
    while waiting:
        group, state = waiting.pop()
        for kind in range(len(group)):
            larger = (*group[:kind], group[kind] + 1, *group[kind + 1 :])
            if larger in rows:
                waiting.append((larger, add(state, kind)))
                yield rows.pop(larger), waiting[-1][1]


class _Convolution:
    """A group is held as ln H against ln t, which is nearly straight, on a grid up to the mission.

    The integrals use the tanh-sinh rule, which bears a density that is infinite at age 0.
    """

    def __init__(self, lives: Sequence[Model], mission: float, fineness: int) -> None:
        with np.errstate(all="ignore"):
            negligible = [-1e-13 * np.expm1(-x.cumulative_hazard(mission)) for x in lives]
            first = min(
                float(x.quantile(max(float(p), _TINY)))
                for x, p in zip(lives, negligible, strict=True)
            )
            depth = -math.log(min(max(first / mission, 1e-120), 0.01)) if first > 0 else 40.0
            self._grid = -np.sinh(np.linspace(math.asinh(depth), 0, 32 * fineness))
            reach = math.asinh(max(depth, 36) / math.pi)
            nodes, step = np.linspace(-reach, reach, 64 * fineness, retstep=True)
            share = special.log_expit(math.pi * np.sinh(nodes))
            self._left = self._grid[:, None] + share[::-1]
            ages = mission * np.exp(self._grid[:, None] + share)
            weights = ages * np.exp(share[::-1]) * math.pi * np.cosh(nodes) * step
            self._masses = [x.density(ages) * weights for x in lives]
            self._hazards = [x.cumulative_hazard(mission * np.exp(self._grid)) for x in lives]
            # A normal has some lives below age 0; they fail at once.
            self._stillborn = [-np.expm1(-x.cumulative_hazard(0.0)) for x in lives]

    def losses(self, counts: Indices) -> Floats:
        losses = np.empty(len(counts))
        for row, hazard in _grown(counts, np.empty(0), self._add):
            losses[row] = min(hazard[-1], HOPELESS)
        return losses

    def _add(self, group: Floats, kind: int) -> Floats:
        from scipy.interpolate import make_interp_spline

        if not len(group):
            return self._hazards[kind]
        # Where H has left the range of floats, a curve through it would ring.
        known = (group > _TINY) & (group < 600)
        if known.sum() < 6:
            return np.minimum(group, self._hazards[kind])
        grid, logs = self._grid[known], np.log(group[known])
        curve = make_interp_spline(grid, logs, k=5, check_finite=False)
        inside = np.clip(self._left, grid[0], grid[-1])
        below, above = np.maximum(np.diff(logs) / np.diff(grid), 0)[[0, -1]]
        beyond = (self._left - inside) * np.where(self._left < inside, below, above)
        hazard = np.exp(np.minimum(curve(inside) + beyond, 7))
        over_ages = partial(np.einsum, "ij,ij->i", self._masses[kind])
        failed = over_ages(-np.expm1(-hazard)) - self._stillborn[kind] * np.expm1(-group)
        works = over_ages(np.exp(-hazard)) + self._stillborn[kind] * np.exp(-group)
        return losses_of(failed, works + np.exp(-self._hazards[kind]))
