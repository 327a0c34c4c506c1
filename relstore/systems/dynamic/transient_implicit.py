"""Implicit steps for chains that are both large and stiff.

With R = (I - gA)^-1, exp(xgA) = R * sum of L_n(x) (I - R)^n over the Laguerre polynomials L_n.
One factorisation serves many steps, and one series every time within its step.
"""

import numpy as np
from scipy.sparse import diags_array, triu
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu
from scipy.special import eval_laguerre

from relstore.arrays import Floats
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.systems.dynamic.chain_matrix import Rates, TooLarge
from relstore.systems.dynamic.transient import readings

_REACH = 4.0  # the x of a whole step
_EASY_TERMS, _MOST_TERMS = 14, 32
_MOST_STEPS = 1500


def cost(rates: Rates, doublings: float) -> float:
    """Rough seconds. Factors fill in only where repairs lead back to earlier states."""
    size = len(rates.leaving)
    solves, each = 40 * (doublings + 8), 5e-5 + 8e-9 * (rates.moves.sparse.nnz + 4 * size)
    if rates.acyclic:
        return solves * each
    loops = connected_components(rates.moves.sparse, connection="strong")[1]
    returns = np.bincount(loops[np.unique(triu(rates.moves.sparse).row)]).max(initial=0)
    # The entries in a row of the factors, by a rule of thumb from trials.
    width = float(returns * min(2.4, 0.4 * size / np.bincount(loops).max()))
    return solves * (each + 8e-10 * size * width) + (doublings / 2 + 4) * 4e-10 * size * width**2


def _factor(rates: Rates, pole: float) -> "SuperLU[np.float64]":
    matrix = (diags_array(1 + pole * rates.leaving) - pole * rates.moves.sparse).tocsc()
    # The diagonal dominates each column. Without pivoting, tiny chances keep their digits.
    return splu(
        matrix,
        permc_spec="NATURAL" if rates.acyclic else "MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )


def stepped(rates: Rates, times: Floats, accuracy: float) -> Floats:
    read = readings(rates).sparse
    rows = np.empty((len(times), read.shape[0]))
    weights = eval_laguerre(np.arange(_MOST_TERMS), _REACH)
    fastest, last = float(rates.leaving.max()), float(times.max())
    now, pole, chances = 0.0, 0.25 / fastest, rates.initial
    factors, calm = _factor(rates, pole), 0
    for _ in range(_MOST_STEPS):
        term = factors.solve(chances)
        total, terms = term.copy(), [np.asarray(read @ term)]
        # Errors in the first, tiny values are soon outgrown.
        least = np.maximum(np.abs(terms[0]), 1e-250 if now * fastest > 20 else 1.0)
        least[1] = max(least[1], min(least[0], least[2:].sum()) / (now + pole))
        least[2:] = np.maximum(least[2:], 1e-12 * least[2:].sum())
        for weight in weights[1:]:
            term = term - factors.solve(term)
            total += weight * term
            terms.append(np.asarray(read @ term))
            if (read @ np.abs(term) <= accuracy * least).all():
                break
        else:
            pole, calm = pole / 2, -4
            factors = _factor(rates, pole)
            continue
        end = now + _REACH * pole
        inside = (times >= now) & (times <= end)
        spans = (times[inside, None] - now) / pole
        rows[inside] = eval_laguerre(np.arange(len(terms)), spans) @ np.array(terms)
        now, chances, calm = end, total / total.sum(), calm + 1
        if now >= last or np.abs(chances[: rates.working]).sum() < 1e-30:
            rows[times > now] = np.concatenate([[0, 0], chances[rates.working :]])
            return np.maximum(rows, 0)
        if calm > 0 and len(terms) <= _EASY_TERMS:
            pole *= 4
            factors = _factor(rates, pole)
    why = mark("A chain of {count:,} states needs too many steps to solve.")
    raise TooLarge(Phrase(why, count=rates.working))
