"""What the gates make of failures and repairs, in many histories at once.

A state is a column of bits: one for each component and node that is down, and then whatever the
gates must remember. It shares nothing with the generation of states, so that each checks the other.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import count, pairwise

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.systems.dynamic.simulation_gates import Bits, Layer, cut_off, gates_down, static_down
from relstore.systems.model import Constant, Dependency, Gate, ModelError, Network, System


def _inputs_first(roots: Iterable[str], inputs: Callable[[str], Iterable[str]]) -> list[str]:
    """All that the roots lead to. No recursion, since a tree may be thousands of gates deep."""
    order, seen = [], set()
    stack = [(name, False) for name in reversed(list(roots))]
    while stack:
        name, finished = stack.pop()
        if finished:
            order.append(name)
        elif name not in seen:
            seen.add(name)
            stack.append((name, True))
            stack.extend((each, False) for each in reversed(list(inputs(name))))
    return order


class Logic:
    """The part of a system that can bear on its failure."""

    def __init__(self, system: System) -> None:
        self.system = system
        kept = set(_inputs_first(self._roots(), self._influences()))
        self.components = [name for name in system.components if name in kept]
        self._standbys = {
            name: gate for name, gate in self._gates("standby").items() if name in kept
        }
        # Standbys lead, so that they claim in the order in which they are written.
        roots = [*self._standbys, *(name for name in system.nodes if name in kept)]
        self._nodes = {
            name: system.nodes[name]
            for name in _inputs_first(roots, self._inputs)
            if name in system.nodes
        }
        self.row = {name: row for row, name in enumerate([*self.components, *self._nodes])}
        self.top = self.row[system.top]
        self._rows = {name: [self.row[each] for each in self._inputs(name)] for name in self._nodes}
        spare = count(len(self.row))
        # For a standby: that it uses this input. For a pand: that it went down before the next.
        self._memory = {
            name: [next(spare) for _ in gate.inputs]
            for name, gate in {**self._standbys, **self._gates("pand")}.items()
            if name in kept
        }
        self.dependencies = {
            next(spare): each
            for each in self._dependencies().values()
            if not kept.isdisjoint(each.dependents)
        }
        # That some standby uses this input.
        units = dict.fromkeys(row for name in self._standbys for row in self._rows[name])
        self._taken = {row: next(spare) for row in units}
        # That the parts of this input age at full speed.
        self._awake = {row: next(spare) for row in units}
        self.height = next(spare)
        self.forced = [
            (fired, self.row[name])
            for fired, each in self.dependencies.items()
            for name in each.dependents
            if name in kept
        ]
        self._users = defaultdict(list)
        self._unit: dict[str, int] = {}  # the input of a standby that a name lies in
        for name, gate in self._standbys.items():
            for each, use in zip(gate.inputs, self._memory[name], strict=True):
                self._users[self.row[each]].append((name, use))
                members = _inputs_first([each], self._plain_inputs)
                self._unit.update(dict.fromkeys(members, self.row[each]))
        self._after = defaultdict(list)
        for gate in self._gates("seq").values():
            for left, right in pairwise(gate.inputs):
                if right in kept:
                    self._after[self.row[right]].append(self.row[left])
        self._loads = [load for load in system.loads if load.component in kept]
        waiting = [
            name
            for name in self.components
            if name in self._unit and system.components[name].dormancy != 1
        ]
        self._waiting = [self._awake[self._unit[name]] for name in waiting]
        self._dormancy = np.array([system.components[name].dormancy for name in waiting])[:, None]
        others = [*self._after, *(row for _, row in self.forced)]
        others += [self.row[load.component] for load in self._loads]
        # The components whose clocks depend on anything else.
        self.paced = list(dict.fromkeys([*(self.row[name] for name in waiting), *others]))
        self._slot = {row: slot for slot, row in enumerate(self.paced)}
        self._plan_waking()
        self._layers = self._layered()
        # For the count of work: the calls of NumPy in a step, and the rows that they go over.
        self.calls = 8 * len(others) + sum(
            3
            + len(layer.inputs)
            * (12 if layer.memory.size or isinstance(layer.node, Network) else 0)
            for layer in self._layers
        )
        self.operations = self.calls + 6 * self.height + sum(map(len, self._rows.values()))
        self.operations += self._depth * self._wakers.size

    def _layered(self) -> list[Layer]:
        level: dict[int, int] = defaultdict(int)
        claimed: dict[int, int] = defaultdict(int)
        groups = defaultdict(list)
        for name, node in self._nodes.items():
            rows = self._rows[name]
            rivals = [claimed[row] for row in rows] if name in self._standbys else []
            own = level[self.row[name]] = 1 + max([0, *rivals, *(level[row] for row in rows)])
            if rivals:
                claimed.update(dict.fromkeys(rows, own))
            form = (node.kind, node.k, len(rows)) if isinstance(node, Gate) else name
            groups[own, form].append(name)

        def table(rows: Iterable[list[int]]) -> Indices:
            return np.array(list(rows), dtype=np.intp).T

        return [
            Layer(
                self._nodes[names[0]],
                np.array([self.row[name] for name in names]),
                table(self._rows[name] for name in names),
                table(self._memory.get(name, []) for name in names),
                table([self._taken.get(row, -1) for row in self._rows[name]] for name in names),
            )
            for _, names in sorted(groups.items(), key=lambda group: group[0][0])
        ]

    def _plan_waking(self) -> None:
        """For each input of a standby, the pairs of bits that wake it: a use, by an active gate."""
        active = {
            name: self._awake[self._unit[name]] for name in self._standbys if name in self._unit
        }
        pairs = [
            [(use, active.get(by, use)) for by, use in self._users[row]] for row in self._awake
        ]
        width = max(map(len, pairs), default=0)
        self._wakers = np.array([(each * width)[:width] for each in pairs], dtype=np.intp).T
        depth: dict[str, int] = {}
        for name in reversed(self._nodes):
            above = self._users[self._unit[name]] if name in self._unit else []
            depth[name] = 1 + max((depth[by] for by, _ in above), default=0)
        self._depth = (
            max((depth[name] for name in self._standbys), default=0) if self._waiting else 0
        )

    def _wake(self, bits: Bits) -> None:
        """An input that fails in service stays awake while it is down, as in Storm."""
        if self._depth:
            awake = list(self._awake.values())
            failed = bits[awake] & bits[list(self._awake)]
            for _ in range(self._depth):
                bits[awake] = failed | bits[self._wakers].all(axis=0).any(axis=0)

    def _gates(self, kind: str) -> dict[str, Gate]:
        nodes = self.system.nodes.items()
        return {name: node for name, node in nodes if isinstance(node, Gate) and node.kind == kind}

    def _dependencies(self) -> dict[str, Dependency]:
        nodes = self.system.nodes.items()
        return {name: node for name, node in nodes if isinstance(node, Dependency)}

    def _inputs(self, name: str) -> tuple[str, ...]:
        node = self.system.nodes.get(name)
        return () if node is None or isinstance(node, Dependency) else node.inputs

    def _plain_inputs(self, name: str) -> tuple[str, ...]:
        return () if name in self._standbys else self._inputs(name)

    def _roots(self) -> list[str]:
        return [self.system.top, *(name for each in self.system.causes.values() for name in each)]

    def _influences(self) -> Callable[[str], list[str]]:
        more = defaultdict(list)
        for name, gate in self._gates("standby").items():
            for member in _inputs_first(gate.inputs, self._inputs):
                more[member].append(name)
        for name, gate in self._gates("seq").items():
            self._only_components(name, gate.inputs[1:])
            for left, right in pairwise(gate.inputs):
                more[right].append(left)
        for name, dependency in self._dependencies().items():
            self._only_components(name, dependency.dependents)
            for each in dependency.dependents:
                more[each].append(dependency.trigger)
        for load in self.system.loads:
            more[load.component].append(load.other)
        return lambda name: [*self._inputs(name), *more[name]]

    def _only_components(self, gate: str, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.system.components:
                raise ModelError(f"{gate!r} acts on {name!r}, which is a gate. Name a component.")

    @property
    def negates(self) -> bool:
        nodes = self._nodes.values()
        return any(isinstance(node, Gate) and node.kind in ("not", "xor") for node in nodes)

    def new(self, histories: int) -> Bits:
        bits = np.zeros((self.height, histories), dtype=bool)
        for name in self._standbys:
            bits[[self._memory[name][0], self._taken[self._rows[name][0]]]] = True
        self._wake(bits)
        return bits

    def step(self, before: Bits, bits: Bits, coins: Mapping[int, Bits]) -> None:
        """Bring the gates in `bits` up to date with its components."""
        for layer in self._layers:
            if isinstance(layer.node, Gate):
                bits[layer.own] = gates_down(layer.node, layer, before, bits)
            elif isinstance(layer.node, Network):
                bits[layer.own] = cut_off(layer.node, bits[layer.inputs[:, 0]])
            elif isinstance(layer.node, Constant):
                bits[layer.own] = layer.node.failed
        self._wake(bits)
        for fired, dependency in self.dependencies.items():
            trigger = self.row[dependency.trigger]
            fires = ~before[trigger] & coins[fired] if fired in coins else True
            bits[fired] = bits[trigger] & (bits[fired] | fires)

    def _free(self, row: int, bits: Bits) -> Bits | bool:
        """That no seq holds the component back."""
        return np.asarray(bits[self._after[row]].all(axis=0)) if row in self._after else True

    def pending(self, bits: Bits) -> Bits:
        """For each of `forced`, whether it is now to fail."""
        due = [bits[fired] & ~bits[row] & self._free(row, bits) for fired, row in self.forced]
        return np.asarray(~bits[self.top] & np.array(due))

    def speeds(self, bits: Bits) -> Floats:
        """Of the clocks in `paced`: of the life where it is up, and of the repair where not."""
        speeds = np.ones((len(self.paced), bits.shape[1]))
        np.copyto(speeds[: len(self._waiting)], self._dormancy, where=~bits[self._waiting])
        for load in self._loads:
            holds = bits[self.row[load.other]] == load.while_down
            speeds[self._slot[self.row[load.component]]] *= np.where(holds, load.factor, 1.0)
        for row in self._after:
            speeds[self._slot[row]] *= self._free(row, bits)
        np.copyto(speeds, 1.0, where=bits[self.paced])
        for fired, row in self.forced:
            speeds[self._slot[row]] *= ~(bits[fired] & bits[row])
        return speeds

    def safe(self, bits: Bits, mortal: Bits, restored: Bits) -> Bits:
        """Where the top surely never fails, given which components can fail and come up again.

        It starts from the guess that nothing changes, and widens that until it holds.
        """
        size = len(self.components)
        may, stays = np.ones_like(bits), np.zeros_like(bits)  # ever be down; be down for ever
        may[:size] = stays[:size] = bits[:size]
        while True:
            self._outlook(bits, may, stays)
            fails = np.repeat(mortal[:, None], bits.shape[1], axis=1)
            held = bits[:size] & ~restored[:, None]
            for load in self._loads:
                if load.factor == 0:
                    other = self.row[load.other]
                    stopped = stays[other] if load.while_down else ~may[other]
                    fails[self.row[load.component]] &= ~stopped
            for fired, row in self.forced:
                trigger = self.row[self.dependencies[fired].trigger]
                fails[row] |= bits[fired] | (may[trigger] & ~stays[trigger])
                held[row] |= bits[row] & bits[fired] & stays[trigger]
            for row in self._after:
                fails[row] &= self._free(row, may)
            if may[self.top].all() or not ((fails & ~may[:size]) | (stays[:size] & ~held)).any():
                return np.asarray(~may[self.top])
            may[:size] |= fails
            stays[:size] &= held

    def _outlook(self, bits: Bits, may: Bits, stays: Bits) -> None:
        """Fill in the nodes. In doubt, one may go down and need not stay so."""
        for name, node in self._nodes.items():
            row, rows = self.row[name], self._rows[name]
            if isinstance(node, Network):
                may[row], stays[row] = cut_off(node, may[rows]), cut_off(node, stays[rows])
            elif not isinstance(node, Gate):
                may[row] = stays[row] = bits[row]
            elif node.kind == "standby":
                unshared = [each for each in rows if len(self._users[each]) == 1]
                served = (bits[self._memory[name]] & ~may[rows]).any(axis=0)
                may[row], stays[row] = may[unshared].all(axis=0) & ~served, stays[rows].all(axis=0)
            elif node.kind == "por":
                may[row] = bits[row] | (may[rows[0]] & ~stays[rows].any(axis=0))
                stays[row] = bits[row] & stays[rows[0]]
            elif node.kind == "pand":
                spoilt = stays[rows[1:]] & ~bits[self._memory[name][:-1]]
                may[row] = may[rows].all(axis=0) & ~spoilt.any(axis=0)
                stays[row] = bits[row] & stays[rows].all(axis=0)
            elif node.kind not in ("not", "xor"):
                may[row], stays[row] = static_down(node, may[rows]), static_down(node, stays[rows])
