import itertools
import math

import numpy as np
import pytest
from scipy import optimize, stats

from relstore.planning import stock_demand, stock_search
from relstore.planning.stock import Need, best_kit, cheapest_kit
from relstore.planning.stock_demand import Use


def poisson(mean, size=60):
    return stats.poisson.pmf(np.arange(size), mean)


def small_needs(seed):
    """Ragged demands with gaps, so that the next piece is not always the best buy."""
    rng = np.random.default_rng(seed)
    needs = []
    for _ in range(rng.integers(1, 5)):
        weights = rng.random(6) ** 3 * (rng.random(6) < 0.8) + [0.01, 0, 0, 0, 0, 0.01]
        cost = int(rng.choice([1, 5, 5, 12, 700]))
        needs.append(Need(weights / weights.sum(), int(rng.integers(3)), cost))
    return needs


def cost_and_chance(needs, levels):
    pairs = list(zip(needs, levels, strict=True))
    cost = sum(need.cost * (level - need.on_hand) for need, level in pairs)
    return cost, math.prod(sum(need.demand[: level + 1]) for need, level in pairs)


def every_kit(needs):
    ranges = [range(need.on_hand, 6) for need in needs]
    return [cost_and_chance(needs, levels) for levels in itertools.product(*ranges)]


@pytest.mark.parametrize("seed", range(40))
def test_small_kits_agree_with_brute_force(seed):
    needs = small_needs(seed)
    kits = every_kit(needs)
    for target in (0.3, 0.8, 0.95, 0.999):
        cost, chance = cost_and_chance(needs, cheapest_kit(needs, target).levels)
        assert chance >= target
        assert cost == min(c for c, p in kits if p >= target)
    for budget in (0, 5, 24, 712, 5000):
        cost, chance = cost_and_chance(needs, best_kit(needs, budget).levels)
        assert cost <= budget
        assert chance == pytest.approx(max(p for c, p in kits if c <= budget), rel=1e-9)


def test_a_larger_kit_agrees_with_an_integer_programme():
    rng = np.random.default_rng(1)
    means, costs, size = rng.lognormal(0, 0.7, 25), rng.integers(1, 900, 25), 22
    needs = [Need(poisson(m), 0, int(c)) for m, c in zip(means, costs, strict=True)]
    risks = -stats.poisson.logcdf(np.arange(size), means[:, None]).ravel()
    peer = optimize.milp(
        np.outer(costs, np.arange(size)).ravel(),
        integrality=1,
        bounds=(0, 1),
        constraints=[
            (np.kron(np.eye(25), np.ones(size)), 1, 1),
            (risks * 1e4, 0, -math.log(0.95) * 1e4),
        ],
        options={"mip_rel_gap": 0},
    )
    kit = cheapest_kit(needs, 0.95)
    assert kit.proved
    assert cost_and_chance(needs, kit.levels)[0] == round(peer.fun)


def test_a_search_that_is_cut_short_says_so_and_still_meets_the_target(monkeypatch):
    monkeypatch.setattr(stock_search, "_MOST_AT_ONCE", 1)
    needs = [Need(poisson(1 + i / 7), 0, 100 + 13 * i) for i in range(20)]
    kit = cheapest_kit(needs, 0.9)
    assert not kit.proved
    assert cost_and_chance(needs, kit.levels)[1] >= 0.9


def test_other_parts_make_up_for_a_limit():
    # P(X <= 4) is 0.9473 for a mean of 2; with P(X <= 5) = 0.9834 that makes 0.9316.
    needs = [Need(poisson(2), 0, 1, most=4), Need(poisson(2), 0, 50)]
    assert cheapest_kit(needs, 0.93).levels == [4, 5]


def test_a_target_out_of_reach_buys_no_heap_of_the_other_parts():
    needs = [Need(poisson(2), 0, 1, most=2), Need(poisson(2), 0, 50)]
    assert cheapest_kit(needs, 0.95).levels == [2, stats.poisson.ppf(0.95, 2)]


def test_a_part_without_a_price_takes_an_equal_share_of_the_risk():
    needs = [Need(poisson(9), 0, None), Need(poisson(3), 0, 10)]
    unpriced, priced = cheapest_kit(needs, 0.9).levels
    assert unpriced == stats.poisson.ppf(0.9**0.5, 9)
    assert priced == stats.poisson.ppf(0.9 / stats.poisson.cdf(unpriced, 9), 3)
    assert best_kit(needs, 30).levels == [0, 3]


def test_stock_beyond_any_demand_needs_no_order():
    assert cheapest_kit([Need(poisson(1), 500, 3, most=2)], 0.99).levels == [500]


def test_a_budget_is_not_spent_on_a_part_that_it_cannot_make_safer():
    needs = [Need(poisson(300, 600), 0, 10), Need(poisson(1), 0, 10)]
    assert best_kit(needs, 30).levels == [0, 3]


def test_demands_of_several_subsystems_add_up():
    total = stock_demand.demand([Use(poisson(1.5), [1]), Use(poisson(2.5), [1, 1])])
    assert total[:20] == pytest.approx(poisson(4, 20), abs=1e-12)


def test_jobs_take_their_usual_quantities():
    two_jobs = np.array([0, 0, 1.0])
    assert stock_demand.demand([Use(two_jobs, [1, 3])]) == pytest.approx(
        [0, 0, 0.25, 0, 0.5, 0, 0.25]
    )


def test_thousands_of_jobs_split_by_quantity_into_poisson_streams():
    twos = np.zeros(3000)
    twos[::2] = poisson(1000, 1500)
    jobs = poisson(2000, 3000)
    found = stock_demand.demand([Use(jobs, [1, 2])])
    assert found == pytest.approx(np.convolve(poisson(1000, 1500), twos)[: len(found)], abs=1e-12)
    found = stock_demand.demand([Use(poisson(1000, 1500), [2])])
    assert found == pytest.approx(twos[: len(found)], abs=1e-12)


def test_the_share_of_jobs_that_take_a_part_is_uncertain():
    ten_jobs = np.append(np.zeros(10), 1)
    found = stock_demand.demand([Use(ten_jobs, [1] * 3, without=9)])
    assert found == pytest.approx(stats.betabinom.pmf(range(11), 10, 3, 9), abs=1e-4)


def test_one_job_seen_gives_a_geometric_number_to_come():
    assert stock_demand.jobs_at_rate(1, 300, 100)[:4] == pytest.approx(0.75 * 0.25 ** np.arange(4))
