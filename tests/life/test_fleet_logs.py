"""Simulated spells of the kinds that a maintenance log gives, against brute force."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from relstore.life import DISTRIBUTIONS, LifeData, fit, fit_many
from relstore.life.fitting import fit_each
from tests.life.brute_force import BruteForce, check_bounds, check_estimate

DROP = stats.chi2.ppf(0.9, 1) / 2


def simulated_log(rng, units, *, shape, watched, late, repaired, step):
    """Weibull parts of scale 1, some first seen late, with ages read in whole steps."""
    rows = []
    for _ in range(units):
        age, left = rng.random() * 2 * (rng.random() < late), watched * rng.random()
        while (end := (age**shape + rng.exponential()) ** (1 / shape)) < age + left:
            rows.append((age, end, 1))
            left -= end - age
            age = end * (rng.random() < repaired)
        rows.append((age, age + left, 0))
    entry, time, failed = np.array(rows).T
    entry, time = np.floor(entry / step) * step, np.floor(time / step) * step
    upper = np.where((time == 0) & (failed == 1), step, np.nan)
    return LifeData(time, failed, entry=entry, time_upper=upper)


def thin_log(rng):
    return simulated_log(
        rng,
        rng.integers(1, 5),
        shape=rng.choice([0.4, 1, 2.5]),
        watched=rng.choice([1, 3]),
        late=rng.choice([0, 0.5, 1]),
        repaired=rng.choice([0, 1]),
        step=rng.choice([1e-6, 0.05, 0.4]),
    )


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_thin_logs(distribution):
    rng = np.random.default_rng(1)
    fits = fit_many([thin_log(rng) for _ in range(25)], distribution)
    assert {found.status for found in fits} == {"ok", "not_estimable"}
    for found in fits:
        check_estimate(found)
        if found.status == "ok":
            check_bounds(found)


def test_the_exponential_with_failures_at_age_zero_has_a_one_line_likelihood():
    data = LifeData([0, 0, 4, 9], [1, 1, 1, 0], entry=[0, 0, 1, 4], time_upper=[2, 2, 4, np.nan])

    def loglik(rate):
        return 2 * np.log(-np.expm1(-2 * rate)) + np.log(rate) - 8 * rate

    best = optimize.brentq(lambda rate: 4 / np.expm1(2 * rate) + 1 / rate - 8, 0.01, 9)
    ends = [optimize.brentq(lambda x: loglik(x) - loglik(best) + DROP, best, e) for e in (9, 1e-3)]
    found = fit(data, "exponential")
    assert_allclose([found.model.mean, found.loglik], [1 / best, loglik(best)], rtol=1e-9)
    assert_allclose(found.mttf_bounds(), np.divide(1, ends), rtol=1e-8)


@pytest.mark.parametrize(
    ("distribution", "shape", "late", "step"),
    [
        ("weibull", 0.8, 0.5, 0.01),
        ("lognormal", 0.8, 0.5, 0.01),
        ("lognormal", 1.5, 1, 1e-9),
        ("lognormal", 25, 0, 1e-9),
        ("loglogistic", 1.5, 0.5, 1e-9),
        ("gamma", 0.8, 0.5, 0.01),
        ("normal", 3, 0.5, 1e-9),
    ],
)
def test_thousands_of_spells(distribution, shape, late, step):
    rng = np.random.default_rng(2)
    data = simulated_log(rng, 1200, shape=shape, watched=2, late=late, repaired=late, step=step)
    found, brute = fit(data, distribution), BruteForce(data, distribution)
    a, b = brute.coordinates(found.parameters)
    assert brute.loglik(a, b) == pytest.approx(found.loglik, abs=1e-7)
    nudges = 1e-4 * np.array([[1, -1, 0, 0], [0, 0, 1, -1]])
    assert (brute.loglik(a + nudges[0], b * (1 + nudges[1])) < found.loglik).all()
    named = found.parameter_bounds()
    unit = brute.oldest if brute.linear else 1
    ends = np.divide(unit, named["sigma"]) if brute.normal else np.array(named["shape"])
    assert_allclose(brute.profile(ends), found.loglik - DROP, rtol=0, atol=1e-6)


def test_large_and_small_samples_share_a_batch():
    rng = np.random.default_rng(4)
    samples = [
        simulated_log(rng, units, shape=1.5, watched=2, late=late, repaired=0, step=0.01)
        for units, late in [(900, 1), (10, 0.5), (1200, 0), (10, 0)]
    ]
    for data, found in zip(samples, fit_many(samples, "lognormal"), strict=True):
        assert found.parameters == pytest.approx(fit(data, "lognormal").parameters, rel=1e-8)


def test_several_distributions_share_the_rows_of_several_samples():
    rng = np.random.default_rng(5)
    samples = [
        simulated_log(rng, units, shape=shape, watched=2, late=late, repaired=0, step=0.01)
        for units, shape, late in [(1500, 1.5, 1), (30, 1, 0.5), (900, 0.7, 0), (1200, 6, 0.2)]
    ]
    for data, fits in zip(samples, fit_each(samples, DISTRIBUTIONS), strict=True):
        assert tuple(found.distribution for found in fits) == DISTRIBUTIONS
        for found in fits[1:5]:
            brute = BruteForce(data, found.distribution)
            a, b = brute.coordinates(found.parameters)
            assert brute.loglik(a, b) == pytest.approx(found.loglik, abs=1e-7)


def test_short_spells_far_apart_in_age_put_a_corner_in_the_region():
    data = LifeData([5628.4, 5628.6, 0.5], [1, 1, 0], entry=[5628.4, 5628.4, 0])
    found, brute = fit(data, "lognormal"), BruteForce(data, "lognormal")
    for age in (0.45, 0.5):
        most = found.cumulative_hazard_bounds(age)[1]
        height = brute.best_with_cumulative_hazard(age, most)
        assert height == pytest.approx(found.loglik - DROP, abs=1e-4)
