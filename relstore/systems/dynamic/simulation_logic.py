"""What the gates make of failures and repairs, in many histories at once.

A state is a column of bits: one for each component and node that is down, and then whatever the
gates must remember. It shares nothing with the generation of states, so that each checks the other.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import count, pairwise

import numpy as np
from numpy.typing import NDArray

from relstore.systems.model import Constant, Dependency, Gate, ModelError, Network, System
from relstore.systems.quadrature import Floats

Bits = NDArray[np.bool_]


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
        self.height = next(spare)
        self.forced = [
            (fired, self.row[name])
            for fired, each in self.dependencies.items()
            for name in each.dependents
            if name in kept
        ]
        self._users = defaultdict(list)
        self._woken_by = defaultdict(list)
        for name, gate in self._standbys.items():
            for each, use in zip(gate.inputs, self._memory[name], strict=True):
                self._users[self.row[each]].append(use)
                for member in _inputs_first([each], self._plain_inputs):
                    self._woken_by[member].append((name, use))
        self._after = defaultdict(list)
        for gate in self._gates("seq").values():
            for left, right in pairwise(gate.inputs):
                if right in kept:
                    self._after[self.row[right]].append(self.row[left])
        self._loads = defaultdict(list)
        for load in system.loads:
            self._loads[load.component].append(load)
        self.paced = [row for row, name in enumerate(self.components) if self._is_paced(name)]
        self.operations = len(self.forced) * 3 + sum(
            len(rows) * (12 if isinstance(self._nodes[name], Network) else 1) + 3
            for name, rows in self._rows.items()
        )
        self.operations += 6 * (self.height - len(self.row))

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

    def _is_paced(self, name: str) -> bool:
        """Whether its clock depends on anything else."""
        row = self.row[name]
        waits = name in self._woken_by and self.system.components[name].dormancy != 1
        forced = any(row == each for _, each in self.forced)
        return waits or forced or row in self._after or name in self._loads

    @property
    def negates(self) -> bool:
        nodes = self._nodes.values()
        return any(isinstance(node, Gate) and node.kind in ("not", "xor") for node in nodes)

    def new(self, histories: int) -> Bits:
        bits = np.zeros((self.height, histories), dtype=bool)
        for name in self._standbys:
            bits[self._memory[name][0]] = True
        return bits

    def step(self, before: Bits, bits: Bits, coins: Mapping[int, Bits]) -> None:
        """Bring the gates in `bits` up to date with its components."""
        for name, node in self._nodes.items():
            rows = self._rows[name]
            if isinstance(node, Gate):
                bits[self.row[name]] = self._gate(name, node, before, bits)
            elif isinstance(node, Network):
                bits[self.row[name]] = _cut_off(node, bits[rows])
            elif isinstance(node, Constant):
                bits[self.row[name]] = node.failed
        for fired, dependency in self.dependencies.items():
            trigger = self.row[dependency.trigger]
            fires = ~before[trigger] & coins[fired] if fired in coins else True
            bits[fired] = bits[trigger] & (bits[fired] | fires)

    def _gate(self, name: str, gate: Gate, before: Bits, bits: Bits) -> Bits:
        rows = self._rows[name]
        if gate.kind == "standby":
            return self._claim(rows, self._memory[name], bits)
        if gate.kind == "por":
            first = ~before[rows].any(axis=0)
            return np.asarray(bits[rows[0]] & (before[self.row[name]] | first))
        if gate.kind == "pand":
            ordered = self._memory[name][:-1]
            for (left, right), kept in zip(pairwise(rows), ordered, strict=True):
                bits[kept] = bits[left] & bits[right] & (bits[kept] | ~before[right])
            return np.asarray(bits[rows + ordered].all(axis=0))
        return _static(gate, bits[rows])

    def _claim(self, rows: list[int], uses: list[int], bits: Bits) -> Bits:
        for row, use in zip(rows, uses, strict=True):
            bits[use] &= ~bits[row]
        wanting = np.asarray(~bits[uses].any(axis=0))
        for row, use in zip(rows, uses, strict=True):
            claims = wanting & ~bits[[row, *self._users[row]]].any(axis=0)
            bits[use] |= claims
            wanting &= ~claims
        return wanting

    def _free(self, row: int, bits: Bits) -> Bits | bool:
        """That no seq holds the component back."""
        return np.asarray(bits[self._after[row]].all(axis=0)) if row in self._after else True

    def pending(self, bits: Bits) -> Bits:
        """For each of `forced`, whether it is now to fail."""
        due = [bits[fired] & ~bits[row] & self._free(row, bits) for fired, row in self.forced]
        return np.asarray(~bits[self.top] & np.array(due))

    def speeds(self, bits: Bits) -> Floats:
        """Of the clocks in `paced`: of the life where it is up, and of the repair where not."""
        active: dict[str, Bits | bool] = {}

        def awake(name: str) -> Bits | bool:
            if name not in self._woken_by:
                return True
            wakers = [bits[use] & active[by] for by, use in self._woken_by[name]]
            return np.asarray(np.any(wakers, axis=0))

        for name in reversed(self._nodes):
            if name in self._standbys:
                active[name] = awake(name)
        speeds = np.ones((len(self.paced), bits.shape[1]))
        for speed, row in zip(speeds, self.paced, strict=True):
            name = self.components[row]
            if name in self._woken_by:
                speed *= np.where(awake(name), 1.0, self.system.components[name].dormancy)
            for load in self._loads.get(name, ()):
                speed *= np.where(bits[self.row[load.other]] == load.while_down, load.factor, 1.0)
            if row in self._after:
                speed *= self._free(row, bits)
            halts = [fired for fired, each in self.forced if each == row]
            np.copyto(speed, ~bits[halts].any(axis=0), where=bits[row])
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
            for load in self.system.loads:
                if load.factor == 0 and load.component in self.row:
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
                may[row], stays[row] = _cut_off(node, may[rows]), _cut_off(node, stays[rows])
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
                may[row], stays[row] = _static(node, may[rows]), _static(node, stays[rows])


def _static(gate: Gate, inputs: Bits) -> Bits:
    if gate.kind == "or":
        return np.asarray(inputs.any(axis=0))
    if gate.kind == "not":
        return np.asarray(~inputs[0])
    if gate.kind == "xor":
        return np.asarray(np.logical_xor.reduce(inputs))
    if gate.kind == "at_least":
        return np.asarray(inputs.sum(axis=0, dtype=np.int32) >= gate.k)
    return np.asarray(inputs.all(axis=0))


def _cut_off(network: Network, down: Bits) -> Bits:
    reached: dict[str, Bits] = defaultdict(lambda: np.zeros(down.shape[1], dtype=bool))
    reached[network.source][:] = True
    links = [(a, b, up) for (a, b, _), up in zip(network.links, ~down, strict=True)]
    total = 0
    while total < (total := sum(map(np.count_nonzero, reached.values()))):
        for a, b, up in links:
            joined = up & (reached[a] | reached[b])
            reached[a] |= joined
            reached[b] |= joined
        links.reverse()
    return ~reached[network.target]
