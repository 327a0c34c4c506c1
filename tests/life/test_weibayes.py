import math

import pytest
from scipy.stats import chi2

from relstore.life import LifeData, LifeError
from relstore.life.weibayes import weibayes


@pytest.mark.parametrize("unit", [1, 1e-120, 1e120])
def test_the_scale_and_its_bounds_have_a_closed_form(unit):
    time, entry = [2 * unit, 3 * unit, 5 * unit], [0, unit, 0]
    found = weibayes(LifeData(time, [1, 1, 0], entry=entry, count=[1, 1, 2]), 3, 0.8)
    total = 8 + (27 - 1) + 2 * 125
    cubes = [(life.scale / unit) ** 3 for life in (found.model, found.shortest, found.longest)]
    assert cubes == pytest.approx(
        [total / 2, 2 * total / chi2.ppf(0.9, 6), 2 * total / chi2.ppf(0.1, 4)]
    )


def test_no_failures_give_a_lower_bound_only():
    found = weibayes(LifeData([100], False, count=7), 2, 0.9)
    assert (found.model, found.longest) == (None, None)
    assert found.shortest.reliability(100) ** 7 == pytest.approx(0.05)


def test_one_inspection_gives_the_share_found():
    found = weibayes(LifeData([0, 10], [1, 0], time_upper=[10, math.nan], count=[3, 7]), 2)
    assert found.model.reliability(10) == pytest.approx(0.7)
    assert found.shortest.scale < found.model.scale < found.longest.scale


@pytest.mark.parametrize("shape", [0, -1, math.nan, math.inf])
def test_a_senseless_shape_is_refused(shape):
    with pytest.raises(LifeError, match="out of range"):
        weibayes(LifeData([1]), shape)
