"""Splits the logic into modules: parts that share no component with anything outside them."""

from collections import Counter, defaultdict
from typing import NamedTuple

from relstore.systems.structure.graph import Formula, Formulas, Graph, upwards
from relstore.systems.walks import postorder


class Module(NamedTuple):
    """Inputs that have no formula here are components or other modules."""

    top: int
    formulas: Formulas  # each after its inputs


def split(graph: Graph) -> list[Module]:
    """The modules, each after those that it uses."""
    _flatten(graph)
    _group_companions(graph)
    _group_independent(graph)
    visits = _Visits(graph)
    tops = dict.fromkeys(n for n in visits.left if visits.is_module(n))
    return [_module(graph.formulas, top, tops) for top in tops]


def _module(formulas: Formulas, top: int, tops: dict[int, None]) -> Module:
    def inside(n: int) -> list[int]:
        return [i for i in formulas[n].inputs if i in formulas and i not in tops]

    return Module(top, {n: formulas[n] for n in postorder(top, inside)})


def _gates(graph: Graph) -> list[int]:
    return [n for n in upwards(graph.formulas, graph.top) if n in graph.formulas]


def _flatten(graph: Graph) -> None:
    """Merge an `or` into the `or` that alone uses it, and likewise an `and`."""
    formulas, gates = graph.formulas, _gates(graph)
    uses = Counter(i for n in gates for i in formulas[n].inputs)
    merged = set()
    for gate in reversed(gates):
        kind = formulas[gate].kind
        if gate in merged or kind not in ("or", "and"):
            continue
        inputs, stack = [], list(reversed(formulas[gate].inputs))
        while stack:
            n = stack.pop()
            if uses[n] == 1 and n in formulas and formulas[n].kind == kind:
                merged.add(n)
                stack.extend(reversed(formulas[n].inputs))
            else:
                inputs.append(n)
        formulas[gate] = Formula(kind, tuple(dict.fromkeys(inputs)))


def _group_companions(graph: Graph) -> None:
    """Inputs that only ever appear together, in gates of one kind, become one input."""
    formulas = graph.formulas
    users = defaultdict(list)
    for gate in _gates(graph):
        for n in formulas[gate].inputs:
            users[n].append(gate)
    companions = defaultdict(list)
    for n, gates in users.items():
        if len(gates) > 1:
            companions[tuple(gates)].append(n)
    group: dict[int, int] = {}
    for shared, inputs in companions.items():
        if len(inputs) > 1 and {formulas[n].kind for n in shared} in ({"or"}, {"and"}):
            joined = graph.add(Formula(formulas[shared[0]].kind, tuple(inputs)))
            group.update(dict.fromkeys(inputs, joined))
    for gate in _gates(graph):
        kind, old = formulas[gate][:2]
        if kind in ("or", "and"):
            formulas[gate] = Formula(kind, tuple(dict.fromkeys(group.get(n, n) for n in old)))


def _group_independent(graph: Graph) -> None:
    """Give the inputs of a gate that share nothing with the rest a gate of their own."""
    visits = _Visits(graph)
    for gate, left in visits.left.items():
        kind, inputs = graph.formulas[gate][:2]
        if kind not in ("or", "and"):
            continue
        runs: list[list[int]] = []
        spans: list[tuple[int, int]] = []
        for n in sorted(inputs, key=visits.span.__getitem__):
            start, end = visits.span[n]
            if spans and start <= spans[-1][1]:
                runs[-1].append(n)
                spans[-1] = spans[-1][0], max(end, spans[-1][1])
            else:
                runs.append([n])
                spans.append((start, end))
        private = [
            run
            for run, (start, end) in zip(runs, spans, strict=True)
            if visits.first[gate] < start and end < left
        ]
        taken = {n for run in private for n in run}
        if len(taken) < 2 or len(runs) == 1:
            continue
        own = [run[0] if len(run) == 1 else graph.add(Formula(kind, tuple(run))) for run in private]
        rest = [n for n in inputs if n not in taken]
        if rest and len(own) > 1:
            own = [graph.add(Formula(kind, tuple(own)))]
        graph.formulas[gate] = Formula(kind, (*own, *rest))


class _Visits:
    """The dates of one walk through the graph, which show modules (Dutuit and Rauzy's method)."""

    def __init__(self, graph: Graph) -> None:
        self._formulas = formulas = graph.formulas
        self.first: dict[int, int] = {}
        self.left: dict[int, int] = {}
        last: dict[int, int] = {}
        stack, date = [(graph.top, False)], 0
        while stack:
            n, leaving = stack.pop()
            last[n] = date = date + 1
            if leaving:
                self.left[n] = date
            elif n not in self.first:
                self.first[n] = date
                if n in formulas:
                    stack.append((n, True))
                    stack.extend((i, False) for i in reversed(formulas[n].inputs))
        # The first and last visit to a node or to anything under it.
        self.span = {n: (self.first[n], last[n]) for n in self.first}
        for n in self.left:
            starts, ends = zip(*(self.span[i] for i in (n, *formulas[n].inputs)), strict=True)
            self.span[n] = min(starts), max(ends)

    def is_module(self, gate: int) -> bool:
        spans = (self.span[n] for n in self._formulas[gate].inputs)
        return all(self.first[gate] < start and end < self.left[gate] for start, end in spans)
