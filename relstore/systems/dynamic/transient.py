"""The chances of a chain's states over time, by whichever of three methods is cheapest.

All three carry the chance of each cause as a state of its own, and never take it from 1.
Each gives a row for each time: P, the density, then the causes.
"""

import math

import numpy as np

from relstore.arrays import Floats
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic.chain_matrix import Rates, TooLarge
from relstore.systems.dynamic.chain_sparse import Entries

_MOST_DENSE = 1500
_FEW_JUMPS = 100.0
_BLOCK = 256


def transient(rates: Rates, times: Floats, accuracy: float, most_cost: float) -> Floats:
    """Costs are rough seconds on one slow core, never measured, so that answers repeat."""
    fastest, size = float(rates.leaving.max()), len(rates.leaving)
    jumps = fastest * float(times.max(initial=0))
    if jumps <= _FEW_JUMPS:
        return uniformised(rates, times)
    doublings, entries = math.log2(jumps), len(rates.moves.value)
    costs = {
        "uniform": jumps * (1.2e-5 + 2e-8 * len(times) + 1.2e-9 * (entries + 3 * size)),
        "dense": (doublings + 14) * (1e-4 + 1e-10 * size**3) if size <= _MOST_DENSE else math.inf,
    }
    if min(costs.values()) > 0.5:
        from relstore.systems.dynamic import transient_implicit

        costs["implicit"] = transient_implicit.cost(rates, doublings - math.log2(_FEW_JUMPS))
    method = min(costs, key=costs.__getitem__)
    if costs[method] > most_cost:
        why = mark("A chain of {count:,} states is too stiff to solve at that size.")
        raise TooLarge(Phrase(why, count=rates.working))
    if method == "uniform":
        return uniformised(rates, times)
    # Before many jumps, only the series keeps the digits of states that lie many jumps away.
    early = times * fastest <= _FEW_JUMPS
    rows = np.empty((len(times), 2 + size - rates.working))
    rows[early] = uniformised(rates, times[early])
    if method == "dense":
        rows[~early] = squared(rates, times[~early])
    else:
        rows[~early] = transient_implicit.stepped(rates, times[~early], accuracy)
    return rows


def readings(rates: Rates) -> Entries:
    """The matrix that turns the chances of the states into P, the density and the causes."""
    size, working = len(rates.leaving), rates.working
    row = np.concatenate([np.repeat([0, 1], working), 2 + np.arange(size - working)])
    column = np.concatenate([np.arange(working), np.arange(size)])
    value = np.concatenate([np.ones(working), rates.failing, np.ones(size - working)])
    real = value > 0
    return Entries(row[real], column[real], value[real], (2 + size - working, size))


def uniformised(rates: Rates, times: Floats) -> Floats:
    """A Poisson mixture of the jumps of a discrete chain. Nothing is ever subtracted."""
    size, fastest = len(rates.leaving), float(rates.leaving.max()) or 1.0
    moves, read, states = rates.moves, readings(rates), np.arange(size)
    rows = np.zeros((len(times), read.shape[0]))
    if not len(times):
        return rows
    means = fastest * times[:, None]
    margin = 8 * math.sqrt(means.max()) + 16
    chances, done, needed = rates.initial, 0, math.ceil(means.max() + margin)
    # One product makes a jump, and reads the chances before it.
    step = Entries(
        np.concatenate([moves.row, states, size + read.row]),
        np.concatenate([moves.column, states, read.column]),
        np.concatenate([moves.value / fastest, (fastest - rates.leaving) / fastest, read.value]),
        (size + read.shape[0], size),
    ).product(needed)
    seen, growing = chances > 0, True
    while done < needed:
        block = np.empty((min(_BLOCK, needed - done), rows.shape[1]))
        for k in range(len(block)):
            both = step(chances)
            chances, block[k] = both[:size], both[size:]
            if growing:
                # A state first reached by this jump needs its own share of the series.
                growing = bool((chances[~seen] > 0).any())
                seen |= chances > 0
                needed += growing
        rows += _poisson(range(done, done + len(block)), means) @ block
        done += len(block)
        chances[chances < 1e-290] = 0  # numbers that underflow are very slow
    return rows


def _poisson(counts: range, means: Floats) -> Floats:
    """The chance of each count, for a column of means."""
    log_factorials = np.array([math.lgamma(count + 1) for count in counts])
    logs = np.log(np.where(means > 0, means, 1)) * counts - means - log_factorials
    return np.where(means > 0, np.exp(logs), np.equal(counts, 0))


def squared(rates: Rates, times: Floats) -> Floats:
    """Dense exponentials of 1, 2, 4, ... short steps, put together by the bits of each time."""
    fastest = float(rates.leaving.max())
    step = 2.0 ** math.floor(math.log2(0.25 / fastest))
    shifted = rates.moves.dense() + np.diag(fastest - rates.leaving)

    def advance(start: Floats, spans: Floats) -> Floats:
        total = term = start
        for k in range(1, 14):
            term = shifted @ term * (spans / k)
            total = total + term
        return np.asarray(total / total.sum(axis=0))

    counts = np.floor(times / step)
    chances = advance(np.tile(rates.initial[:, None], len(times)), times - counts * step)
    power = advance(np.eye(len(shifted)), np.array(step))
    while counts.any():
        odd = counts % 2 == 1
        chances[:, odd] = power @ chances[:, odd]
        counts = counts // 2
        power = power @ power
        # Rounding would otherwise double with each squaring, and swamp a slow leak.
        power /= power.sum(axis=0)
        power[power < 1e-290] = 0
    return np.asarray(readings(rates).dense() @ chances).T
