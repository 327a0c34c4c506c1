import numpy as np
import pytest
from scipy import optimize, stats

from relstore.life import LifeData, fit, outliers
from relstore.life.groups import steady_groups, weibull_groups


def test_steady_groups_agree_with_a_negative_binomial_fit():
    failures, exposure = np.array([3.0, 25, 0, 40, 9]), np.array([10.0, 20, 4, 90, 8])

    rate = failures.sum() / exposure.sum()

    def loss(x):
        k = np.exp(x[0])
        return -stats.nbinom.logpmf(failures, k, k / (k + rate * exposure)).sum()

    best = optimize.minimize(loss, [0], method="Nelder-Mead", tol=1e-10)
    k = np.exp(best.x[0])
    groups = steady_groups(failures, exposure)
    assert (groups.variance, groups.scale) == pytest.approx((1 / k, 1 / rate), rel=1e-4)
    assert groups.ratio == pytest.approx((k + failures) / (k + rate * exposure), rel=1e-4)
    pooled = stats.poisson.logpmf(failures, exposure * failures.sum() / exposure.sum()).sum()
    assert groups.p_value == pytest.approx(stats.chi2.sf(2 * (-best.fun - pooled), 1) / 2, rel=1e-4)


def test_groups_that_differ_by_chance_are_pooled():
    groups = steady_groups(np.array([9.0, 11, 10]), np.array([100.0, 100, 100]))
    assert (groups.variance, groups.p_value, groups.scale) == (0, 1, pytest.approx(10))
    assert groups.ratio.tolist() == [1, 1, 1]


def test_one_failure_in_a_tiny_group_moves_no_other():
    groups = steady_groups(np.array([1.0, 0, 1, 0, 1]), np.array([1501.0, 1501, 1, 1, 0]))
    assert groups.ratio == pytest.approx(np.ones(5), abs=0.2)


def test_one_shape_is_recovered_where_pooling_flattens_it():
    rng = np.random.default_rng(3)
    ratios = rng.gamma(1.5, 1 / 1.5, 25)
    group = np.repeat(np.arange(25), 80)
    lives = 1e5 * (rng.exponential(size=len(group)) / ratios[group]) ** (1 / 3)
    data = LifeData(np.minimum(lives, 2e5), lives < 2e5)
    pooled = fit(data, "weibull").parameters["shape"]
    groups = weibull_groups(data, group, 25, pooled)
    assert pooled < 2.6
    assert groups.shape == pytest.approx(3, rel=0.05)
    hazards = groups.ratio * (1e5 / groups.scale) ** groups.shape
    assert np.abs(np.log(hazards / ratios)).mean() < 0.15
    assert groups.p_value < 1e-9


def test_alike_groups_are_rarely_called_different():
    rng = np.random.default_rng(4)
    exposure = rng.uniform(2, 30, 8)
    alarms = [
        steady_groups(rng.poisson(exposure) * 1.0, exposure).p_value < 0.05 for _ in range(100)
    ]
    assert sum(alarms) <= 8


def test_a_units_chance_is_a_binomial_tail():
    chance = outliers.chances(np.array([7.0, 2, 0, 0]), np.array([1.0, 2, 1, 0]))
    assert chance[:3] == pytest.approx(stats.binom.sf([6, 1, -1], 9, [0.25, 0.5, 0.25]))
    assert np.isnan(chance[3])


def test_holms_steps_stop_at_the_first_that_fails():
    chance = np.array([0.024, np.nan, 0.012, 0.03, 0.5])
    assert outliers.standing_out(chance).tolist() == [False, False, True, False, False]
    assert outliers.standing_out(np.array([0.024, 0.016, 0.9])).tolist() == [True, True, False]


@pytest.mark.parametrize("burst", [1, 3])
def test_among_many_alike_units_one_is_rarely_named(burst):
    rng = np.random.default_rng(5)
    expected = rng.uniform(1, 20, 300)
    alarms = [
        outliers.standing_out(
            outliers.chances(rng.poisson(expected) * burst, expected, burst)
        ).any()
        for _ in range(400)
    ]
    assert np.mean(alarms) <= 0.05
