"""Minimal cuts and paths as zero-suppressed diagrams, one for each module.

A cut is a set of components whose change from "all work" fails the system; a path is one whose
change from "all have failed" makes it work. Either way a module's variable means "has changed",
and stands for any one of the minimal sets that change it.
"""

from collections.abc import Mapping

import numpy as np

from relstore.systems.structure import derive, limits
from relstore.systems.structure.diagram import Diagram


def minimal_sets(
    diagrams: Mapping[int, Diagram], plain: set[int], negating: set[int], failing: bool
) -> dict[int, Diagram]:
    """The family of each module. The last module is the top."""
    if sum(map(len, diagrams.values())) > limits.SET_NODES:
        raise limits.TooLargeError(f"its diagram passes {limits.SET_NODES:,} nodes")
    top = list(diagrams)[-1]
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
        # Without negation at or under it, a module is monotone.
        if module in negating:
            changed = derive.upward_closure(changed)
        # A series or parallel group reads the same as either kind of diagram.
        families[module] = changed if module in plain else derive.minimal(changed)
    return families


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
