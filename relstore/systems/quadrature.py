"""The area under a curve that never rises, asking for many points at a time."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from relstore.arrays import Floats

Curve = Callable[[Floats], Floats]

# An age times this lies just before a jump at that age.
BEFORE = 1 - 1e-12
# Ages from the least to the greatest that a float can hold, with room to compute.
LADDER: Floats = np.ldexp(1.0, np.arange(-1000, 1001, 2))

# On the last terms of the polynomials, which overstate the error of the area.
_TOLERANCE, _TOLERABLE = 3e-9, 1e-6
_MOST_PIECES = 100_000
_BATCH = 4096

# Clenshaw-Curtis nodes include both ends, so no drop of a monotone curve can hide between them.
_NODES = chebyshev.chebpts2(17)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, 16))
_MEANS = np.array([0 if k % 2 else 1 / (1 - k * k) for k in range(17)])


def sample(curve: Curve, ages: Floats) -> Floats:
    """The curve at any number of ages, in batches that bound the memory used."""
    batches = np.array_split(ages.ravel(), ages.size // _BATCH + 1)
    return np.concatenate([curve(batch) for batch in batches]).reshape(ages.shape)


class Pieces:
    """A curve from the first of `edges` to the last, as polynomials good enough to integrate.

    The edges rise, and should include the kinks and jumps and be at most a few times apart.
    """

    def __init__(self, curve: Curve, edges: Floats) -> None:
        heights = sample(curve, edges)
        starts, widths = edges[:-1], np.diff(edges)
        series, misfits = np.zeros((len(widths), len(_NODES))), np.abs(np.diff(heights))
        series[:, 0], series[:, 1] = (heights[:-1] + heights[1:]) / 2, np.diff(heights) / 2
        # A straight line will do for a piece that is flat or holds next to nothing.
        redo = widths * misfits > _TOLERANCE * (widths @ heights[1:]) / (2 * len(widths))
        while redo.any():
            ages = starts[redo, None] + widths[redo, None] * (_NODES + 1) / 2
            ages[:, -1] *= BEFORE
            series[redo] = sample(curve, ages) @ _TO_SERIES.T
            misfits[redo] = np.abs(series[redo, -3:]).max(axis=1)
            allowed = _TOLERANCE * (widths @ (series @ _MEANS))
            if widths @ misfits <= allowed or len(widths) > _MOST_PIECES:
                break
            split = (widths * misfits > allowed / len(widths)) & (widths > 1e-11 * starts)
            starts, widths, series, misfits, redo = (
                np.repeat(each, 1 + split, axis=0)
                for each in (starts, widths / (1 + split), series, misfits, split)
            )
            second = np.flatnonzero(redo)[1::2]
            starts[second] += widths[second]
        total = float(widths @ (series @ _MEANS))
        self.area = total if widths @ misfits <= _TOLERABLE * total else math.nan
        self.misfit = float(misfits.max())
        self._starts, self._widths, self._series = starts, widths, series

    def height(self, ages: Floats) -> Floats:
        return self._at(ages, self._series)

    def fall(self, ages: Floats) -> Floats:
        return self._at(ages, chebyshev.chebder(self._series, axis=1) * -2 / self._widths[:, None])

    def _at(self, ages: Floats, series: Floats) -> Floats:
        piece = np.searchsorted(self._starts, ages, side="right") - 1
        place = np.minimum(2 * (ages - self._starts[piece]) / self._widths[piece] - 1, 1)
        return np.asarray(chebyshev.chebval(place, series[piece].T, tensor=False))


def area_up_to(curve: Curve, end: float, kinks: Floats) -> float:
    steps = end * 4.0 ** -np.arange(500)
    return Pieces(curve, np.unique([0, *steps, *kinks[kinks < end]])).area
