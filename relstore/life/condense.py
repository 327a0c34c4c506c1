"""Short stand-ins for large samples, by Gaussian quadrature.

While the steepness is moderate, each term of the likelihood is nearly a polynomial in the
position over a short bin. A few weighted nodes then give the same sum as all the bin's rows.
"""

import numpy as np

from relstore.life.arrays import Floats, Indices
from relstore.life.batch import Batch, Rows

_BINS, _NODES = 64, 8
# The most that z may change across a bin, for sums that keep about 12 digits.
_WIDEST_BIN = 2.4
# A shorter sample takes longer to condense than to sum.
_FEWEST_ROWS = 1500


class Condensed:
    """The exact failures and exposure of a batch, followed by those of its stand-ins."""

    def __init__(self, batch: Batch) -> None:
        terms = batch.exact, batch.from_new, batch.from_entry
        size = batch.exact.size + batch.from_new.size + batch.from_entry.size
        extent = np.max([rows.extent() for rows in terms], axis=0)
        large = np.flatnonzero((size >= _FEWEST_ROWS) & (extent > 0))
        step = extent[large] / _BINS
        self._stand_in = np.arange(len(size))
        self._stand_in[large] = len(size) + np.arange(len(large))
        self._steepest = np.zeros(len(size))
        self._steepest[large] = _WIDEST_BIN / step
        self.exact, self.from_new, self.from_entry = (
            _extended(rows, large, step) for rows in terms
        )

    def choose(self, samples: Indices, tilt: Floats) -> Indices:
        """Each sample's stand-in where that is accurate at the tilt, or else the sample."""
        return np.where(np.exp(tilt) < self._steepest[samples], self._stand_in[samples], samples)


def _extended(rows: Rows, large: Indices, steps: Floats) -> Rows:
    if not len(large):
        return rows
    parts = [rows, *(_shortened(rows.take(large[[i]]), step) for i, step in enumerate(steps))]
    widths = [part.width for part in parts if part.width is not None]
    return Rows(
        np.concatenate([part.size for part in parts]),
        np.concatenate([part.count for part in parts]),
        np.concatenate([part.position for part in parts]),
        np.concatenate(widths) if widths else None,
    )


def _shortened(rows: Rows, step: float) -> Rows:
    if len(rows.count) <= _BINS * _NODES:
        return rows
    if rows.width is None:
        order = np.argsort(rows.position)
        position, weight = _quadrature(rows.position[order], rows.count[order], step)
        return Rows(np.array([len(weight)]), weight, position)
    position, weight = _quadrature(*_at_risk(rows, rows.width, step), step)
    # A span this short measures the hazard at its middle.
    sliver = np.full(len(weight), 1e-8 * step)
    return Rows(np.array([len(weight)]), weight / sliver, position + sliver / 2, sliver)


def _at_risk(spans: Rows, width: Floats, step: float) -> tuple[Floats, Floats]:
    """Positions in order, and weights, that integrate over the exposure of `spans`."""
    edges = step * np.arange(-_BINS, 1)
    cuts = np.concatenate([spans.position - width, spans.position, edges])
    order = np.argsort(cuts)
    units = np.concatenate([spans.count, -spans.count, 0 * edges])[order].cumsum()[:-1]
    half = np.diff(cuts[order]) / 2
    held = (units > 0) & (half > 0)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    position = cuts[order][:-1][held, None] + np.outer(half[held], 1 + nodes)
    return position.ravel(), np.outer((units * half)[held], weights).ravel()


def _quadrature(position: Floats, weight: Floats, step: float) -> tuple[Floats, Floats]:
    """Nodes and weights with the same moments in each bin (Lanczos, then Golub and Welsch)."""
    bins, first, size = np.unique(np.floor(position / step), return_index=True, return_counts=True)
    x = position / step - np.repeat(bins + 0.5, size)
    total = np.add.reduceat(weight, first)
    vector, before = np.sqrt(weight / np.repeat(total, size)), np.zeros(len(x))
    jacobi = np.zeros((len(bins), _NODES + 1, _NODES))
    for k in range(_NODES):
        following = x * vector - before
        jacobi[:, k, k] = np.add.reduceat(following * vector, first)
        following -= np.repeat(jacobi[:, k, k], size) * vector
        norm = np.sqrt(np.add.reduceat(following * following, first))
        # A bin with few distinct positions is used up early.
        jacobi[:, k + 1, k] = norm = np.where(norm > 1e-9, norm, 0.0)
        before = np.repeat(norm, size) * vector
        vector = following / np.repeat(np.where(norm > 0, norm, np.inf), size)
    nodes, vectors = np.linalg.eigh(jacobi[:, :-1], UPLO="L")
    weights = total[:, None] * vectors[:, 0] ** 2
    used = weights > 0
    return ((bins[:, None] + 0.5 + nodes) * step)[used], weights[used]
