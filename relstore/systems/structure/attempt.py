"""One try at building a module's diagram in oxidd: one order of variables, one budget of nodes."""

from collections import Counter
from collections.abc import Mapping
from operator import and_, or_, xor

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from relstore.systems.structure import limits
from relstore.systems.structure.diagram import Diagram, export
from relstore.systems.structure.graph import Formula, Formulas


class Attempt:
    """`swept` holds the diagram of each network over its links, numbered from 0."""

    def __init__(
        self, gates: Formulas, swept: Mapping[int, Diagram], order: list[int], budget: int
    ) -> None:
        self._gates, self._swept, self._order = gates, swept, order
        # With a cache much smaller than the diagrams, one operation can take minutes.
        self._manager = BDDManager(budget, budget, 1)
        self._room = budget * 9 // 10
        self._collect_at = budget // 2 if budget == limits.NODES else None

    def diagram(self) -> Diagram | None:
        root = self._run({})
        return None if root is None else export(self._manager, [root], self._order)

    def cost(self, fixed: Mapping[int, bool]) -> int:
        """The nodes made when some variables are fixed, or twice the room if they do not fit."""
        return 2 * self._room if self._run(fixed) is None else self._manager.num_inner_nodes()

    def _run(self, fixed: Mapping[int, bool]) -> BDDFunction | None:
        manager = self._manager
        uses = Counter(n for formula in self._gates.values() for n in formula.inputs)
        try:
            variables = map(manager.var, manager.add_vars(len(self._order)))
            built = dict(zip(self._order, variables, strict=True))
            built |= {n: manager.true() if value else manager.false() for n, value in fixed.items()}
            for gate, formula in self._gates.items():
                inputs = [built[n] for n in formula.inputs]
                if gate in self._swept:
                    built[gate] = self._compose(self._swept[gate], inputs)
                else:
                    built[gate] = self._apply(formula, inputs)
                for n in formula.inputs:
                    uses[n] -= 1
                    if not uses[n]:
                        del built[n]
        except DDMemoryError:
            return None
        return built[gate]

    def _step(self) -> None:
        """Give up before oxidd's own collector starts, so that its timing decides nothing."""
        nodes = self._manager.approx_num_inner_nodes()
        if self._collect_at is None:
            if self._manager.gc_count():
                raise DDMemoryError
        elif nodes > self._collect_at:
            self._manager.gc()
            nodes = self._manager.num_inner_nodes()
            self._collect_at = min(nodes + limits.NODES // 4, self._room)
        if nodes > self._room:
            raise DDMemoryError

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
