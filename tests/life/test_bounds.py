import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from relstore.errors import RelstoreError
from relstore.life import DISTRIBUTIONS, LifeData, fit, fit_many
from tests.life.brute_force import SHAPED, BruteForce, awkward_sample, check_bounds

NAN = np.nan
PLAIN = LifeData([13, 27, 41, 56, 72, 89, 104, 130], [1, 0, 1, 0, 1, 1, 0, 1])
ALL_LATE = LifeData([150, 180, 260], [1, 1, 0], entry=100)
NO_STEEPEST = LifeData([0, 4, 0], entry=[0, 3, 0], time_upper=[5, 5, 4])
TWO_ISLANDS = LifeData(
    [1, 2, 1, 1, 3, 4],
    [1, 1, 1, 1, 1, 0],
    entry=[1, 2, 1, 1, 3, 3],
    count=[1, 2, 2, 20, 1, 20],
    time_upper=[3, 4, 6, 6, 6, NAN],
)


def ratio_roots(excess):
    """The two x at which x - 1 - log x reaches `excess`."""
    logs = [
        optimize.brentq(lambda y: np.expm1(y) - y - excess, 0, end, xtol=1e-15) for end in (-50, 10)
    ]
    return np.exp(logs)


@pytest.mark.parametrize("confidence", [0.01, 0.9, 0.999999])
@pytest.mark.parametrize("failures", [1, 7, 100_000])
def test_exponential_bounds_have_a_closed_form(failures, confidence):
    found = fit(LifeData([50], count=failures), "exponential")
    rates = ratio_roots(stats.chi2.ppf(confidence, 1) / 2 / failures) / 50
    rtol = 1e-6 if failures > 100 else 1e-9
    assert_allclose(found.parameter_bounds(confidence)["mean"], 1 / rates[::-1], rtol=rtol)
    assert_allclose(found.mttf_bounds(confidence), 1 / rates[::-1], rtol=rtol)
    assert_allclose(found.cumulative_hazard_bounds(20, confidence), 20 * rates, rtol=rtol)


@pytest.mark.parametrize("n", [2, 5, 3000])
def test_complete_lognormal_bounds_have_a_closed_form(n):
    logs = np.random.default_rng(n).normal(4, 0.7, n)
    bounds = fit(LifeData(np.exp(logs)), "lognormal").parameter_bounds()
    excess = stats.chi2.ppf(0.9, 1) / n
    half = logs.std() * np.sqrt(np.expm1(excess))
    assert_allclose(bounds["mu"], [logs.mean() - half, logs.mean() + half], rtol=1e-8)
    assert_allclose(bounds["sigma"], logs.std() / np.sqrt(ratio_roots(excess))[::-1], rtol=1e-8)


@pytest.mark.parametrize("n", [1, 3, 5000])
def test_power_law_bounds_have_a_closed_form(n):
    ages = np.sort(np.random.default_rng(n).random(n)) * 900
    found = fit(LifeData([*ages, 900], [1] * n + [0], entry=[0, *ages]), "weibull")
    ratios = ratio_roots(stats.chi2.ppf(0.9, 1) / 2 / n)
    shape = n / np.log(900 / ages).sum()
    assert_allclose(found.parameter_bounds()["shape"], shape * ratios, rtol=1e-8)
    assert_allclose(found.cumulative_hazard_bounds(900), n * ratios, rtol=1e-8)


@pytest.mark.parametrize("distribution", SHAPED)
@pytest.mark.parametrize("data", [PLAIN, ALL_LATE, LifeData([5, 8, 9], [1, 0, 0])])
@pytest.mark.parametrize("confidence", [0.5, 0.95])
def test_bounds_lie_on_the_cut_of_their_own_profile(data, distribution, confidence):
    check_bounds(fit(data, distribution), confidence)


@pytest.mark.parametrize("distribution", SHAPED)
def test_bounds_of_awkward_samples(distribution):
    rng, n = np.random.default_rng(3), 60 if distribution in ("weibull", "lognormal") else 10
    for found in fit_many([awkward_sample(rng) for _ in range(n)], distribution):
        if found.status == "ok":
            check_bounds(found)


def test_bounds_that_do_not_exist_are_zero_or_infinite():
    weibull, lognormal = fit(ALL_LATE, "weibull"), fit(ALL_LATE, "lognormal")
    assert weibull.parameter_bounds()["shape"][0] == weibull.parameter_bounds()["scale"][0] == 0
    assert lognormal.parameter_bounds()["mu"][0] == -np.inf
    assert lognormal.parameter_bounds()["sigma"][1] == np.inf
    for found in (weibull, lognormal):
        assert found.cumulative_hazard_bounds(1)[1] == np.inf
        assert found.quantile_bounds(0.1)[0] == found.mttf_bounds()[0] == 0
    steep = fit(NO_STEEPEST, "weibull")
    assert steep.parameter_bounds()["shape"][1] == np.inf
    assert steep.cumulative_hazard_bounds(3.9)[0] == steep.reliability_bounds(4.1)[0] == 0


