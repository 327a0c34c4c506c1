"""A dynamic model as a static top over independent dynamic parts."""

from dataclasses import replace

from relstore.systems.dynamic.modules_rewrite import fold_dependencies, group_inputs
from relstore.systems.dynamic.modules_ties import Ties
from relstore.systems.model import (
    Component,
    Constant,
    Dependency,
    Gate,
    Node,
    Stored,
    System,
    is_kind,
)
from relstore.systems.walks import closure


def split(system: System) -> tuple[System, dict[str, System]]:
    """The largest static top, and the parts that stand in it as components of the same names.

    Such a component's life is that of its part, to its first failure, and is for the caller to put
    in. Causes can span parts, so the parts have none.
    """
    ties = Ties(system)
    if ties.dynamic:
        ties = Ties(group_inputs(Ties(fold_dependencies(ties))))
    elif not any(isinstance(n, Dependency) or is_kind(n, "seq") for n in system.nodes.values()):
        return system, {}
    system = ties.system
    roots = _roots(ties)
    parts = {root: _part(ties, root) for root in roots}
    above = closure([system.top], {n: v for n, v in ties.inputs.items() if n not in parts})
    components = {name: part for name, part in system.components.items() if name in above}
    components |= {root: Component(Stored(root)) for root in roots}
    nodes = {
        name: Constant(failed=False) if isinstance(node, Dependency) else node
        for name, node in system.nodes.items()
        if name in above and name not in parts
    }
    return replace(system, components=components, nodes=nodes, loads=()), parts


def _roots(ties: Ties) -> list[str]:
    """The lowest nodes that stand alone and have everything dynamic under them."""
    roots: dict[str, None] = {}
    modules = [ties.system.top] if ties.system.top in ties.above_dynamic else []
    for module in modules:
        inner = _inner_modules(ties, module)
        if inner is None:
            roots[module] = None
        else:
            modules += [name for name in inner if name not in modules]
    return list(roots)


def _inner_modules(ties: Ties, module: str) -> list[str] | None:
    """The nearest modules under this one, if static gates alone lie between."""
    inner: list[str] = []
    between, seen = [module], {module}
    for name in between:
        if name in ties.dynamic:
            return None
        for child in ties.inputs[name]:
            if child in ties.above_dynamic and child not in seen:
                seen.add(child)
                (inner if ties.stands_alone(child) else between).append(child)
    return inner


def _part(ties: Ties, root: str) -> System:
    system = ties.system
    inside = closure([root], ties.needs)
    nodes: dict[str, Node] = {}
    for name, node in system.nodes.items():
        if isinstance(node, Dependency):
            if dependents := tuple(one for one in node.dependents if one in inside):
                nodes[name] = replace(node, dependents=dependents)
            elif name in inside:
                nodes[name] = Constant(failed=False)
        elif name in inside:
            nodes[name] = node
        elif isinstance(node, Gate) and node.kind == "seq" and inside & set(node.inputs[1:]):
            nodes[name] = replace(node, inputs=tuple(one for one in node.inputs if one in inside))
    return replace(
        system,
        top=root,
        components={name: part for name, part in system.components.items() if name in inside},
        nodes=nodes,
        loads=tuple(load for load in system.loads if load.component in inside),
        causes={},
    )
