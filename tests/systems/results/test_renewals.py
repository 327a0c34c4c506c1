import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import erf

from relstore.systems import carried
from relstore.systems.laws import law
from tests.systems.results.built import exponential, fixed, life, parallel, series, solve, weibull


def exactly(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def test_the_bunkering_table_of_renewals():
    rates = (0.00022, 4500), (0.00033, 3000), (0.00017, 6000)
    line = series(*(exponential(rate, every=every) for rate, every in rates))
    assert line.failed_count([2500, 3000]) == pytest.approx(
        np.array([[0.1653, 0.42064, 0.33178, 0.08228], [0.31037, 0.49661, 0.19302, 0]]), abs=1e-5
    )
    assert line.since_renewal([3000, 9000]) == pytest.approx([0.31037, 0.6005], abs=1e-5)
    assert line.curves(9000).reliability == exactly([math.exp(-0.00072 * 9000)])
    assert line.mttf() == exactly(1 / 0.00072)


def test_a_renewal_falls_on_a_multiple_that_floats_miss():
    part = series(weibull(2, 1, every=0.1))
    assert part.since_renewal([0.3, 0.7, 0.1 + 0.2]).tolist() == [1, 1, 1]
    assert part.curves([0.3, 0.35]).reliability == exactly(np.exp([-0.03, -0.0325]))
    assert law(weibull(2, 1, every=0.1)).density(0.35) == exactly(0.1 * math.exp(-0.0325))


@pytest.mark.parametrize("period", [1e-6, 0.02, 0.08, 1, 50])
def test_the_mttf_of_a_renewed_part_however_many_renewals_it_sees(period):
    mean = math.sqrt(math.pi) / 2 * erf(period) / -math.expm1(-(period**2))
    assert series(weibull(2, 1, every=period)).mttf() == exactly(mean, 1e-8)
    assert law(weibull(2, 1, every=period)).mean == exactly(mean, 1e-8)


def test_the_mttf_of_a_renewed_part_in_series_with_a_constant_rate():
    lived = quad(lambda t: math.exp(-((t / 100) ** 0.5) - t / 500), 0, 3, epsrel=1e-12)[0]
    mean = lived / -math.expm1(-(0.03**0.5) - 3 / 500)
    assert series(weibull(0.5, 100, every=3), exponential(1 / 500)).mttf() == exactly(mean, 1e-8)


def test_each_new_part_may_be_dead_on_arrival():
    part = series(life("normal", every=1, mu=1, sigma=1))
    lived = quad(lambda t: (1 - erf((t - 1) / math.sqrt(2))) / 2, 0, 1)[0]
    assert part.mttf() == exactly(lived / 0.5, 1e-8)


@pytest.mark.parametrize("rate", [1e-2, 1e-9])
def test_a_pair_renewed_together_starts_anew(rate):
    def lost(t):
        return math.expm1(-rate * t) ** 2

    pair = parallel(*[exponential(rate, every=10)] * 2)
    past = 3 * math.log1p(-lost(10)) + math.log1p(-lost(4))
    assert pair.curves(34).unreliability == exactly([-math.expm1(past)])
    assert pair.mttf() == exactly(quad(lambda t: 1 - lost(t), 0, 10)[0] / lost(10), 1e-8)
    assert pair.lower_bound_from(1e30) is None


def test_a_pair_of_which_one_is_renewed():
    # While b lives the system is safe; after that, a must last out every period.
    def up(t):
        def after(failed):
            return 0.02 * math.exp(-0.02 * failed - 0.05 * (t - failed // 10 * 10))

        return math.exp(-0.02 * t) + quad(after, 0, t, points=[10, 20, 30], epsrel=1e-12)[0]

    pair = parallel(exponential(0.05, every=10), exponential(0.02))
    found = pair.curves([35])
    assert found.reliability == exactly([up(35)])
    assert found.density == exactly([(up(34.999) - up(35.001)) / 0.002], 1e-6)
    a, b = math.exp(-0.5), math.exp(-0.2)
    first = (1 - a) / 0.05 + (1 - b) / 0.02 - (1 - a * b) / 0.07
    assert pair.mttf() == exactly((first + (1 - b) * a / 0.05) / (1 - b), 1e-8)


def simulated_first_failures(parts, cuts, end, histories=200_000):
    """Each part is down from a drawn failure to its next renewal; a cut, where those overlap."""
    random = np.random.default_rng(4)
    moments = {end, 0}.union(*(np.arange(0, end, x.renew_every or end) for x in parts.values()))
    first, fails = np.full(histories, np.inf), {}
    moments = sorted(moments)
    for now, then in pairwise(moments):
        for name, part in parts.items():
            if now % (part.renew_every or end) == 0:
                fails[name] = now + part.life.scale * random.weibull(part.life.shape, histories)
        down = np.min([np.max([fails[name] for name in cut], axis=0) for cut in cuts], axis=0)
        first = np.minimum(first, np.where(down < then, down, np.inf))
    return first


@pytest.mark.parametrize("last", [None, 25])
def test_unequal_periods_agree_with_a_simulation(last):
    parts = {
        "a": weibull(2, 30, every=10),
        "b": weibull(0.7, 90, every=15),
        "c": weibull(3, 60, every=last),
        "s": weibull(2, 200, every=40),
        "x": weibull(1.5, 80, every=20),
        "y": weibull(1.5, 90, every=20),
    }
    gates = {"top": "or vote s pair", "vote": "at_least 2 a b c", "pair": "and x y"}
    system, times = solve(gates, **parts), np.array([5, 10, 33, 60, 151, 220])
    first = simulated_first_failures(parts, ["ab", "ac", "bc", "s", "xy"], 230)
    p = system.curves(times).reliability
    drawn = (first[:, None] > times).mean(axis=0)
    assert (np.abs(drawn - p) < 4 * np.sqrt(p * (1 - p) / len(first))).all()
    assert (np.diff(system.curves(np.arange(200.0)).reliability) <= 0).all()
    assert system.error(times) == 0
    assert system.lower_bound_from(220) is None


def test_a_fixed_chance_is_carried_across_renewals():
    system = parallel(exponential(0.1, every=1), fixed(0.4))
    assert system.curves(7.5).reliability == exactly([0.4 + 0.6 * math.exp(-0.75)])


def test_many_independent_pairs_stay_exact():
    gates = {"top": "or " + " ".join(f"g{i}" for i in range(8))}
    gates |= {f"g{i}": f"and a{i} b{i}" for i in range(8)}
    parts = {f"{x}{i}": exponential(0.1, every=2**i) for x in "ab" for i in range(8)}
    expected = math.prod((1 - math.expm1(-0.1 * 2**i) ** 2) ** (128 / 2**i) for i in range(8))
    assert solve(gates, **parts).curves(128).reliability == exactly([expected])


def test_past_the_limit_the_figure_is_a_lower_bound_with_its_error(monkeypatch):
    parts = [weibull(2, 20, every=every) for every in (4, 6, 9)]
    exact = parallel(*parts).curves([3, 50]).reliability
    monkeypatch.setattr(carried, "MOST_COMPONENTS", 2)
    cautious = parallel(*parts)
    early, late = cautious.curves([3, 50]).reliability
    assert early == exactly(exact[0])
    assert late < exact[1] <= late + cautious.error([50])
    assert cautious.lower_bound_from(50) == 4
    assert cautious.steepest_decline() is None


def test_past_the_most_renewals_the_figure_goes_on_as_a_lower_bound(monkeypatch):
    parts = weibull(2, 20, every=4), weibull(2, 60)
    exact = parallel(*parts).curves([39, 40, 90]).reliability
    monkeypatch.setattr(carried, "MOST_RENEWALS", 10)
    cautious = parallel(*parts)
    found = cautious.curves([39, 40, 90]).reliability
    assert found[:2] == exactly(exact[:2])
    assert found[2] < exact[2] <= found[2] + cautious.error([90])
    assert cautious.lower_bound_from(0) == 40


def test_renewals_lengthen_the_time_between_repairs():
    mean = 50 * math.sqrt(math.pi) * erf(0.2) / -math.expm1(-0.04)
    assert series(weibull(2, 100, 5, every=20)).availability() == exactly(mean / (mean + 5))
