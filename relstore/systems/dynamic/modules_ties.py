"""What each component and node of a system depends on, whether as an input or not."""

from collections.abc import Mapping

from relstore.systems.dynamic.causes import reads_down
from relstore.systems.model import DYNAMIC_KINDS, Constant, Dependency, System, is_kind, parts_of
from relstore.systems.walks import closure, postorder


class Ties:
    def __init__(self, system: System) -> None:
        self.system = system
        nodes = system.nodes
        self.inputs = {name: parts_of(node) for name, node in nodes.items()}
        # Ties other than those of a node to its inputs.
        self.bonds = _bonds(system, self.inputs)
        self.needs = {
            name: {*self.inputs.get(name, ()), *self.bonds.get(name, ())}
            for name in (*system.components, *nodes)
        }
        self.used = closure([system.top], self.needs)
        self.users: dict[str, set[str]] = {name: set() for name in self.needs}
        self._parents: dict[str, set[str]] = {name: set() for name in self.needs}
        for name in self.used:
            for other in self.needs[name]:
                self.users[other].add(name)
            for other in self.inputs.get(name, ()):
                self._parents[other].add(name)
        upwards = postorder(system.top, lambda name: self.inputs.get(name, ()))
        self._rank = {name: place for place, name in enumerate(upwards)}
        self.repaired = {
            name
            for name, part in system.components.items()
            if part.repair is not None and name in self.used and not self.fatal(name)
        }
        self.recovering = closure(self.repaired, self._parents)
        ordered = {name for name in self.used if is_kind(nodes.get(name), *DYNAMIC_KINDS)}
        self.dynamic = ordered | self.repaired | (self.bonds.keys() & self.used)
        self.above_dynamic = closure(self.dynamic, self.users)

    def fatal(self, name: str) -> bool:
        """Whether the system fails with this, whatever else is up or down."""
        down = {name}
        above = closure([name], self._parents) & self._rank.keys()
        for other in sorted(above - down, key=self._rank.__getitem__):
            node = self.system.nodes[other]
            plain = not is_kind(node, "not", "xor", *DYNAMIC_KINDS)
            if plain and reads_down(node, down):
                down.add(other)
        return self.system.top in down

    def reach(self, name: str) -> set[str]:
        """All that it depends on, with itself, less what never changes."""
        nodes = self.system.nodes
        found = closure([name], self.needs)
        return {one for one in found if not isinstance(nodes.get(one), Constant | Dependency)}

    def stands_alone(self, name: str) -> bool:
        """Whether the rest sees nothing of it but the time of its first failure."""
        if name == self.system.top:
            return True
        if name in self.recovering and not self.fatal(name):
            return False
        inside = self.reach(name)
        return self.system.top not in inside and all(
            self.users[one] <= inside for one in inside - {name}
        )


def _bonds(system: System, inputs: Mapping[str, tuple[str, ...]]) -> dict[str, set[str]]:
    pairs = [(load.component, load.other) for load in system.loads]
    claimants: dict[str, list[str]] = {}
    for name, node in system.nodes.items():
        if isinstance(node, Dependency):
            pairs += [(dependent, node.trigger) for dependent in node.dependents]
        elif is_kind(node, "seq"):
            pairs += zip(node.inputs[1:], node.inputs, strict=False)
        elif is_kind(node, "standby"):
            under = closure(node.inputs, inputs) & system.components.keys()
            pairs += [(one, name) for one in under if system.components[one].dormancy != 1]
            for spare in node.inputs:
                claimants.setdefault(spare, []).append(name)
    pairs += [(a, b) for gates in claimants.values() for a in gates for b in gates if a != b]
    bonds: dict[str, set[str]] = {}
    for name, other in pairs:
        bonds.setdefault(name, set()).add(other)
    return bonds
