import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import binom

from relstore.systems.model import Component, CountCurve, ModelError, Stored
from relstore.systems.solution import Solution
from tests.systems.results.built import exponential, fixed, life, parallel, series, solve, weibull


def exactly(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def bunkering():
    return series(*(exponential(1 / m, r) for m, r in ((4500, 5), (3000, 6), (6000, 12))))


def bus():
    curves = {
        "suspension": ("linear", 5.4, -3.0),
        "brakes": ("linear", 3.7, -4.1),
        "gearbox": ("exponential", 0.5522, 0.6515),
        "electrics": ("exponential", 0.3952, 0.7224),
    }
    parts = {name: Component(CountCurve(*each, 5)) for name, each in curves.items()}
    return solve({"bus": "or " + " ".join(curves)}, **parts)


def test_a_parallel_pair_follows_its_closed_form():
    t = np.array([1, 100, 5000.0])
    a, b = np.exp(-t / 1000), np.exp(-t / 300)
    density = a / 1000 * (1 - b) + b / 300 * (1 - a)
    found = parallel(exponential(1 / 1000), exponential(1 / 300)).curves(t)
    assert found.reliability == exactly(a + b - a * b)
    assert found.density == exactly(density)
    assert found.hazard == exactly(density / (a + b - a * b))


def test_tiny_chances_keep_their_digits():
    q = -math.expm1(-1e-7)
    rare = parallel(*[exponential(1e-9)] * 4)
    assert rare.curves(100).unreliability == exactly([q**4])
    assert rare.curves(100).density == exactly([4e-9 * q**3 * (1 - q)])
    assert rare.between(100, 200)[0] == exactly(math.expm1(-2e-7) ** 4 - q**4)
    assert series(exponential(1e-20), exponential(2e-20)).curves(1).unreliability == exactly(
        [3e-20]
    )


@pytest.mark.parametrize(
    ("shapes", "hazard"),
    [
        ((0.5, 0.5), 0.01),
        ((0.3, 0.7), 0.01),
        ((0.51, 0.51), 0),
        ((0.4, 0.4), math.inf),
        ((1, 2), 0),
    ],
)
def test_the_hazard_at_age_zero_is_its_limit(shapes, hazard):
    # Near 0, Q = (t / 100) ** the sum of the shapes.
    assert parallel(*(weibull(shape, 100) for shape in shapes)).curves(0).hazard == exactly(
        [hazard]
    )


def test_the_hazard_far_in_the_tail_is_right_or_unknown():
    assert series(exponential(1), weibull(2, 1)).curves(1e4).hazard == exactly([1 + 2e4])
    hazard = parallel(exponential(1), exponential(2)).curves([500, 740, 1e4]).hazard
    assert hazard[0] == exactly(1)
    assert np.isnan(hazard[1:]).all()


def test_a_system_that_is_down_from_the_start_has_no_hazard():
    dead = series(fixed(0), exponential(1))
    assert np.isnan(dead.curves([0, 1]).hazard).all()
    assert dead.mttf() == 0


@pytest.mark.parametrize(
    ("system", "mean"),
    [
        (lambda: parallel(*[exponential(1e-9)] * 4), 1e9 * 25 / 12),
        (lambda: parallel(exponential(1e12), exponential(1e-12)), 1e12),
        (lambda: series(exponential(1e12), exponential(1e-12)), 1e-12),
        (
            lambda: parallel(*[weibull(2.5, 1000)] * 3),
            1000 * math.gamma(1.4) * (3 - 3 / 2**0.4 + 1 / 3**0.4),
        ),
        (lambda: series(weibull(0.05, 3)), 3 * math.gamma(21)),
        (lambda: series(weibull(5000, 7)), 7 * math.gamma(1.0002)),
        (lambda: series(life("lognormal", mu=2, sigma=6)), math.exp(20)),
        (lambda: series(life("gamma", shape=0.2, scale=50)), 10),
        (lambda: series(life("normal", mu=0, sigma=1)), 1 / math.sqrt(2 * math.pi)),
        (lambda: series(life("normal", mu=1e6, sigma=1)), 1e6),
        (
            lambda: series(life("loglogistic", shape=1.01, scale=1)),
            math.pi / 1.01 / math.sin(math.pi / 1.01),
        ),
        (lambda: series(*[life("loglogistic", shape=1, scale=5)] * 2), 5),
        (lambda: series(Component(CountCurve("linear", 2, -2, 5))), 3),
        (lambda: series(fixed(0.9), exponential(0.01)), 90),
        (lambda: series(life("loglogistic", shape=1, scale=5)), math.inf),
        (lambda: parallel(life("loglogistic", shape=0.5, scale=5), exponential(1)), math.inf),
        (lambda: parallel(fixed(1e-6), exponential(1)), math.inf),
    ],
)
def test_the_mttf_agrees_with_closed_forms(system, mean):
    assert system().mttf() == exactly(mean, 1e-8)


def test_fixed_probabilities_have_one_point_and_no_mttf():
    pair = parallel(fixed(0.9), fixed(0.8))
    assert pair.curves(pair.grid()).reliability == exactly([0.98])
    assert math.isnan(pair.mttf())
    assert pair.steepest_decline() is None


def test_the_grid_is_round_and_covers_the_fall():
    grid = series(exponential(100)).grid().tolist()
    assert grid == [round(index * grid[1], 10) for index in range(len(grid))]
    assert grid[1] in (0.001, 0.002, 0.005)
    assert 0.0299 < grid[-1] < 0.06


def test_the_bunkering_line():
    line, rate = bunkering(), 1 / 4500 + 1 / 3000 + 1 / 6000
    up = 4500 / 4505 * 3000 / 3006 * 6000 / 6012
    assert line.mttf() == pytest.approx(1384.6, abs=0.05)
    assert line.availability() == exactly(up)
    assert line.failure_frequency() == exactly(up * rate)
    assert line.between(500, 800) == exactly(
        (math.exp(-500 * rate) - math.exp(-800 * rate), -math.expm1(-300 * rate))
    )
    assert line.repairs_left_out() == ()
    assert line.steepest_decline() is None


def test_a_repaired_pair_has_an_availability_and_says_what_it_leaves_out():
    pair, q = parallel(exponential(1e-3, 2), exponential(1e-3, 2)), 2 / 1002
    assert pair.long_run.unavailability == exactly(q * q)
    assert pair.failure_frequency() == exactly(q * q * (0.5 + 0.5))
    assert pair.repairs_left_out() == ("c0", "c1")


def test_availability_needs_a_repair_for_whatever_matters():
    assert parallel(exponential(0.01, 1), exponential(0.01)).availability() is None
    absorbed = solve({"top": "or a both", "both": "and a b"}, a=exponential(0.01, 1), b=fixed(0.5))
    assert absorbed.availability() == exactly(100 / 101)


def test_importance_follows_its_definitions():
    system = solve({"top": "or a bc", "bc": "and b c"}, a=fixed(0.9), b=fixed(0.8), c=fixed(0.7))
    q = 1 - 0.9 * (1 - 0.06)
    found = np.ravel(list(vars(system.importance(0)["b"]).values()))
    assert found == exactly([0.27, 0.27 * 0.2 / q, 0.06 / q, (1 - 0.63) / q, q / 0.1])


def test_equal_components_fail_in_binomial_numbers():
    found = parallel(*[exponential(0.01)] * 6).failed_count([30])
    assert found[0] == exactly(binom.pmf(range(7), 6, -math.expm1(-0.3)))


def test_the_bogdan_bus():
    system = bus()
    assert system.curves([0, 2.1794877, 5]).reliability == pytest.approx(
        [0.935563, 0.336301, 0], abs=2e-4
    )
    decline = system.steepest_decline()
    assert (decline.start, decline.end) == pytest.approx((0.56, 2.72), abs=0.005)
    assert decline.limiting == ("suspension", "brakes")


@pytest.mark.parametrize("count", [1, 60])
def test_the_steepest_decline_is_where_the_density_is_half_its_peak(count):
    def excess(x):
        return x * x * math.exp(-(x**3)) - (2 / 3) ** (2 / 3) * math.exp(-2 / 3) / 2

    decline = series(*[weibull(3, 1000 * count ** (1 / 3))] * count).steepest_decline()
    expected = 1000 * brentq(excess, 0, 0.87), 1000 * brentq(excess, 0.88, 3)
    assert (decline.start, decline.end) == exactly(expected, 1e-5)
    assert decline.shares == pytest.approx([1 / count] * count)


@pytest.mark.parametrize("count", [1, 60])
@pytest.mark.parametrize("shape", [0.7, 1])
def test_without_wear_there_is_no_steepest_decline(shape, count):
    assert series(*[weibull(shape, 1000)] * count).steepest_decline() is None


def test_where_a_failure_can_help_only_the_chance_of_being_up_is_given():
    either = solve({"top": "xor a b"}, a=exponential(1), b=exponential(1))
    p = math.exp(-0.5)
    assert either.curves(0.5).unreliability == exactly([2 * p * (1 - p)])
    assert np.isnan([either.mttf(), *either.curves(0.5).hazard, *either.between(0, 1)]).all()


def test_a_negated_fixed_event_leaves_the_mttf_valid():
    gates = {"top": "or a gated", "gated": "and b off", "off": "not on"}
    system = solve(gates, a=exponential(1), b=exponential(1), on=fixed(0.3))
    assert system.mttf() == exactly(0.3 / 2 + 0.7, 1e-8)


def test_an_estimate_that_was_not_put_in_is_refused():
    with pytest.raises(ModelError, match="Hose"):
        series(Component(Stored("Hose")))


def test_a_negative_time_is_refused():
    with pytest.raises(ModelError, match="-1"):
        Solution(bunkering().system).curves([1, -1])