@pytest.mark.parametrize("confidence", [0.5, 0.9])
def test_bounds_of_a_region_open_at_the_steep_end(confidence):
    check_bounds(fit(NO_STEEPEST, "weibull"), confidence)
    data = LifeData([4, 2, 3, 5], [1, 0, 1, 0], entry=[4, 1, 3, 4], time_upper=[6, NAN, 5, NAN])
    check_bounds(fit(data, "lognormal"), confidence)


def test_a_loglogistic_region_can_reach_a_hazard_of_c_over_t():
    found = fit(ALL_LATE, "loglogistic")
    named = found.parameter_bounds()
    assert named["scale"][0] == found.quantile_bounds(0.1)[0] == found.reliability_bounds(1)[0] == 0
    assert 0 < named["shape"][0] < 1
    assert found.mttf_bounds() == (0, np.inf)


def test_a_gamma_region_open_at_shape_zero_keeps_a_least_scale():
    found = fit(ALL_LATE, "gamma")
    named = found.parameter_bounds()
    assert named["shape"][0] == found.mttf_bounds()[0] == found.reliability_bounds(1)[0] == 0
    assert named["scale"][0] > 0


def test_a_gamma_region_open_at_the_steep_end_has_no_least_scale():
    data = LifeData([4, 2, 3, 5], [1, 0, 1, 0], entry=[4, 1, 3, 4], time_upper=[6, NAN, 5, NAN])
    named = fit(data, "gamma").parameter_bounds()
    assert (named["shape"][1], named["scale"][0]) == (np.inf, 0)


def test_bounds_span_a_region_in_two_parts():
    found = fit(TWO_ISLANDS, "weibull")
    brute, cut = BruteForce(TWO_ISLANDS, "weibull"), found.loglik - stats.chi2.ppf(0.9, 1) / 2
    inside = brute.profile(np.geomspace(0.01, 100, 60)) > cut
    assert np.count_nonzero(np.diff(inside)) == 3
    highest = optimize.brentq(lambda b: brute.profile(np.array([b]))[0] - cut, 8, 100)
    assert found.parameter_bounds()["shape"] == pytest.approx((0, highest))
    check_bounds(found)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
class TestEveryDistribution:
    def test_the_ends_of_life(self, distribution):
        found = fit(ALL_LATE, distribution)
        if distribution == "normal":
            assert_allclose(found.reliability_bounds(0), found.reliability_bounds(1e-9))
        else:
            assert_allclose(found.cumulative_hazard_bounds(0), [0, 0])
            assert_allclose(found.reliability_bounds([0]), [[1], [1]])
        youngest = -np.inf if distribution == "normal" else 0
        assert_allclose(found.cumulative_hazard_bounds(np.inf), [np.inf] * 2)
        assert_allclose(found.quantile_bounds([0, 1]), [[youngest, np.inf]] * 2)
        assert found.reliability_bounds([])[0].shape == (0,)

    def test_bounds_hold_their_estimates(self, distribution):
        rng = np.random.default_rng(7)
        fits = fit_many([awkward_sample(rng) for _ in range(12)], distribution)
        for found in (found for found in fits if found.model):
            ages = found.data.oldest_age * np.array([0, 0.1, 1, 10])
            for (lower, upper), estimate in [
                (band := found.reliability_bounds(ages), found.model.reliability(ages)),
                (found.quantile_bounds(0.1), found.model.quantile(0.1)),
                (found.mttf_bounds(), found.model.mean),
                *zip(found.parameter_bounds().values(), found.parameters.values(), strict=True),
            ]:
                assert np.all((lower <= estimate) & (estimate <= upper))
            assert 0 <= np.min(band) <= np.max(band) <= 1

    def test_a_band_falls_and_holds_its_curve(self, distribution):
        found, ages = fit(PLAIN, distribution), np.linspace(0, 400, 700)
        lower, upper = found.reliability_bounds(ages)
        curve = found.model.reliability(ages)
        assert ((lower >= 0) & (lower <= curve) & (curve <= upper) & (upper <= 1)).all()
        assert (np.diff([lower, upper]) <= 0).all()

    @pytest.mark.parametrize("unit", [1e-9, 1e12])
    def test_the_unit_of_time_does_not_matter(self, distribution, unit):
        one = fit(PLAIN, distribution)
        other = fit(LifeData(PLAIN.time * unit, PLAIN.failed), distribution)
        assert_allclose(other.mttf_bounds(), np.multiply(one.mttf_bounds(), unit), rtol=1e-9)
        assert_allclose(other.reliability_bounds(50 * unit), one.reliability_bounds(50), rtol=1e-9)


def test_bounds_need_an_estimate_and_a_fraction():
    with pytest.raises(RelstoreError, match="no failures"):
        fit(LifeData([5], False), "weibull").mttf_bounds()
    with pytest.raises(RelstoreError, match="between 0 and 1"):
        fit(PLAIN, "weibull").mttf_bounds(90)
