"""Which clocks run in a state, and what their speeds depend on."""

from typing import NamedTuple

from relstore.systems.dynamic.states_logic import Logic, positions, union
from relstore.systems.model import Dependency, Fixed, is_kind


class Lasting(NamedTuple):
    """A subtree that, if it goes down in active use, stays active until it is up again."""

    unit: int
    standby: int
    use: int  # the bit of memory for its use by that standby
    slot: int  # the bit of memory for its having gone down so
    slowed: int  # the components whose speed this can change


class Clocks:
    def __init__(self, logic: Logic) -> None:
        system, bit = logic.system, logic.bit
        parts = system.components.items()
        self.timed = union(bit[name] for name, part in parts if not isinstance(part.life, Fixed))
        self.repaired = self.timed & union(bit[n] for n, part in parts if part.repair is not None)
        self._cold = union(bit[name] for name, part in parts if part.dormancy == 0)
        self.slowed = self.timed & union(bit[n] for n, part in parts if part.dormancy != 1)
        # Each component that a seq holds back, and its left neighbour.
        self.sequence = [
            (bit[right], bit[left])
            for node in system.nodes.values()
            if is_kind(node, "seq")
            for left, right in zip(node.inputs, node.inputs[1:], strict=False)
        ]
        self._stops = [
            (bit[load.component], bit[load.other], load.while_down)
            for load in system.loads
            if load.factor == 0
        ]
        # In the order in which their dependents fail.
        self.dependencies = [
            (logic.rules[logic.index[name]], node, union(bit[n] for n in node.dependents))
            for name, node in system.nodes.items()
            if isinstance(node, Dependency)
        ]
        # What is under each node, down to the nearest standbys.
        below = {1 << place: 1 << place for place in range(len(logic.names) + 1)}
        for rule in logic.rules.values():
            if rule.kind not in ("standby", "dependency"):
                below[rule.bit] |= union(below[one] for one in rule.inputs)
        self.wakes = [
            (rule, {slot: below[one] for slot, one in zip(rule.slots, rule.inputs, strict=True)})
            for rule in reversed(logic.standbys)
        ]
        self._spares = union(mask for _, woken in self.wakes for mask in woken.values())
        self._lasts: dict[int, int] = {}
        self.lasting: list[Lasting] = []
        under = {1 << place: 1 << place for place in range(len(logic.names) + 1)}
        for rule in logic.rules.values():
            if rule.kind != "dependency":
                under[rule.bit] |= union(under[one] for one in rule.inputs)
        for rule in logic.standbys:
            for unit, use in zip(rule.inputs, rule.slots, strict=True):
                slowed = under[unit] & ~unit & self.slowed
                if slowed:
                    self.lasting.append(Lasting(unit, rule.bit, use, logic.new_slot(), slowed))
                    self._lasts[self.lasting[-1].slot] = below[unit]

    def remember(self, earlier: int, memory: int, down: int) -> int:
        """The memory after a step, with the subtrees that it took out of active use."""
        for unit, standby, use, slot, _ in self.lasting:
            if not down & unit:
                memory &= ~slot
            elif earlier & use and not self.waiting(earlier) & standby:
                memory |= slot
        return memory

    def waiting(self, memory: int) -> int:
        """What no active standby has in use, of all that is under one."""
        waiting = self._spares
        for slot, kept in self._lasts.items():
            if memory & slot:
                waiting &= ~kept
        for rule, woken in self.wakes:
            if not waiting & rule.bit:
                waiting &= ~woken.get(memory & rule.memory, 0)
        return waiting

    def held(self, down: int) -> int:
        return union(right for right, left in self.sequence if not down & left)

    def running(self, down: int, memory: int, waiting: int) -> int:
        still = waiting & self._cold
        if self.sequence:
            still |= self.held(down)
        for component, other, while_down in self._stops:
            if bool(down & other) == while_down:
                still |= component
        mending = down & self.repaired
        if mending:
            mending &= ~union(mask for rule, _, mask in self.dependencies if memory & rule.memory)
        return self.timed & ~down & ~still | mending

    def owners(self) -> dict[int, int]:
        """For each place under a standby, the standbys above it at any depth."""
        owners: dict[int, int] = {}
        for rule, woken in self.wakes:
            above = rule.bit | owners.get(rule.bit.bit_length() - 1, 0)
            for place in positions(union(woken.values())):
                owners[place] = owners.get(place, 0) | above
        return owners
