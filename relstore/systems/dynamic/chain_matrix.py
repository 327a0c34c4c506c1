"""The sparse Markov chain over the states of a system and the phases of its clocks."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic.chain_sparse import Entries
from relstore.systems.dynamic.phases import Phases
from relstore.systems.model import ModelError

if TYPE_CHECKING:
    from relstore.systems.dynamic.states import StateGraph

MOST_STATES = 400_000

# A component's column, and whether this is the clock of its repair rather than of its life.
Clock = tuple[int, bool]


class TooLarge(ModelError):
    """The chain is too large to solve, or its answer does not settle."""


class Rates(NamedTuple):
    """Transitions, with the destination as the row. States of failure follow those that work."""

    moves: Entries  # no diagonal
    leaving: Floats  # the total rate out of each state
    failing: Floats  # the part of that into failure, for working states
    initial: Floats
    working: int
    acyclic: bool  # if so, every move leads to a later state


class Layout:
    """Which phases each state must remember, whatever their number."""

    def __init__(self, graph: "StateGraph") -> None:
        self.graph = graph
        self.count = len(graph.down)
        self.causes = tuple(dict.fromkeys(graph.failed_cause))
        number = {cause: index for index, cause in enumerate(self.causes)}
        self._cause = np.array([number[cause] for cause in graph.failed_cause], dtype=np.intp)
        self.running = np.zeros(graph.down.shape, dtype=bool)
        self.running[graph.source, graph.component] = True
        self.running &= graph.speed > 0
        self._order = np.argsort(_depths(graph), kind="stable")
        self._kept: dict[int, Flags] = {}

    def speeds(self, clock: Clock) -> Floats:
        """The clock's speed in each state where it matters."""
        column, down = clock
        here = (self.graph.down[:, column] == down) & self.graph.relevant[:, column]
        here |= (self.graph.down[:, column] == down) & self.running[:, column]
        return np.asarray(self.graph.speed[here, column], dtype=float)

    def clocks(self) -> list[Clock]:
        return [
            (int(column), down)
            for down in (False, True)
            for column in np.flatnonzero((self.running & (self.graph.down == down)).any(axis=0))
        ]

    def always_fails(self) -> bool:
        graph = self.graph
        live = self.running[graph.source, graph.component] & (graph.probability > 0)
        source, target = graph.source[live], graph.target[live]
        reached = _spread(graph.initial > 0, source, target)
        doomed = _spread(np.arange(len(graph.initial)) >= self.count, target, source)
        return bool(doomed[reached].all())

    def size(self, phases: Mapping[Clock, Phases]) -> float:
        sizes = np.ones(self.count)
        for orders in self._orders(phases).values():
            sizes *= orders
        return float(sizes.sum())

    def rates(self, phases: Mapping[Clock, Phases]) -> Rates:
        if (size := self.size(phases)) > MOST_STATES:
            why = mark("The chain needs {count:,.0f} states; the limit is {most:,}.")
            raise TooLarge(Phrase(why, count=size, most=MOST_STATES))
        graph, orders, working = self.graph, self._orders(phases), int(size)
        sizes, strides = np.ones(self.count, dtype=np.intp), {}
        for column in orders:
            strides[column], sizes = sizes, sizes * orders[column]
        first = np.empty_like(sizes)
        first[self._order] = np.cumsum(sizes[self._order]) - sizes[self._order]
        first = np.concatenate([first, working + self._cause])

        sources, targets, values = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], [np.zeros(0)]
        was_down = graph.down[graph.source, graph.component]
        for (column, down), row in phases.items():
            edges = np.flatnonzero((graph.component == column) & (was_down == down))
            edge, place = _unfold(edges, sizes[graph.source[edges]])
            state, after = graph.source[edge], graph.target[edge]
            target, phase = first[after], np.zeros_like(place)
            works, after = after < self.count, np.minimum(after, self.count - 1)
            for other, order in orders.items():
                now = place // strides[other][state] % order[state]
                if other == column:
                    phase = now
                else:
                    carried = works & (graph.down[state, other] == graph.down[after, other])
                    target += now * strides[other][after] * (carried & (order[after] > 1))
            sources.append(first[state] + place)
            targets.append(target)
            values.append(row.ending[phase] * graph.speed[state, column] * graph.probability[edge])
            if row.order > 1:
                states = np.flatnonzero(self.running[:, column] & (graph.down[:, column] == down))
                state, place = _unfold(states, sizes[states])
                stride = strides[column][state]
                sources.append(first[state] + place)
                targets.append(first[state] + place + stride)
                values.append(row.onward[place // stride % row.order] * graph.speed[state, column])

        source, target = np.concatenate(sources), np.concatenate(targets)
        value = np.concatenate(values)
        real = (value > 0) & (source != target)
        source, target, value = source[real], target[real], value[real]
        total, fails = working + len(self.causes), target >= working
        return Rates(
            Entries(target, source, value, (total, total)),
            np.bincount(source, value, total).astype(float),
            np.bincount(source[fails], value[fails], working).astype(float),
            np.bincount(first, graph.initial, total).astype(float),
            working,
            bool((target > source).all()),
        )

    def _orders(self, phases: Mapping[Clock, Phases]) -> dict[int, Indices]:
        """For each component with several phases, how many it has in each state."""
        orders: dict[int, Indices] = {}
        for (column, down), row in phases.items():
            if row.order > 1:
                order = orders.setdefault(column, np.ones(self.count, dtype=np.intp))
                order[self._aged(column) & (self.graph.down[:, column] == down)] = row.order
        return orders

    def _aged(self, column: int) -> Flags:
        """The states in which the component's clock may have run, and that still matters."""
        if column not in self._kept:
            graph = self.graph
            inner = (graph.target < self.count) & (graph.component != column)
            source, target = graph.source[inner], graph.target[inner]
            same = graph.down[source, column] == graph.down[target, column]
            source, target, running = source[same], target[same], self.running[:, column]
            self._kept[column] = _spread(running, source, target) & _spread(running, target, source)
        return self._kept[column]


def _depths(graph: "StateGraph") -> Indices:
    """The most failures in a row that lead to each state. In that order, only repairs lead back."""
    depths = np.zeros(len(graph.down), dtype=np.intp)
    onward = (graph.target < len(depths)) & ~graph.down[graph.source, graph.component]
    source, target = graph.source[onward], graph.target[onward]
    for depth in range(1, len(graph.components) + 1):
        if not len(target):
            break
        depths[target] = depth
        deeper = depths[source] == depth
        source, target = source[deeper], target[deeper]
    return depths


def _unfold(items: Indices, sizes: Indices) -> tuple[Indices, Indices]:
    """Each item `size` times over, and a count from 0 within each."""
    return np.repeat(items, sizes), np.arange(sizes.sum()) - np.repeat(
        sizes.cumsum() - sizes, sizes
    )


def _spread(marked: Flags, source: Indices, target: Indices) -> Flags:
    """Whatever can be reached from the marked states."""
    marked = marked.copy()
    while (new := marked[source] & ~marked[target]).any():
        marked[target[new]] = True
    return marked
