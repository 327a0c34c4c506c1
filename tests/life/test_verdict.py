import numpy as np
import pytest

from relstore.life import LifeData, fit, select
from relstore.life.verdict import far_past, wear


@pytest.mark.parametrize(
    ("shape", "failures", "expected"),
    [
        (3, 30, "wears_out"),
        (0.5, 30, "early"),
        (1, 30, "random"),
        (1.3, 6, "too_few"),
        (1, 4, "too_few"),
        (9, 4, "too_few"),
        (1, 1, "too_few"),
        (1, 0, "too_few"),
    ],
)
def test_the_verdict_on_a_weibulls_own_quantiles(shape, failures, expected):
    data = LifeData((-np.log((np.arange(failures) + 0.5) / max(failures, 1))) ** (1 / shape))
    fits = [fit(data, name) for name in ("exponential", "weibull", "lognormal")]
    assert wear(fits, select(fits), 0.9) == expected


def test_wear_is_not_claimed_while_the_exponential_is_selected():
    fits = [fit(LifeData(range(10, 20)), name) for name in ("exponential", "weibull")]
    assert (wear(fits, fits[0]), wear(fits, fits[1])) == ("too_few", "wears_out")


def test_far_is_over_twice_the_oldest_age():
    assert (far_past(200, 100), far_past(201, 100)) == (False, True)
