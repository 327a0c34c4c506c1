"""What makes a system dynamic, and the static logic that is left if order is ignored."""

from collections.abc import Iterable
from dataclasses import replace

from relstore.systems.model import (
    DYNAMIC_KINDS,
    Constant,
    Dependency,
    Gate,
    Node,
    System,
    renamed,
)


def under(system: System, tops: Iterable[str]) -> set[str]:
    """These names, and all that they take as inputs at any depth."""
    seen = set(tops)
    waiting = list(seen)
    while waiting:
        if node := system.nodes.get(waiting.pop()):
            waiting += (new := set(node.inputs) - seen)
            seen |= new
    return seen


def ordering(system: System) -> str | None:
    """In words, the first thing besides repair that makes the order of events matter."""
    bound = {
        name: node
        for name, node in system.nodes.items()
        if isinstance(node, Dependency) or (isinstance(node, Gate) and node.kind in DYNAMIC_KINDS)
    }
    if not (bound or system.loads):
        return None
    inside = under(system, [system.top])
    for name, node in bound.items():
        if isinstance(node, Dependency):
            kind, acts_on = "dependency", set(node.dependents)
        else:
            kind = f"{node.kind} gate"
            acts_on = under(system, node.inputs) if node.kind in ("standby", "seq") else set()
        if name in inside or acts_on & inside:
            return f"the {kind} {name!r}"
    loaded = (x.component for x in system.loads if x.component in inside and x.factor != 1)
    return next((f"the load on {name!r}" for name in loaded), None)


def static_reading(system: System) -> System:
    """standby, pand and seq as `and`, por as its first input, a dependent down with its trigger.

    That is only good for cuts, paths and single points.
    """
    plain = {name: _plain(node) for name, node in system.nodes.items()}
    acting = [x for x in system.nodes.values() if isinstance(x, Dependency) and x.probability > 0]
    if not acting:
        return replace(system, nodes=plain, loads=())
    # A trigger can rest on its own dependents. So each round is a copy of the logic, whose
    # triggers are those of the round before.
    nodes, named = dict(plain), {name: name for name in [*system.components, *plain]}
    for number in range(_rounds(system, acting)):
        triggers: dict[str, list[str]] = {}
        for each in acting:
            for name in each.dependents:
                triggers.setdefault(name, []).append(named[each.trigger])
        named |= {name: f"{name}\0{number}" for name in [*plain, *triggers]}
        nodes |= {named[name]: renamed(node, named) for name, node in plain.items()}
        nodes |= {named[name]: Gate("or", (name, *by)) for name, by in triggers.items()}
    return replace(system, top=named[system.top], nodes=nodes, loads=())


def _plain(node: Node) -> Node:
    if isinstance(node, Dependency):
        return Constant(failed=False)
    if isinstance(node, Gate) and node.kind in DYNAMIC_KINDS:
        return replace(node, kind="and", inputs=node.inputs[: 1 if node.kind == "por" else None])
    return node


def _rounds(system: System, acting: list[Dependency]) -> int:
    """The most dependencies that can set each other off in a row."""
    below = {each: under(system, [each.trigger]) for each in acting}
    rounds, latest = 0, acting
    while latest and rounds < len(acting):
        struck = {name for each in latest for name in each.dependents}
        rounds, latest = rounds + 1, [each for each in acting if below[each] & struck]
    return rounds
