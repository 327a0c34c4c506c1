"""A system's logic as numbered formulas, free of constants and of duplicates."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from relstore.systems.model import (
    DYNAMIC_KINDS,
    Constant,
    Dependency,
    GateKind,
    ModelError,
    Network,
    Node,
    System,
    is_kind,
)
from relstore.systems.walks import closure, neighbours, postorder

WORKS, FAILED = -1, -2
SOURCE, TARGET = 0, 1


class Formula(NamedTuple):
    kind: GateKind | Literal["network"]
    inputs: tuple[int, ...]
    k: int = 0
    ends: tuple[tuple[int, int], ...] = ()  # of the link that each input carries


# The components are numbered from 0, and have no entry.
Formulas = dict[int, Formula]


def upwards(formulas: Formulas, top: int) -> list[int]:
    return list(postorder(top, lambda n: formulas[n].inputs if n in formulas else ()))


class Graph:
    def __init__(self, system: System) -> None:
        nodes = system.nodes
        names = list(postorder(system.top, lambda n: nodes[n].inputs if n in nodes else ()))
        under = set(names)
        self.components = tuple(name for name in system.components if name in under)
        self.coherent = not any(is_kind(nodes.get(name), "not", "xor") for name in names)
        self.formulas: Formulas = {}
        self._known: dict[Formula, int] = {}
        number = {name: row for row, name in enumerate(self.components)}
        for name in names:
            if name in nodes:
                number[name] = self._node(
                    name, nodes[name], [number[n] for n in nodes[name].inputs]
                )
        self.top = number[system.top]

    def add(self, formula: Formula) -> int:
        number = len(self.components) + len(self.formulas)
        self.formulas[number] = formula
        return number

    def _unique(self, formula: Formula) -> int:
        key = formula if formula.ends else formula._replace(inputs=tuple(sorted(formula.inputs)))
        if key not in self._known:
            self._known[key] = self.add(formula)
        return self._known[key]

    def _node(self, name: str, node: Node, inputs: list[int]) -> int:
        if isinstance(node, Constant):
            return FAILED if node.failed else WORKS
        if isinstance(node, Network):
            return self._network(node, inputs)
        if isinstance(node, Dependency) or node.kind in DYNAMIC_KINDS:
            raise ModelError(
                f"{name!r} depends on the order of events, so no static logic holds it."
            )
        free, failed = [n for n in inputs if n >= 0], inputs.count(FAILED)
        if node.kind in ("not", "xor"):
            return self._parity(free, negate=(failed + (node.kind == "not")) % 2 == 1)
        k = {"or": 1, "and": len(inputs), "at_least": node.k}[node.kind] - failed
        if k <= 0 or k > len(free):
            return FAILED if k <= 0 else WORKS
        if 1 < k < len(free):
            return self._unique(Formula("at_least", tuple(free), k))
        distinct = tuple(dict.fromkeys(free))
        if len(distinct) == 1:
            return distinct[0]
        return self._unique(Formula("or" if k == 1 else "and", distinct))

    def _parity(self, inputs: Sequence[int], negate: bool) -> int:
        if not inputs:
            return FAILED if negate else WORKS
        odd = inputs[0] if len(inputs) == 1 else self._unique(Formula("xor", tuple(inputs)))
        if not negate:
            return odd
        if odd in self.formulas and self.formulas[odd].kind == "not":
            return self.formulas[odd].inputs[0]
        return self._unique(Formula("not", (odd,)))

    def _network(self, network: Network, inputs: list[int]) -> int:
        links = [(a, b, n) for (a, b, _), n in zip(network.links, inputs, strict=True)]
        # Points joined by links that cannot fail are one point.
        sure = neighbours((a, b) for a, b, n in links if n == WORKS)
        point: dict[str, int] = {}
        for name in (network.source, network.target, *(end for one in links for end in one[:2])):
            if name not in point:
                number = len(point) if len(point) == 0 or network.target in point else TARGET
                point.update(dict.fromkeys(postorder(name, lambda n: sure.get(n, ())), number))
        if point[network.target] == SOURCE:
            return WORKS
        free = [(point[a], point[b], n) for a, b, n in links if n >= 0 and point[a] != point[b]]
        around = neighbours((a, b) for a, b, _ in free)
        reached = closure([SOURCE], around)
        if TARGET not in reached:
            return FAILED
        free = [link for link in free if link[0] in reached]
        ends = tuple((a, b) for a, b, _ in free)
        return self._unique(Formula("network", tuple(n for _, _, n in free), ends=ends))
