"""Builds the diagram of one module."""

from collections.abc import Sequence
from functools import reduce
from operator import and_, or_, xor

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from relstore.systems.structure import limits, network
from relstore.systems.structure.diagram import Diagram, chain, export
from relstore.systems.structure.graph import Formula, upwards
from relstore.systems.structure.modules import Module


def is_plain(module: Module) -> bool:
    """A series or parallel group of independent parts."""
    return len(module.formulas) == 1 and module.formulas[module.top].kind in ("or", "and")


def build(module: Module) -> Diagram:
    formulas = {n: _swept_order(formula) for n, formula in module.formulas.items()}
    top = formulas[module.top]
    if is_plain(module):
        return chain(top.inputs, any_of=top.kind == "or")
    if top.ends and len(formulas) == 1 and len(set(top.inputs)) == len(top.inputs):
        return network.sweep(top.ends, top.inputs)
    order = [n for n in upwards(formulas, module.top) if n not in formulas]
    if len(order) > limits.VARIABLES:
        raise limits.TooLargeError(f"more than {limits.VARIABLES:,} parts depend on each other")
    manager = BDDManager(limits.NODES, 1 << (20 if len(order) > 50 else 12), 1)
    manager.add_vars(len(order))
    built = {n: manager.var(i) for i, n in enumerate(order)}
    try:
        for n, formula in formulas.items():
            built[n] = _apply(manager, formula, [built[i] for i in formula.inputs])
    except DDMemoryError:
        raise limits.TooLargeError(f"its diagram passes {limits.NODES:,} nodes") from None
    return export(manager, [built[module.top]], order)


def _swept_order(formula: Formula) -> Formula:
    if not formula.ends:
        return formula
    order = network.link_order(formula.ends)
    inputs, ends = tuple(formula.inputs[i] for i in order), tuple(formula.ends[i] for i in order)
    return Formula("network", inputs, ends=ends)


def _apply(manager: BDDManager, formula: Formula, inputs: list[BDDFunction]) -> BDDFunction:
    if formula.kind == "not":
        return ~inputs[0]
    if formula.kind == "network":
        swept = network.sweep(formula.ends, range(len(inputs)))
        return _compose(manager, swept, inputs)
    # From the lowest upwards, so that each step adds to the top and leaves the rest alone.
    inputs.sort(key=lambda f: -(f.node_level() or 0))
    if formula.kind == "at_least":
        counts = [manager.true()] + [manager.false()] * formula.k
        for done, one in enumerate(inputs):
            for k in range(min(formula.k, done + 1), max(0, formula.k - len(inputs) + done), -1):
                counts[k] = one.ite(counts[k - 1], counts[k])
        return counts[formula.k]
    return reduce({"or": or_, "and": and_, "xor": xor}[formula.kind], inputs)


def _compose(manager: BDDManager, diagram: Diagram, inputs: Sequence[BDDFunction]) -> BDDFunction:
    nodes = [manager.false(), manager.true()]
    for variable, level in diagram.levels():
        ite = inputs[variable].ite
        children = zip(diagram.high[level].tolist(), diagram.low[level].tolist(), strict=True)
        nodes += [ite(nodes[high], nodes[low]) for high, low in children]
    return nodes[diagram.roots[0]]
