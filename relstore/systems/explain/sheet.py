"""The worksheet: what is left of a system, the values known so far, and the steps taken."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from relstore.systems.explain.chances import Chance
from relstore.systems.model import Constant, Gate, Network, System


@dataclass(frozen=True)
class Step:
    kind: str
    name: str  # of the part that the step is about
    members: tuple[str, ...]
    says: str
    formula: str | None = None
    value: Chance | None = None
    # The key elements that this step takes as working (True) or failed.
    given: tuple[tuple[str, bool], ...] = ()


@dataclass(frozen=True)
class Group:
    """Works while at least `needed` of its inputs do."""

    needed: int
    inputs: tuple[str, ...]


@dataclass
class Sheet:
    """A name is an element, with a value, or a part that is still to be worked out."""

    top: str
    elements: dict[str, Chance]
    parts: dict[str, Group | Network]
    taken: frozenset[str]
    given: tuple[tuple[str, bool], ...] = ()
    steps: list[Step] = field(default_factory=list)
    numbers: Iterator[int] = field(default_factory=lambda: count(1))

    def fresh(self) -> str:
        """A name for a part that has none in the model."""
        return next(name for n in self.numbers if (name := f"G{n}") not in self.taken)

    def copy(self, top: str) -> "Sheet":
        return replace(self, top=top, elements={**self.elements}, parts={**self.parts}, steps=[])

    def under(self, top: str) -> list[str]:
        """Each name that `top` depends on, after those that it depends on itself; `top` last."""
        found: dict[str, None] = {}

        def visit(name: str) -> None:
            if name not in found:
                for each in self.parts[name].inputs if name in self.parts else ():
                    visit(each)
                found[name] = None

        visit(top)
        return list(found)

    def uses(self, top: str) -> Counter[str]:
        parts = (self.parts[name] for name in self.under(top) if name in self.parts)
        return Counter(name for part in parts for name in part.inputs)

    def note(
        self,
        kind: str,
        name: str,
        members: tuple[str, ...],
        says: str,
        formula: str | None = None,
        value: Chance | None = None,
    ) -> None:
        """Record a step. One that has a value makes an element of its part."""
        self.steps.append(Step(kind, name, members, says, formula, value, self.given))
        if value is not None:
            self.parts.pop(name, None)
            self.elements[name] = value

    def certain(self, works: bool) -> Chance:
        shape = next(iter(self.elements.values())).p.shape
        return Chance(np.full(shape, float(works)), np.full(shape, float(not works)))

    def assume(self, name: str, works: bool) -> None:
        """Take `name` out of every part, as sure to work or to have failed."""
        for owner, part in self.parts.items():
            if name not in part.inputs:
                continue
            if isinstance(part, Network):
                self.parts[owner] = _shorted(part, name) if works else _opened(part, name)
            else:
                rest = tuple(each for each in part.inputs if each != name)
                self.parts[owner] = Group(part.needed - works * part.inputs.count(name), rest)


def _opened(network: Network, name: str) -> Network:
    return replace(network, links=tuple(link for link in network.links if link[2] != name))


def _shorted(network: Network, name: str) -> Network:
    same = {end: end for link in network.links for end in link[:2]}
    same |= {network.source: network.source, network.target: network.target}
    for start, end, each in network.links:
        if each == name:
            kept, gone = same[start], same[end]
            same = {junction: kept if now == gone else now for junction, now in same.items()}
    links = tuple((same[a], same[b], each) for a, b, each in network.links if each != name)
    return Network(links, same[network.source], same[network.target])


def sheet_of(system: System, names: list[str], elements: dict[str, Chance]) -> Sheet:
    """The nodes `names` of a coherent system, in terms of what works."""
    parts: dict[str, Group | Network] = {}
    for name in names:
        node = system.nodes[name]
        if isinstance(node, Network):
            parts[name] = node
        elif isinstance(node, Constant):
            parts[name] = Group(int(node.failed), ())
        elif isinstance(node, Gate):
            size = len(node.inputs)
            fatal = {"or": 1, "and": size, "at_least": node.k}[node.kind]
            parts[name] = Group(size - fatal + 1, node.inputs)
    return Sheet(system.top, {**elements}, parts, frozenset([*system.components, *system.nodes]))
