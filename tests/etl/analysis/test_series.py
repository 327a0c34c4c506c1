import math

import numpy as np
import pytest
from scipy.stats import chi2

from relstore.etl.analysis.estimating.estimates import steady
from relstore.etl.analysis.estimating.lives import Shaped
from relstore.etl.analysis.estimating.series import Series
from relstore.life import LifeData, fit


def weibull(rng, shape, scale, count):
    lives = scale * rng.weibull(shape, 2 * count)
    stop = scale * math.log(2) ** (1 / shape)
    found = fit(LifeData(np.minimum(lives, stop), lives < stop), "weibull")
    return Shaped(found.model, found, 0.9)


@pytest.mark.parametrize("shape", [0.3, 1, 3, 25])
def test_like_weibulls_in_series_are_a_weibull(shape):
    part = weibull(np.random.default_rng(1), shape, 1e5, 30)
    shape, scale = part.model.shape, part.model.scale * 3 ** (-1 / part.model.shape)
    whole = Series([part] * 3, None)
    assert whole.mttf() == pytest.approx(scale * math.gamma(1 + 1 / shape), rel=1e-7)
    assert whole.quantile(0.1) == pytest.approx(scale * (-math.log(0.9)) ** (1 / shape))


def test_one_steady_part_keeps_its_chi_square_bounds():
    bounds = Series([steady(1000, 4, 0.9)], None).mttf_bounds()
    assert bounds == pytest.approx((2000 / chi2.ppf(0.95, 10), 2000 / chi2.ppf(0.05, 8)), rel=1e-6)


def test_the_band_of_a_series_covers_the_truth():
    rng = np.random.default_rng(2)
    age = np.array([400.0])
    truth = (age / 900) ** 2.5 + (age / 2000) ** 0.8 + age / 3000
    covered = 0
    for _ in range(150):
        parts = [weibull(rng, 2.5, 900, 15), weibull(rng, 0.8, 2000, 15)]
        whole = Series([*parts, steady(30_000, int(rng.poisson(10)) or 1, 0.9)], None)
        lower, upper = whole.cumulative_hazard_bounds(age)
        covered += bool(lower <= truth <= upper)
    assert 0.84 <= covered / 150 <= 0.97


def test_a_subsystem_that_never_failed_only_widens_the_lower_bound(depot):
    depot.buses("A", unit="d")
    depot.parts(Brakes="repair", Lamps="repair", Doors="repair")
    depot.load("events", "equipment,subsystem,occurred_at\nA,Brakes,2024-03-01\nA,Lamps,2024-09-01")
    depot.analyze()
    whole = depot.indicator()
    assert whole["mttf"] == pytest.approx(183)
    assert whole["mttf_upper"] == pytest.approx(whole["mtbf_upper"])
    assert whole["mttf_lower"] < 0.9 * whole["mtbf_lower"]
    assert [finding["subsystem"] for finding in depot.found("never_failed")] == ["Doors"]
    doors = depot.rows("select * from v_curves where subsystem = 'Doors'")
    assert {(point["reliability"], point["upper"], point["hazard"]) for point in doors} == {
        (None, None, None)
    }
    assert [point["lower"] for point in doors] == pytest.approx(
        [0.05 ** (point["age"] / 366) for point in doors]
    )
