"""The most probable sets of a family, by a best-first search that never takes a wrong turn."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import count

import numpy as np

from relstore.arrays import Floats
from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram

# A set costs minus the logarithm of its probability. These keep impossible sets in the search,
# behind all others, and put the smaller of two equally probable sets first.
IMPOSSIBLE, MEMBER = 1e5, 1e-10

# Linked lists, since the searches that branch off share their tails.
Members = tuple[int, "Members"] | None
Goals = tuple[int, int, int, "Goals"] | None  # a set from this module, node and size; the rest
Search = tuple[float, int, Members, Goals]


def most_probable(
    families: Mapping[int, Diagram], chances: Floats, most: int, largest: int | None
) -> list[list[int]]:
    top = list(families)[-1]
    root = families[top].roots[0]
    costs = _Costs(families, chances, largest)
    ticket = count()
    heap: list[Search] = [
        (cost, next(ticket), None, (top, root, size, None))
        for size, cost in enumerate(costs.nodes[top][root].tolist())
        if cost < np.inf
    ]
    heapq.heapify(heap)
    found: list[list[int]] = []
    bar = np.inf
    while heap and len(found) < most:
        total, _, members, goals = heapq.heappop(heap)
        while goals:
            if goals[1] == 1:
                goals = goals[3]
                continue
            ways = sorted(costs.ways(members, goals), key=lambda way: way[0])
            least, members, goals = ways[0]
            for cost, *branch in ways[1:]:
                if total + (cost - least) < bar:
                    heapq.heappush(heap, (total + (cost - least), next(ticket), *branch))  # type: ignore[misc]
        found.append([])
        while members:
            member, members = members
            found[-1].append(member)
        if len(heap) > 2 * most:
            heap = heapq.nsmallest(most, heap)
            bar = heap[-1][0]
    return found


class _Costs:
    """The cost of the cheapest set under each node, for each size.

    With no limit on size, every member counts as size 0, and there is one column.
    """

    def __init__(self, families: Mapping[int, Diagram], chances: Floats, largest: int | None):
        self.families = families
        member_size, sizes = (0, 1) if largest is None else (1, largest + 1)
        if sizes * sum(map(len, families.values())) > 4 * limits.VALUES:
            raise limits.TooLargeError(f"there are too many to sort by size up to {largest}")
        with np.errstate(divide="ignore"):
            own = np.minimum(-np.log(chances), IMPOSSIBLE) + MEMBER
        self.variables = {
            row: [(member_size, cost)] if member_size < sizes else []
            for row, cost in enumerate(own.tolist())
        }
        self.nodes: dict[int, Floats] = {}
        for module, family in families.items():
            best = self.nodes[module] = np.full((len(family), sizes), np.inf)
            best[1, 0] = 0
            for variable, level in family.levels():
                best[level] = best[family.low[level]]
                high = best[family.high[level]]
                for size, cost in self.variables[variable]:
                    here = best[level, size:]
                    np.minimum(here, high[:, : sizes - size] + cost, out=here)
            by_size = enumerate(best[family.roots[0]].tolist())
            self.variables[module] = [(size, cost) for size, cost in by_size if cost < np.inf]

    def ways(
        self, members: Members, goals: tuple[int, int, int, Goals]
    ) -> Iterator[tuple[float, Members, Goals]]:
        """Each next step towards the first goal, with the least that the goal then costs."""
        module, node, size, rest = goals
        family, best = self.families[module], self.nodes[module]
        variable = family.variables[bisect_right(family.starts, node) - 1]
        high, low = family.high.item(node), family.low.item(node)
        if (cost := best.item(low, size)) < np.inf:
            yield cost, members, (module, low, size, rest)
        for used, own in self.variables[variable]:
            if used <= size and (cost := own + best.item(high, size - used)) < np.inf:
                after = (module, high, size - used, rest)
                if variable in self.families:
                    yield cost, members, (variable, self.families[variable].roots[0], used, after)
                else:
                    yield cost, (variable, members), after
