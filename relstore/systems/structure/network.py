"""The diagram of a network, by sweeping a frontier over its links.

The frontier is the points that have links both behind and ahead of the sweep. All that matters of
the links behind is which of these points they have joined, so each such state is one node.
"""

from collections import Counter, deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram, Nodes
from relstore.systems.structure.graph import SOURCE, TARGET
from relstore.systems.walks import neighbours

Ends = Sequence[tuple[int, int]]
# A row for each point of the frontier and a column for each state. An entry is SOURCE or TARGET if
# the point is joined to that, and otherwise 2 + the first row to which it is joined.
States = NDArray[np.uint8]


def link_order(ends: Ends) -> list[int]:
    """The best of several orders, by an estimate of the number of states."""
    around = neighbours(ends)
    remote = _breadth_first(around, SOURCE)[-1]
    starts = dict.fromkeys([SOURCE, TARGET, remote, _breadth_first(around, remote)[-1]])
    orders = []
    for start in starts:
        for points in (_breadth_first(around, start), _narrowest_first(around, start)):
            place = {point: i for i, point in enumerate(points)}
            pairs = [sorted((place[a], place[b])) for a, b in ends]
            for keys in (pairs, [pair[::-1] for pair in pairs]):
                orders.append(sorted(range(len(ends)), key=keys.__getitem__))
    return min(orders, key=lambda order: _cost([ends[i] for i in order]))


def _breadth_first(around: dict[int, list[int]], start: int) -> list[int]:
    seen, queue = {start: None}, deque([start])
    while queue:
        for point in sorted(around[queue.popleft()], key=lambda n: len(around[n])):
            if point not in seen:
                seen[point] = None
                queue.append(point)
    return list(seen)


def _narrowest_first(around: dict[int, list[int]], start: int) -> list[int]:
    """Always take the point that widens the frontier least."""
    ahead = {point: set(others) for point, others in around.items()}
    taken: dict[int, None] = {}
    candidates = {start: None}

    def growth(point: int) -> tuple[int, int]:
        closed = sum(n in taken and len(ahead[n]) == 1 for n in set(around[point]))
        return bool(ahead[point]) - closed, len(ahead[point])

    while candidates:
        # Only the newest are weighed, or a point with thousands of links would cost their square.
        point = min(list(candidates)[-200:], key=growth)
        taken[point] = candidates.pop(point)
        for other in around[point]:
            ahead[other].discard(point)
            if other not in taken:
                candidates[other] = None
    return list(taken)


def _cost(ends: Ends) -> float:
    ahead = Counter(point for link in ends for point in link)
    frontier: set[int] = set()
    met, cost = set(), 0.0
    for link in ends:
        for point in link:
            ahead[point] -= 1
            (frontier.add if ahead[point] else frontier.discard)(point)
            if point in (SOURCE, TARGET):
                met.add(point)
        cost += 3.0 ** min(len(frontier) + len(met), 200)
    return cost


def sweep(ends: Ends, variables: Sequence[int]) -> Diagram:
    """True if the source is cut off from the target. Each variable says that its link is down."""
    ahead = Counter(point for link in ends for point in link)
    frontier: list[int] = []
    met: set[int] = set()
    states: States = np.zeros((0, 1), np.uint8)
    levels: list[Nodes] = []
    total = 0
    for link in ends:
        for point in link:
            ahead[point] -= 1
            if point not in frontier:
                label = point if point in (SOURCE, TARGET) else 2 + len(frontier)
                states = np.vstack([states, np.full(states.shape[1], label, np.uint8)])
                frontier.append(point)
        met.update({SOURCE, TARGET}.intersection(link))
        total += states.shape[1]
        if (
            len(frontier) > limits.FRONTIER
            or states.shape[1] > limits.LEVEL_STATES
            or total > limits.NODES
        ):
            raise limits.TooLargeError(
                f"a network is too wide: it passes {limits.FRONTIER} points or "
                f"{limits.LEVEL_STATES:,} states across, or {limits.NODES:,} states in all"
            )
        a, b = (states[frontier.index(point)] for point in link)
        lower, upper = np.minimum(a, b), np.maximum(a, b)
        joined = np.concatenate([np.zeros(len(a), bool), (lower == SOURCE) & (upper == TARGET)])
        states = np.hstack([states, states - (states == upper) * (upper - lower)])
        for point in link:
            if not ahead[point]:
                states = _without(states, frontier.index(point))
                frontier.remove(point)
        alive = ~joined
        for terminal in met:
            alive &= (states == terminal).any(axis=0)
        children = (~joined).astype(np.int32)
        states, index = _distinct(states.compress(alive, axis=1))
        children[alive] = index + 2
        levels.append(children.reshape(2, -1))
    return _reduce(levels, variables)


def _without(states: States, row: int) -> States:
    states = np.delete(states, row, axis=0)
    label = 2 + row
    heir = np.zeros(states.shape[1], np.uint8)
    for i in range(row, len(states)):
        orphan = states[i] == label
        heir += (orphan & (heir == 0)) * np.uint8(2 + i)
        states[i] -= states[i] > label
        np.copyto(states[i], heir, where=orphan)
    return states


def _distinct(states: States) -> tuple[States, NDArray[np.intp]]:
    key, span = np.zeros(states.shape[1], np.int64), 1
    for i, row in enumerate(states):
        if span * (i + 3) >= 2**63:
            key, span = np.unique(key, return_inverse=True)[1], len(key)
        key *= i + 3
        key += row
        span *= i + 3
    keys, index = np.unique(key, return_inverse=True)
    sample = np.empty(len(keys), np.intp)
    sample[index] = np.arange(len(index))
    return states.take(sample, axis=1), index


def _reduce(levels: list[Nodes], variables: Sequence[int]) -> Diagram:
    """From the bottom up, drop the nodes that decide nothing and merge those that are alike."""
    number = terminals = np.arange(2, dtype=np.int64)
    pairs, starts, asked = [terminals << 32 | terminals], [2], []
    for variable in reversed(variables):
        high, low = number[levels.pop()]
        decides = high != low
        distinct, index = np.unique((high << 32 | low)[decides], return_inverse=True)
        low[decides] = starts[-1] + index
        number = np.concatenate([terminals, low])
        if len(distinct):
            pairs.append(distinct)
            starts.append(starts[-1] + len(distinct))
            asked.append(variable)
    both = np.concatenate(pairs)
    high, low = (both >> 32).astype(np.int32), both.astype(np.int32)
    return Diagram(asked, starts, high, low, [int(number[2])])
