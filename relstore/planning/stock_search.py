"""The multiple-choice knapsack: one option for each item, the least loss within a capacity.

Items are added one by one to a list of partial choices. A choice is dropped when another is both
lighter and better, or when the linear relaxation of the remaining items shows that it cannot win.
Unlike a solver's tolerances, that stays exact for risks of one in a billion beside large prices.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from relstore.arrays import Floats

_ROUNDING = 1e-11
_MOST_AT_ONCE = 400_000  # partial choices times the next item's options


@dataclass(frozen=True)
class Item:
    """Options in order of rising weight and falling loss."""

    weight: Floats
    loss: Floats


def choose(items: Sequence[Item], capacity: float) -> tuple[list[int], bool]:
    """Each item's option, and whether the choice is proved best. The lightest options must fit.

    The search is quickest with the items of the coarsest steps first.
    """
    owner, more, less = _steps(items)
    least = _of_the_rest([item.weight[0] for item in items])
    worst = _of_the_rest([item.loss[0] for item in items])
    spare, tie = _ROUNDING * capacity, _ROUNDING * sum(item.loss[0] for item in items)
    weight, loss, proved = np.zeros(1), np.zeros(1), True
    trail = []
    for place, item in enumerate(items):
        weight, loss = np.add.outer(weight, item.weight), np.add.outer(loss, item.loss)
        weight, loss = weight.ravel(), loss.ravel()
        rest = owner > place
        weights = least[place] + np.append(0.0, more[rest].cumsum())
        losses = worst[place] - np.append(0.0, less[rest].cumsum())
        room = capacity - weight
        reached = np.searchsorted(weights, room - spare, side="right") - 1
        best = np.min(loss + losses[reached], where=reached >= 0, initial=np.inf)
        bound = loss + np.interp(room + spare, weights, losses)
        fits = room + spare * (place + 1 < len(items)) >= weights[0]
        kept = np.flatnonzero(fits & (bound <= best + tie))
        kept = kept[np.lexsort((loss[kept], weight[kept]))]
        kept = kept[loss[kept] < np.minimum.accumulate(np.append(np.inf, loss[kept]))[:-1]]
        most = _MOST_AT_ONCE // len(items[min(place + 1, len(items) - 1)].loss) + 1
        if len(kept) > most:
            kept, proved = kept[np.argsort(bound[kept])[:most]], False
        weight, loss = weight[kept], loss[kept]
        trail.append(kept)
    at, options = int(loss.argmin()), []
    for item, kept in zip(items[::-1], trail[::-1], strict=True):
        at, option = divmod(int(kept[at]), len(item.loss))
        options.append(option)
    return options[::-1], proved


def _of_the_rest(values: Sequence[float]) -> Floats:
    return np.append(np.cumsum(values[:0:-1])[::-1], 0.0)


def _steps(items: Sequence[Item]) -> tuple[Floats, Floats, Floats]:
    """The item, added weight and saved loss of each step of the convex hulls, the best first."""
    steps = []
    for place, item in enumerate(items):
        hull: list[tuple[float, float]] = []
        for x, y in zip(item.weight.tolist(), item.loss.tolist(), strict=True):
            while len(hull) > 1:
                (x0, y0), (x1, y1) = hull[-2:]
                if (y0 - y1) * (x - x1) > (y1 - y) * (x1 - x0):
                    break
                hull.pop()
            hull.append((x, y))
        steps += [(place, b[0] - a[0], a[1] - b[1]) for a, b in pairwise(hull)]
    owner, more, less = np.array(steps).reshape(-1, 3).T
    order = np.argsort(-less / more, kind="stable")
    return owner[order], more[order], less[order]
