import subprocess
import sys

import numpy as np
import pytest
from scipy import optimize, stats

from relstore.errors import RelstoreError
from relstore.life import DISTRIBUTIONS, LifeData, fit, fit_many
from tests.life.brute_force import BruteForce, awkward_sample, check_estimate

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


# From survreg in R's survival 3.5-3.
@pytest.mark.parametrize(
    ("data", "distribution", "parameters", "loglik"),
    [
        (CENSORED, "exponential", [2461.25], -70.46739703963),
        (CENSORED, "weibull", [1.339679156909, 2001.911552194], -70.06482516138),
        (CENSORED, "lognormal", [7.372322532398, 1.147136333355], -69.75156431126),
        (INSPECTED, "exponential", [637.962462574], -51.22206578874),
        (INSPECTED, "weibull", [1.226919169935, 617.6933764847], -50.79579168524),
        (INSPECTED, "lognormal", [6.066919481134, 0.9929888347524], -49.89820704884),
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


def test_a_truncated_lognormal_matches_the_moments_of_its_sample():
    logs = np.random.default_rng(2).normal(0, 1, 3000)
    logs = logs[logs > 1]
    mu, sigma = fit(LifeData(np.exp(logs), entry=np.e), "lognormal").parameters.values()
    moments = stats.truncnorm((1 - mu) / sigma, np.inf, mu, sigma).stats()
    assert moments == pytest.approx((logs.mean(), logs.var()), rel=1e-10)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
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


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_awkward_samples_agree_with_brute_force(distribution):
    for found in fit_many(awkward_samples(1, 200), distribution):
        check_estimate(found)


def assert_alike(originals, changed, distribution, unit=1.0):
    pairs = zip(fit_many(originals, distribution), changed, strict=True)
    for one, other in pairs:
        assert other.reason_code == one.reason_code
        expected = one.parameters
        for name in expected.keys() & {"mean", "scale"}:
            expected[name] *= unit
        if "mu" in expected:
            expected["mu"] += np.log(unit)
        assert other.parameters == pytest.approx(expected, rel=1e-7, abs=1e-9 * ("mu" in expected))


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
class TestInvariants:
    samples = awkward_samples(2, 300)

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
