"""Random lives and repair times."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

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
from relstore.systems.quadrature import Floats

Indices = NDArray[np.intp]

# All parts due at one time are renewed before any of them fails at age 0.
_JUST_BEFORE = 1 - 5e-14


class Lives:
    """Draws the time to each component's next change. Components that are alike draw together."""

    def __init__(self, components: Sequence[Component]) -> None:
        self.laws = [law(each) for each in components]
        repairs = [
            None if each.repair is None or isinstance(life, Steady) else law_of_life(each.repair)
            for each, life in zip(components, self.laws, strict=True)
        ]
        pairs = list(zip(self.laws, repairs, strict=True))
        self._kinds = list(dict.fromkeys(pairs))
        numbers = {pair: number for number, pair in enumerate(self._kinds)}
        self._kind = np.array([numbers[pair] for pair in pairs], dtype=np.intp)
        self.fixed = np.array([isinstance(each, Steady) for each in self.laws], dtype=bool)
        self.restored = np.array(
            [repair is not None or isinstance(life, Renewed) for life, repair in pairs], dtype=bool
        )

    def first(self, histories: int, rng: Generator) -> tuple[NDArray[np.bool_], Floats]:
        """Which components are down from the start, and the lives of all."""
        down = np.zeros((len(self.laws), histories), dtype=bool)
        lives = np.empty(down.shape)
        for row, each in enumerate(self.laws):
            lives[row] = _failure(each, np.zeros(histories), rng)
            if isinstance(each, Steady):
                down[row] = rng.random(histories) < each.life.unreliability
        return down, lives

    def following(
        self, rows: Indices, down: NDArray[np.bool_], start: Floats, rng: Generator
    ) -> tuple[Floats, int]:
        """When clocks that start afresh will ring, and how many separate draws that took."""
        ends = np.full(len(rows), np.inf)
        again = np.flatnonzero(self.restored[rows])
        if not len(again):
            return ends, 0
        keys = 2 * self._kind[rows[again]] + down[again]
        # NumPy sorts 16-bit numbers in linear time.
        order = again[np.argsort(keys.astype(np.min_scalar_type(keys.max())), kind="stable")]
        sizes = np.bincount(keys)
        used, done = np.flatnonzero(sizes).tolist(), 0
        for key in used:
            group = order[done : (done := done + sizes[key])]
            life, repair = self._kinds[key // 2]
            if key % 2:
                ends[group] = _restoration(life, repair, start[group], rng)
            else:
                ends[group] = _failure(life, start[group], rng)
        return ends, len(used)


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
