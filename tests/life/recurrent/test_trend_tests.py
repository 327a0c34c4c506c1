import math
from itertools import permutations

import numpy as np
import pytest
from scipy import stats

from relstore.life.recurrent import Recurrences, trend_test
from tests.life.recurrent.simulated import SIZES, STEADY, alarms

AGES = np.array([31.0, 52, 66, 75, 83, 88, 94, 97])


def test_the_plain_tests_of_one_unit_match_their_closed_forms():
    test = trend_test(Recurrences(0, [100], 0, AGES))
    assert test.laplace == pytest.approx((AGES.mean() - 50) / (100 / math.sqrt(12 * 8)))
    assert test.handbook == pytest.approx(2 * np.log(100 / AGES).sum())
    assert test.handbook_freedom == 16
    assert test.handbook_p_value == pytest.approx(2 * stats.chi2.cdf(test.handbook, 16))
    assert test.verdict == "worsening"
    assert trend_test(Recurrences(0, [100], 0, 100 - AGES)).verdict == "improving"
    assert trend_test(Recurrences(0, [100], 0, AGES), confidence=0.999).verdict == "none"


def test_laplace_pools_windows_of_different_ages():
    test = trend_test(Recurrences([0, 20], [10, 50], [0, 0, 1], [2, 9, 45]))
    assert test.laplace == pytest.approx((-3 + 4 + 10) / math.sqrt((2 * 10**2 + 30**2) / 12))


def test_the_event_that_ends_observation_is_no_evidence():
    test = trend_test(Recurrences(0, [97], 0, AGES, failure_truncated=True))
    assert test.laplace == pytest.approx((AGES[:-1].mean() - 97 / 2) / (97 / math.sqrt(12 * 7)))
    assert test.handbook_freedom == 14
    assert test.statistic == pytest.approx(trend_test(Recurrences(0, [97], 0, AGES[:-1])).statistic)


def test_bunched_events_are_judged_against_every_order_of_their_gaps():
    gaps = [70, 1, 2, 20, 1, 6]
    sums = [np.cumsum(order)[:-1].sum() for order in permutations(gaps)]
    test = trend_test(Recurrences(0, [100], 0, np.cumsum(gaps)[:-1]))
    assert test.statistic == pytest.approx((sums[0] - np.mean(sums)) / np.std(sums))


def test_writing_each_event_five_times_adds_no_evidence():
    once = trend_test(Recurrences(0, [100], 0, AGES))
    rows = trend_test(Recurrences(0, [100], 0, np.repeat(AGES, 5)))
    assert rows.statistic == pytest.approx(once.statistic)
    assert rows.laplace == pytest.approx(once.laplace * math.sqrt(5))
    assert rows == trend_test(Recurrences(0, [100], 0, AGES, count=5))


def test_units_that_go_different_ways_are_judged_by_a_t_statistic():
    places = (np.arange(200) + 0.5) / 200
    ages = np.array([places**power for power in (0.5, 0.6, 0.7, 0.8, 1.3, 1.5)])
    test = trend_test(Recurrences(0, [1] * 6, np.repeat(range(6), 200), ages.ravel()))
    assert test.statistic == pytest.approx(stats.ttest_1samp(ages.mean(1), 0.5).statistic)
    assert test.laplace > 3
    assert test.verdict == "none"


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_of_age_does_not_matter(unit):
    scaled = trend_test(Recurrences(0, [100 * unit], 0, AGES * unit))
    assert scaled.statistic == pytest.approx(trend_test(Recurrences(0, [100], 0, AGES)).statistic)


@pytest.mark.parametrize("ages", [[], [96, 97, 98, 99], [99] * 50])
def test_a_few_occasions_give_no_verdict(ages):
    test = trend_test(Recurrences(0, [100], 0, ages))
    assert (test.verdict, test.too_few) == ("none", True)


def test_ages_rounded_down_to_whole_days_make_no_trend():
    data = Recurrences(0, [30] * 1000, np.repeat(range(1000), 30), np.tile(range(30), 1000))
    assert trend_test(data).statistic == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("kind", STEADY)
def test_steady_fleets_raise_no_more_alarms_than_the_level_allows(kind, size):
    ours, plain = alarms(kind, *size, runs=300)
    assert ours <= 0.1 + 3 * math.sqrt(0.1 * 0.9 / 300)
    assert plain > 0.3 or "bursts" not in kind


def test_a_real_trend_is_found_nearly_as_often_as_by_the_plain_test():
    ours, plain = alarms("poisson", 5, 20, runs=200, shape=1.5)
    assert ours > plain - 0.05 > 0.8
