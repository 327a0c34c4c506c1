"""The mean time to failure of a chain that is sure to fail.

A plain solve loses a rare failure against fast repairs, when it subtracts on the diagonal.
"""

import numpy as np

from relstore.arrays import Floats
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic.chain_matrix import Rates, TooLarge

_MOST_DENSE = 500
_USUAL_MOVES = 100  # in the longest history; only the speed depends on it


def mean_time(rates: Rates) -> float:
    if not rates.initial[: rates.working].any():
        return 0.0
    if rates.acyclic:
        return _forward(rates)
    return eliminated(rates) if rates.working <= _MOST_DENSE else swept(rates)


def _forward(rates: Rates) -> float:
    stays = np.divide(1, rates.leaving, out=np.zeros_like(rates.leaving), where=rates.leaving > 0)
    entering, total = rates.initial, 0.0
    move = rates.moves.product(_USUAL_MOVES)
    while (spent := entering * stays).any():
        total += float(spent.sum())
        entering = move(spent)
    return total


def eliminated(rates: Rates) -> float:
    """Takes out one state after another, summing each diagonal anew (the GTH algorithm)."""
    count = rates.working
    # Rows are the start and the states; columns are time, failure and the states.
    table = np.zeros((count + 1, count + 2))
    table[0, 2:], table[1:, 0], table[1:, 1] = rates.initial[:count], 1, rates.failing
    table[1:, 2:] = rates.moves.dense()[:count, :count].T
    for state in range(count, 0, -1):
        onward = table[state, : state + 1]
        into = np.flatnonzero(table[:state, state + 1])
        table[into, : state + 1] += np.outer(table[into, state + 1], onward / onward[1:].sum())
    return float(table[0, 0])


def swept(rates: Rates) -> float:
    """Restarts the system at each failure, and finds the time between failures in the long run.

    A sweep follows every history to its next repair or failure. That is a triangular solve
    without subtraction, and GMRES finds the flow that a sweep leaves unchanged.
    """
    from scipy.sparse import diags_array, tril, triu
    from scipy.sparse.linalg import LinearOperator, gmres, splu

    count = rates.working
    moves, start = rates.moves.sparse[:count, :count], rates.initial[:count]
    ahead = (diags_array(rates.leaving[:count]) - tril(moves)).tocsc()
    factors = splu(ahead, permc_spec="NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)
    back, fresh = triu(moves).tocsr(), start / start.sum()

    def sweep(flow: Floats) -> Floats:
        spent = factors.solve(flow)
        return np.asarray(back @ spent + fresh * (rates.failing * spent).sum())

    balance = LinearOperator(
        (count, count), lambda flow: flow - sweep(flow) + fresh * flow.sum(), dtype=np.float64
    )
    flow, before = fresh, 0.0
    for _ in range(8):
        flow, unsettled = gmres(balance, fresh, flow, rtol=1e-12, restart=60, maxiter=1)
        flow = np.maximum(flow, 0)
        # GMRES is blind to tiny flows. Plain sweeps give them their digits back.
        for _ in range(12):
            flow = sweep(flow)
        spent = factors.solve(flow)
        mean = float(start.sum() * spent.sum() / (rates.failing * spent).sum())
        if not unsettled and abs(mean - before) <= 1e-8 * mean:
            return mean
        before = mean
    why = mark("The MTTF of a chain of {count:,} states does not settle.")
    raise TooLarge(Phrase(why, count=count))
