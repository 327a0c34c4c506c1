"""What each variable of a diagram does to its root, by one pass up and one pass down."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from relstore.arrays import Floats
from relstore.systems.structure.chances import blocks, chunks
from relstore.systems.structure.diagram import Diagram


class Effect(NamedTuple):
    slope: Floats  # [times]: the chance of true if the variable is true, less that if it is false
    given: Floats  # [2, 2, times]: the root's pair if the variable is false, and if it is true


def effects(
    diagram: Diagram, pairs: Mapping[int, Floats], times: int
) -> tuple[Floats, dict[int, Effect]]:
    """The root's pair, and the effect of each variable on it."""
    count = len(diagram.variables)
    root, slope, given = (
        np.empty((2, times)),
        np.zeros((count, times)),
        np.zeros((count, 2, 2, times)),
    )
    values = reach = np.empty((0, 0))
    for part in chunks(times, len(diagram)):
        if len(reach) != part.stop - part.start:
            del values, reach
            reach = np.empty((part.stop - part.start, len(diagram)))
            values = np.empty((2, *reach.shape))
        chances = [pairs[variable][:, part] for variable in diagram.variables]
        _ascend(diagram, chances, values)
        root[:, part] = values[..., diagram.roots[0]]
        _descend(diagram, chances, values, reach, Effect(slope[:, part], given[..., part]))
    return root, {n: Effect(slope[i], given[i]) for i, n in enumerate(diagram.variables)}


def _ascend(diagram: Diagram, chances: list[Floats], values: Floats) -> None:
    """Fill `values` with the pair of every node: [2, times, nodes]."""
    values[..., :2] = np.eye(2)[:, None]
    for (_, level), (false, true) in zip(diagram.levels(), chances, strict=True):
        for block in blocks(level, len(true)):
            high = values.take(diagram.high[block], axis=2)
            low = values.take(diagram.low[block], axis=2)
            high *= true[:, None]
            low *= false[:, None]
            np.add(high, low, out=values[..., block])


def _descend(
    diagram: Diagram, chances: list[Floats], values: Floats, reach: Floats, result: Effect
) -> None:
    """Carry down from the root the chance of reaching each node, and fill in the effects."""
    times = len(reach)
    rows = np.arange(times)[:, None] * len(diagram)
    reach[:] = 0
    reach[:, diagram.roots[0]] = 1
    # An edge that passes a level by adds to the root's pair whatever that level's variable is.
    # Their sums are kept by where they end, 0 for a terminal and i + 1 for level i, because taking
    # them off one running total again would cancel.
    passing = np.zeros((len(diagram.variables) + 1, 2, times))
    starts = np.array(diagram.starts)
    lowest = len(passing)
    for i, (_, level) in reversed(list(enumerate(diagram.levels()))):
        result.given[i] = passing[0] + passing[lowest : i + 1].sum(axis=0)
        for block in blocks(level, times):
            here = reach[:, block]
            sides = diagram.low[block], diagram.high[block]
            low, high = (values.take(children, axis=2) for children in sides)
            # Of the two equal differences, that of the smaller numbers has more digits.
            gap = np.where(low[1] < high[0], high[1] - low[1], low[0] - high[0])
            result.slope[i] += np.einsum("tn,tn->t", here, gap)
            for side, (children, below) in enumerate(zip(sides, (low, high), strict=True)):
                result.given[i, side] += np.einsum("tn,stn->st", here, below)
                flow = here * chances[i][side, :, None]
                np.add.at(reach.reshape(-1), (rows + children).ravel(), flow.ravel())
                far = np.flatnonzero(children < starts[max(i - 1, 0)])
                if len(far):
                    far = far[children[far].argsort()]
                    ends = starts.searchsorted(children[far], "right")
                    ends, firsts = np.unique(ends, return_index=True)
                    shares = below.take(far, axis=2) * flow.take(far, axis=1)
                    passing[ends] += np.add.reduceat(shares, firsts, axis=2).transpose(2, 0, 1)
                    lowest = ends.min(initial=lowest, where=ends > 0)
