"""Makes one diagram from another, node by node, in a manager no larger than it needs to be."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram, export

Manager = BDDManager | ZBDDManager


def minimal(monotone: Diagram) -> Diagram:
    """The family of the minimal sets of variables that make the function true."""

    def work(budget: int) -> Diagram:
        manager = ZBDDManager(budget, budget, 1)
        single = [manager.singleton(i) for i in manager.add_vars(len(monotone.variables))]
        nodes = [manager.empty(), manager.base()]
        # In a monotone function, a minimal set of `high` that also satisfies `low` is minimal there
        # too. So a plain difference removes all the sets that do not need the variable.
        for variable, children in _levels(monotone, manager, budget):
            make = single[variable].make_node
            nodes += [make(nodes[high] - nodes[low], nodes[low]) for high, low in children]
        return export(manager, [nodes[monotone.roots[0]]], monotone.variables[::-1])

    return _growing(work, monotone, limits.NODES)


def upward_closure(diagram: Diagram) -> Diagram:
    """True of a set of variables if the function is true of some subset."""

    def work(budget: int) -> Diagram:
        manager, nodes = _closures(diagram, budget)
        return export(manager, [nodes[diagram.roots[0]]], diagram.variables[::-1])

    return _growing(work, diagram, limits.SET_NODES)


def rests(family: Diagram) -> Diagram:
    """The roots are "some set is all true", then for each variable "the rest of one with it is"."""

    def work(budget: int) -> Diagram:
        manager, closures = _closures(family, budget)
        roots = [closures[family.roots[0]]]
        for i, (_, level) in enumerate(family.levels()):
            nodes = [manager.false()] * level.start
            nodes += [closures[high] for high in family.high[level].tolist()]
            _close(family, manager, budget, nodes, first=i + 1)
            roots.append(nodes[family.roots[0]])
        return export(manager, roots, family.variables[::-1])

    return _growing(work, family, limits.SET_NODES)


def _closures(diagram: Diagram, budget: int) -> tuple[BDDManager, list[BDDFunction]]:
    manager = BDDManager(budget, budget, 1)
    manager.add_vars(len(diagram.variables))
    nodes = [manager.false(), manager.true()]
    _close(diagram, manager, budget, nodes)
    return manager, nodes


def _close(
    diagram: Diagram, manager: BDDManager, budget: int, nodes: list[BDDFunction], first: int = 0
) -> None:
    for variable, children in _levels(diagram, manager, budget, first):
        ite = manager.var(variable).ite
        nodes += [ite(nodes[high] | nodes[low], nodes[low]) for high, low in children]


def _levels(
    diagram: Diagram, manager: Manager, budget: int, first: int = 0
) -> Iterator[tuple[int, Iterator[tuple[int, int]]]]:
    """Upwards from the level `first`: the manager's variable, and each node's two children."""
    count = len(diagram.variables)
    for i in range(first, count):
        # A manager that is nearly full spends minutes collecting garbage before it gives up.
        if manager.gc_count() or manager.approx_num_inner_nodes() > 0.9 * budget:
            raise DDMemoryError
        level = slice(diagram.starts[i], diagram.starts[i + 1])
        yield (
            count - 1 - i,
            zip(diagram.high[level].tolist(), diagram.low[level].tolist(), strict=True),
        )


def _growing(work: Callable[[int], Diagram], source: Diagram, limit: int) -> Diagram:
    limits.check_variables(len(source.variables))
    budget = max(1 << 10, 8 * len(source))
    while budget < limit // 2:
        with suppress(DDMemoryError):
            return work(budget)
        budget *= 8
    try:
        return work(limit)
    except DDMemoryError:
        raise limits.TooLargeError(f"a diagram passes {limit:,} nodes") from None
