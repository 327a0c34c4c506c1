"""Rewritings that keep a system's time to failure, and let it fall into smaller parts."""

from collections.abc import Mapping
from dataclasses import replace

from relstore.systems.dynamic.modules_ties import Ties
from relstore.systems.model import (
    DYNAMIC_KINDS,
    Constant,
    Dependency,
    Gate,
    Node,
    System,
    is_kind,
    renamed,
)
from relstore.systems.walks import closure


def _unused(name: str, system: System, nodes: Mapping[str, Node]) -> str:
    while name in nodes or name in system.components:
        name += "'"
    return name


def fold_dependencies(ties: Ties) -> System:
    """Read a dependent as "it or its trigger", where only static gates see it."""
    system = ties.system
    nodes = dict(system.nodes)
    repaired = {name for name, part in system.components.items() if part.repair is not None}
    delicate = repaired | {name for load in system.loads for name in (load.component, load.other)}
    for name, node in nodes.items():
        if is_kind(node, "not", "xor", *DYNAMIC_KINDS):
            delicate |= {name, *node.inputs}
    triggers: dict[str, list[str]] = {}
    for name, node in system.nodes.items():
        if not isinstance(node, Dependency) or node.probability != 1:
            continue
        under = closure([node.trigger], ties.inputs)
        if under & repaired or any(is_kind(nodes.get(one), "not", "xor") for one in under):
            continue
        upstream = closure([node.trigger], ties.needs)
        kept = []
        for dependent in node.dependents:
            if dependent in upstream or closure([dependent], ties.users) & delicate:
                kept.append(dependent)
            else:
                triggers.setdefault(dependent, []).append(node.trigger)
        nodes[name] = replace(node, dependents=tuple(kept)) if kept else Constant(failed=False)
    names = {one: _unused(f"{one} or its trigger", system, nodes) for one in triggers}
    nodes = {name: renamed(node, names) for name, node in nodes.items()}
    for dependent, causes in triggers.items():
        inputs = (dependent, *(names.get(cause, cause) for cause in causes))
        nodes[names[dependent]] = Gate("or", inputs, anonymous=True)
    return replace(system, top=names.get(system.top, system.top), nodes=nodes)


def group_inputs(ties: Ties) -> System:
    """Put the inputs of an `or` or an `and` that are tied together under a gate of their own."""
    system = ties.system
    nodes = dict(system.nodes)
    ordered = [name for name, node in nodes.items() if is_kind(node, *DYNAMIC_KINDS)]
    candidates = ties.above_dynamic - closure(ordered, ties.inputs)
    for name, node in system.nodes.items():
        if name not in candidates or not isinstance(node, Gate) or node.kind not in ("or", "and"):
            continue
        groups: list[tuple[list[str], set[str]]] = []
        for child in _flattened(node, ties):
            members, reach = [child], ties.reach(child)
            for group in [group for group in groups if group[1] & reach]:
                groups.remove(group)
                members, reach = group[0] + members, group[1] | reach
            groups.append((members, reach))
        if len(groups) == 1 or all(len(members) == 1 for members, _ in groups):
            continue
        inputs = []
        for members, reach in groups:
            if len(members) > 1 and reach & ties.dynamic:
                inputs.append(_unused(f"{name} ({members[0]}, ...)", system, nodes))
                nodes[inputs[-1]] = Gate(node.kind, tuple(members), anonymous=True)
            else:
                inputs += members
        nodes[name] = replace(node, inputs=tuple(inputs))
    return replace(system, nodes=nodes)


def _flattened(gate: Gate, ties: Ties) -> list[str]:
    """The inputs, with gates of the same kind opened unless they can be parts themselves."""
    found: dict[str, bool] = {}
    stack = list(reversed(gate.inputs))
    while stack:
        name = stack.pop()
        if name not in found:
            found[name] = (
                is_kind(ties.system.nodes.get(name), gate.kind)
                and name in ties.above_dynamic
                and not ties.stands_alone(name)
            )
            if found[name]:
                stack += reversed(ties.inputs[name])
    return [name for name, opened in found.items() if not opened]
