"""Probabilities on one diagram, for many times at once.

A pair is an array [2, times]: the chance of false, then of true. Neither is ever taken as one minus
the other, and only products and sums make them, so both keep their digits however small.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram

Floats = NDArray[np.float64]
BLOCK = 1 << 15  # numbers in one step, few enough to stay in the processor's cache


class Effect(NamedTuple):
    """What one variable does to the root."""

    slope: Floats  # [times]: the chance of true if the variable is true, less that if it is false
    given: Floats  # [2, 2, times]: the root's pair if the variable is false, and if it is true


def chunks(times: int, rows: int) -> Iterator[slice]:
    """Pieces of the time grid for which an array of `rows` stays within the limit."""
    step = max(1, limits.VALUES // rows)
    return (slice(start, min(start + step, times)) for start in range(0, times, step))


def _blocks(level: slice, width: int) -> Iterator[slice]:
    step = max(1, BLOCK // width)
    return (slice(i, min(i + step, level.stop)) for i in range(level.start, level.stop, step))


def node_pairs(diagram: Diagram, pairs: Mapping[int, Floats], part: slice) -> Floats:
    times = part.stop - part.start
    values = np.empty((len(diagram), 2, times))
    values[:2] = np.eye(2)[:, :, None]
    for variable, level in diagram.levels():
        false, true = pairs[variable][:, part]
        for block in _blocks(level, 2 * times):
            high = values.take(diagram.high[block], axis=0)
            low = values.take(diagram.low[block], axis=0)
            high *= true
            low *= false
            np.add(high, low, out=values[block])
    return values


def root_pairs(diagram: Diagram, pairs: Mapping[int, Floats], times: int) -> Floats:
    """[roots, 2, times]"""
    result = np.empty((len(diagram.roots), 2, times))
    for part in chunks(times, 2 * len(diagram)):
        result[..., part] = node_pairs(diagram, pairs, part)[diagram.roots]
    return result


def effects(
    diagram: Diagram, pairs: Mapping[int, Floats], times: int
) -> tuple[Floats, dict[int, Effect]]:
    """The root's pair, and the effect of each variable on it."""
    root = np.empty((2, times))
    count = len(diagram.variables)
    slope, given = np.zeros((count, times)), np.zeros((count, 2, 2, times))
    for part in chunks(times, 2 * len(diagram)):
        root[:, part] = _descend(diagram, pairs, part, slope[:, part], given[..., part])
    return root, {n: Effect(slope[i], given[i]) for i, n in enumerate(diagram.variables)}


def _descend(
    diagram: Diagram, pairs: Mapping[int, Floats], part: slice, slope: Floats, given: Floats
) -> Floats:
    """Carry down from the root the chance of reaching each node, and fill in the effects."""
    values = node_pairs(diagram, pairs, part)
    times = values.shape[2]
    columns = np.arange(times)
    reach = np.zeros((len(diagram), times))
    reach[diagram.roots[0]] = 1
    # The root's pair, split by the level at which the edges followed so far end. What ends below
    # a level has passed it by, and counts whatever its variable is.
    landed = np.zeros((len(diagram.variables), 2, times))
    ended = np.zeros((2, times))
    starts = np.array(diagram.starts)
    lowest = len(diagram.variables)
    for i, (variable, level) in reversed(list(enumerate(diagram.levels()))):
        given[i] = ended + landed[lowest:i].sum(axis=0)
        for block in _blocks(level, 2 * times):
            here = reach[block]
            sides = diagram.low[block], diagram.high[block]
            low, high = (values.take(children, axis=0) for children in sides)
            # Of the two equal differences, that of the smaller numbers has more digits.
            rare = low[:, 1] + high[:, 1] < 1
            gap = np.where(rare, high[:, 1] - low[:, 1], low[:, 0] - high[:, 0])
            slope[i] += np.einsum("nt,nt->t", here, gap)
            for side, (children, below) in enumerate(zip(sides, (low, high), strict=True)):
                chance = pairs[variable][side, part]
                flat = (children[:, None] * times + columns).ravel()
                np.add.at(reach.reshape(-1), flat, (here * chance).ravel())
                below *= here[:, None]
                ends = starts.searchsorted(children, "right") - 1
                order = ends.argsort(kind="stable")
                firsts = np.flatnonzero(np.diff(ends[order], prepend=-2))
                sums = np.add.reduceat(below.take(order, axis=0), firsts, axis=0)
                given[i, side] += sums.sum(axis=0)
                ends = ends[order[firsts]]
                if ends[0] < 0:
                    ended += sums[0] * chance
                    ends, sums = ends[1:], sums[1:]
                if len(ends):
                    landed[ends] += sums * chance
                    lowest = min(lowest, ends[0])
    return np.array(values[diagram.roots[0]])
