"""Points on the edge of a likelihood region, and an outline for edges that no series follows."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.life.likelihood import Likelihood
from relstore.life.profile import Turns
from relstore.life.ridge import LEVEL_LIMIT, peaks, worn_limit
from relstore.life.roots import solve_falling

# Takes levels and steepnesses, in one row for all or a row for each of several quantities.
# Each quantity must rise with the level.
Quantities = Callable[[Floats, Floats], Floats]

_FIRST_POINTS, _MOST_ROUNDS, _POINTS_A_ROUND = 97, 12, 64
_TOLERANCE = 1e-7


def edge(
    likelihood: Likelihood, tilt: Floats, start: Floats, cut: float, sides: tuple[int, ...]
) -> Floats:
    """The least (side -1) or greatest (side 1) asinh(level) in the region, at each tilt."""
    samples, each = np.zeros(len(tilt), dtype=np.intp), np.arange(len(tilt))
    section = likelihood.section(samples, tilt)
    owner, found = peaks(likelihood, section, samples, tilt, start)
    # Beyond the outermost peak that reaches the cut, the likelihood crosses it only once.
    short = np.minimum(found.loglik - cut, 0.0)
    first = np.searchsorted(owner, each)
    outermost = [np.lexsort((-side * found.level, -short, owner))[first] for side in sides]
    top = found.take(np.concatenate(outermost))
    lane, side = np.tile(each, len(sides)), np.repeat(sides, len(tilt))
    endless = (side > 0) & (worn_limit(likelihood, samples, tilt) >= cut)[lane]
    centre = np.arcsinh(top.level)
    radius = np.sqrt(2 * np.maximum(top.loglik - cut, 0.0))

    def shortfall(distance: Floats, which: Indices) -> tuple[Floats, Floats]:
        x = centre[which] + side[which] * distance
        up, down = section.evaluate(np.sinh(x), lane[which])
        # The root of the deviance is nearly linear in the distance.
        root = np.sqrt(2 * np.maximum(top.loglik[which] - up.value + down.value, 0.0))
        return radius[which] - root, side[which] * (up.level - down.level) * np.cosh(x) / root

    guess = np.fmin(radius / (np.sqrt(top.information) * np.cosh(centre)), 1.0)
    farthest = np.where(endless | (radius == 0), 0.0, LEVEL_LIMIT)
    distance = solve_falling(shortfall, guess, 0.0, farthest, 1e-8)
    return np.where(endless, np.inf, centre + side * distance).reshape(len(sides), -1)


class Outline:
    """The region over a range of tilts, where its edge jumps or runs off to an infinite level."""

    def __init__(
        self, likelihood: Likelihood, turns: Turns, cut: float, low: float, high: float
    ) -> None:
        self.low, self.high = low, high
        self._likelihood, self._turns, self._cut = likelihood, turns, cut
        spaced = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, _FIRST_POINTS)) ** 2
        self._tilt = np.union1d(spaced, np.clip(turns.tilt, low, high))

    def extreme(self, quantities: Quantities, side: int) -> Floats:
        """The least (side -1) or greatest (side 1) value of each quantity."""
        tilt, level = self._tilt, self._first[int(side > 0)]
        for _ in range(_MOST_ROUNDS):
            values = side * quantities(level[None, :], np.exp(tilt)[None, :])
            highest: Floats = values.max(axis=1)
            best = values.argmax(axis=1)[:, None]
            beside = np.clip(best + np.array([-1, 1]), 0, len(tilt) - 1)
            drop = highest[:, None] - np.take_along_axis(values, beside, axis=1)
            unsettled = np.isfinite(highest) & (drop.max(axis=1) > _TOLERANCE)
            cell = np.unique(np.minimum(best, beside)[unsettled].clip(max=len(tilt) - 2))
            if not len(cell):
                break
            shares = np.linspace(0, 1, max(_POINTS_A_ROUND // len(cell), 1) + 2)[1:-1]
            new = (tilt[cell, None] + np.outer(tilt[cell + 1] - tilt[cell], shares)).ravel()
            tilt, order = np.unique(np.append(tilt, new), return_index=True)
            level = np.append(level, self._levels(new, (side,)))[order]
        return side * highest

    @cached_property
    def _first(self) -> Floats:
        return self._levels(self._tilt, (-1, 1))

    def _levels(self, tilt: Floats, sides: tuple[int, ...]) -> Floats:
        start = np.interp(tilt, self._turns.tilt, self._turns.level)
        return np.sinh(edge(self._likelihood, tilt, start, self._cut, sides))
