import math

import numpy as np
import pytest

from relstore.life import LifeError
from relstore.life.recurrent import Recurrences, mean_cumulative
from tests.life.recurrent.simulated import coverage


def test_late_entry_and_ties_agree_with_r():
    # survival 3.5.3: survfit(Surv(entry, exit, event) ~ 1, id = unit, robust = TRUE)
    data = Recurrences(
        start=[0, 0, 0, 2, 4, 0],
        end=[10, 8, 12, 11, 12, 6],
        owner=[0, 0, 0, 1, 2, 2, 2, 2, 3, 3, 3, 5],
        age=[1, 5, 9, 5, 2, 3, 7, 11, 6, 9, 10, 3],
    )
    mean = mean_cumulative(data, [2, 5, 9, 11])
    assert mean.value == pytest.approx([0.5, 1.23333333333, 2.1, 2.68333333333])
    assert mean.error == pytest.approx([0.25, 0.306926218665, 0.433128156554, 0.623596943665])
    assert mean.at_risk.tolist() == [4, 6, 4, 3]
    assert not mean.poisson.any()


@pytest.mark.parametrize("seed", range(5))
def test_the_error_equals_lawless_and_nadeaus_double_sum(seed):
    random = np.random.default_rng(seed)
    start = random.integers(0, 20, 30) * (np.arange(30) >= 10)
    end = np.where(np.arange(30) < 5, 50, start + random.integers(1, 30, 30))
    owner, count = random.integers(0, 30, 150), random.integers(1, 4, 150)
    age = random.integers(start[owner] + 1, end[owner] + 1)
    ages = np.arange(1, 51)
    events = np.zeros((30, 50))
    np.add.at(events, (owner, age - 1), count)
    watched = (start[:, None] < ages) & (ages <= end[:, None])
    rate = events.sum(0) / watched.sum(0)
    residuals = np.cumsum(watched * (events - rate) / watched.sum(0), axis=1)

    mean = mean_cumulative(Recurrences(start, end, owner, age, count), ages[5:])
    assert mean.value == pytest.approx(rate.cumsum()[5:])
    assert mean.error == pytest.approx(np.sqrt((residuals**2).sum(0))[5:])


def test_one_unit_gets_a_poisson_error():
    mean = mean_cumulative(Recurrences(0, [10], 0, [1, 2, 3, 4]), [1, 10])
    assert mean.error == pytest.approx([1, 2])
    assert mean.poisson.all()
    assert mean.upper[1] == pytest.approx(4 * math.exp(1.6448536 * 2 / 4))


def test_units_that_agree_exactly_get_a_poisson_error():
    mean = mean_cumulative(Recurrences(0, [30] * 25, range(25), range(1, 26)), [30])
    assert mean.error == pytest.approx([math.sqrt(25) / 25])
    assert mean.poisson.all()


def test_events_of_the_last_unit_at_risk_add_to_the_error():
    data = Recurrences(0, [20, 5, 5, 5], [1, 1, 0, 0, 0], [1, 2, 10, 11, 12])
    mean = mean_cumulative(data, [5, 20])
    assert mean.poisson.tolist() == [False, True]
    assert mean.error[1] ** 2 == pytest.approx(mean.error[0] ** 2 + 3)


def test_before_the_first_event_there_is_only_an_upper_bound():
    mean = mean_cumulative(Recurrences(0, [10] * 4, [0], [9]), [5])
    assert (mean.value[0], mean.lower[0]) == (0, 0)
    assert mean.upper == pytest.approx([-math.log(0.05) / 4])
    assert np.isnan(mean.error).all()


def test_nothing_is_said_of_ages_that_nobody_observed():
    mean = mean_cumulative(Recurrences(5, [10, 10], [0], [7]), [1, 10, 11, math.inf])
    for column in (mean.value, mean.error, mean.lower, mean.upper):
        assert np.isnan(column).tolist() == [True, False, True, True]
    assert np.isnan(mean_cumulative(Recurrences([], [], [], []), [0]).value).all()


def test_an_event_at_the_start_of_a_window_counts():
    data = Recurrences([0, 0, 4, 4], [9] * 4, [0, 2], [0, 4])
    assert mean_cumulative(data, [0, 4]).value == pytest.approx([1 / 2, 1 / 2 + 1 / 4])


def test_the_bounds_cover_the_truth_despite_bursts():
    assert 0.85 <= coverage("spread bursts", 40, 2, runs=400) <= 0.95


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ((0, [-1], [], []), "Unit 1: end is -1"),
        (([0, 6], [5, 5], [], []), "Unit 2: start is 6"),
        ((0, [5], [1], [2]), "Event 1: owner is 1"),
        ((0, [5], [0, 0], [2, 6]), "Event 2: age is 6"),
        ((0, [5], [0], [2], [0.5]), "Event 1: count is 0.5"),
        ((0, [5], [0, 0], [2]), "owner has the shape"),
    ],
)
def test_impossible_histories_are_refused(columns, said):
    with pytest.raises(LifeError, match=said):
        Recurrences(*columns)
