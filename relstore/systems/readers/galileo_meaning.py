"""Where Storm reads a Galileo tree otherwise than relstore reads the same gates in TOML."""

from dataclasses import replace

from relstore.systems.model import Constant, Dependency, Fixed, System, is_kind, parts_of
from relstore.systems.walks import closure, neighbours


def as_storm(system: System) -> System:
    components, nodes = dict(system.components), dict(system.nodes)
    # A spare that other gates also join to the top is active from the start.
    around = neighbours(
        (name, part)
        for name, node in nodes.items()
        if not is_kind(node, "standby", "seq")
        for part in parts_of(node)
    )
    for name in closure([system.top], around):
        if name in components:
            components[name] = replace(components[name], dormancy=1.0)
    # An event with a fixed probability also waits for its turn in a seq.
    held = [name for node in nodes.values() if is_kind(node, "seq") for name in node.inputs[1:]]
    for name in held:
        life = components[name].life
        if isinstance(life, Fixed) and life.unreliability:
            # No name in a Galileo file can hold a double quote.
            start, coin = f'"{name}" start', f'"{name}" chance'
            components[name] = replace(components[name], life=Fixed(1.0, 0.0))
            nodes[start] = Constant(failed=True)
            nodes[coin] = Dependency(start, (name,), life.unreliability)
    return replace(system, components=components, nodes=nodes)
