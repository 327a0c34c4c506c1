import numpy as np
import pytest

from relstore.life import DISTRIBUTIONS, LifeData, fit
from tests.life.brute_force import SHAPED, check_estimate

NAN = np.nan

WITHOUT_A_SHAPE = {
    "a failure after every suspension": (LifeData([9, 2, 5], [1, 0, 0]), "no_spread"),
    "a failure tied with the last suspension": (LifeData([9, 9, 5], [1, 0, 0]), "no_spread"),
    "all tied": (LifeData([120], count=4), "no_spread"),
    "tied but for rounding": (LifeData([0.3, 0.1 + 0.2]), "no_spread"),
    "overlapping intervals": (LifeData([1, 2, 3], time_upper=[5, 6, 4]), "no_spread"),
    "touching intervals": (LifeData([1, 2], time_upper=[2, 3]), "no_spread"),
    "one inspection": (LifeData([0, 5], [1, 0], time_upper=[5, NAN]), "no_spread"),
    "only the young found failed": (
        LifeData([0, 5], [1, 0], time_upper=[2, NAN]),
        "falling_hazard",
    ),
    "early failures after late entry": (
        LifeData([101, 103, 110, 900], [1, 1, 1, 0], entry=100),
        "falling_hazard",
    ),
    "a repaired unit that settles down": (
        LifeData([11, 11, 12, 15, 500], [1, 1, 1, 1, 0], entry=[10, 11, 11, 12, 15]),
        "falling_hazard",
    ),
}

WITH_A_SHAPE = {
    "one failure among later suspensions": LifeData([500, 300, 800, 900], [1, 0, 0, 0]),
    "ties before a suspension": LifeData([5, 5, 6], [1, 1, 0]),
    "intervals apart": LifeData([1, 3], time_upper=[2, 4]),
    "more found failed at the later inspection": LifeData(
        [0, 2, 0, 5], [1, 0, 1, 0], count=[1, 4, 3, 2], time_upper=[2, NAN, 5, NAN]
    ),
    "all entering late": LifeData([150, 180, 210, 220], [1, 1, 1, 0], entry=100),
    "one unit from new among late ones": LifeData(
        [101, 103, 110, 900, 50], [1, 1, 1, 0, 0], entry=[100, 100, 100, 100, 0]
    ),
}


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(
    ("data", "code"),
    [
        (LifeData([]), "no_failures"),
        (LifeData([10, 20], False), "no_failures"),
        (LifeData([10, 20], [1, 0], count=[0, 1]), "no_failures"),
        (LifeData([0, 0], time_upper=[3, 8]), "no_exposure"),
        (LifeData([4, 7], entry=[4, 7]), "no_exposure"),
    ],
)
def test_no_distribution_fits(data, code, distribution):
    found = fit(data, distribution)
    assert (found.status, found.reason_code, found.parameters) == ("not_estimable", code, {})
    assert found.model is found.loglik is found.aicc is None
    assert found.reason.endswith(".")


@pytest.mark.parametrize("distribution", SHAPED)
@pytest.mark.parametrize("case", WITHOUT_A_SHAPE)
def test_only_the_exponential_fits(case, distribution):
    data, code = WITHOUT_A_SHAPE[case]
    assert fit(data, distribution).reason_code == code
    assert fit(data, "exponential").status == "ok"


@pytest.mark.parametrize("distribution", SHAPED)
@pytest.mark.parametrize("case", WITH_A_SHAPE)
def test_an_estimate_that_exists_is_found(case, distribution):
    found = fit(WITH_A_SHAPE[case], distribution)
    assert found.status == "ok"
    check_estimate(found)


@pytest.mark.parametrize(
    ("share", "code"),
    [(0.49, "falling_hazard"), (0.5, "falling_hazard"), (0.5001, "out_of_range"), (0.51, None)],
)
def test_a_late_weibull_needs_failures_past_the_middle_of_log_age(share, code):
    age = np.exp(share)
    data = LifeData([age, np.e], [1, 0], entry=[1, age])
    assert fit(data, "weibull").reason_code == code


@pytest.mark.parametrize(("variation", "status"), [(0.999, "ok"), (1.001, "not_estimable")])
def test_a_truncated_lognormal_needs_less_variation_than_a_power_law(variation, status):
    # Log ages past a common entry must vary less than an exponential's: sd / mean below 1.
    logs = np.array([0, 0, 0, 1.0])
    logs += logs.std() / variation - logs.mean()
    assert fit(LifeData(np.exp(logs), entry=1), "lognormal").status == status


@pytest.mark.parametrize(("variation", "status"), [(0.999, "ok"), (1.001, "not_estimable")])
def test_a_truncated_normal_needs_less_variation_than_a_constant_rate(variation, status):
    ages = np.array([0, 0, 0, 1.0])
    ages += ages.std() / variation - ages.mean()
    assert fit(LifeData(1 + ages, entry=1), "normal").status == status


def test_a_failure_past_all_exposure_can_leave_only_the_weibull_unbounded():
    data = LifeData([8, 10, 20], [1, 0, 1], entry=[0, 0, 20])
    assert fit(data, "weibull").reason_code == "no_spread"
    assert fit(data, "lognormal").status == "ok"
    check_estimate(fit(data, "lognormal"))


def test_with_late_entry_a_peak_may_or_may_not_beat_the_steep_limit():
    # All failures at age 4 would give a likelihood of 1/2 * 1/2.
    data = LifeData([0, 4, 0], entry=[0, 3, 0], time_upper=[5, 5, 4])
    weibull, lognormal = fit(data, "weibull"), fit(data, "lognormal")
    assert weibull.loglik > np.log(1 / 4)
    assert lognormal.reason_code == "no_spread"
    check_estimate(weibull)
    check_estimate(lognormal)


def test_a_shape_beyond_the_search_is_not_passed_off_as_an_estimate():
    assert fit(LifeData([1 - 1e-8, 1], count=[1, 1e7]), "weibull").reason_code == "no_spread"
