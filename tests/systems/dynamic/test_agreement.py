"""The chain and the simulation share no logic, so each is a check of the other."""

import math

import numpy as np
import pytest
from scipy.stats import binom

from relstore.systems.dynamic import chain, states
from relstore.systems.dynamic.simulation import simulate
from tests.systems.dynamic.random_trees import random_tree

TIMES = np.array([0, 0.3, 1, 3])
HISTORIES = 30_000
TREES = 80
# With some 20 comparisons a tree, all pass by chance 999 times in 1,000.
RISK = 1e-3 / (20 * TREES)


def assert_likely(share, chance, error, what):
    """The count must be a likely one for some chance within the chain's own error."""
    seen = np.rint(share * HISTORIES)
    least, most = (np.clip(chance * (1 + s * error) + s * 1e-9, 0, 1) for s in (-1, 1))
    assert (binom.cdf(seen, HISTORIES, least) > RISK / 2).all(), (what, share, chance)
    assert (binom.sf(seen - 1, HISTORIES, most) > RISK / 2).all(), (what, share, chance)


def compare(system):
    solved = chain.Chain(system, states.explore(system, causes=True, most=100_000))
    exact = solved.curves(TIMES)
    found = simulate(system, TIMES, confidence=1 - RISK, histories=HISTORIES, causes=True)
    assert_likely(found.unreliability, exact.unreliability, exact.error, "unreliability")
    never = np.zeros(len(TIMES))
    for cause in sorted({*exact.causes, *found.causes}):
        share, chance = found.causes.get(cause, never), exact.causes.get(cause, never)
        assert_likely(share, chance, exact.error, cause)
    if not math.isnan(found.mttf):
        mttf, error = solved.mttf()
        slack = 1 + error if math.isfinite(mttf) else 1
        assert found.mttf_lower / slack <= mttf <= found.mttf_upper * slack


@pytest.mark.parametrize("seed", range(TREES))
def test_chain_and_simulation_agree(seed, monkeypatch):
    # A few trees live too long for a mean; give up on those early.
    monkeypatch.setattr("relstore.systems.dynamic.simulation._MEAN_BUDGET", 1e8)
    compare(random_tree(seed))
