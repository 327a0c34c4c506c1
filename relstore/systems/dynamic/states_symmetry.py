"""States that differ only in which of several alike subtrees is which.

Subtrees can change places only if their lives and repairs are exponential, so have no age, and if
nothing but their common gate can tell them apart.
"""

from collections import Counter
from collections.abc import Hashable

from relstore.systems.dynamic.states_clocks import Clocks
from relstore.systems.dynamic.states_logic import Logic, union
from relstore.systems.dynamic.states_reduction import Key
from relstore.systems.model import Component, Fixed

# Deeper subtrees are left alone, which bounds the recursion.
_DEEPEST = 50


def _ageless(part: Component) -> bool:
    laws = [law for law in (part.life, part.repair) if not isinstance(law, Fixed | None)]
    return all(getattr(law, "distribution", None) == "exponential" for law in laws)


def _singled_out(logic: Logic, clocks: Clocks) -> int:
    """Whatever has a role besides being one input of one gate."""
    system = logic.system
    found = logic.top | 1 << len(logic.names)
    found |= union(logic.bit[n] for n, part in system.components.items() if not _ageless(part))
    found |= union(rule.bit | rule.mask | mask for rule, _, mask in clocks.dependencies)
    found |= union(right | left for right, left in clocks.sequence)
    found |= union(logic.bit[load.component] | logic.bit[load.other] for load in system.loads)
    uses = Counter(bit for rule in logic.rules.values() for bit in rule.inputs)
    found |= union(bit for bit, count in uses.items() if count > 1)
    found |= union(rule.bit for rule in logic.rules.values() if rule.network)
    # The order of the gates settles claims made in one step, which only plain spares rule out.
    shared = union(bit for bit, slots in logic.uses.items() if slots.bit_count() > 1)
    rivals = [rule for rule in logic.standbys if rule.mask & shared]
    plain = logic.components & ~clocks.repaired
    if any(rule.mask & ~plain or rule.inputs[0] & shared for rule in rivals):
        found |= union(rule.bit for rule in rivals)
    return found


class Symmetry:
    """A state is packed into one number: what is live, then what is down, then the memory."""

    def __init__(self, logic: Logic, clocks: Clocks) -> None:
        self._width = width = len(logic.names) + 1
        apart = _singled_out(logic, clocks)
        self._own: dict[int, list[int]] = {}  # the bits of the state that each has for itself
        self._mask: dict[int, int] = {}  # and with its subtree
        self._children: dict[int, list[int]] = {}
        self._unordered: set[int] = set()
        self._form: dict[int, int] = {}
        self._numbers: dict[Hashable, int] = {}
        self._known: dict[int, dict[int, int]] = {}
        depth: dict[int, int] = {}
        for place, name in enumerate(logic.names):
            rule = logic.rules.get(place)
            inputs = [bit.bit_length() - 1 for bit in rule.inputs] if rule else []
            children = self._children[place] = [one for one in inputs if not apart >> one & 1]
            depth[place] = 1 + max((depth[one] for one in children), default=0)
            if depth[place] > _DEEPEST:
                apart |= 1 << place
            slots = [*rule.slots] if rule else []
            slots += [unit.slot for unit in clocks.lasting if unit.standby == 1 << place]
            self._own[place] = [1 << place, 1 << place + width, *(s << 2 * width for s in slots)]
            self._mask[place] = union(self._own[place] + [self._mask[one] for one in children])
            self._known[place] = {}
            forms = [~one if apart >> one & 1 else self._form[one] for one in inputs]
            if rule and rule.kind == "count":
                self._unordered.add(place)
                forms.sort()
            form = (rule.kind, rule.k, *forms) if rule else logic.system.components[name]
            self._form[place] = self._number(form)
        self.groups: list[list[int]] = []
        covered = 0
        for place in sorted(self._unordered, reverse=True):
            alike: dict[int, list[int]] = {}
            for child in [] if covered >> place & 1 else self._children[place]:
                alike.setdefault(self._form[child], []).append(child)
            for group in alike.values():
                if len(group) > 1:
                    self.groups.append(group)
                    covered |= union(self._mask[child] for child in group)
        self._rest = ~covered

    def shape(self, key: Key) -> Hashable:
        """The same for all states that a change of places turns into each other."""
        state = key[0] | key[1] << self._width | key[2] << 2 * self._width
        groups = (
            tuple(sorted([self._state(one, state) for one in group])) for group in self.groups
        )
        return state & self._rest, *groups

    def _number(self, value: Hashable) -> int:
        return self._numbers.setdefault(value, len(self._numbers))

    def _state(self, place: int, state: int) -> int:
        state &= self._mask[place]
        number = self._known[place].get(state)
        if number is None:
            children = [self._state(child, state) for child in self._children[place]]
            if place in self._unordered:
                children.sort()
            own = tuple(bool(state & bit) for bit in self._own[place])
            number = self._known[place][state] = self._number((self._form[place], own, *children))
        return number
