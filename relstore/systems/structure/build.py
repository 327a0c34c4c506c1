"""Builds the diagram of one module, in the order of variables that rehearses best."""

import random
from collections import Counter
from collections.abc import Iterator

from relstore.systems.structure import limits, network
from relstore.systems.structure.attempt import Attempt
from relstore.systems.structure.diagram import Diagram, chain
from relstore.systems.structure.graph import Formula
from relstore.systems.structure.modules import Module
from relstore.systems.structure.orders import orders

BUDGETS = (1 << 10, 1 << 15, 1 << 19, 1 << 22)  # of nodes; after these comes the limit itself
SHARES = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9)  # of the variables that stay free in a rehearsal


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
    return _Builder(Module(module.top, formulas)).diagram()


def _swept_order(formula: Formula) -> Formula:
    if not formula.ends:
        return formula
    order = network.link_order(formula.ends)
    inputs, ends = tuple(formula.inputs[i] for i in order), tuple(formula.ends[i] for i in order)
    return Formula("network", inputs, ends=ends)


class _Builder:
    """Orders differ a hundredfold in what they cost, and the first gates do not show which is best.

    A rehearsal does: the whole module with some variables fixed is cheap, and ranks orders much as
    the real one would. Each budget that proves too small pays for a fuller rehearsal.
    """

    def __init__(self, module: Module) -> None:
        self._gates = gates = module.formulas
        limits.check_variables(len({n for f in gates.values() for n in f.inputs} - set(gates)))
        self._swept = {
            n: network.sweep(f.ends, range(len(f.ends))) for n, f in gates.items() if f.ends
        }
        self._untried = orders(module)
        self._least: list[int] = []  # the cost of the best order in each rehearsal
        self._ranking = [(0, next(self._untried))]  # with the nodes made in all rehearsals

    def diagram(self) -> Diagram:
        swept = sum(map(len, self._swept.values()))
        rehearsals = self._rehearsals()
        for budget in [*(b for b in BUDGETS if swept < b < limits.NODES), limits.NODES]:
            # Fixing variables does not make it cheaper to go through a network's nodes.
            if budget > BUDGETS[1] > swept:
                while self._ranking[0][0] < budget // 64 and (fixed := next(rehearsals, None)):
                    self._rehearse(fixed, budget // 8)
            if budget == limits.NODES and self._hopeless():
                break
            if diagram := Attempt(self._gates, self._swept, self._ranking[0][1], budget).diagram():
                return diagram
        raise limits.TooLargeError(f"its diagram would pass {limits.NODES:,} nodes")

    def _hopeless(self) -> bool:
        """Even the slower of the last two growths would lead far past the limit."""
        if len(self._least) < 3:
            return False
        first, second, third = self._least[-3:]
        growth = min(second / first, third / second)
        return third * growth ** (len(SHARES) + 1 - len(self._least)) > 100 * limits.NODES

    def _rehearsals(self) -> Iterator[dict[int, bool]]:
        """Variables are fixed to what leaves most of their gates undecided."""
        votes: Counter[int] = Counter()
        for formula in self._gates.values():
            for n in formula.inputs:
                votes[n] += 1 if formula.kind == "and" else -1
        variables = [n for n in votes if n not in self._gates]
        rng = random.Random(0)
        for share in SHARES:
            fixed = rng.sample(variables, round((1 - share) * len(variables)))
            yield {n: votes[n] > 0 for n in fixed}

    def _rehearse(self, fixed: dict[int, bool], budget: int) -> None:
        for order in self._untried:
            if (0, order) not in self._ranking:
                self._ranking.append((0, order))
        costs = []
        for _, order in self._ranking:
            costs.append(Attempt(self._gates, self._swept, order, budget).cost(fixed))
            # An order far behind the best so far need not finish.
            budget = min(budget, 2 * costs[-1] + (1 << 14))
        self._least.append(min(costs))
        results = [
            (sum_ + cost, order) for (sum_, order), cost in zip(self._ranking, costs, strict=True)
        ]
        self._ranking = sorted(results, key=lambda result: result[0])
