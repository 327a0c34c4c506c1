"""A system's gates as operations on bit masks.

Each component and node has a bit, and a node's bit is above those of its inputs. A state is the
mask of what is down, and a mask of memory: which input each standby uses, which neighbours under a
pand went down out of order, and which dependencies have fired.
"""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from relstore.systems.dynamic.causes import severed
from relstore.systems.model import Constant, Dependency, Network, Node, System, is_kind, parts_of


def positions(mask: int) -> Iterator[int]:
    while mask:
        low = mask & -mask
        mask ^= low
        yield low.bit_length() - 1


def union(masks: Iterable[int]) -> int:
    total = 0
    for mask in masks:
        total |= mask
    return total


@dataclass(slots=True)
class Rule:
    """How one node follows its inputs. The kind "count" is down when `k` distinct inputs are."""

    kind: str
    bit: int
    inputs: tuple[int, ...]
    mask: int
    k: int = 0
    # Bits of memory: one an input for a standby, one a pair for a pand, one for a dependency.
    slots: tuple[int, ...] = ()
    memory: int = 0
    network: Network | None = None


def _upwards(system: System, direction: int) -> list[str]:
    """The nodes, each after its inputs, and the standbys otherwise in the order that they claim."""
    nodes = system.nodes
    rank, lacks = {}, {}
    users: dict[str, list[str]] = {name: [] for name in nodes}
    for place, (name, node) in enumerate(nodes.items()):
        rank[name] = (is_kind(node, "standby"), direction * place, name)
        inputs = {n for n in _read(node) if n in nodes and not isinstance(nodes[n], Dependency)}
        lacks[name] = len(inputs)
        for child in inputs:
            users[child].append(name)
    ready = sorted(rank[name] for name in nodes if not lacks[name])
    order = []
    while ready:
        order.append(heapq.heappop(ready)[2])
        for user in users[order[-1]]:
            lacks[user] -= 1
            if not lacks[user]:
                heapq.heappush(ready, rank[user])
    return order


def _read(node: Node) -> tuple[str, ...]:
    return (node.trigger,) if isinstance(node, Dependency) else parts_of(node)


class Logic:
    def __init__(self, system: System) -> None:
        self.system = system
        self.names = (*system.components, *_upwards(system, 1))
        self.index = {name: place for place, name in enumerate(self.names)}
        self.components = (1 << len(system.components)) - 1
        self.everything = (1 << len(self.names)) - 1
        # A dependency's own bit follows its trigger. Others read a bit that is never set.
        self.bit = {
            name: 1 << (len(self.names) if isinstance(system.nodes.get(name), Dependency) else at)
            for name, at in self.index.items()
        }
        self.top = self.bit[system.top]
        self.slots = 0
        self.rules = {
            place: self._rule(1 << place, system.nodes[name])
            for place, name in enumerate(self.names)
            if name in system.nodes
        }
        self.parents = [0] * (len(self.names) + 1)
        for rule in self.rules.values():
            for place in positions(rule.mask):
                self.parents[place] |= rule.bit
        self.standbys = [rule for rule in self.rules.values() if rule.kind == "standby"]
        self.first_inputs = union(rule.slots[0] for rule in self.standbys)
        # For each input of a standby, the bits of memory that say it is in use.
        self.uses: dict[int, int] = {}
        for rule in self.standbys:
            for bit, slot in zip(rule.inputs, rule.slots, strict=True):
                self.uses[bit] = self.uses.get(bit, 0) | slot
        self._other_order = [self.rules[self.index[name]] for name in _upwards(system, -1)]
        # Set to a spare that one gate took in the very step in which another wanted it.
        self.contested = 0

    def _rule(self, bit: int, node: Node) -> Rule:
        inputs = tuple(self.bit[name] for name in _read(node))
        rule = Rule("count", bit, inputs, union(inputs))
        slots = 0
        if isinstance(node, Constant):
            rule.k = 0 if node.failed else 1
        elif isinstance(node, Network):
            rule.kind, rule.network = "network", node
        elif isinstance(node, Dependency):
            rule.kind, slots = "dependency", 1
        elif node.kind in ("or", "and", "seq"):
            rule.k = 1 if node.kind == "or" else rule.mask.bit_count()
        elif node.kind == "at_least" and rule.mask.bit_count() == len(inputs):
            rule.k = node.k
        else:
            rule.kind, rule.k = node.kind, node.k
            slots = {"standby": len(inputs), "pand": len(inputs) - 1}.get(node.kind, 0)
        rule.slots = tuple(self.new_slot() for _ in range(slots))
        rule.memory = union(rule.slots)
        return rule

    def new_slot(self) -> int:
        self.slots += 1
        return 1 << (self.slots - 1)

    def step(
        self, before: int, memory: int, flipped: int, stale: int, live: int
    ) -> tuple[int, int]:
        """Flip some components, then update the `stale` nodes and the `live` above them."""
        rules, parents = self.rules, self.parents
        down, earlier = before ^ flipped, memory
        stale &= live
        while stale:
            bit = stale & -stale
            stale ^= bit
            place = bit.bit_length() - 1
            rule = rules[place]
            if rule.kind == "count":
                failed = (down & rule.mask).bit_count() >= rule.k
            else:
                failed, memory = self._follow(rule, before, down, earlier, memory)
            if failed != (down & bit != 0):
                down ^= bit
                stale |= parents[place] & live
        return down, memory

    def step_otherwise(self, before: int, memory: int, flipped: int, live: int) -> tuple[int, int]:
        """The same step, with the standbys claiming in the opposite order."""
        down, earlier = before ^ flipped, memory
        for rule in self._other_order:
            if rule.bit & live:
                failed, memory = self._follow(rule, before, down, earlier, memory)
                down = down | rule.bit if failed else down & ~rule.bit
        return down, memory

    def _follow(
        self, rule: Rule, before: int, down: int, earlier: int, memory: int
    ) -> tuple[bool, int]:
        kind, inputs = rule.kind, rule.inputs
        if kind == "standby":
            return self._claim(rule, down, earlier, memory)
        if kind == "pand":
            for left, right, slot in zip(inputs, inputs[1:], rule.slots, strict=False):
                if not (down & left and down & right):
                    memory &= ~slot
                elif before & right and not before & left:
                    memory |= slot
            return down & rule.mask == rule.mask and not memory & rule.memory, memory
        if kind == "por":
            first = before & rule.bit or not before & rule.mask
            return bool(first and down & inputs[0]), memory
        if kind == "dependency":
            return (True, memory) if down & rule.mask else (False, memory & ~rule.memory)
        if rule.network:
            broken = {name for name in rule.network.inputs if down & self.bit[name]}
            return severed(rule.network, broken), memory
        if kind == "count":
            return (down & rule.mask).bit_count() >= rule.k, memory
        count = sum(down & bit != 0 for bit in inputs)
        return count >= rule.k if kind == "at_least" else count % 2 == (kind == "xor"), memory

    def _claim(self, rule: Rule, down: int, earlier: int, memory: int) -> tuple[bool, int]:
        used = memory & rule.memory
        if used and not down & rule.inputs[rule.slots.index(used)]:
            return False, memory
        memory ^= used
        for bit, slot in zip(rule.inputs, rule.slots, strict=True):
            if not down & bit:
                if not memory & self.uses[bit]:
                    return False, memory | slot
                if not earlier & self.uses[bit]:
                    self.contested = bit
        return True, memory
