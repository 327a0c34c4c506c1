"""A model while it is being read, and the checks that make a `System` of it."""

from collections import Counter
from collections.abc import Mapping, Sequence

from relstore.systems.model import (
    DYNAMIC_KINDS,
    Component,
    Dependency,
    Gate,
    GateKind,
    Load,
    Network,
    Node,
    System,
    is_kind,
    parts_of,
)
from relstore.systems.readers import limits
from relstore.systems.readers.dynamic import check_standbys, needing_components
from relstore.systems.readers.graph import bottom_up, check_network
from relstore.systems.readers.messages import Place, listed, nearest, shown
from relstore.systems.readers.values import check_count


def gate(kind: GateKind, inputs: Sequence[str], place: Place, k: float = 0) -> Gate:
    if not inputs:
        raise place.error("There are no inputs. Name at least one.")
    distinct = tuple(dict.fromkeys(inputs))
    if kind == "not" and len(inputs) != 1:
        raise place.error(f"A 'not' has {len(inputs)} inputs here. Give exactly one.")
    if kind in ("at_least", "xor", *DYNAMIC_KINDS) and len(distinct) < len(inputs):
        repeated = Counter(inputs).most_common(1)[0][0]
        raise place.error(
            f"{shown(repeated)} is listed more than once, and it is unclear how often it counts. "
            "List it once, or give each unit a name of its own."
        )
    if kind == "at_least" and not (1 <= k <= len(inputs) and k == int(k)):
        raise place.error(
            f"At least {k:g} of {len(inputs)} inputs is out of range. "
            f"Give a whole number from 1 to {len(inputs)}."
        )
    return Gate(kind, distinct, int(k))


class Draft:
    def __init__(self, source: str) -> None:
        self.source = source
        self.places: dict[str, Place] = {}
        self.components: dict[str, Component] = {}
        self.nodes: dict[str, Node] = {}
        self.loads: list[tuple[Load, Place]] = []
        self.causes: dict[str, tuple[tuple[str, ...], Place]] = {}

    def declare(self, name: str, place: Place) -> None:
        if name in self.places:
            raise place.error(
                f"{shown(name)} is defined twice: here and at {self.places[name].within}. "
                "Rename or remove one."
            )
        check_count(len(self.places) + 1, place)
        self.places[name] = place

    def finish(
        self, name: str, top: str | None, unit: str | None, parameters: Mapping[str, float]
    ) -> System:
        uses = {each: parts_of(node) for each, node in self.nodes.items()}
        for each, node in self.nodes.items():
            for used in node.inputs:
                self.check_known(used, self.places[each])
            if isinstance(node, Network):
                check_network(node, self.places[each])
        self._check_depth(uses)
        self._check_dynamic()
        if top is None:
            top = self._only_top(uses)
        self.check_known(top, Place(self.source, "top"))
        if isinstance(self.nodes.get(top), Dependency):
            raise self.places[top].error(
                f"{shown(top)} is a dependency, which never fails. Name a block or gate as the top."
            )
        loads = tuple(load for load, _ in self.loads)
        causes = {cause: names for cause, (names, _) in self.causes.items()}
        return System(name, top, self.components, self.nodes, unit, parameters, loads, causes)

    def _check_dynamic(self) -> None:
        for name, node in self.nodes.items():
            self._check_components(*needing_components(node), self.places[name])
        check_standbys(self.nodes, self.places)
        for load, place in self.loads:
            self._check_components([load.component], "What carries a load", place)
            self.check_known(load.other, place)
            if load.other == load.component:
                raise place.error(
                    f"The load on {shown(load.other)} depends on that same component. "
                    "Name the other part, whose state changes the load."
                )
        for cause, (names, place) in self.causes.items():
            if cause == "other":
                raise place.error("'other' stands for the failures that no cause takes. Rename it.")
            if not names:
                raise place.error("The cause is empty. Name the components that are all down.")
            self._check_components(names, "Each name in a cause", place)

    def _check_components(self, names: Sequence[str], role: str, place: Place) -> None:
        for name in names:
            self.check_known(name, place)
            if name not in self.components:
                raise place.error(
                    f"{role} must be a component, and {shown(name)} is a block or gate. "
                    "Name components in its place."
                )

    def check_known(self, name: str, place: Place) -> None:
        if name not in self.nodes and name not in self.components:
            mend = nearest(name, [*self.components, *self.nodes], "Define it, or correct the name.")
            raise place.error(f"{shown(name)} is not defined. {mend}")

    def _check_depth(self, uses: Mapping[str, Sequence[str]]) -> None:
        depths: dict[str, int] = {}
        for name in bottom_up(uses, self.places):
            depths[name] = 1 + max((depths.get(used, 0) for used in uses[name]), default=-1)
            if depths[name] > limits.DEPTH:
                raise self.places[name].error(
                    f"{shown(name)} is over the limit of {limits.DEPTH:,} levels in depth. "
                    "Merge chains of like blocks or gates into one."
                )

    def _only_top(self, uses: Mapping[str, Sequence[str]]) -> str:
        used = {each for inputs in uses.values() for each in inputs}
        tops = [name for name, inputs in uses.items() if inputs and name not in used]
        # What only sets off a dependency or a load is no top, and nor is a seq that only binds.
        acting = {node.trigger for node in self.nodes.values() if isinstance(node, Dependency)}
        acting |= {load.other for load, _ in self.loads}
        tops = [name for name in tops if name not in acting] or tops
        tops = [name for name in tops if not is_kind(self.nodes[name], "seq")] or tops
        if not tops:
            raise Place(self.source).error(
                "There is no block or gate to be the top. Define one for the whole system."
            )
        if len(tops) > 1:
            raise Place(self.source).error(
                f"The top is unclear, since nothing uses any of {listed(tops)}. "
                "Name one as the top, or join them under one gate."
            )
        return tops[0]
