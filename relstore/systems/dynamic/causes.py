"""What to blame for a failure of the system."""

from collections.abc import Collection, Container

from relstore.systems.model import Constant, Gate, Network, Node, System, parts_of
from relstore.systems.walks import closure, neighbours, postorder

OTHER = "other"


def severed(network: Network, down: Container[str]) -> bool:
    around = neighbours((a, b) for a, b, name in network.links if name not in down)
    return network.target not in closure([network.source], around)


def reads_down(node: Node, down: Container[str]) -> bool:
    """Whether the node is down when the order of failures is left out."""
    if isinstance(node, Network):
        return severed(node, down)
    if not isinstance(node, Gate):
        return isinstance(node, Constant) and node.failed
    if node.kind == "por":
        return node.inputs[0] in down
    count = sum(name in down for name in node.inputs)
    if node.kind in ("not", "xor"):
        return count % 2 == (node.kind == "xor")
    return count >= {"or": 1, "at_least": node.k}.get(node.kind, len(node.inputs))


class Causes:
    """Names the causes of many failures of one system."""

    def __init__(self, system: System) -> None:
        self._system = system
        names = list(postorder(system.top, lambda name: parts_of(system.nodes.get(name))))
        self._nodes = [(name, system.nodes[name]) for name in names if name in system.nodes]
        named = {name for parts in system.causes.values() for name in parts}
        # Those whose being down can change the cause.
        self.components = frozenset(named or names).intersection(system.components)

    def of(self, down: frozenset[str], last: str | None) -> str:
        if self._system.causes:
            met = (cause for cause, parts in self._system.causes.items() if down.issuperset(parts))
            return next(met, OTHER)
        cut = down & self.components
        for name in sorted(cut, key=lambda name: (name == last, name)):
            if self._fails(cut - {name}):
                cut -= {name}
        return "+".join(sorted(cut)) or OTHER

    def _fails(self, components: Collection[str]) -> bool:
        down = set(components)
        for name, node in self._nodes:
            if reads_down(node, down):
                down.add(name)
        return self._system.top in down
