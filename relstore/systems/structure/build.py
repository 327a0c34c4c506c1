"""Builds the diagram of one module, by a contest between orders of its variables."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice
from operator import and_, or_, xor

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from relstore.systems.structure import limits, network
from relstore.systems.structure.diagram import Diagram, chain, export
from relstore.systems.structure.graph import Formula
from relstore.systems.structure.modules import Module
from relstore.systems.structure.orders import orders

# The nodes that an order may use, and how many of those that got furthest so far may try.
ROUNDS = ((1 << 13, 1), (1 << 16, 6), (1 << 19, 3), (1 << 22, 2))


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
    return _contest(Module(module.top, formulas))


def _swept_order(formula: Formula) -> Formula:
    if not formula.ends:
        return formula
    order = network.link_order(formula.ends)
    inputs, ends = tuple(formula.inputs[i] for i in order), tuple(formula.ends[i] for i in order)
    return Formula("network", inputs, ends=ends)


def _contest(module: Module) -> Diagram:
    formulas = module.formulas
    limits.check_variables(len({n for f in formulas.values() for n in f.inputs} - set(formulas)))
    swept = {n: network.sweep(f.ends, range(len(f.ends))) for n, f in formulas.items() if f.ends}
    # Low gates come first, so that how far an order gets is a measure of how good it is.
    height: dict[int, int] = {}
    for gate, formula in formulas.items():
        height[gate] = 1 + max(height.get(n, 0) for n in formula.inputs)
    gates = {n: formulas[n] for n in sorted(formulas, key=height.__getitem__)}
    untried = orders(module)
    ranking: list[list[int]] = []
    rounds = [one for one in ROUNDS if one[0] < limits.NODES]
    for budget, entrants in (*rounds, (limits.NODES, 1)):
        if budget < sum(map(len, swept.values())) and budget < limits.NODES:
            continue
        results = []
        for order in islice(_known_then_new(ranking, untried), entrants):
            attempt = _Attempt(order, budget)
            if diagram := attempt.run(gates, swept):
                return diagram
            results.append((-attempt.steps, attempt.nodes, order))
            del attempt
        ranking = [order for *_, order in sorted(results)]
    raise limits.TooLargeError(f"its diagram passes {limits.NODES:,} nodes")


def _known_then_new(known: list[list[int]], new: Iterable[list[int]]) -> Iterable[list[int]]:
    yield from known
    # Not `yield from`, which would close `new` when this generator is dropped.
    for order in new:
        if order not in known:
            yield order


class _Attempt:
    def __init__(self, order: list[int], budget: int) -> None:
        self._order = order
        # With a cache much smaller than the diagrams, one operation can take minutes.
        self._manager = BDDManager(budget, budget, 1)
        self._last = budget == limits.NODES
        self._room = budget * 9 // 10
        self._collect_at = budget // 2
        self.steps = self.nodes = 0

    def run(self, gates: Mapping[int, Formula], swept: Mapping[int, Diagram]) -> Diagram | None:
        manager = self._manager
        uses = Counter(n for formula in gates.values() for n in formula.inputs)
        try:
            variables = map(manager.var, manager.add_vars(len(self._order)))
            built = dict(zip(self._order, variables, strict=True))
            for gate, formula in gates.items():
                inputs = [built[n] for n in formula.inputs]
                if gate in swept:
                    built[gate] = self._compose(swept[gate], inputs)
                else:
                    built[gate] = self._apply(formula, inputs)
                for n in formula.inputs:
                    uses[n] -= 1
                    if not uses[n]:
                        del built[n]
        except DDMemoryError:
            return None
        return export(manager, [built[gate]], self._order)

    def _step(self) -> None:
        """Give up before oxidd's own collector starts, whose timing would pick the winner."""
        nodes = self._manager.approx_num_inner_nodes()
        if self._last and nodes > self._collect_at:
            self._manager.gc()
            nodes = self._manager.num_inner_nodes()
            self._collect_at = nodes + limits.NODES // 4
        if nodes > self._room or (not self._last and self._manager.gc_count()):
            raise DDMemoryError
        self.steps, self.nodes = self.steps + 1, nodes

    def _apply(self, formula: Formula, inputs: list[BDDFunction]) -> BDDFunction:
        if formula.kind == "not":
            return ~inputs[0]
        # From the lowest upwards, so that each step adds to the top and leaves the rest alone.
        inputs.sort(key=lambda f: -(f.node_level() or 0))
        if formula.kind == "at_least":
            counts = [self._manager.true()] + [self._manager.false()] * formula.k
            for done, one in enumerate(inputs):
                hopeless = max(0, formula.k - len(inputs) + done)
                for k in range(min(formula.k, done + 1), hopeless, -1):
                    counts[k] = one.ite(counts[k - 1], counts[k])
                self._step()
            return counts[formula.k]
        operation, result = {"or": or_, "and": and_, "xor": xor}[formula.kind], inputs[0]
        for one in inputs[1:]:
            result = operation(result, one)
            self._step()
        return result

    def _compose(self, diagram: Diagram, inputs: list[BDDFunction]) -> BDDFunction:
        nodes = [self._manager.false(), self._manager.true()]
        for variable, level in diagram.levels():
            ite = inputs[variable].ite
            children = zip(diagram.high[level].tolist(), diagram.low[level].tolist(), strict=True)
            nodes += [ite(nodes[high], nodes[low]) for high, low in children]
            self._step()
        return nodes[diagram.roots[0]]
