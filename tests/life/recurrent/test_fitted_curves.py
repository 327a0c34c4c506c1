import math

import numpy as np
import pytest
from scipy.optimize import curve_fit, minimize

from relstore.life import LifeData, fit
from relstore.life.recurrent import CountCurve, Recurrences, count_curves, power_law

AGES = np.array([31.0, 52, 66, 75, 83, 88, 94, 97])


def test_the_power_law_of_like_windows_has_a_closed_form():
    law = power_law(Recurrences(0, [100] * 3, [0, 1] * 4, AGES))
    shape = 8 / np.log(100 / AGES).sum()
    assert law.parameters == pytest.approx({"shape": shape, "scale": 100 * (3 / 8) ** (1 / shape)})


def test_the_power_law_is_the_weibull_fit_to_spells_between_repairs():
    law = power_law(Recurrences(20, [100], 0, AGES))
    spells = fit(LifeData([*AGES, 100], [1] * 8 + [0], entry=[20, *AGES]), "weibull")
    assert law.loglik == pytest.approx(spells.loglik)
    assert law.parameter_bounds()["shape"] == pytest.approx(spells.parameter_bounds()["shape"])


def test_an_event_at_age_zero_lies_within_the_least_step():
    ages = np.array([3.0, 4, 20, 45])

    def loss(logs):
        shape, scale = np.exp(logs)
        first, whole = (1 / scale) ** shape, (60 / scale) ** shape
        rates = shape / scale * (ages / scale) ** (shape - 1)
        return whole - first - math.log(-math.expm1(-first)) - np.log(rates).sum()

    law = power_law(Recurrences(0, [60], 0, [0, *ages]))
    assert law.failures == 5
    assert law.loglik == pytest.approx(-minimize(loss, [0, 1], method="Nelder-Mead").fun, abs=1e-5)


def test_without_events_there_is_no_law_and_no_curve():
    data = Recurrences(0, [100], [], [])
    assert power_law(data).reason_code == "no_failures"
    assert count_curves(data) == ()
    assert count_curves(Recurrences(0, [100], 0, AGES[:4])) == ()


def test_evenly_spaced_events_give_their_own_line():
    line, _ = count_curves(Recurrences(0, [1000] * 2, 0, np.arange(2.5, 1000, 5)))
    assert (line.form, line.horizon) == ("linear", 1000)
    assert (line.a, line.b, line.r_squared) == pytest.approx((0.1, 0, 1), abs=0.01, rel=0)
    assert line.a == pytest.approx(0.1, rel=1e-3)


@pytest.mark.parametrize(("start", "unit"), [(0, 1), (25, 1), (0, 1e9)])
def test_the_exponential_curve_is_the_least_squares_one(start, unit):
    x = np.linspace(start, 100, 20_000)
    y = np.searchsorted(AGES, x)
    (a, b), _ = curve_fit(lambda x, a, b: a * np.exp(b * x), x, y, [0.3, 0.03])
    _, curve = count_curves(Recurrences(start * unit, [100 * unit], 0, AGES * unit))
    assert (curve.a, curve.b * unit) == pytest.approx((a, b), rel=0.005)
    unexplained = np.mean((y - a * np.exp(b * x)) ** 2) / y.var()
    assert curve.r_squared == pytest.approx(1 - unexplained, abs=0.001)


def test_a_share_runs_from_nothing_to_the_whole_at_the_horizon():
    line = CountCurve("linear", 5.4, -3.0, 5, 1)
    assert line.share([0, 1, 5, 9]) == pytest.approx([0, 2.4 / 24, 1, 1])
    rising = CountCurve("exponential", 0.5522, 0.6515, 5, 1)
    assert rising.share([0, 1e9]) == pytest.approx([math.exp(-5 * 0.6515), 1])
