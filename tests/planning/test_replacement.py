import numpy as np
import pytest
from scipy import integrate, stats

from relstore.life import model
from relstore.planning.replacement import age_replacement, periodic_replacement


def weibull(shape, scale=1000.0):
    return model("weibull", shape=shape, scale=scale)


@pytest.mark.parametrize(
    ("life", "peer", "failure"),
    [
        (weibull(2.5), stats.weibull_min(2.5, scale=1000), 5),
        (weibull(1.2), stats.weibull_min(1.2, scale=1000), 10),
        (weibull(40), stats.weibull_min(40, scale=1000), 1.2),
        (model("lognormal", mu=7, sigma=0.5), stats.lognorm(0.5, scale=np.exp(7)), 5),
        # The cost has a local minimum here, but running to failure is cheaper still.
        (model("lognormal", mu=7, sigma=1), stats.lognorm(1, scale=np.exp(7)), 14),
        (model("gamma", shape=3, scale=400), stats.gamma(3, scale=400), 4),
        (model("loglogistic", shape=3, scale=900), stats.fisk(3, scale=900), 6),
        (model("normal", mu=1000, sigma=400), stats.norm(1000, 400), 6),
    ],
)
def test_no_age_on_a_fine_grid_costs_less(life, peer, failure):
    ages = np.linspace(0, 8000, 160_001)
    lived = integrate.cumulative_trapezoid(peer.sf(ages), ages)
    rates = (1 + (failure - 1) * peer.cdf(ages[1:])) / lived
    unplanned = failure / peer.expect(lb=0, ub=peer.isf(1e-14), points=[1000, 5000])
    policy = age_replacement(life, 1, failure)
    assert policy.run_to_failure_cost_rate == pytest.approx(unplanned, rel=1e-5)
    assert policy.cost_rate == pytest.approx(min(rates.min(), unplanned), rel=1e-5)
    best = pytest.approx(ages[1:][rates.argmin()], abs=0.1) if rates.min() < unplanned else None
    assert policy.age == best


@pytest.mark.parametrize("scale", [1e-60, 1e-3, 1e9, 1e60])
def test_the_unit_of_time_does_not_matter(scale):
    policy, usual = (age_replacement(weibull(2.5, x), 1, 5) for x in (scale, 1))
    assert policy.age / scale == pytest.approx(usual.age, rel=1e-9)
    assert policy.saving == pytest.approx(usual.saving, rel=1e-9)


def test_a_very_dear_failure_meets_the_limit_for_small_ages():
    assert age_replacement(weibull(3), 1, 1e12).age == pytest.approx(1000 / 2e12 ** (1 / 3))


@pytest.mark.parametrize(("shape", "planned"), [(0.9, 1), (1, 1), (3, 5), (3, 6), (1.05, 4)])
def test_running_to_failure_costs_a_failure_in_each_mean_life(shape, planned):
    policy = age_replacement(weibull(shape), planned, 5)
    assert (policy.age, policy.saving) == (None, 0)
    assert policy.cost_rate == pytest.approx(5 / stats.weibull_min(shape, scale=1000).mean())


@pytest.mark.parametrize("planned", [1, 20, 2000])
def test_minimal_repair_meets_its_closed_form(planned):
    age = 1000 * (planned / (5 * 2)) ** (1 / 3)
    policy = periodic_replacement(weibull(3), planned, 5, 1e4)
    assert (policy.age, policy.cost_rate) == pytest.approx((age, planned * 1.5 / age))
    assert periodic_replacement(weibull(3), planned, 5, age / 2).age is None
