"""Minimal cuts and paths as zero-suppressed diagrams, one for each module.

A cut is a set of components whose change from "all work" fails the system; a path is one whose
change from "all have failed" makes it work. Either way a module's variable means "has changed",
and stands for any one of the minimal sets that change it.
"""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDManager

from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram, cache_size, export

Value = TypeVar("Value")


def minimal_sets(
    diagrams: Mapping[int, Diagram], plain: set[int], failing: bool, coherent: bool
) -> dict[int, Diagram]:
    """The family of each module. The last module is the top."""
    if sum(map(len, diagrams.values())) > limits.SET_NODES:
        raise limits.TooLargeError(f"its diagram passes {limits.SET_NODES:,} nodes")
    top = next(reversed(diagrams))
    at_rest: dict[int, bool] = {}
    families = {}
    for module, diagram in diagrams.items():
        high, low = diagram.high.copy(), diagram.low.copy()
        for variable, level in diagram.levels():
            if at_rest.get(variable, not failing):
                high[level], low[level] = diagram.low[level], diagram.high[level]
        node = root = diagram.roots[0]
        while node > 1:
            node = int(low[node])
        at_rest[module] = bool(node)
        if not failing if module == top else at_rest[module]:
            high, low = high ^ (high < 2), low ^ (low < 2)
            root ^= root < 2
        changed = Diagram(diagram.variables, diagram.starts, high, low, [root])
        if not coherent:
            changed = _upward_closure(changed)
        # A series or parallel group reads the same as either kind of diagram.
        families[module] = changed if coherent and module in plain else _minimal(changed)
    return families


def fold(
    diagram: Diagram, nodes: list[Value], step: Callable[[int, Value, Value], Value], above: int = 0
) -> list[Value]:
    """Extend `nodes` level by level from `above`, by step(the manager's variable, high, low)."""
    count = len(diagram.variables)
    for i in range(above, count):
        level = slice(diagram.starts[i], diagram.starts[i + 1])
        children = zip(diagram.high[level].tolist(), diagram.low[level].tolist(), strict=True)
        nodes += [step(count - 1 - i, nodes[high], nodes[low]) for high, low in children]
    return nodes


class Supersets:
    """Builds "every member of some set is true", from a family or from any function."""

    def __init__(self, diagram: Diagram) -> None:
        self.manager = BDDManager(limits.NODES, cache_size(16 * len(diagram)), 1)
        self._variables = [
            self.manager.var(i)
            for i in self.manager.add_vars(limits.check_variables(len(diagram.variables)))
        ]
        self.nodes = fold(diagram, [self.manager.false(), self.manager.true()], self.step)

    def step(self, variable: int, high: BDDFunction, low: BDDFunction) -> BDDFunction:
        return self._variables[variable].ite(high | low, low)


def _upward_closure(diagram: Diagram) -> Diagram:
    closure = Supersets(diagram)
    return export(closure.manager, [closure.nodes[diagram.roots[0]]], diagram.variables[::-1])


def _minimal(monotone: Diagram) -> Diagram:
    manager = ZBDDManager(limits.NODES, cache_size(8 * len(monotone)), 1)
    single = [
        manager.singleton(i)
        for i in manager.add_vars(limits.check_variables(len(monotone.variables)))
    ]
    # In a monotone function, a minimal set of `high` that also satisfies `low` is minimal there
    # too. So a plain difference removes all the sets that do not need the variable.
    nodes = fold(
        monotone,
        [manager.empty(), manager.base()],
        lambda variable, high, low: single[variable].make_node(high - low, low),
    )
    return export(manager, [nodes[monotone.roots[0]]], monotone.variables[::-1])


def count(families: Mapping[int, Diagram]) -> int:
    totals: dict[int, int] = {}
    for module, family in families.items():
        sets = np.zeros(len(family), object)
        sets[1] = 1
        for variable, level in family.levels():
            sets[level] = sets[family.high[level]] * totals.get(variable, 1)
            sets[level] += sets[family.low[level]]
        total = totals[module] = int(sets[family.roots[0]])
    return total
