"""The edge of a likelihood region, traced once so that every bound can be read off it.

At each tilt the region is one interval of levels. Its middle and its width are smooth in the
tilt whether the region is convex or not, so short Chebyshev series describe them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.life.edge import Outline, Quantities, edge
from relstore.life.existence import examine
from relstore.life.likelihood import Likelihood
from relstore.life.profile import FLATTEST, STEEPEST, Turns, Walk, ridge_at
from relstore.life.ridge import rugged
from relstore.life.roots import solve_falling

_FIRST_NODES, _MOST_NODES = 16, 144
_MOST_PIECES = 24
_TERMS_OF_AN_OVAL = 12
_TOLERANCE = 1e-9
_TRIO = np.array([-1, 0, 1])


@dataclass(frozen=True)
class Piece:
    """The region over a range of tilts, along which an angle runs from 0 to pi."""

    low: float
    high: float
    # Whether the region narrows to a point at the low end, and at the high end.
    closed: tuple[bool, bool]
    # Series for asinh(level): the middle, and the half width over `taper`.
    series: Floats

    @property
    def error(self) -> float:
        return float(np.abs(self.series[-3:]).max())

    def tilt(self, angle: Floats) -> Floats:
        share: Floats = np.sin(angle / 2) ** 2
        return self.low + (self.high - self.low) * share

    def taper(self, angle: Floats) -> Floats:
        """The factor that narrows the piece to a point at each closed end."""
        taper = np.ones_like(angle)
        if self.closed[0]:
            taper = taper * np.sin(angle / 2)
        if self.closed[1]:
            taper = taper * np.cos(angle / 2)
        return taper

    def extreme(self, quantities: Quantities, side: int) -> Floats:
        """The least (side -1) or greatest (side 1) value of each quantity."""

        def heights(middle: Floats, half: Floats, steepness: Floats) -> Floats:
            return side * quantities(np.sinh(middle + side * half), steepness)

        if self.low == self.high:
            return side * heights(*self.at(np.zeros((1, 1))))[:, 0]
        steps, stride = self._outline[0].shape[1] - 1, self._stride
        values = heights(*(part[:, ::stride] for part in self._outline))
        first = np.zeros((len(values), 1), dtype=np.intp)
        if stride > 1:
            first += np.clip((values.argmax(axis=1)[:, None] - 1) * stride, 0, steps - 2 * stride)
            near = first + np.arange(2 * stride + 1)
            values = heights(*(part[0, near] for part in self._outline))
        highest: Floats = values.max(axis=1)
        spacing = step = np.pi / steps
        centre = np.clip(values.argmax(axis=1), 1, values.shape[1] - 2)[:, None]
        angle, trio = (first + centre) * step, np.take_along_axis(values, centre + _TRIO, axis=1)
        for _ in range(2):
            # Move to the vertex of the parabola through three points, and look closer.
            before, at, after = trio.T[..., None]
            shift = np.nan_to_num((before - after) / (2 * (before - 2 * at + after))) * spacing
            spacing /= 16
            angle = np.clip(angle + np.clip(shift, -step, step), spacing, np.pi - spacing)
            trio = heights(*self.at(angle + spacing * _TRIO))
            highest = np.maximum(highest, trio.max(axis=1))
        return side * highest

    @cached_property
    def _stride(self) -> int:
        """A small, smooth oval shows where an extreme lies at every so many points of outline."""
        smooth = np.abs(self.series[_TERMS_OF_AN_OVAL:]).max(initial=0.0) < _TOLERANCE
        return 8 if smooth and all(self.closed) and self.high - self.low < 1 else 1

    @cached_property
    def _outline(self) -> tuple[Floats, Floats, Floats]:
        """What `at` gives, at angles close enough to show the finest detail of the series."""
        steps = max(512, 8 * len(self.series))
        angle = np.linspace(0, np.pi, steps + 1)[None, :]
        middle, half = np.fft.rfft(self.series.T, 2 * steps).real[:, None, :]
        return middle, half * self.taper(angle), np.exp(self.tilt(angle))

    def at(self, angle: Floats) -> tuple[Floats, Floats, Floats]:
        """The middle and half width in asinh(level), and the steepness."""
        values = np.cos(angle[..., None] * np.arange(len(self.series))) @ self.series
        return values[..., 0], values[..., 1] * self.taper(angle), np.exp(self.tilt(angle))


def trace(likelihood: Likelihood, turns: Turns, drop: float) -> Sequence[Piece | Outline]:
    """The region within `drop` of the highest log-likelihood, for a batch of one sample."""
    cut = float(turns.loglik.max()) - drop
    if not likelihood.family.has_shape:
        return [Piece(0.0, 0.0, (False, False), _slices(likelihood, turns.tilt, turns.level, cut))]
    piece = partial(_piece, likelihood, turns, cut)
    ends = _crossings(likelihood, turns, cut).reshape(-1, 2).tolist()
    pieces = [piece(low, high, (low > FLATTEST, high < STEEPEST)) for low, high in ends]
    if rugged(likelihood)[0]:
        return [
            each
            if each.error < _TOLERANCE
            else Outline(likelihood, turns, cut, each.low, each.high)
            for each in pieces
        ]
    # Short spells far apart in age give the edge a corner, which no one series can follow.
    while len(pieces) < _MOST_PIECES:
        worst = max(range(len(pieces)), key=lambda i: pieces[i].error)
        rough = pieces[worst]
        if rough.error < _TOLERANCE:
            break
        middle = (rough.low + rough.high) / 2
        pieces[worst : worst + 1] = [
            piece(rough.low, middle, (rough.closed[0], False)),
            piece(middle, rough.high, (False, rough.closed[1])),
        ]
    return pieces


def _crossings(likelihood: Likelihood, turns: Turns, cut: float) -> Floats:
    """The tilts at which the profile enters and leaves the region, in order."""
    _, ends = examine(likelihood)
    only = np.zeros(1, dtype=np.intp)
    open_low = bool(ends.flat[0] and ridge_at(likelihood, only, FLATTEST).loglik[0] >= cut)
    open_high = bool(ends.steep[0] and ridge_at(likelihood, only, STEEPEST).loglik[0] >= cut)
    knots = np.array([FLATTEST, *turns.tilt, STEEPEST])
    inside = np.array([open_low, *(turns.loglik >= cut), open_high])
    cell = np.flatnonzero(inside[:-1] != inside[1:])
    sign = np.where(inside[cell], 1.0, -1.0)
    nearest = np.clip(np.where(inside[cell], cell - 1, cell), 0, len(turns.tilt) - 1)
    tilt = turns.tilt[nearest]
    walk = Walk(likelihood, np.zeros_like(cell), tilt, turns.level[nearest])

    def height(x: Floats, lanes: Indices) -> tuple[Floats, Floats]:
        found = walk.to(x, lanes)
        return sign[lanes] * (found.loglik - cut), sign[lanes] * found.slope

    # Log steepness has a standard error of about 1 / sqrt(failures).
    guess = sign * np.sqrt((turns.loglik.max() - cut) * 2 / likelihood.batch.failures[0])
    found = solve_falling(height, tilt + guess, knots[cell], knots[cell + 1], 1e-10)
    return np.array([*[FLATTEST] * open_low, *found, *[STEEPEST] * open_high])


def _piece(
    likelihood: Likelihood,
    turns: Turns,
    cut: float,
    low: float,
    high: float,
    closed: tuple[bool, bool],
) -> Piece:
    piece = Piece(low, high, closed, np.zeros((1, 2)))
    values = np.empty((0, 2))
    nodes = _FIRST_NODES
    while True:
        angle = (np.arange(nodes) + 0.5) * np.pi / nodes
        tilt = piece.tilt(angle)
        if len(values):
            # Tripling the nodes keeps the old ones, as every third.
            new = np.arange(nodes) % 3 != 1
            values = np.repeat(values, 3, axis=0)
            start = np.sinh(piece.at(angle)[0])
        else:
            new = np.ones(nodes, dtype=np.bool_)
            values = np.empty((nodes, 2))
            start = np.interp(tilt, turns.tilt, turns.level)
        values[new] = _slices(likelihood, tilt[new], start[new], cut)
        values[new, 1] /= piece.taper(angle[new])
        series = np.cos(np.outer(np.arange(nodes), angle)) @ values * (2 / nodes)
        series[0] /= 2
        piece = Piece(low, high, closed, series)
        if piece.error < _TOLERANCE or nodes >= _MOST_NODES or not np.isfinite(piece.error):
            return piece
        nodes *= 3


def _slices(likelihood: Likelihood, tilt: Floats, start: Floats, cut: float) -> Floats:
    """The middle and half width of the region at each tilt, in asinh(level)."""
    lower, upper = edge(likelihood, tilt, start, cut, (-1, 1))
    return np.column_stack([(upper + lower) / 2, (upper - lower) / 2])
