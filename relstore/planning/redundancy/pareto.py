"""Subsystems in series with two amounts to trade: an exact dynamic programme."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.planning.redundancy.problem import ROUNDING, Found

_MOST_SUMS = 30_000_000
_MOST_AT_ONCE = 4_000_000


@dataclass(frozen=True)
class Front:
    """Sums that no other beats in both amounts: `x` rises as `y` falls."""

    x: Floats
    y: Floats

    def least_y(self, x: Floats) -> Floats:
        return np.append(np.inf, self.y)[np.searchsorted(self.x, x, side="right")]

    def least_x(self, y: Floats) -> Floats:
        return np.append(self.x, np.inf)[np.searchsorted(-self.y, -y)]


def efficient(x: Floats, y: Floats) -> Indices:
    order = np.argsort(x, kind="stable")
    best = np.minimum.accumulate(y[order])
    order = order[best < np.append(np.inf, best[:-1])]
    return order[x[order] < np.append(x[order[1:]], np.inf)]


def fronts(tables: list[Floats], x: int, y: int, most_x: float, points: int) -> Iterator[Front]:
    """The front of no table, of the first, of the first two, and so on.

    One of more than `points` is thinned to the safe side: it promises too much, never too little.
    """
    front = Front(np.zeros(1), np.zeros(1))
    yield front
    for table in tables:
        own = table[efficient(table[:, x], table[:, y])]
        xs, ys = (own[:, x, None] + front.x).ravel(), (own[:, y, None] + front.y).ravel()
        kept = efficient(xs, ys)
        kept = kept[xs[kept] <= most_x]
        if len(kept) > points:
            edges = np.linspace(0, len(kept), points + 1).astype(np.intp)
            front = Front(xs[kept[edges[:-1]]], ys[kept[edges[1:] - 1]])
        else:
            front = Front(xs[kept], ys[kept])
        yield front


def search(tables: list[Floats], objective: int, limited: int, limit: float) -> Found | None:
    """The least sum of one column within a limit on another; None if that takes too many steps."""
    options = [efficient(table[:, limited], table[:, objective]) for table in tables]
    xs = [table[rows, limited] for table, rows in zip(tables, options, strict=True)]
    ys = [table[rows, objective] for table, rows in zip(tables, options, strict=True)]
    if sum(x[0] for x in xs) > limit:
        return Found(None, proved=True)
    price, reached = _relaxed(xs, ys, limit)
    # With x at this price, an option's regret is what it adds to the lower bound.
    priced = [y + price * x for x, y in zip(xs, ys, strict=True)]
    floor = sum(each.min() for each in priced)
    allowed = reached + price * limit - floor + 1e3 * ROUNDING * (floor + reached)
    x, y, regret = np.zeros((3, 1))
    trail, work = [], 0
    least_after = np.append(np.cumsum([each[0] for each in xs[:0:-1]])[::-1], 0)
    for own_x, own_y, own, after in zip(xs, ys, priced, least_after, strict=True):
        work += len(own) * len(x)
        if work > _MOST_SUMS or len(own) * len(x) > _MOST_AT_ONCE:
            return None
        regrets = (own - own.min())[:, None] + regret
        sums = own_x[:, None] + x
        option, state = np.nonzero((regrets <= allowed) & (sums + after <= limit))
        if not len(state):
            return None
        kept = efficient(sums[option, state], own_y[option] + y[state])
        option, state = option[kept], state[kept]
        x, y, regret = sums[option, state], own_y[option] + y[state], regrets[option, state]
        trail.append((option, state))
    # Of the sums that differ only by rounding, the one that takes least.
    at, picks = int(np.argmax(y <= y[-1] * (1 + ROUNDING))), []
    for rows, (option, state) in zip(options[::-1], trail[::-1], strict=True):
        picks.append(rows[option[at]])
        at = state[at]
    return Found(np.array(picks[::-1]), proved=True)


def _relaxed(xs: list[Floats], ys: list[Floats], limit: float) -> tuple[float, float]:
    """The price of x at which the limit just holds, and the sum of y of a design within it."""
    width = max(map(len, xs))
    padding = np.minimum(np.arange(width), np.array([len(x) - 1 for x in xs])[:, None])
    x = np.array([each[at] for each, at in zip(xs, padding, strict=True)])
    y = np.array([each[at] for each, at in zip(ys, padding, strict=True)])
    every, picks = np.arange(len(x)), np.zeros(len(x), np.intp)
    low, high = -500.0, 500.0
    for _ in range(32):
        middle = (low + high) / 2
        tried = (y + np.exp(middle) * x).argmin(axis=1)
        if x[every, tried].sum() <= limit:
            high, picks = middle, tried
        else:
            low = middle
    for _ in every:
        spare = limit - x[every, picks].sum()
        gains = np.where(x - x[every, picks, None] <= spare, y[every, picks, None] - y, 0)
        if gains.max() <= 0:
            break
        row, option = divmod(int(gains.argmax()), width)
        picks[row] = option
    return float(np.exp(high)), float(y[every, picks].sum())
