"""Random lives and repair times."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from relstore.arrays import Floats, Indices
from relstore.systems.dynamic.simulation_gates import Bits
from relstore.systems.laws import (
    Counted,
    Distributed,
    Law,
    Renewed,
    Steady,
    cycles,
    law,
    law_of_life,
)
from relstore.systems.model import Component

# All parts due at one time are renewed before any of them fails at age 0.
_JUST_BEFORE = 1 - 5e-14
# A law that is asked for a few times in a round draws this many ahead.
_STOCK, _FEW = 256, 32


class Lives:
    """The laws of the components. Those that are alike are of one kind, and draw together."""

    def __init__(self, components: Sequence[Component]) -> None:
        self.laws = [law(each) for each in components]
        repairs = [
            None if each.repair is None or isinstance(life, Steady) else law_of_life(each.repair)
            for each, life in zip(components, self.laws, strict=True)
        ]
        pairs = list(zip(self.laws, repairs, strict=True))
        self.kinds = list(dict.fromkeys(pairs))
        numbers = {pair: number for number, pair in enumerate(self.kinds)}
        self.kind = np.array([numbers[pair] for pair in pairs], dtype=np.intp)
        self.fixed = np.array([isinstance(each, Steady) for each in self.laws], dtype=bool)
        self.restored = np.array(
            [repair is not None or isinstance(life, Renewed) for life, repair in pairs], dtype=bool
        )


class Draws:
    """The random times of one batch. A key is twice the kind, and 1 more for a repair."""

    def __init__(self, lives: Lives, rng: Generator) -> None:
        self._lives, self._rng = lives, rng
        # What follows a renewal depends on the time, so it cannot be drawn ahead.
        self._timeless = np.repeat([not isinstance(life, Renewed) for life, _ in lives.kinds], 2)
        self._stock = np.empty((len(self._timeless), _STOCK))
        self._used = np.full(len(self._timeless), _STOCK)

    def first(self, histories: int) -> tuple[Bits, Floats]:
        """Which components are down from the start, and the lives of all."""
        down = np.zeros((len(self._lives.laws), histories), dtype=bool)
        lives = np.empty(down.shape)
        for row, each in enumerate(self._lives.laws):
            lives[row] = _failure(each, np.zeros(histories), self._rng)
            if isinstance(each, Steady):
                down[row] = self._rng.random(histories) < each.life.unreliability
        return down, lives

    def following(self, rows: Indices, down: Bits, start: Floats) -> tuple[Floats, int]:
        """When clocks that start afresh will ring, and how many separate draws that took."""
        ends = np.full(len(rows), np.inf)
        again = np.flatnonzero(self._lives.restored[rows])
        if not len(again):
            return ends, 0
        keys = 2 * self._lives.kind[rows[again]] + down[again]
        # NumPy sorts small integers in linear time.
        order = np.argsort(keys.astype(np.min_scalar_type(len(self._used))), kind="stable")
        keys, again = keys[order], again[order]
        sizes = np.bincount(keys, minlength=len(self._used))
        firsts = np.cumsum(sizes) - sizes
        stocked = self._timeless & (sizes <= _FEW)
        direct = np.flatnonzero(~stocked & (sizes > 0)).tolist()
        for key in direct:
            group = again[firsts[key] : firsts[key] + sizes[key]]
            ends[group] = self._ends(key, start[group])
        spent = np.flatnonzero(stocked & (self._used + sizes > _STOCK)).tolist()
        for key in spent:
            self._stock[key], self._used[key] = self._ends(key, np.zeros(_STOCK)), 0
        places = np.flatnonzero(stocked[keys])
        keys, group = keys[places], again[places]
        ends[group] = start[group] + self._stock[keys, self._used[keys] + places - firsts[keys]]
        self._used += sizes * stocked
        return ends, 1 + len(direct) + len(spent)

    def _ends(self, key: int, start: Floats) -> Floats:
        life, repair = self._lives.kinds[key // 2]
        if key % 2:
            return _restoration(life, repair, start, self._rng)
        return _failure(life, start, self._rng)


def _failure(life: Law, start: Floats, rng: Generator) -> Floats:
    if not isinstance(life, Renewed):
        return start + _draw(life, len(start), rng)
    done = cycles(start, life.period)[0]
    first = np.maximum(start, done * life.period) + _draw(life.new, len(start), rng)
    # The periods that it survives are skipped in one draw, since there may be millions.
    lost = float(life.new.unreliability(life.period))
    later = np.full(len(start), np.inf)
    if lost > 0:
        whole = float(life.new.cumulative_hazard(life.period))
        survived = np.floor(rng.standard_exponential(len(start)) / whole)
        age = _quantile(life.new, lost * rng.random(len(start)))
        later = (done + 1 + survived) * life.period + age
    return np.where(first < (done + 1) * life.period, first, later)


def _restoration(life: Law, repair: Law | None, start: Floats, rng: Generator) -> Floats:
    end = start + (math.inf if repair is None else _draw(repair, len(start), rng))
    if isinstance(life, Renewed):
        return np.minimum(end, (cycles(start, life.period)[0] + 1) * life.period * _JUST_BEFORE)
    return end


def _draw(life: Law, size: int, rng: Generator) -> Floats:
    if isinstance(life, Steady):
        return np.full(size, np.inf)
    if isinstance(life, Distributed) and life.life.distribution == "exponential":
        return rng.exponential(life.mean, size)
    # Its quantile is a search, and far slower.
    if isinstance(life, Distributed) and life.life.distribution == "gamma":
        return rng.gamma(life.life.parameters["shape"], life.life.parameters["scale"], size)
    return _quantile(life, rng.random(size))


def _quantile(life: Law, share: Floats) -> Floats:
    """What a law puts before the age 0 happens at 0."""
    if isinstance(life, Distributed):
        return np.maximum(life.life.quantile(share), 0.0)
    assert isinstance(life, Counted)
    a, b, horizon = life.life.a, life.life.b, life.life.horizon
    if life.life.form == "linear":
        return np.maximum((share * (a * horizon + b) - b) / a, 0.0)
    return np.maximum(horizon + np.log(share) / b, 0.0)
