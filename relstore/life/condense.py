"""Short stand-ins for large samples, by Gaussian quadrature.

While the steepness is moderate, each term of the likelihood is nearly a polynomial in the
position over a short bin. A few weighted nodes then give the same sum as all the bin's rows.
The flatter the life, the fewer bins it needs, so each sample has stand-ins of several sizes.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.life.batch import Batch, Rows

_NODES = 8
# The first reaches the steepest tilt of a scan. The others divide it, and are made from it.
_BINS = np.array([80, 20, 10])
# The most that z may change across a bin. The first keeps 12 digits of a sum, the others more.
_WIDEST_BIN = np.array([2.4, 1.6, 1.6])
# A shorter sample takes longer to condense than to sum.
_FEWEST_ROWS = 1500


class Terms(NamedTuple):
    exact: Rows
    from_new: Rows
    from_entry: Rows


class Condensed:
    """The exact failures and exposure of a batch, followed by those of its stand-ins."""

    def __init__(self, batch: Batch) -> None:
        self._own = Terms(batch.exact, batch.from_new, batch.from_entry)
        size = batch.exact.size + batch.from_new.size + batch.from_entry.size
        extent = np.zeros(len(size))
        if (size >= _FEWEST_ROWS).any():
            extent = np.max([rows.extent() for rows in self._own], axis=0)
        self._large = np.flatnonzero((size >= _FEWEST_ROWS) & (extent > 0))
        self._steps = extent[self._large] / _BINS[:, None]
        self._steepest = np.zeros((len(_BINS), len(size)))
        self._steepest[:, self._large] = _WIDEST_BIN[:, None] / self._steps

    @cached_property
    def terms(self) -> Terms:
        if not len(self._large):
            return self._own
        return Terms(*(_extended(rows, self._large, self._steps) for rows in self._own))

    def choose(self, samples: Indices, tilt: Floats) -> Indices:
        """Each sample's shortest stand-in that is accurate at the tilt, or else the sample."""
        if not len(self._large):
            return samples
        accurate = (np.exp(tilt) < self._steepest[:, samples]).sum(axis=0)
        place = (accurate - 1) * len(self._large) + np.searchsorted(self._large, samples)
        return np.where(accurate > 0, self._steepest.shape[1] + place, samples)


def _extended(rows: Rows, large: Indices, steps: Floats) -> Rows:
    """`steps` has the width of the bins, in a row for each size of stand-in."""
    if rows.width is None:
        return _joined([rows, _in_all_sizes(rows.take(large), steps)])
    # Spans cannot be merged, so they give way to points only where those are fewer.
    many = rows.size[large] > _BINS[0] * _NODES
    place = np.tile(large, (len(steps), 1))
    if many.any():
        spans = zip(large[many], steps[0, many], strict=True)
        points = _joined([_at_risk(rows.take(np.array([i])), step) for i, step in spans])
        nodes = _in_all_sizes(points, steps[:, many])
        # A span this short measures the hazard at its middle.
        sliver = nodes.spread(np.tile(1e-8 * steps[0, many], len(steps)))
        slivers = Rows(nodes.size, nodes.count / sliver, nodes.position + sliver / 2, sliver)
        place[:, many] = len(rows.size) + np.arange(len(nodes.size)).reshape(len(steps), -1)
        return _joined([rows, _joined([rows, slivers]).take(place.ravel())])
    return _joined([rows, rows.take(place.ravel())])


def _in_all_sizes(points: Rows, steps: Floats) -> Rows:
    finest = _quadrature(points, steps[0])
    again = finest.take(np.tile(np.arange(steps.shape[1]), len(steps) - 1))
    return _joined([finest, _quadrature(again, steps[1:].ravel())])


def _joined(parts: Sequence[Rows]) -> Rows:
    widths = [part.width for part in parts if part.width is not None]
    return Rows(
        np.concatenate([part.size for part in parts]),
        np.concatenate([part.count for part in parts]),
        np.concatenate([part.position for part in parts]),
        np.concatenate(widths) if widths else None,
    )


def _at_risk(spans: Rows, step: float) -> Rows:
    """Weighted points that integrate over the exposure of one sample's spans."""
    edges = step * np.arange(-_BINS[0], 1)
    starts = spans.position if spans.width is None else spans.position - spans.width
    cuts = np.concatenate([starts, spans.position, edges])
    order = np.argsort(cuts)
    units = np.concatenate([spans.count, -spans.count, 0 * edges])[order].cumsum()[:-1]
    half = np.diff(cuts[order]) / 2
    held = (units > 0) & (half > 0)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    position = (cuts[order][:-1][held, None] + np.outer(half[held], 1 + nodes)).ravel()
    weight = np.outer((units * half)[held], weights).ravel()
    return Rows(np.array([len(weight)]), weight, position)


def _quadrature(points: Rows, steps: Floats) -> Rows:
    """Each sample's points, with those of any crowded bin replaced by its nodes."""
    sample = np.repeat(np.arange(len(steps)), points.size)
    scaled = points.position / steps[sample]
    middle = np.floor(scaled) + 0.5
    # Positions lie within so many bins on either side of 0. Small keys sort in linear time.
    reach = _BINS[0] + 2
    key = (2 * sample + 1) * reach + middle.astype(np.intp) - (middle < 0)
    size = np.bincount(key)
    crowded = size[key] > _NODES
    kept, rows = np.flatnonzero(~crowded), np.flatnonzero(crowded)
    if not len(rows):
        return points
    rows = rows[np.argsort(key[rows].astype(np.min_scalar_type(len(size))), kind="stable")]
    size = size[size > _NODES]
    first = rows[np.cumsum(size) - size]
    nodes, weights = _gauss((scaled - middle)[rows], points.count[rows], size)
    used = weights > 0
    placed = (middle[first, None] + nodes) * steps[sample[first], None]
    owner = np.concatenate([sample[kept], np.repeat(sample[first], used.sum(axis=1))])
    order = np.argsort(owner, kind="stable")
    return Rows(
        np.bincount(owner, minlength=len(steps)),
        np.concatenate([points.count[kept], weights[used]])[order],
        np.concatenate([points.position[kept], placed[used]])[order],
    )


def _gauss(x: Floats, weight: Floats, size: Indices) -> tuple[Floats, Floats]:
    """Nodes and weights with the moments of each run of points (Lanczos, then Golub and Welsch)."""
    first = np.cumsum(size) - size
    total = np.add.reduceat(weight, first)
    vector, before = np.sqrt(weight / np.repeat(total, size)), np.zeros(len(x))
    jacobi = np.zeros((len(size), _NODES, _NODES))
    for k in range(_NODES):
        following = x * vector - before
        jacobi[:, k, k] = np.add.reduceat(following * vector, first)
        if k == _NODES - 1:
            break
        following -= np.repeat(jacobi[:, k, k], size) * vector
        norm = np.sqrt(np.add.reduceat(following * following, first))
        # A bin with few distinct positions is used up early.
        jacobi[:, k + 1, k] = norm = np.where(norm > 1e-9, norm, 0.0)
        before = np.repeat(norm, size) * vector
        vector = following / np.repeat(np.where(norm > 0, norm, np.inf), size)
    nodes, vectors = np.linalg.eigh(jacobi, UPLO="L")
    return nodes, total[:, None] * vectors[:, 0] ** 2
