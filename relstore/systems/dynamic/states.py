"""The states of a dynamic model, and what each component's clock does in them."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic.causes import Causes
from relstore.systems.dynamic.states_clocks import Clocks
from relstore.systems.dynamic.states_events import Events
from relstore.systems.dynamic.states_logic import Logic, positions, union
from relstore.systems.dynamic.states_reduction import Reduction
from relstore.systems.dynamic.states_symmetry import Symmetry
from relstore.systems.model import Fixed, ModelError, System


class TooManyStates(ModelError):
    """The model has more states than were allowed."""


@dataclass(frozen=True)
class StateGraph:
    """S working states, then F failed ones; M transitions; n components.

    A component whose `down` differs between a source and its target starts its new clock afresh.
    """

    components: tuple[str, ...]
    down: NDArray[np.bool_]  # [S, n]
    speed: NDArray[np.float64]  # [S, n]: of the life's clock if up, of the repair's if down
    relevant: NDArray[np.bool_]  # [S, n]: false where the component's age can no longer matter
    source: NDArray[np.int64]  # [M]
    component: NDArray[np.int64]  # [M]: whose clock rings
    target: NDArray[np.int64]  # [M]
    probability: NDArray[np.float64]  # [M]: below 1 for the branches of a pdep
    initial: NDArray[np.float64]  # [S + F]
    failed_down: NDArray[np.bool_]  # [F, n]
    failed_cause: tuple[str, ...]  # [F]: empty texts unless causes were asked for
    warnings: tuple[str, ...]


def explore(system: System, *, causes: bool, reduce: bool = True, most: int) -> StateGraph:
    """Every state that can be reached. With `reduce`, one stands for all with the same future."""
    search = _Search(system, causes, reduce, most)
    search.run()
    return search.graph()


class _Search:
    """Until the end, the failed state f goes by the number ~f."""

    def __init__(self, system: System, causes: bool, reduce: bool, most: int) -> None:
        self.system, self.most = system, most
        self.logic = logic = Logic(system)
        self.clocks = Clocks(logic)
        self.events = Events(logic, self.clocks)
        self.causes = Causes(system) if causes else None
        self.blamed = union(logic.bit[n] for n in self.causes.components) if self.causes else 0
        self.reduction = Reduction(logic, self.clocks, logic.top | self.blamed) if reduce else None
        # Causes tell alike components apart by their names.
        self.symmetry = Symmetry(logic, self.clocks) if reduce and not causes else None
        self.numbers: dict[Hashable, int] = {}
        self.states: list[tuple[int, int, int]] = []  # what is down, the memory, what is live
        self.waiting: list[int] = []
        self.running: list[int] = []
        self.failed: dict[tuple[int, str], tuple[int, int]] = {}
        self.named: dict[tuple[int, int], str] = {}
        self.initial: list[tuple[int, float]] = []
        self.moves: list[int] = []  # source, component and target, one after another
        self.chances: list[float] = []

    def run(self) -> None:
        logic, clocks, after = self.logic, self.clocks, self.events.after
        everything, nodes = logic.everything, logic.everything & ~logic.components
        for weight, broken in self._starts():
            for chance, down, memory, last in after(
                0, logic.first_inputs, broken, nodes, everything
            ):
                last = 0 if last == broken else last
                number = self._number(down, memory, everything, everything, last)
                self.initial.append((number, weight * chance))
        for source, (before, earlier, live) in enumerate(self.states):
            waiting = clocks.waiting(earlier)
            running = clocks.running(before, earlier, waiting) & live
            self.waiting.append(waiting)
            self.running.append(running)
            for place in positions(running):
                for chance, down, memory, last in after(
                    before, earlier, 1 << place, logic.parents[place], live
                ):
                    target = self._number(down, memory, live, down ^ before, last)
                    self.moves += (source, place, target)
                    self.chances.append(chance)

    def _starts(self) -> Iterator[tuple[float, int]]:
        """Each set of components that can be down from the start, with its probability."""
        starts = [(1.0, 0)]
        for name, part in self.system.components.items():
            if isinstance(part.life, Fixed):
                sides = (
                    (part.life.reliability, 0),
                    (part.life.unreliability, self.logic.bit[name]),
                )
                starts = [(p * q, down | bit) for p, down in starts for q, bit in sides if q > 0]
                self._allow(len(starts))
        return iter(starts)

    def _allow(self, count: int) -> None:
        if count > self.most:
            why = mark("{name!r} has more than {most:,} states.")
            raise TooManyStates(Phrase(why, name=self.system.name, most=self.most))

    def _number(self, down: int, memory: int, live: int, changed: int, last: int) -> int:
        if down & self.logic.top:
            return self._failure(down & self.logic.components, last)
        key = self.reduction.key(down, memory, live, changed) if self.reduction else None
        number = self.numbers.get(key or (down, memory))
        if number is not None:
            return number
        number = len(self.states)
        if key and self.symmetry and self.symmetry.groups:
            number = self.numbers.setdefault(self.symmetry.shape(key), number)
        self.numbers[key or (down, memory)] = number
        if number == len(self.states):
            self.states.append((down, memory, key[0] if key else live))
            self._allow(len(self.states) + len(self.failed))
        return number

    def _failure(self, down: int, last: int) -> int:
        cause = ""
        if self.causes:
            question = (down & self.blamed, 0 if self.system.causes else last)
            if question not in self.named:
                names = self.logic.names
                self.named[question] = self.causes.of(
                    frozenset(names[place] for place in positions(question[0])),
                    names[last.bit_length() - 1] if last else None,
                )
            cause = self.named[question]
        key = (0 if self.reduction else down, cause)
        if key not in self.failed:
            self.failed[key] = (~len(self.failed), down)
            self._allow(len(self.states) + len(self.failed))
        return self.failed[key][0]

    def graph(self) -> StateGraph:
        source, component, target = np.array(self.moves, dtype=np.int64).reshape(-1, 3).T
        count, failed = len(self.states), len(self.failed)
        safe = self._safe(source, target) if self.reduction else np.zeros(count, dtype=bool)
        kept = np.concatenate([np.flatnonzero(~safe), np.flatnonzero(safe)[:1]])
        # Negative numbers, the failed states, index this from its end.
        renumber = np.full(count + failed, len(kept) - 1)
        renumber[kept] = np.arange(len(kept))
        renumber[count:] = len(kept) + np.arange(failed)[::-1]
        initial = np.zeros(len(kept) + failed)
        for number, chance in self.initial:
            initial[renumber[number]] += chance
        clocks, moving = self.clocks, ~safe[source]
        relevant = self._table(
            [live & clocks.timed & (~down | clocks.repaired) for down, _, live in self.states]
        )
        relevant[safe] = False
        down = self._table([state[0] for state in self.states])
        return StateGraph(
            components=tuple(self.system.components),
            down=down[kept],
            speed=(self._speeds(down) * relevant)[kept],
            relevant=relevant[kept],
            source=renumber[source[moving]],
            component=component[moving],
            target=renumber[target[moving]],
            probability=np.array(self.chances, dtype=float)[moving],
            initial=initial,
            failed_down=self._table([mask for _, mask in self.failed.values()]),
            failed_cause=tuple(cause for _, cause in self.failed),
            warnings=tuple(self.events.warnings.values()),
        )

    def _safe(self, source: NDArray[np.int64], target: NDArray[np.int64]) -> NDArray[np.bool_]:
        """The states from which no path leads to a failure."""
        safe = np.ones(len(self.states), dtype=bool)
        found = target < 0
        while found.any():
            safe[source[found]] = False
            unknown = safe[source]
            source, target = source[unknown], target[unknown]
            found = ~safe[target]
        return safe

    def _speeds(self, down: NDArray[np.bool_]) -> NDArray[np.float64]:
        dormancy = np.array([part.dormancy for part in self.system.components.values()], float)
        speed = np.where(self._table(self.waiting), dormancy, 1.0)
        for load in self.system.loads:
            other = self.logic.bit[load.other]
            holds = [bool(state[0] & other) == load.while_down for state in self.states]
            speed[np.array(holds, dtype=bool), self.logic.index[load.component]] *= load.factor
        speed[down] = 1.0
        speed[~self._table(self.running)] = 0.0
        return speed

    def _table(self, masks: Sequence[int]) -> NDArray[np.bool_]:
        """A row for each mask, and a column for each component."""
        count, wanted = len(self.system.components), self.logic.components
        width = count // 8 + 1
        packed = b"".join((mask & wanted).to_bytes(width, "little") for mask in masks)
        rows = np.frombuffer(packed, dtype=np.uint8).reshape(-1, width)
        return np.unpackbits(rows, axis=1, count=count, bitorder="little").astype(bool)
