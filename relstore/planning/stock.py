"""The kit of spare parts: the cheapest that reaches a target, or the best within a budget.

A part's risk is minus the logarithm of the probability that it does not run out, so that the
risks of parts add up.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.planning.stock_search import Item, choose

# No part is bought to lower a risk that is already below this.
_NEGLIGIBLE = 1e-9
_NOT_WORTH_A_BUDGET = 1e-6
_LEAST_PROBABILITY = 1e-12  # smaller ones are rounding noise


@dataclass(frozen=True)
class Need:
    demand: Floats  # the probabilities of 0, 1, 2, ...
    on_hand: int
    cost: int | None
    most: int | None = None  # no order may take the stock above this

    def covered(self, level: int) -> float:
        return min(float(self.demand[: level + 1].sum()), 1.0)


@dataclass(frozen=True)
class Kit:
    levels: list[int]  # what is on hand, plus the order
    proved: bool


@dataclass(frozen=True)
class _Options:
    level: Indices
    risk: Floats

    def first_within(self, risk: float) -> int:
        return min(int((self.risk > risk).sum()), len(self.risk) - 1)


def cheapest_kit(needs: Sequence[Need], target: float) -> Kit:
    """The cheapest kit with which no part runs out, with at least the target probability.

    A part without a price is given an equal share of the risk. If limits keep the target out of
    reach, the parts that they hold back are stocked to their limits, and the others meet it.
    """
    allowed = -math.log(target)
    options = [_options(need, _NEGLIGIBLE) for need in needs]
    chosen, free = [len(each.risk) - 1 for each in options], list(range(len(needs)))
    if sum(each.risk[-1] for each in options) >= allowed:
        free = [i for i in free if options[i].risk[-1] < allowed / len(needs)]
    share = (allowed - sum(options[i].risk[-1] for i in free)) / max(len(free), 1)
    for i in free:
        if not needs[i].cost:
            chosen[i] = options[i].first_within(options[i].risk[-1] + share * (1 - _NEGLIGIBLE))
            allowed -= options[i].risk[chosen[i]]
    priced = _dearest_first(needs, free)
    items = []
    for i in priced:
        first = options[i].first_within(allowed)
        items.append(
            Item(options[i].risk[first:][::-1], _costs(needs[i], options[i])[first:][::-1])
        )
    picks, proved = choose(items, allowed)
    for i, pick in zip(priced, picks, strict=True):
        chosen[i] -= pick
    return Kit([int(each.level[x]) for each, x in zip(options, chosen, strict=True)], proved)


def best_kit(needs: Sequence[Need], budget: int) -> Kit:
    """The kit within the budget that is least likely to run out. No unpriced part is bought."""
    options = [_options(need, _NOT_WORTH_A_BUDGET) for need in needs]
    chosen = [
        len(x.risk) - 1 if need.cost == 0 else 0 for need, x in zip(needs, options, strict=True)
    ]
    priced = _dearest_first(needs, range(len(needs)))
    items = []
    for i in priced:
        costs = _costs(needs[i], options[i])
        items.append(Item(costs[costs <= budget], options[i].risk[costs <= budget]))
    picks, proved = choose(items, budget)
    for i, pick in zip(priced, picks, strict=True):
        chosen[i] = pick
    return Kit([int(each.level[x]) for each, x in zip(options, chosen, strict=True)], proved)


def _options(need: Need, negligible: float) -> _Options:
    """The levels from what is on hand upwards, each safer than the last."""
    risks = -np.log(np.clip(need.demand.cumsum(), _LEAST_PROBABILITY, 1.0))
    top = min(int((risks > negligible).sum()), len(risks) - 1)
    if need.most is not None:
        top = min(top, need.most)
    level = np.arange(need.on_hand, max(top, need.on_hand) + 1)
    risk = risks[np.minimum(level, len(risks) - 1)]
    safer = np.append(True, np.diff(risk) < -_LEAST_PROBABILITY)
    return _Options(level[safer], risk[safer])


def _costs(need: Need, options: _Options) -> Floats:
    return (options.level - need.on_hand).astype(np.float64) * (need.cost or 0)


def _dearest_first(needs: Sequence[Need], among: Sequence[int]) -> list[int]:
    return sorted((i for i in among if needs[i].cost), key=lambda i: -(needs[i].cost or 0))
