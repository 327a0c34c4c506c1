"""Independent dynamic parts, each solved by its chain, under a static top."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property

import numpy as np

from relstore.arrays import Floats
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic import modules, states
from relstore.systems.dynamic.solution_laws import Chained
from relstore.systems.laws import Law
from relstore.systems.model import Component, Dependency, Fixed, ModelError, Stored, System, renamed
from relstore.systems.readers import unused
from relstore.systems.solution import Solution

# In any one part, before phases.
MOST_STATES = 100_000
_FEW_COMPONENTS, _FEW_STATES = 4, 20
_OF_PART = mark("Of the part {name!r}: {doubt}")
_LONG_TAIL = mark(
    "The life of the part {name!r} has a long tail, so the MTTF may be off by {off:.1%}."
)


def graph_of(system: System, *, causes: bool, most: int) -> states.StateGraph:
    """The states for a chain, which has no calendar."""
    idle = unused(system)
    for name, each in system.components.items():
        if each.renew_every is not None and not isinstance(each.life, Fixed) and name not in idle:
            raise ModelError(f"A chain cannot follow the renew_every of {name!r}.")
    return states.explore(system, causes=causes, most=most)


class Joined:
    """Raises a ModelError, at once or later, where no chain will do."""

    def __init__(self, system: System, *, whole: bool) -> None:
        """With `whole`, even a static system is one chain."""
        if whole:
            top = {system.top: Component(Stored(system.top))}
            static, parts = (
                replace(system, components=top, nodes={}, loads=()),
                {system.top: system},
            )
        else:
            static, parts = modules.split(system)
        self._system = system
        self.parts: dict[str, Chained] = {}
        self.warnings: list[str] = []
        known: dict[Hashable, Chained] = {}
        for name, part in parts.items():
            if (form := _form(part)) not in known:
                graph = graph_of(part, causes=False, most=MOST_STATES)
                known[form] = Chained(part, graph)
                self.warnings += graph.warnings
            self.parts[name] = known[form]
        self.top = Solution(static, laws=self.parts)

    def doubts(self, times: Floats) -> list[str]:
        return [
            line if name == self.top.system.top else Phrase(_OF_PART, name=name, doubt=line)
            for name, part in self.parts.items()
            for line in part.at(times).warnings
        ]

    def error(self, times: Floats) -> float:
        """Each part's relative error counts by that part's share in Q(t), or in P(t)."""
        q, p = self.top.chances(times)
        found = self.top.structure.sensitivity(q, p)
        total = np.zeros(len(times))
        for row, name in enumerate(self.top.laws):
            if part := self.parts.get(name):
                moved = np.abs(found.birnbaum[row]) * np.minimum(q[row], p[row])
                total += part.at(times).error * moved
        smaller = np.minimum(found.Q, found.P)
        relative = np.divide(total, smaller, out=np.zeros_like(total), where=smaller > 0)
        return float(relative.max(initial=0)) + self.top.error(times)

    @cached_property
    def lifelong(self) -> Solution:
        """Good for any age, and cheap to ask, but less exact than `top`."""
        laws: dict[str, Law] = {name: part.lifelong for name, part in self.parts.items()}
        return Solution(self.top.system, self.top.structure, laws)

    def mttf(self) -> float:
        if part := self.parts.get(self.top.system.top):
            return part.mean
        if self._may_never_fail():
            return math.inf
        if (mean := self._mean_of_one_chain()) is not None:
            return mean
        for name, part in self.parts.items():
            if (
                0 < part.mean < math.inf
                and (off := abs(part.lifelong.mean / part.mean - 1)) > 0.005
            ):
                self.warnings.append(Phrase(_LONG_TAIL, name=name, off=off))
        return self.lifelong.mttf()

    def _mean_of_one_chain(self) -> float | None:
        """For a small model, one linear solve is quicker than each part's whole life."""
        if len(self._system.components) > _FEW_COMPONENTS or not self.top.never_recovers:
            return None
        try:
            graph = graph_of(self._system, causes=False, most=_FEW_STATES)
            return Chained(self._system, graph).mean
        except ModelError:
            return None

    def _may_never_fail(self) -> bool:
        endless = [self.parts[n].mean == math.inf if n in self.parts else 0 for n in self.top.laws]
        p = np.array(endless, np.float64)[:, None]
        structure = self.top.structure
        return structure.coherent and bool(structure.probability(1 - p, p)[1][0] > 0)


def _form(part: System) -> Hashable:
    """Equal for parts that differ only in their names."""
    named = {name: str(number) for number, name in enumerate([*part.components, *part.nodes])}
    nodes = [
        Dependency(named[x.trigger], tuple(map(named.__getitem__, x.dependents)), x.probability)
        if isinstance(x, Dependency)
        else renamed(x, named)
        for x in part.nodes.values()
    ]
    loads = [replace(x, component=named[x.component], other=named[x.other]) for x in part.loads]
    return named[part.top], tuple(part.components.values()), tuple(nodes), tuple(loads)
