import dataclasses

import numpy as np
import pytest
from scipy import stats

from relstore.errors import RelstoreError
from relstore.life import DISTRIBUTIONS, LifeData, fit, select


def fits_of(data):
    return [fit(data, distribution) for distribution in DISTRIBUTIONS]


@pytest.mark.parametrize(
    ("life", "expected"),
    [
        (stats.expon(), "exponential"),
        (stats.weibull_min(3), "weibull"),
        (stats.lognorm(0.8), "lognormal"),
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
    base, *rivals = fits_of(LifeData(np.arange(1, 21)))
    rivals = [
        dataclasses.replace(rival, loglik=rival.loglik + (rival.aicc - base.aicc + lead) / 2)
        for rival, lead in zip(rivals, (weibull, lognormal), strict=True)
    ]
    assert select([base, *rivals]).distribution == expected


def test_fits_without_an_estimate_are_passed_over():
    assert select(fits_of(LifeData([120], count=40))).distribution == "exponential"
    assert select(fits_of(LifeData([120], False))) is None
    assert select([]) is None


def test_without_an_exponential_the_others_compete():
    assert select(fits_of(LifeData([1, 2]))[1:]).distribution == "weibull"


def test_fits_of_different_data_are_refused():
    with pytest.raises(RelstoreError, match="one sample"):
        select([fit(LifeData([1]), "exponential"), fit(LifeData([1, 2]), "weibull")])
