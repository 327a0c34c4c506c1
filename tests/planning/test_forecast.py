import numpy as np
import pytest
from scipy import stats
from scipy.special import gamma

from relstore.life import LifeData, fit
from relstore.life.prior import GammaRate
from relstore.planning.forecast import renewal, weighing
from relstore.planning.forecast.candidates import Evidence, Expected, Parts, fit_rivals
from relstore.planning.forecast.counts import Count, log_chance


def one(shape, age, usage, known=True):
    mean, variance = renewal.renewals(shape, np.array([age]), np.array([known]), np.array([usage]))
    return mean[0], variance[0]


@pytest.mark.parametrize("usage", [0.01, 1, 30])
def test_exponential_renewals_are_poisson(usage):
    assert one(1.0, 0.7, usage) == pytest.approx((usage, usage), rel=0.01)


@pytest.mark.parametrize(
    ("shape", "age", "usage"), [(3, 0, 0.8), (3, 1.2, 2.5), (0.6, 0.1, 2), (6, 0.5, 12)]
)
def test_renewals_agree_with_simulation(shape, age, usage):
    draws = np.random.default_rng(1).exponential(size=(40_000, 30))
    lives = draws ** (1 / shape)
    lives[:, 0] = (age**shape + draws[:, 0]) ** (1 / shape) - age
    counts = (lives.cumsum(axis=1) < usage).sum(axis=1)
    mean, variance = one(shape, age, usage)
    assert mean == pytest.approx(counts.mean(), rel=0.02)
    assert variance == pytest.approx(counts.var(), rel=0.06)


@pytest.mark.parametrize("usage", [0.05, 0.5, 4])
def test_parts_of_unknown_age_fail_at_the_long_run_rate(usage):
    assert one(3.0, 0.0, usage, known=False)[0] == pytest.approx(usage / gamma(4 / 3), rel=0.01)


def test_a_repaired_part_s_rate_at_most_doubles_past_the_ages_seen():
    # At shape 2 the rate is 2t: 2 at the oldest age, and 4 from age 2 on.
    found = renewal.repairs(2.0, np.array([0.0, 1, 3]), np.array([1.0, 3, 1]), np.ones(3))
    assert found == pytest.approx([1, 3 + 2 * 4, 4])


@pytest.mark.parametrize("variance", [4, 12, 40])
def test_a_count_has_its_moments_and_its_interval_covers(variance):
    count = Count(12, variance)
    pmf = count.pmf()
    values = np.arange(len(pmf))
    assert pmf @ values == pytest.approx(12)
    assert variance - 1e-6 <= pmf @ (values - 12) ** 2 <= variance + 0.5
    lower, upper = count.interval(0.9)
    assert pmf[:lower].sum() <= 0.05 < pmf[: lower + 1].sum()
    assert pmf[upper + 1 :].sum() <= 0.05 < pmf[upper:].sum()


def test_nothing_is_expected_of_no_usage():
    assert Count(0, 0).pmf().tolist() == [1]
    assert Count(0, 0).interval(0.9) == (0, 0)


def test_the_chance_of_a_count_agrees_with_scipy():
    found = log_chance(7, np.array([5.0, 5.0]), np.array([15.0, 2.0]))
    wanted = [stats.nbinom.logpmf(7, 2.5, 1 / 3), stats.poisson.logpmf(7, 5)]
    assert found == pytest.approx(wanted, rel=1e-5)


def test_the_weibull_rival_gives_the_conditional_chance_of_the_full_fit():
    ages = 100 * np.random.default_rng(2).weibull(3, 80)
    lives = LifeData(np.minimum(ages, 110), ages < 110)
    rate = GammaRate(lives.failures, lives.time.sum())
    rivals = fit_rivals(Evidence(rate, 0, 0, lives, np.zeros(80, dtype=int), 1, renewed=True))
    age = np.array([0.0, 50, 120])
    parts = Parts(age, np.full(3, True), np.full(3, 2.0), np.zeros(3, dtype=int))
    rule, _, weibull, _ = rivals.expect(parts, 10)
    survives = fit(lives, "weibull").model.reliability
    assert np.exp(-weibull.hazard) == pytest.approx(survives(age + 20) / survives(age), rel=1e-4)
    assert rule.mean == pytest.approx(60 / rate.mtbf)
    assert rivals.support[2] > 0.99


@pytest.mark.parametrize("happened", [50, 100])
def test_weight_moves_to_the_rival_that_was_right(happened):
    rivals = [Expected(mean, mean, 0, np.full(1000, mean / 1000)) for mean in (50, 50, 100, 100)]
    trials = [weighing.Trial(rivals, happened)] * 6
    weights = weighing.Weights(np.array([0, 0, 1.0, 0]), trials, 1)
    blend = weights.blend(rivals)
    assert blend.mean == pytest.approx(happened, rel=0.1)
    assert -np.log1p(-weights.risks(rivals)).sum() == pytest.approx(blend.mean, rel=0.01)


def test_drift_is_learned_from_misses():
    def learned(*observed):
        return weighing.drift([weighing.Miss(1000, 1000, each) for each in observed * 4]) ** 0.5

    assert learned(700, 1300) == pytest.approx(0.3, rel=0.2)
    assert learned(970, 1030) < 0.02


@pytest.mark.parametrize("size", [1, 3])
def test_failures_in_clumps_multiply_the_variance(size):
    random = np.random.default_rng(3)
    exposure = random.uniform(5, 15, 2000)
    found = weighing.clumping(size * random.poisson(exposure).astype(float), exposure)
    assert found == pytest.approx(size, rel=0.1)
