import dataclasses

import numpy as np
import pytest
from scipy import stats

from relstore.errors import RelstoreError
from relstore.life import DISTRIBUTIONS, LifeData, fit, model, select

WEIBULL = model("weibull", shape=2, scale=1)


def fits_of(data):
    return [fit(data, distribution) for distribution in DISTRIBUTIONS]


def chosen(leads):
    """The choice when each model's AICc leads the exponential's by so much."""
    base, shaped = (fit(LifeData(np.arange(1, 21)), name) for name in ("exponential", "weibull"))
    even = shaped.loglik + (shaped.aicc - base.aicc) / 2
    rivals = [
        dataclasses.replace(
            shaped, distribution=life.distribution, model=life, loglik=even + lead / 2
        )
        for life, lead in leads.items()
    ]
    return select([base, *rivals]).distribution


@pytest.mark.parametrize(
    ("life", "expected"),
    [
        (stats.expon(), "exponential"),
        (stats.weibull_min(3), "weibull"),
        (stats.lognorm(0.8), "lognormal"),
        (stats.fisk(3), "loglogistic"),
        (stats.gamma(4), "gamma"),
        (stats.norm(6, 1), "normal"),
    ],
)
def test_ample_data_select_their_own_distribution(life, expected):
    data = LifeData(life.ppf((np.arange(200) + 0.5) / 200))
    assert select(fits_of(data)).distribution == expected


def test_a_shape_needs_five_failures():
    assert select(fits_of(LifeData([98, 99, 100, 101]))).distribution == "exponential"
    assert select(fits_of(LifeData([98, 99, 100, 101, 102]))).distribution == "weibull"


@pytest.mark.parametrize(
    ("weibull", "lognormal", "expected"),
    [
        (1.9, 1.9, "exponential"),
        (2.1, 0, "weibull"),
        (5, 6.9, "weibull"),
        (5, 7.1, "lognormal"),
        (1, 2.5, "lognormal"),
    ],
)
def test_margins_of_aicc(weibull, lognormal, expected):
    assert chosen({WEIBULL: weibull, model("lognormal", mu=2, sigma=1): lognormal}) == expected


@pytest.mark.parametrize(("mu", "expected"), [(2.32, "weibull"), (2.33, "normal")])
def test_a_normal_may_put_one_life_in_a_hundred_below_zero(mu, expected):
    assert chosen({WEIBULL: 3, model("normal", mu=mu, sigma=1): 30}) == expected


@pytest.mark.parametrize(
    ("shape", "lead", "gamma", "expected"),
    [
        (1.1, 6, 5, "loglogistic"),
        (0.9, 6, 5, "gamma"),
        (0.9, 7.1, 5, "loglogistic"),
        (0.9, 3, 1.5, "exponential"),
    ],
)
def test_an_infinite_mean_needs_a_clear_lead(shape, lead, gamma, expected):
    rivals = {
        model("loglogistic", shape=shape, scale=1): lead,
        model("gamma", shape=2, scale=1): gamma,
    }
    assert chosen(rivals) == expected


def test_fits_without_an_estimate_are_passed_over():
    assert select(fits_of(LifeData([120], count=40))).distribution == "exponential"
    assert select(fits_of(LifeData([120], False))) is None
    assert select([]) is None


def test_without_an_exponential_the_others_compete():
    assert select(fits_of(LifeData([1, 2]))[1:]).distribution == "weibull"


def test_fits_of_different_data_are_refused():
    with pytest.raises(RelstoreError, match="one sample"):
        select([fit(LifeData([1]), "exponential"), fit(LifeData([1, 2]), "weibull")])
