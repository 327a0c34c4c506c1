from statistics import NormalDist

import numpy as np
import pytest
from scipy.optimize import minimize

from relstore.life import LifeData, model
from relstore.life.nonparametric import plot_positions, turnbull

NAN = np.nan
COUNTS = [1, 2, 1, 1, 3, 2, 1, 2, 1, 2]


def test_kaplan_meier_with_late_entry_counts_and_ties_matches_r():
    # Made-up data; survfit(Surv(entry, time, failed) ~ 1, conf.int = 0.9, conf.type = "log-log").
    curve = turnbull(
        LifeData(
            [3, 5, 5, 6, 8, 8, 9, 12, 14, 15],
            [1, 1, 0, 1, 1, 0, 1, 0, 1, 0],
            entry=[0, 0, 1, 0, 5, 2, 6, 3, 8, 4],
            count=COUNTS,
        )
    )
    ages = [3, 5, 7, 8, 13, 15]
    lower, upper = curve.bounds(ages)
    assert curve.reliability(ages) == pytest.approx(
        [0.8571428571, 0.6857142857, 0.6171428571, 0.432, 0.36, 0.24]
    )
    assert lower == pytest.approx(
        [0.44940030918, 0.37213492405, 0.329045772, 0.20737932936, 0.15717493911, 0.06782252558]
    )
    assert upper == pytest.approx(
        [0.9707280362, 0.8658815192, 0.8109282702, 0.6390353869, 0.5688832816, 0.4691274253]
    )


def test_turnbull_matches_r():
    # Made-up data; survfit(Surv(left, right, type = "interval2") ~ 1), which stops near 1e-5.
    data = LifeData(
        [0, 1, 2, 2, 4, 5, 3, 7, 6, 9],
        [1, 1, 1, 1, 1, 0, 0, 1, 1, 0],
        time_upper=[2, 4, 2, 6, 7, NAN, NAN, 10, 8, NAN],
        count=COUNTS,
    )
    assert turnbull(data).reliability([2, 4, 6, 7, 9, 10]) == pytest.approx(
        [0.7500154, 0.7499885, 0.5416635, 0.3333458, 0.3333186, 0], abs=1e-4
    )


@pytest.mark.parametrize("seed", range(8))
def test_no_curve_is_likelier_than_turnbulls_under_late_entry(seed):
    random = np.random.default_rng(seed)
    entry = random.integers(0, 4, 30)
    time = entry + random.integers(0, 4, 30)
    upper = time + random.integers(1, 4, 30)
    # One unit outlives the rest, so that every hazard is finite.
    entry[0], time[0] = 0, 9
    failed = (random.random(30) < 0.7) & (time < 9)

    def loglik(alive):
        return np.log((alive[time] - failed * alive[np.minimum(upper, 9)]) / alive[entry]).sum()

    searched = minimize(
        lambda rises: -loglik(np.exp(-np.cumsum([0, *rises]))),
        np.full(9, 0.2),
        method="SLSQP",
        bounds=[(1e-9, 9)] * 9,
        tol=1e-10,
    )
    data = LifeData(time, failed, entry=entry, time_upper=np.where(failed, upper, NAN))
    assert loglik(turnbull(data).reliability(range(10))) == pytest.approx(-searched.fun, abs=1e-5)


def test_shared_inspections_give_the_share_found_and_a_line_between():
    curve = turnbull(LifeData([0, 10, 20], [1, 1, 0], time_upper=[10, 20, NAN], count=[2, 3, 5]))
    assert curve.reliability([0, 10, 15, 20]) == pytest.approx([1, 0.8, 0.65, 0.5])
    assert np.isnan(curve.bounds([10])).all()


def test_past_the_last_observation_only_zero_is_known():
    assert np.isnan(turnbull(LifeData([1, 2], [1, 0])).reliability(3))
    assert turnbull(LifeData([1, 2], [0, 1])).reliability(3) == 0
    assert turnbull(LifeData([1, 2], False)).reliability(2) == 1


def test_a_complete_sample_is_plotted_at_hazens_positions():
    ages, fractions = plot_positions(LifeData([4, 1, 3, 2]))
    assert list(ages) == [1, 2, 3, 4]
    assert fractions == pytest.approx((np.arange(4) + 0.5) / 4)


@pytest.mark.parametrize("first", [{"time": 1, "upper": NAN}, {"time": 0, "upper": 1}])
def test_a_lone_early_failure_does_not_lift_the_plot(first):
    data = LifeData(
        [first["time"], 5, 6, 7, 8], entry=[0, 2, 2, 2, 2], time_upper=[first["upper"], *[NAN] * 4]
    )
    assert turnbull(data).reliability(4) == 0
    assert plot_positions(data)[1] == pytest.approx((np.arange(4) + 0.5) / 4)


def test_one_unit_repaired_often_stays_inside_the_paper():
    ages, fractions = plot_positions(LifeData(np.arange(1, 101), entry=np.arange(100)))
    assert len(ages) > 20
    assert ((fractions > 0) & (fractions < 1)).all()


def test_a_large_late_fleet_is_thinned_and_follows_its_model():
    random, truth = np.random.default_rng(1), model("weibull", shape=2, scale=100)
    entry = random.uniform(60, 100, 50_000)
    life = np.hypot(entry, 100 * random.weibull(2, len(entry)))
    data = LifeData(np.minimum(life, 150), life < 150, entry=entry)
    ages, fractions = plot_positions(data, 40, truth)
    assert 30 < len(ages) <= 40
    assert fractions == pytest.approx(1 - truth.reliability(ages), abs=0.02)
    assert plot_positions(data, 40)[1][0] < 0.02


def test_bounds_follow_the_confidence():
    lower, _ = turnbull(LifeData([1, 2], [1, 0], count=[1, 3])).bounds(1, 0.8)
    error = np.sqrt(1 / (4 * 3)) / -np.log(0.75)
    assert lower == pytest.approx(0.75 ** np.exp(NormalDist().inv_cdf(0.9) * error))


@pytest.mark.parametrize("data", [LifeData([]), LifeData([5], False), LifeData([5], count=0)])
def test_no_failures_give_no_points(data):
    assert [len(column) for column in plot_positions(data)] == [0, 0]
