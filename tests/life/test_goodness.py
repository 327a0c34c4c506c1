"""The size and power of the check, on simulated lives. Run this file to print them."""

import numpy as np
import pytest
from scipy.stats import chi2

from relstore.life import DISTRIBUTIONS, LifeData, fit, fit_many
from relstore.life.goodness import check


def lives(random, n, shape=2):
    return 100 * random.weibull(shape, n)


def censored(random, life):
    end = random.uniform(0, 250, len(life))
    return LifeData(np.minimum(life, end), life < end)


def late(random):
    entry = random.uniform(0, 100, 200)
    life = np.hypot(entry, lives(random, 200))
    return LifeData(np.minimum(life, entry + 60), life < entry + 60, entry=entry)


def repaired(random):
    ages = 100 * np.sqrt(np.cumsum(random.exponential(size=(10, 50)), axis=1))
    entry = np.column_stack([np.zeros(10), ages[:, :-1]])
    seen = entry < 300
    return LifeData(np.minimum(ages, 300)[seen], ages[seen] < 300, entry=entry[seen])


def inspected(life):
    last = np.minimum(life // 25 * 25, 150)
    return LifeData(last, life < 150, time_upper=np.where(life < 150, last + 25, np.nan))


def rounded(life):
    ages = life.round(-1)
    return LifeData(ages, time_upper=np.where(ages == 0, 10, np.nan))


def mixed(random, n):
    return lives(random, n, 3) / np.where(random.random(n) < 0.3, 5, 1)


WEIBULL = {
    "20 complete": lambda r: LifeData(lives(r, 20)),
    "censored": lambda r: censored(r, lives(r, 200)),
    "late entry": late,
    "repaired": repaired,
    "inspected": lambda r: inspected(lives(r, 150)),
    "rounded": lambda r: rounded(lives(r, 300, shape=1)),
}
OTHERS = {
    "bathtub": lambda r: censored(r, np.minimum(10 * lives(r, 100, 0.5), lives(r, 100, 5))),
    "mixture": lambda r: censored(r, mixed(r, 100)),
    "inspected mixture": lambda r: inspected(mixed(r, 150)),
}


def rejected(make, samples):
    random = np.random.default_rng(7)
    fits = fit_many([make(random) for _ in range(samples)], "weibull")
    return np.mean([check(each) < 0.05 for each in fits])


@pytest.mark.parametrize("kind", WEIBULL)
def test_a_true_model_is_rejected_about_once_in_twenty(kind):
    # Three standard errors of 400 samples.
    assert rejected(WEIBULL[kind], 400) == pytest.approx(0.05, abs=0.033)


@pytest.mark.parametrize("kind", OTHERS)
def test_a_false_model_is_mostly_rejected(kind):
    assert rejected(OTHERS[kind], 60) > 0.8


def test_two_bands_give_the_likelihood_ratio_of_two_rates():
    found = fit(LifeData([1, 3], count=[10, 15]), "exponential")
    # The bands meet at 2.
    failures, exposure = np.array([10, 15]), np.array([10 + 15 * 2, 15])
    ratio = 2 * failures @ np.log(failures / exposure / (25 / 55))
    assert check(found) == pytest.approx(chi2.sf(ratio, 1), rel=1e-5)


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_the_unit_of_time_does_not_matter(name):
    life = lives(np.random.default_rng(3), 60)
    small, large = (check(fit(LifeData(life * unit), name)) for unit in (1e-9, 1e9))
    assert small == pytest.approx(large, rel=1e-3)


@pytest.mark.parametrize(
    "data", [LifeData(range(1, 20)), LifeData([1, 2], count=50), LifeData([5], False, count=50)]
)
def test_too_few_failures_or_ages_give_no_answer(data):
    assert check(fit(data, "weibull")) is None


if __name__ == "__main__":
    for kind, make in (WEIBULL | OTHERS).items():
        print(f"{kind}: {rejected(make, 2000):.1%}")
