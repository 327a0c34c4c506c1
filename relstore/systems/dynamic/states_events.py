"""All that follows at once when a clock rings, and whether it hangs on an arbitrary order."""

import math
from collections import defaultdict

from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic.states_clocks import Clocks
from relstore.systems.dynamic.states_logic import Logic, positions, union
from relstore.systems.dynamic.states_reduction import Key, Reduction

# A probability, what is down, the memory, and the components that changed last.
Outcome = tuple[float, int, int, int]
# The orders of many dependent failures are too many to try: this many steps are, for each event.
_TRIALS = 64
_CLAIMS = mark(
    "Several standby gates can claim {name!r} at the same moment, and the result can depend on "
    "which gets it. It goes to the gate that comes first in the model."
)
_DEPENDENTS = mark(
    "Dependencies can bring down {a!r} and {b!r} at the same moment, and the result can depend on "
    "which fails first. They fail in the order in which the model lists the dependencies and their "
    "dependents."
)


class Events:
    def __init__(self, logic: Logic, clocks: Clocks) -> None:
        self._logic, self._clocks = logic, clocks
        self._reduction = Reduction(logic, clocks, logic.top)
        self._dependencies = union(rule.bit for rule, _, _ in clocks.dependencies)
        self._ordered = self._order_sensitive()
        self.warnings: dict[str, str] = {}

    def _order_sensitive(self) -> int:
        """What can bring down an input of a pand, a por, or a standby that shares a spare."""
        logic = self._logic
        found = union(rule.bit for rule in logic.rules.values() if rule.kind in ("pand", "por"))
        for bit, slots in logic.uses.items():
            if slots.bit_count() > 1:
                found |= logic.parents[bit.bit_length() - 1]
        known = 0
        while fresh := found & ~known:
            known = found
            found |= union(logic.rules[at].mask for at in positions(fresh) if at in logic.rules)
            found |= union(rule.bit for rule, _, mask in self._clocks.dependencies if mask & fresh)
            found |= union(left for right, left in self._clocks.sequence if right & fresh)
        return found

    def after(self, before: int, memory: int, flipped: int, stale: int, live: int) -> list[Outcome]:
        logic = self._logic
        down, later = logic.step(before, memory, flipped, stale, live)
        if self._clocks.lasting:
            later = self._clocks.remember(memory, later, down)
        if not self._dependencies and not logic.contested:
            return [(1.0, down, later, flipped)]
        return self._cascade(self._branches(before, memory, flipped, live, (down, later)), live)

    def _branches(
        self, before: int, memory: int, flipped: int, live: int, stepped: tuple[int, int]
    ) -> list[Outcome]:
        """The outcomes of one step, whose claims are checked against the opposite order."""
        logic = self._logic
        branches = self._toss(before, *stepped, flipped)
        spare, logic.contested = logic.contested, 0
        if spare and "claims" not in self.warnings:
            down, later = logic.step_otherwise(before, memory, flipped, live)
            other = self._toss(before, down, self._clocks.remember(memory, later, down), flipped)
            if not _alike(self._ends(branches, live), self._ends(other, live)):
                self.warnings["claims"] = Phrase(_CLAIMS, name=logic.names[spare.bit_length() - 1])
            logic.contested = 0
        return branches

    def _toss(self, before: int, down: int, memory: int, last: int) -> list[Outcome]:
        branches = [(1.0, down, memory, last)]
        triggered = down & ~before & self._dependencies
        if triggered and not down & self._logic.top:
            for rule, node, _ in self._clocks.dependencies:
                if triggered & rule.bit:
                    sides = ((node.probability, rule.memory), (1 - node.probability, 0))
                    branches = [
                        (chance * side, down, kept | fired, last)
                        for chance, _, kept, _ in branches
                        for side, fired in sides
                        if side > 0
                    ]
        return branches

    def _due(self, down: int, memory: int, live: int) -> list[int]:
        """The dependents that are about to fail, in their order."""
        if down & self._logic.top:
            return []
        free = live & ~down
        due = [
            bit
            for rule, node, mask in self._clocks.dependencies
            if memory & rule.memory and mask & free
            for name in node.dependents
            if (bit := self._logic.bit[name]) & free
        ]
        held = self._clocks.held(down) if due else 0
        return [bit for bit in dict.fromkeys(due) if not bit & held]

    def _fail(self, down: int, memory: int, bit: int, live: int) -> tuple[int, int]:
        stale = self._logic.parents[bit.bit_length() - 1]
        down, later = self._logic.step(down, memory, bit, stale, live)
        return down, self._clocks.remember(memory, later, down)

    def _cascade(self, branches: list[Outcome], live: int, *, check: bool = True) -> list[Outcome]:
        ends = []
        stack = [(branch, check) for branch in reversed(branches)]
        while stack:
            branch, unchecked = stack.pop()
            chance, down, memory, _ = branch
            due = self._due(down, memory, live)
            if not due:
                ends.append(branch)
                continue
            if unchecked and sum(bool(bit & self._ordered) for bit in due) > 1:
                self._check_order(down, memory, live)
                unchecked = False
            stepped = self._fail(down, memory, due[0], live)
            following = (
                self._branches(down, memory, due[0], live, stepped)
                if check
                else self._toss(down, *stepped, due[0])
            )
            stack += [((chance * p, d, m, last), unchecked) for p, d, m, last in following]
        return ends

    def _check_order(self, down: int, memory: int, live: int) -> None:
        queue = [(down, memory)]
        trials = 0
        for down, memory in queue:
            if trials > _TRIALS or "dependents" in self.warnings:
                break
            due = [bit for bit in self._due(down, memory, live) if bit & self._ordered]
            usual = None
            for bit in due:
                trials += 1
                branches = self._toss(down, *self._fail(down, memory, bit, live), bit)
                ends = self._ends(branches, live)
                usual = usual or ends
                if not _alike(usual, ends):
                    a, b = (self._logic.names[one.bit_length() - 1] for one in (due[0], bit))
                    self.warnings["dependents"] = Phrase(_DEPENDENTS, a=a, b=b)
                    break
                queue += [(d, m) for _, d, m, _ in branches if (d, m) not in queue]
        self._logic.contested = 0

    def _ends(self, branches: list[Outcome], live: int) -> dict[Key | None, float]:
        """The chance of each future that these lead to. None is the failure of the system."""
        ends: dict[Key | None, float] = defaultdict(float)
        for chance, down, memory, _ in self._cascade(branches, live, check=False):
            failed = down & self._logic.top
            ends[None if failed else self._reduction.key(down, memory, live, live)] += chance
        return ends


def _alike(a: dict[Key | None, float], b: dict[Key | None, float]) -> bool:
    return a.keys() == b.keys() and all(math.isclose(a[key], b[key]) for key in a)
