import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from scipy import optimize, special, stats

from relstore.errors import RelstoreError
from relstore.life import DISTRIBUTIONS, LifeData, fit, fit_many
from tests.life.brute_force import SHAPED, BruteForce, awkward_sample, check_estimate

NAN = np.nan
CENSORED = LifeData(
    [130, 270, 410, 410, 560, 720, 890, 1040, 1300, 1500],
    [1, 0, 1, 1, 0, 1, 1, 0, 1, 0],
    count=[1, 3, 1, 2, 1, 1, 2, 4, 1, 6],
)
INSPECTED = LifeData(
    [0, 100, 250, 400, 330, 600, 800],
    [1, 1, 1, 1, 1, 0, 0],
    count=[2, 5, 7, 4, 1, 3, 6],
    time_upper=[100, 250, 400, 600, NAN, NAN, NAN],
)


def awkward_samples(seed, n):
    rng = np.random.default_rng(seed)
    return [awkward_sample(rng) for _ in range(n)]


def repaired(shape, failures, start=0.0, end=3000.0):
    """One unit's chained spells, logged to the day."""
    share = np.sort(np.random.default_rng(5).random(failures))
    ages = np.ceil((start**shape + share * (end**shape - start**shape)) ** (1 / shape))
    return LifeData([*ages, end], [1] * failures + [0], entry=[start, *ages])


# From R's survival 3.5-3, with NA for a lower end of 0, and "gaussian" for the normal:
# survreg(Surv(lower, upper, type = "interval2") ~ 1, weights = count, dist = distribution,
#         control = survreg.control(rel.tolerance = 1e-13))
@pytest.mark.parametrize(
    ("data", "distribution", "parameters", "loglik"),
    [
        (CENSORED, "exponential", [2461.25], -70.46739703963),
        (CENSORED, "weibull", [1.339679156909, 2001.911552194], -70.06482516138),
        (CENSORED, "lognormal", [7.372322532398, 1.147136333355], -69.75156431126),
        (CENSORED, "loglogistic", [1.552578821504, 1533.638318532], -69.8980303201),
        (CENSORED, "normal", [1423.801258637, 786.8887132149], -71.9199724828),
        (INSPECTED, "exponential", [637.962462574], -51.22206578874),
        (INSPECTED, "weibull", [1.226919169935, 617.6933764847], -50.79579168524),
        (INSPECTED, "lognormal", [6.066919481134, 0.9929888347524], -49.89820704884),
        (INSPECTED, "loglogistic", [1.707933670473, 424.509674832], -49.8059080167),
        (INSPECTED, "normal", [498.2733463456, 365.288057194], -53.872202263),
    ],
)
def test_fits_agree_with_survreg(data, distribution, parameters, loglik):
    found = fit(data, distribution)
    assert (found.status, found.reason, found.reason_code) == ("ok", None, None)
    assert (found.failures, found.suspensions) == (data.failures, data.suspensions)
    assert list(found.parameters.values()) == pytest.approx(parameters, rel=1e-10)
    assert found.loglik == pytest.approx(loglik, abs=1e-9)
    k = len(parameters)
    assert found.aicc == pytest.approx(
        -2 * loglik + 2 * k + 2 * k * (k + 1) / (data.failures - k - 1)
    )


@pytest.mark.parametrize("sigma", [1e-6, 1, 30])
def test_a_complete_lognormal_sample_has_a_closed_form(sigma):
    logs = np.random.default_rng(1).normal(2, sigma, 40)
    expected = {"mu": logs.mean(), "sigma": logs.std()}
    assert fit(LifeData(np.exp(logs)), "lognormal").parameters == pytest.approx(expected, 1e-8, 0)


@pytest.mark.parametrize("shape", [0.3, 1, 2.5])
def test_a_repaired_history_gives_the_power_law_estimates(shape):
    data = repaired(shape, 4000)
    beta = 4000 / np.log(3000 / data.time[:-1]).sum()
    expected = {"shape": beta, "scale": 3000 / 4000 ** (1 / beta)}
    assert fit(data, "weibull").parameters == pytest.approx(expected, 1e-9, 0)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("shape", [0.4, 1.5])
