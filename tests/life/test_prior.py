import numpy as np
import pytest
from scipy import stats

from relstore.life.prior import GammaRate


def test_the_sheet_alone_gives_its_own_mtbf():
    prior = GammaRate.from_sheet(3000)
    assert prior.mtbf == 3000
    assert prior.mtbf_bounds(0.9) == pytest.approx((3000 / -np.log(0.05), 3000 / -np.log(0.95)))


def test_the_posterior_agrees_with_bayes_rule_on_a_grid():
    rates = np.linspace(1e-7, 0.01, 200_001)
    weight = stats.gamma.pdf(rates, 2, scale=1 / 6000) * stats.poisson.pmf(5, rates * 4000)
    weight /= weight.sum()
    posterior = GammaRate.from_sheet(3000, weight=2).after(5, 4000)
    assert posterior.mtbf == pytest.approx(1 / (weight @ rates))
    bounds = 1 / np.interp([0.95, 0.05], weight.cumsum(), rates)
    assert posterior.mtbf_bounds(0.9) == pytest.approx(bounds, rel=1e-3)


def test_the_chance_of_the_log_is_a_negative_binomial_tail():
    chance = GammaRate(2, 6000).chance_of(5, 4000)
    assert chance == pytest.approx(stats.nbinom.sf(4, 2, 0.6))


def test_rates_of_one_exposure_add_exactly():
    total = GammaRate(1, 500) + GammaRate(3, 500)
    assert (total.failures, total.exposure) == pytest.approx((4, 500))
