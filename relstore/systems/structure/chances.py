"""Probabilities on one diagram, for many times at once.

A pair is an array [2, times]: the chance of false, then of true. The smaller is never taken as one
minus the larger, and only products and sums make it, so it keeps its digits however small.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from relstore.arrays import Floats
from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram

BLOCK = 1 << 15  # numbers in one step, few enough to stay in the processor's cache
STRIDE = 16


def chunks(times: int, rows: int) -> Iterator[slice]:
    """Pieces of the time grid for which an array of `rows` stays within the limit."""
    step = max(1, limits.VALUES // rows)
    return (slice(start, min(start + step, times)) for start in range(0, times, step))


def blocks(level: slice, width: int) -> Iterator[slice]:
    step = max(1, BLOCK // width)
    return (slice(i, min(i + step, level.stop)) for i in range(level.start, level.stop, step))


def root_pairs(diagram: Diagram, pairs: Mapping[int, Floats], times: int) -> Floats:
    """[roots, 2, times]"""
    every = np.arange(times)
    if len(diagram) * times < 1_000_000 or len(diagram.roots) > 1:
        both = _chances(diagram, pairs, np.tile(every, 2), np.repeat([0, 1], times))
        return both.reshape(len(diagram.roots), 2, times)
    # Half the work: compute one side at each time, and take the other from it if that costs less
    # than a digit. A few of the times show which side is likely to be the smaller.
    result = np.empty((2, times))

    def fill(at: NDArray[np.intp], sides: NDArray[np.intp]) -> Floats:
        chance: Floats = _chances(diagram, pairs, at, sides)[0]
        result[sides, at], result[1 - sides, at] = chance, 1 - chance
        return chance

    sides = np.ones(times, np.intp)
    few, rest = every[::STRIDE], every[every % STRIDE > 0]
    sides[rest] = np.interp(rest, few, fill(few, sides[few])) < 0.5
    fill(rest, sides[rest])
    again = every[result[sides, every] > 0.9]
    fill(again, 1 - sides[again])
    return result[None]


def _chances(
    diagram: Diagram, pairs: Mapping[int, Floats], at: NDArray[np.intp], sides: NDArray[np.intp]
) -> Floats:
    """For each root, the chance that it equals `sides[i]` at the time `at[i]`."""
    result = np.empty((len(diagram.roots), len(at)))
    parts = list(chunks(len(at), len(diagram)))
    memory = np.empty(len(diagram) * (parts[0].stop if parts else 0))
    for part in parts:
        width = part.stop - part.start
        values = memory[: len(diagram) * width].reshape(-1, width)
        values[:2] = sides[part] == [[0], [1]]
        for variable, level in diagram.levels():
            # Repeated for each node, since NumPy is slow to broadcast short rows.
            rows = min(level.stop - level.start, max(1, BLOCK // width))
            false, true = pairs[variable][:, None, at[part]].repeat(rows, axis=1)
            for block in blocks(level, width):
                high = values.take(diagram.high[block], axis=0)
                low = values.take(diagram.low[block], axis=0)
                high *= true[: len(high)]
                low *= false[: len(low)]
                np.add(high, low, out=values[block])
        result[:, part] = values[diagram.roots]
    return result