def test_a_repaired_history_first_seen_late(distribution, shape):
    found = fit(repaired(shape, 300, start=700), distribution)
    assert found.status == "ok"
    check_estimate(found)


@pytest.mark.parametrize("shape", [0.05, 1, 40, 3e4])
def test_a_complete_gamma_sample_solves_the_digamma_equation(shape):
    ages = np.random.default_rng(1).gamma(shape, 7, 40)
    gap = np.log(ages.mean()) - np.log(ages).mean()
    k = optimize.brentq(lambda k: np.log(k) - special.digamma(k) - gap, 1e-3, 1e6)
    expected = {"shape": k, "scale": ages.mean() / k}
    assert fit(LifeData(ages), "gamma").parameters == pytest.approx(expected, rel=1e-8)


def test_nearly_tied_failures_give_a_gamma_like_the_normal():
    ages = np.random.default_rng(1).normal(1, 1e-7, 9)
    assert fit(LifeData(ages), "gamma").parameters["shape"] == pytest.approx(1 / ages.var(), 1e-5)
    assert fit(LifeData(ages), "normal").parameters["sigma"] == pytest.approx(ages.std(), 1e-7, 0)


@pytest.mark.parametrize("data", [CENSORED, INSPECTED])
def test_gamma_fits_agree_with_scipy(data):
    rows = np.repeat(np.arange(len(data)), data.count.astype(int))
    time, failed, upper = data.time[rows], data.failed[rows], data.time_upper[rows]
    upper = np.where(failed, np.fmax(time, upper), np.inf)
    censored = stats.CensoredData.interval_censored(time, upper)
    search = partial(optimize.fmin, xtol=1e-7, ftol=1e-12)
    shape, _, scale = stats.gamma.fit(censored, 1, floc=0, scale=900, optimizer=search)
    expected = {"shape": shape, "scale": scale}
    assert fit(data, "gamma").parameters == pytest.approx(expected, rel=1e-6)


def test_a_truncated_normal_matches_the_moments_of_its_sample():
    ages = np.random.default_rng(2).normal(10, 4, 3000)
    ages = ages[ages > 12]
    mu, sigma = fit(LifeData(ages, entry=12), "normal").parameters.values()
    moments = stats.truncnorm((12 - mu) / sigma, np.inf, mu, sigma).stats()
    assert moments == pytest.approx((ages.mean(), ages.var()), rel=1e-10)


def test_a_truncated_lognormal_matches_the_moments_of_its_sample():
    logs = np.random.default_rng(2).normal(0, 1, 3000)
    logs = logs[logs > 1]
    mu, sigma = fit(LifeData(np.exp(logs), entry=np.e), "lognormal").parameters.values()
    moments = stats.truncnorm((1 - mu) / sigma, np.inf, mu, sigma).stats()
    assert moments == pytest.approx((logs.mean(), logs.var()), rel=1e-10)


@pytest.mark.parametrize("distribution", SHAPED)
def test_late_entry_with_intervals_agrees_with_a_generic_optimiser(distribution):
    entry = [0, 60, 250, 100, 300, 590, 0]
    data = LifeData(
        INSPECTED.time,
        INSPECTED.failed,
        entry=entry,
        count=INSPECTED.count,
        time_upper=INSPECTED.time_upper,
    )
    brute = BruteForce(data, distribution)
    best = optimize.minimize(
        lambda x: -brute.loglik(*x), [0, 1], method="Nelder-Mead", options={"xatol": 1e-9}
    )
    assert brute.coordinates(fit(data, distribution).parameters) == pytest.approx(best.x, abs=1e-6)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_a_very_narrow_interval_acts_as_an_exact_age(distribution):
    upper = np.where(CENSORED.failed, CENSORED.time * (1 + 1e-12), NAN)
    data = LifeData(CENSORED.time, CENSORED.failed, count=CENSORED.count, time_upper=upper)
    assert fit(data, distribution).parameters == pytest.approx(
        fit(CENSORED, distribution).parameters, rel=1e-9
    )


