"""Redundant components that are renewed at different times.

A renewal also restores a component that had failed unnoticed, so the chance of every combination
of up and down is carried from one renewal to the next. In between, components only fail.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from relstore.arrays import Floats
from relstore.systems.laws import (
    NEVER_FAILS,
    Law,
    Renewed,
    cumulative_hazard_of,
    cycles,
    product,
    unrenewed,
)
from relstore.systems.parts import SMALLEST, Part, Rates, Static
from relstore.systems.quadrature import BEFORE
from relstore.systems.structure import Structure

MOST_COMPONENTS = 12
MOST_RENEWALS = 20_000
_MOST_CELLS = 2**21  # renewals times states
_BATCH_CELLS = 2**18
_UNDERFLOW = 750.0


class Carried(Part):
    """Exact up to `end` or the most renewals; later ones no longer restore a failed component."""

    def __init__(self, structure: Structure, laws: Sequence[Law], end: float = math.inf) -> None:
        rows = [row for row, each in enumerate(laws) if each != NEVER_FAILS]
        self.names = tuple(structure.components[row] for row in rows)
        self._laws = [laws[row] for row in rows]
        self._first = Static(structure, laws)
        # Bit i of a state is set while component i is down.
        states = np.arange(2 ** len(rows))
        down = (states >> np.arange(len(rows))[:, None]) & 1
        q = np.zeros((len(laws), len(states)))
        q[rows] = down
        up = structure.probability(q, 1 - q)[1] > 0.5
        self._up, self._down = up.astype(float), (~up).astype(float)
        self._critical = np.array([up & ~up[states | 1 << i] for i in range(len(rows))], float)

        most = min(MOST_RENEWALS, _MOST_CELLS // len(states))
        starts = self._renewals(most + 1)
        starts = starts[starts < end * BEFORE]
        if len(starts) > most:
            self.exact_until = float(starts[most])
        self._carry(starts[:most])
        self.kinks = np.union1d(self._starts, self._first.kinks)

    def _renewals(self, most: int) -> Floats:
        periods = {each.period for each in self._laws if isinstance(each, Renewed)}
        times = np.unique(np.outer(list(periods), np.arange(most)))
        distinct: Floats = times[np.append(True, np.diff(times) > 1e-13 * times[1:])]
        return distinct[:most]

    def _carry(self, starts: Floats) -> None:
        """At each renewal: the states given no system failure so far, and the chance of that."""
        clocks = [_clock(each, starts) for each in self._laws]
        renewed = np.array([age == 0 for _, age in clocks])
        worn = np.array(
            [
                _wear(each, count[:-1], age[:-1], count[:-1], age[:-1] + np.diff(starts))
                for each, (count, age) in zip(self._laws, clocks, strict=True)
            ]
        )
        lost, kept = -np.expm1(-worn), np.exp(-worn)
        states, past = np.zeros((len(starts), len(self._up))), np.full(len(starts), np.inf)
        states[0, 0], past[0] = 1.0, 0.0
        step = 0
        while step + 1 < len(starts) and past[step] < _UNDERFLOW:
            state = states[step].copy()
            for i, (working, failed) in enumerate(self._halves(state)):
                failed += working * lost[i, step]
                working *= kept[i, step]
            q, p = float(state @ self._down), float(state @ self._up)
            step += 1
            if p == 0:
                break
            state *= self._up / p
            for i, (working, failed) in enumerate(self._halves(state)):
                if renewed[i, step]:
                    working += failed
                    failed[...] = 0
            states[step] = state
            past[step] = past[step - 1] - (math.log1p(-q) if q < 0.5 else math.log(p))
        self._starts, self._states, self._past = starts[: step + 1], states, past

    def _halves(self, states: Floats) -> Iterator[tuple[Floats, Floats]]:
        """For each component, views of the states in which it is up, and down."""
        for i in range(len(self._laws)):
            view = states.reshape(-1, 2, 2**i, *states.shape[1:])
            yield view[:, 0], view[:, 1]

    def _spread(self, times: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """The cumulative hazard up to the last renewal, and weighted sums of the states since."""
        steps = np.searchsorted(self._starts * (1 - 1e-13), times, side="right") - 1
        since = self._starts[steps]
        worn = np.array(
            [_wear(each, *_clock(each, since), *_clock(each, times)) for each in self._laws]
        )
        sums = np.empty((len(weights), len(times)))
        size = _BATCH_CELLS // len(self._up)
        for batch in (slice(start, start + size) for start in range(0, len(times), size)):
            states = np.ascontiguousarray(self._states[steps[batch]].T)
            for i, (working, failed) in enumerate(self._halves(states)):
                failed -= working * np.expm1(-worn[i, batch])
                working *= np.exp(-worn[i, batch])
            sums[:, batch] = weights @ states
        return self._past[steps], sums

    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        past, (q, p) = self._spread(times, np.array([self._down, self._up]))
        total = past + cumulative_hazard_of(np.where(np.isinf(past), 1, q), p)
        return -np.expm1(-total), np.exp(-total)

    @np.errstate(all="ignore")
    def rates(self, times: Floats) -> Rates:
        past, sums = self._spread(times, np.vstack([self._up, self._critical]))
        hazards = np.array([each.hazard(times) for each in self._laws])
        spent = np.array(
            [unrenewed(each).reliability(_clock(each, times)[1]) == 0 for each in self._laws]
        )
        terms = np.where(spent, 0.0, hazards * sums[1:])
        if (times == 0).any():
            at_zero = dict(
                zip(self._first.names, self._first.rates(np.zeros(1)).shares, strict=True)
            )
            first = np.array([at_zero.get(name, [0.0]) for name in self.names])
            terms = np.where(times == 0, first * sums[0], terms)
        shares = np.where((sums[0] > SMALLEST) & (past < _UNDERFLOW), terms / sums[0], np.nan)
        return Rates(*self.chances(times), product(np.exp(-past), terms.sum(axis=0)), shares)


def _clock(law: Law, times: Floats) -> tuple[Floats, Floats]:
    return cycles(times, law.period) if isinstance(law, Renewed) else (np.zeros_like(times), times)


@np.errstate(all="ignore")
def _wear(law: Law, count: Floats, age: Floats, later_count: Floats, later_age: Floats) -> Floats:
    """The cumulative hazard between two readings of a component's clock."""
    new = unrenewed(law)
    # What a life loses at age 0 is still to come for a part that has just been fitted.
    worn = new.cumulative_hazard(later_age) - np.where(age > 0, new.cumulative_hazard(age), 0.0)
    if isinstance(law, Renewed):
        worn = worn + product(later_count - count, new.cumulative_hazard(law.period))
    return np.where(np.isnan(worn), np.inf, np.maximum(worn, 0.0))
