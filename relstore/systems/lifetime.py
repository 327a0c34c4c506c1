"""A system's whole life at a glance: where P(t) moves, its mean, and a grid to show it on."""

import math
from collections.abc import Sequence

import numpy as np

from relstore.arrays import Floats
from relstore.grids import round_grid
from relstore.systems.laws import Law, Renewed, Steady, unrenewed
from relstore.systems.parts import SMALLEST, Part
from relstore.systems.quadrature import LADDER, Curve, Pieces, sample

_OUTLINE_STEPS = 32
_GRID_STEPS = 20
_SHOWN = 0.95
_STEPS, _MOST_EDGES = 2000, 200


def ladder(laws: Sequence[Law]) -> Floats:
    """0, then ages 4 times apart, from before the first life stirs until the last is spent."""
    first, last = len(LADDER) - 2, 0
    for each in {each for each in laws if not isinstance(each, Steady)}:
        q, p = unrenewed(each).chances(LADDER)
        first = min(first, int(np.count_nonzero(q - q[0] < 1e-9)) - 1)
        last = max(last, int(np.count_nonzero(p)))
        if isinstance(each, Renewed):
            first, last = min(first, int(np.searchsorted(LADDER, each.period)) - 1), len(LADDER)
    return np.append(0.0, LADDER[max(first, 0) : max(last, first) + 2])


def mean_life(part: Part, ages: Floats, bound: bool) -> tuple[float, Pieces | None]:
    """The area under P(t), and P(t) as integrated. NaN if a float cannot reach the end of it.

    If P(t) is only a lower `bound`, a cheap lower bound on its area will do.
    """
    p = sample(part.averaged, ages)
    alive = int(np.count_nonzero(p > SMALLEST))
    if alive == 0:
        return (0.0 if p[0] == 0 else math.nan), None
    end, tail = min(alive, len(ages) - 1), 0.0
    if alive >= 4:
        # t·P(t) is the area in a step of log t. A power law scales it alike at every step.
        steps = (ages * p)[alive - 3 : alive]
        before, power = np.log(steps[:-1] / steps[1:]) / math.log(4)
        steady = abs(power - before) < 1e-9 and (alive == len(ages) or p[alive] > 0)
        if steady and power < 1e-9:
            return math.inf, None
        if steady:
            end, tail = alive - 1, float(steps[-1] / power)
        elif ages[end] * p[end] > 1e-10 * (ages * p).max():
            return (math.inf if p[-1] == p[-2] > 0 else math.nan), None
    edges = np.union1d(ages[: end + 1], part.kinks[part.kinks < ages[end]])
    if (
        bound
        and np.count_nonzero(edges < ages[min(int(np.count_nonzero(p > 1e-9)), end)]) > _MOST_EDGES
    ):
        return _steps_under(part.averaged, ages[: end + 1], p[: end + 1]) + tail, None
    pieces = Pieces(part.averaged, edges)
    return pieces.area + tail, pieces


def _steps_under(curve: Curve, ages: Floats, heights: Floats) -> float:
    """The area of a staircase under a falling curve, with most steps where it falls most."""
    for count in (_STEPS // 8, _STEPS):
        lost = np.sqrt(np.diff(ages) * np.abs(np.diff(heights)))
        along = np.append(0.0, np.cumsum(lost))
        ages = np.union1d(ages, np.interp(np.linspace(0, along[-1], count), along, ages))
        heights = sample(curve, ages)
    return float(np.diff(ages) @ heights[1:])


def outline(curve: Curve, ages: Floats) -> tuple[Floats, Floats]:
    """Ages close enough to follow the curve, and the share of its whole movement made by each."""
    heights = sample(curve, ages)
    for _ in range(30):
        moves = np.abs(np.diff(heights))
        coarse = (moves > moves.sum() / _OUTLINE_STEPS) & (np.diff(ages) > 1e-9 * ages[1:])
        if not coarse.any():
            break
        added = np.linspace(ages[:-1][coarse], ages[1:][coarse], 5)[1:-1].ravel()
        ages, order = np.unique(np.append(ages, added), return_index=True)
        heights = np.append(heights, sample(curve, added))[order]
    moved = np.append(0.0, np.cumsum(np.abs(np.diff(heights))))
    return ages, moved / moved[-1] if moved[-1] > 0 else moved


def age_of_most(ages: Floats, moved: Floats) -> float:
    """The age by which the curve has made most of its movement; 0 if it makes none."""
    return float(ages[np.argmax(moved >= _SHOWN)])


def round_times(end: float) -> Floats:
    return round_grid(end, _GRID_STEPS)
