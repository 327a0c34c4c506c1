"""A batch of histories, each taken one event further in every round."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from relstore.arrays import Floats, Indices
from relstore.systems.dynamic.simulation_gates import Bits
from relstore.systems.dynamic.simulation_lives import Draws, Lives
from relstore.systems.dynamic.simulation_logic import Logic
from relstore.systems.laws import Renewed
from relstore.systems.model import ModelError, System

_CELLS = 1_500_000  # clocks in one batch
_LARGEST_BATCH = 25_000
# Work is counted, never timed, so that a run repeats. The unit is about a nanosecond.
_CALL = 1500
_DRAW = 25_000


@dataclass
class Outcome:
    """How each history of a batch ended."""

    times: Floats  # of the system's failure; inf if there was none
    down: Bits  # [components, histories], at that moment
    last: Indices  # the component that failed last; -1 for a failure from the start
    overhead: float = 0.0  # the work that a batch of any size would take
    work: float = 0.0  # the work that grows with the batch
    finished: bool = True
    immortal: bool = False  # some history can never fail
    had_choice: bool = False  # several dependents were to fail at once


class Simulator:
    def __init__(self, system: System) -> None:
        self.logic = Logic(system)
        names = self.logic.components
        self.lives = Lives([system.components[name] for name in names])
        for row in self.logic.paced:
            if isinstance(self.lives.laws[row], Renewed):
                raise ModelError(
                    f"{names[row]!r} has renew_every, and its clock depends on other parts. "
                    "The two do not mix: take one of them out."
                )
        self.batch = min(
            _LARGEST_BATCH, max(300, _CELLS // (len(names) + self.logic.height // 8 + 1))
        )

    @np.errstate(all="ignore")
    def run(
        self,
        histories: int,
        horizon: float,
        rng: Generator,
        budget: float = math.inf,
        backwards: bool = False,
    ) -> Outcome:
        """With no horizon, it stops at the first history that can never fail.

        `backwards` reverses the order of dependent failures, and uses the same random numbers.
        """
        batch = _Batch(self.logic, self.lives, histories, rng, backwards)
        outcome, rounds = batch.outcome, 0
        while True:
            # The proof costs several rounds, so it is tried ever more rarely.
            if horizon == math.inf and rounds & (rounds - 1) == 0 and batch.any_safe():
                outcome.immortal = True
            if not batch.retire(horizon):
                return outcome
            if outcome.overhead + outcome.work > budget or (
                horizon == math.inf and outcome.immortal
            ):
                outcome.finished = False
                return outcome
            batch.advance()
            rounds += 1


class _Batch:
    """The histories still running. Every array has one column for each."""

    def __init__(
        self, logic: Logic, lives: Lives, histories: int, rng: Generator, backwards: bool
    ) -> None:
        self.logic, self.lives, self.rng, self.backwards = logic, lives, rng, backwards
        self.size = len(logic.components)
        self.paced = np.array(logic.paced, dtype=np.intp)
        self.forced = np.array([row for _, row in logic.forced], dtype=np.intp)
        self.slot = np.full(self.size, -1)
        self.slot[self.paced] = np.arange(len(self.paced))
        self.number = np.arange(histories)
        self.now = np.zeros(histories)
        self.last = np.full(histories, -1)
        # `due` is when each clock rings. For one that stands still, `left` keeps what remains.
        self.draws = Draws(lives, rng)
        down, self.due = self.draws.first(histories)
        self.left = self.due[self.paced]
        self.speed: Floats = np.zeros_like(self.left)
        self.due[self.paced] = np.inf
        self.outcome = Outcome(np.full(histories, np.inf), np.zeros_like(down), self.last.copy())
        self.outcome.work += histories * (100 + 30 * self.size)
        self.outcome.overhead += self.size * _DRAW
        before = logic.new(histories)
        self.bits = before.copy()
        self.bits[: self.size] = down
        self._restart(*self._settle(before))

    def retire(self, horizon: float) -> bool:
        """Record and drop the histories that have ended. False if none is left."""
        failed = self.bits[self.logic.top]
        if len(ended := np.flatnonzero(failed)):
            number = self.number[ended]
            self.outcome.times[number] = self.now[ended]
            self.outcome.down[:, number] = self.bits[: self.size].take(ended, axis=1)
            self.outcome.last[number] = self.last[ended]
        self.next = self.due.min(axis=0, initial=np.inf)
        at_rest = ~failed & np.isinf(self.next)
        self.outcome.immortal |= bool(at_rest.any())
        going = np.flatnonzero(~(failed | at_rest) & (self.next <= horizon))
        if len(going) < len(failed):
            self.number, self.now, self.next = self.number[going], self.now[going], self.next[going]
            self.bits, self.due = self.bits.take(going, axis=1), self.due.take(going, axis=1)
            self.left, self.speed = self.left.take(going, axis=1), self.speed.take(going, axis=1)
        return bool(len(going))

    def advance(self) -> None:
        columns = np.arange(len(self.now))
        rows = (self.due == self.next).argmax(axis=0)
        self.now, self.last = self.next, rows.copy()
        before = self.bits.copy()
        self.bits[rows, columns] ^= True
        more_rows, more_columns = self._settle(before)
        self._restart(np.append(rows, more_rows), np.append(columns, more_columns))

    def _settle(self, before: Bits) -> tuple[Indices, Indices]:
        """Update the gates, and let dependents fail. Returns the rows and columns of those."""
        coins = {
            fired: self.rng.random(len(self.now)) < each.probability
            for fired, each in self.logic.dependencies.items()
            if each.probability < 1
        }
        self._step(before, coins)
        cells = [np.empty(0, dtype=np.intp)]
        while len(self.forced):
            pending = self.logic.pending(self.bits)
            if not len(columns := np.flatnonzero(pending.any(axis=0))):
                break
            pending = pending.take(columns, axis=1)
            first = self.forced[pending.argmax(axis=0)]
            final = self.forced[::-1][pending[::-1].argmax(axis=0)]
            self.outcome.had_choice |= bool((first != final).any())
            rows = final if self.backwards else first
            before = self.bits.copy()
            self.bits[rows, columns] = True
            self.last[columns] = rows
            self._step(before, coins)
            cells.append(rows * len(self.now) + columns)
        # Sorted, and without the histories that have ended, so that the order leaves no trace.
        rows, columns = np.divmod(np.sort(np.concatenate(cells)), len(self.now))
        going = ~self.bits[self.logic.top, columns]
        return rows[going], columns[going]

    def _step(self, before: Bits, coins: dict[int, Bits]) -> None:
        self.logic.step(before, self.bits, coins)
        self.outcome.overhead += self.logic.calls * _CALL
        self.outcome.work += len(self.now) * self.logic.operations * 0.3

    def _restart(self, rows: Indices, columns: Indices) -> None:
        """Start these clocks afresh, and set all to their new speeds."""
        slots = self.slot[rows]
        paced = slots >= 0
        start = np.where(paced, 0.0, self.now[columns])
        ends, draws = self.draws.following(rows, self.bits[rows, columns], start)
        self.due[rows, columns] = np.where(paced, np.inf, ends)
        if len(self.paced):
            fresh = slots[paced], columns[paced]
            self.left[fresh], self.speed[fresh] = ends[paced], 0.0
            self._change_speeds()
        self.outcome.overhead += 80 * _CALL + draws * _DRAW
        each = (130 if draws else 70) + 4 * self.size + 8 * len(self.paced)
        self.outcome.work += len(self.now) * each

    def _change_speeds(self) -> None:
        speed = self.logic.speeds(self.bits)
        cells = np.flatnonzero(speed != self.speed)
        slots, columns = np.divmod(cells, len(self.now))
        clocks = self.paced[slots] * len(self.now) + columns
        old, new, now = self.speed.take(cells), speed.take(cells), self.now[columns]
        left = np.where(old > 0, (self.due.take(clocks) - now) * old, self.left.take(cells))
        self.left.put(cells, left)
        self.due.put(clocks, np.where(new > 0, now + left / new, np.inf))
        self.speed = speed
        self.outcome.overhead += 30 * _CALL
        self.outcome.work += 60 * len(cells)

    def any_safe(self) -> bool:
        return bool(self.logic.safe(self.bits, ~self.lives.fixed, self.lives.restored).any())
