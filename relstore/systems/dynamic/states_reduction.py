"""What can still matter in a state, so that states with the same future are kept once.

A component or node is settled when it can never change again. It is live while it is not settled
and a root depends on it through others that are live. What is not live never becomes so again.
"""

from relstore.systems.dynamic.states_clocks import Clocks
from relstore.systems.dynamic.states_logic import Logic, Rule, positions, union

Key = tuple[int, int, int]
NEVER_FAILS: Key = (0, 0, 0)
_REMEMBERED = 200_000


class Reduction:
    def __init__(self, logic: Logic, clocks: Clocks, roots: int) -> None:
        self._logic, self._clocks, self._roots = logic, clocks, roots
        size = len(logic.names)
        self._needs = [logic.rules[at].mask if at in logic.rules else 0 for at in range(size)]
        self._affects = list(logic.parents)
        self._forced: dict[int, list[Rule]] = {}
        for rule, _, dependents in clocks.dependencies:
            self._affects[rule.bit.bit_length() - 1] |= dependents
            for place in positions(dependents):
                self._needs[place] |= rule.bit
                self._forced.setdefault(place, []).append(rule)
        for right, left in clocks.sequence:
            self._needs[right.bit_length() - 1] |= left
        for load in logic.system.loads:
            self._needs[logic.index[load.component]] |= logic.bit[load.other]
        for place, owners in clocks.owners().items():
            if clocks.slowed >> place & 1:
                self._needs[place] |= owners
        standbys = union(rule.bit for rule in logic.standbys)
        claimants = {bit: logic.parents[bit.bit_length() - 1] & standbys for bit in logic.uses}
        self._rivals = [(bit, gates) for bit, gates in claimants.items() if gates.bit_count() > 1]
        self._shared = union(bit for bit, _ in self._rivals)
        # Those that stay down once they are.
        self._final = logic.components & ~clocks.repaired | 1 << size
        for rule in logic.rules.values():
            if rule.kind not in ("not", "xor") and not rule.mask & ~self._final:
                self._final |= rule.bit
        for lasting in clocks.lasting:
            for place in positions(lasting.slowed):
                self._needs[place] |= lasting.unit & ~self._final
        self._remembering = [rule for rule in logic.rules.values() if rule.memory]
        self._closures: dict[tuple[int, int], Key] = {}

    def key(self, down: int, memory: int, live: int, changed: int) -> Key:
        """What is still live after these have `changed`, and all that it can see of the state."""
        rules, affects, final = self._logic.rules, self._affects, down & self._final
        stale = changed
        while changed:
            bit = changed & -changed
            changed ^= bit
            stale |= affects[bit.bit_length() - 1]
        stale &= live
        while stale:
            bit = stale & -stale
            stale ^= bit
            place = bit.bit_length() - 1
            if bit & final or (
                _settled(rules[place], down, memory, live)
                if place in rules
                else self._inert(place, memory, live)
            ):
                live ^= bit
                stale |= affects[place] & live
        if not live & self._logic.top:
            return NEVER_FAILS
        question = (live, self._shared & down & ~live)
        answer = self._closures.get(question)
        if answer is None:
            if len(self._closures) > _REMEMBERED:
                self._closures.clear()
            answer = self._closures[question] = self._closure(*question)
        return answer[0], down & answer[1], memory & answer[2]

    def _inert(self, place: int, memory: int, live: int) -> bool:
        return not self._clocks.timed >> place & 1 and not any(
            live & rule.bit or memory & rule.memory for rule in self._forced.get(place, ())
        )

    def _closure(self, unsettled: int, spent: int) -> Key:
        """What is live, what it reads, and the memory that it reads."""
        needs = self._needs
        seen, live = self._roots, 0
        while fresh := seen & unsettled & ~live:
            live |= fresh
            for spare, gates in self._rivals:
                if fresh & gates and not spare & spent:
                    seen |= gates
            while fresh:
                bit = fresh & -fresh
                fresh ^= bit
                seen |= needs[bit.bit_length() - 1]
        memory = 0
        for rule in self._remembering:
            if rule.bit & (live if rule.kind == "pand" else seen):
                memory |= rule.memory
        for unit in self._clocks.lasting:
            if unit.slowed & live:
                memory |= unit.slot
        return live, seen, memory


def _settled(rule: Rule, down: int, memory: int, live: int) -> bool:
    unsettled = rule.mask & live
    if not unsettled:
        return True
    kind, inputs = rule.kind, rule.inputs
    gone = rule.mask & down & ~live
    if kind == "count":
        return not gone.bit_count() < rule.k <= (gone | unsettled).bit_count()
    if kind == "standby":
        used = memory & rule.memory
        return bool(used) and not live & inputs[rule.slots.index(used)]
    if kind == "por":
        return not live & inputs[0] or bool(gone and not down & rule.bit)
    if kind == "pand":
        return gone | unsettled != rule.mask or any(
            gone & right and (not down & left or memory & slot)
            for left, right, slot in zip(inputs, inputs[1:], rule.slots, strict=False)
        )
    return False
