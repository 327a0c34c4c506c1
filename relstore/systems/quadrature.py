"""The area under a curve that never rises, asking for many points at a time."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Curve = Callable[[Floats], Floats]

# An age times this lies just before a jump at that age.
BEFORE = 1 - 1e-12
# Ages from the least to the greatest that a float can hold, with room to compute.
LADDER: Floats = 4.0 ** np.arange(-500, 501)

_TOLERANCE, _TOLERABLE = 1e-9, 1e-6
_MOST_PANELS = 200_000
_BATCH = 4096

# Clenshaw-Curtis nodes include both ends, so no drop of a monotone curve can hide between them.
_NODES = chebyshev.chebpts2(17)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, 16))
_WEIGHTS = np.array([0 if k % 2 else 1 / (1 - k * k) for k in range(17)]) @ _TO_SERIES


def sample(curve: Curve, ages: Floats) -> Floats:
    """The curve at any number of ages, in batches that bound the memory used."""
    batches = np.array_split(ages.ravel(), ages.size // _BATCH + 1)
    return np.concatenate([curve(batch) for batch in batches]).reshape(ages.shape)


def area(curve: Curve, edges: Floats) -> float:
    """The integral from the first edge to the last; NaN if it does not settle.

    The edges rise, and should include the kinks and jumps and be at most a few times apart.
    """
    heights = sample(curve, edges)
    starts, widths = edges[:-1], np.diff(edges)
    values, errors = widths * (heights[:-1] + heights[1:]) / 2, widths * np.abs(np.diff(heights))
    # The end values alone settle a panel that is flat or holds next to nothing.
    unsettled = errors > _TOLERANCE * (widths @ heights[1:]) / (2 * len(widths))
    while unsettled.any() and len(widths) < _MOST_PANELS:
        values[unsettled], errors[unsettled] = _panels(curve, starts[unsettled], widths[unsettled])
        allowed = _TOLERANCE * values.sum()
        if errors.sum() <= allowed:
            break
        split = (errors > allowed / len(widths)) & (widths > 1e-11 * starts)
        copies = 1 + split
        starts, widths, values, errors, unsettled = (
            np.repeat(each, copies) for each in (starts, widths / copies, values, errors, split)
        )
        second = np.flatnonzero(unsettled)[1::2]
        starts[second] += widths[second]
        values[second] = errors[second] = 0
    total = float(values.sum())
    return total if errors.sum() <= _TOLERABLE * total else math.nan


def area_up_to(curve: Curve, end: float, kinks: Floats) -> float:
    steps = end * 4.0 ** -np.arange(500)
    return area(curve, np.unique([0, *steps, *kinks[kinks < end]]))


def _panels(curve: Curve, starts: Floats, widths: Floats) -> tuple[Floats, Floats]:
    ages = starts[:, None] + widths[:, None] * (_NODES + 1) / 2
    ages[:, -1] *= BEFORE
    heights = sample(curve, ages)
    last_terms = np.abs(heights @ _TO_SERIES[-3:].T).max(axis=1)
    return widths * (heights @ _WEIGHTS), widths * last_terms