@pytest.mark.parametrize("distribution", SHAPED)
def test_awkward_samples_agree_with_brute_force(distribution):
    n = 200 if distribution in ("weibull", "lognormal") else 40
    for found in fit_many(awkward_samples(1, n), distribution):
        check_estimate(found)


def assert_alike(originals, changed, distribution, unit=1.0):
    pairs = zip(fit_many(originals, distribution), changed, strict=True)
    for one, other in pairs:
        assert other.reason_code == one.reason_code
        expected = one.parameters
        for name in expected.keys() & {"mean", "scale"}:
            expected[name] *= unit
        slack = 0.0
        if distribution == "lognormal" and expected:
            expected["mu"] += np.log(unit)
            slack = 1e-9
        if distribution == "normal" and expected:
            expected = {name: value * unit for name, value in expected.items()}
            slack = 1e-9 * expected["sigma"]
        # The gamma's slope by shape comes from differences, which cost a digit on flat profiles.
        rel = 1e-6 if distribution == "gamma" else 1e-7
        assert other.parameters == pytest.approx(expected, rel=rel, abs=slack)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
class TestInvariants:
    @pytest.fixture(autouse=True)
    def draw(self, distribution):
        self.samples = awkward_samples(2, 60 if distribution == "gamma" else 300)

    @pytest.mark.parametrize("unit", [1e-9, 1e12])
    def test_the_unit_of_time_does_not_matter(self, distribution, unit):
        scaled = [
            LifeData(
                d.time * unit,
                d.failed,
                entry=d.entry * unit,
                count=d.count,
                time_upper=d.time_upper * unit,
            )
            for d in self.samples
        ]
        assert_alike(self.samples, fit_many(scaled, distribution), distribution, unit)

    def test_counts_equal_repeated_rows(self, distribution):
        def repeat(d):
            i = np.repeat(np.arange(len(d)), d.count.astype(int))
            return LifeData(d.time[i], d.failed[i], entry=d.entry[i], time_upper=d.time_upper[i])

        repeated = [repeat(d) for d in self.samples]
        assert_alike(self.samples, fit_many(repeated, distribution), distribution)

    def test_splitting_a_spell_changes_nothing(self, distribution):
        def split(d):
            cut = (d.entry + d.time) / 2
            return LifeData(
                [*d.time, *cut],
                [*d.failed, *[0] * len(d)],
                entry=[*cut, *d.entry],
                count=[*d.count, *d.count],
                time_upper=[*d.time_upper, *[NAN] * len(d)],
            )

        halves = [split(d) for d in self.samples]
        assert_alike(self.samples, fit_many(halves, distribution), distribution)

    def test_a_batch_equals_its_samples_fitted_alone(self, distribution):
        samples = [LifeData([]), *self.samples[:30], LifeData([])]
        assert_alike(samples, [fit(d, distribution) for d in samples], distribution)

    def test_rows_that_hold_no_usage_and_no_failure_add_nothing(self, distribution):
        padded = LifeData(
            [*CENSORED.time, 9e9, 0, 5e3],
            [*CENSORED.failed, 0, 0, 1],
            entry=[*CENSORED.entry, 9e9, 0, 0],
            count=[*CENSORED.count, 1, 1, 0],
        )
        assert_alike([CENSORED], [fit(padded, distribution)], distribution)


def test_no_samples_give_no_fits():
    assert fit_many([], "weibull") == []


def test_bare_ages_are_refused():
    with pytest.raises(RelstoreError, match="LifeData"):
        fit([1, 2, 3], "weibull")


def test_importing_loads_no_slow_library():
    slow = "{'scipy.stats', 'scipy.optimize', 'pandas'}"
    code = f"import sys, relstore.life; assert not {slow} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", code], check=True)
