"""The profile likelihood: where the ridge of the best level for each tilt turns."""

import math
from typing import NamedTuple

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.life.likelihood import Likelihood
from relstore.life.ridge import Ridge, ridge
from relstore.life.roots import solve_falling

# At these tilts a likelihood that has a finite limit has reached it.
FLATTEST = math.log(1e-12)
STEEPEST = math.log(1e13)

# Tilts at which to look for turns, for data that cover one unit of log age.
_SCAN = np.arange(-4.0, 6.5, 0.5)


class Turns(NamedTuple):
    """The peaks and troughs of profiles, ordered by sample and then by tilt."""

    sample: Indices
    tilt: Floats
    level: Floats
    loglik: Floats


def ridge_at(likelihood: Likelihood, samples: Indices, tilt: float) -> Ridge:
    return ridge(likelihood, samples, np.full(len(samples), tilt), np.zeros(len(samples)))


class Walk:
    """Follows ridges from tilt to tilt, starting each search where the last one points."""

    def __init__(
        self, likelihood: Likelihood, samples: Indices, tilt: Floats, level: Floats
    ) -> None:
        self._likelihood, self._samples = likelihood, samples
        self._tilt, self._level, self._drift = tilt.copy(), level.copy(), np.zeros(len(tilt))

    def to(self, tilt: Floats, lanes: Indices) -> Ridge:
        level = self._level[lanes]
        shift = self._drift[lanes] * (tilt - self._tilt[lanes]) / np.hypot(1, level)
        start = np.sinh(np.arcsinh(level) + np.clip(shift, -2, 2))
        found = ridge(self._likelihood, self._samples[lanes], tilt, start)
        self._tilt[lanes], self._level[lanes], self._drift[lanes] = tilt, found.level, found.drift
        return found


class _Brackets(NamedTuple):
    """Ranges of tilt that hold one turn each, or run out to an end."""

    sample: Indices
    low: Floats
    high: Floats
    tilt: Floats
    level: Floats
    sign: Floats  # 1 for a peak, -1 for a trough


def turns(likelihood: Likelihood, samples: Indices) -> Turns:
    """The turns of each sample's profile. One that climbs to an end turns where it levels off."""
    batch = likelihood.batch
    # These likelihoods are concave in suitable coordinates, so they have one peak at most.
    concave = ~batch.late_entry[samples] & likelihood.family.fixed_form
    if likelihood.family.power_law:
        concave |= ~batch.has_intervals[samples]
    parts = [_whole_range(likelihood, samples[concave])]
    if not concave.all():
        parts.append(_scan(likelihood, samples[~concave]))
    sample, low, high, tilt, level, sign = map(np.concatenate, zip(*parts, strict=True))
    walk = Walk(likelihood, sample, tilt, level)

    def slope(x: Floats, lanes: Indices) -> tuple[Floats, Floats]:
        found = walk.to(x, lanes)
        flat = np.abs(found.slope) + np.abs(found.bend) < 1e-11
        return np.where(flat, 0.0, sign[lanes] * found.slope), sign[lanes] * found.bend

    tilt = solve_falling(slope, tilt, low, high, 1e-9)
    found = walk.to(tilt, np.arange(len(tilt)))
    order = np.lexsort((tilt, sample))
    return Turns(sample[order], tilt[order], found.level[order], found.loglik[order])


def _whole_range(likelihood: Likelihood, samples: Indices) -> _Brackets:
    one = np.ones(len(samples))
    # Failures typically lie one or two spreads below the oldest age.
    depth = -likelihood.exact_position[samples] / likelihood.exact_count[samples]
    tilt = np.where(depth > 0, np.log(1.5 / depth), 0.0)
    return _Brackets(samples, FLATTEST * one, STEEPEST * one, tilt, 0 * one, one)


def _scan(likelihood: Likelihood, samples: Indices) -> _Brackets:
    extent = likelihood.extent[samples]
    # The gamma costs more to sum, and its profile bends more slowly.
    scan = _SCAN if likelihood.family.fixed_form else _SCAN[:-2:3]
    grid = scan - np.log(np.maximum(extent, 1e-9))[:, None]
    found = ridge(likelihood, np.repeat(samples, len(scan)), grid.ravel(), np.zeros(grid.size))
    # Taking the profile to rise from one end and fall to the other brackets a peak off the grid.
    rising = _framed(found.slope.reshape(grid.shape) > 0, 1, 0)
    edges = _framed(grid, FLATTEST, STEEPEST)
    row, cell = np.nonzero(np.diff(rising))
    nearest = np.minimum(cell, len(scan) - 1)
    return _Brackets(
        samples[row],
        edges[row, cell],
        edges[row, cell + 1],
        grid[row, nearest],
        found.level.reshape(grid.shape)[row, nearest],
        2 * rising[row, cell] - 1,
    )


def _framed(table: Floats | Flags, left: float, right: float) -> Floats:
    return np.column_stack([np.full(len(table), float(left)), table, np.full(len(table), right)])
