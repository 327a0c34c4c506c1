import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import binom, gamma

from relstore.life import model
from relstore.systems.dynamic import solution_causes, solution_joined
from relstore.systems.laws import Distributed
from relstore.systems.model import Component, Dependency, Fixed, Gate, Load, ModelError, System
from relstore.systems.readers.shifted_weibull import ShiftedWeibull
from relstore.systems.solve import solve, static_reading
from relstore.systems.structure import Structure

TIMES = np.array([0.0, 0.3, 1.0, 4.0])


def unit(rate=1.0, repair=None, **more):
    mending = model("exponential", mean=repair) if repair else None
    return Component(model("exponential", mean=1 / rate), mending, **more)


def system(gates, components, **more):
    """`gates` maps a name to its kind and inputs, as "and a b". The first is the top."""
    nodes = {}
    for name, text in gates.items():
        kind, *inputs = text.split()
        k = int(inputs.pop(0)) if kind == "at_least" else 0
        dependency = Dependency(inputs[0], tuple(inputs[1:]))
        nodes[name] = dependency if kind == "fdep" else Gate(kind, tuple(inputs), k)
    return System("test", next(iter(gates)), components, nodes, **more)


def two_cold_pairs(kind):
    gates = {"top": f"{kind} x y", "x": "standby a b", "y": "standby c d"}
    return system(gates, dict.fromkeys("abcd", unit(dormancy=0)))


def test_equal_parts_are_solved_once_and_joined(monkeypatch):
    explored, explore = [], solution_joined.states.explore
    monkeypatch.setattr(
        solution_joined.states, "explore", lambda *a, **k: explored.append(a) or explore(*a, **k)
    )
    solution, pair = solve(two_cold_pairs("and")), gamma(2)
    curves = solution.curves(TIMES)
    assert (solution.method, len(explored)) == ("markov", 1)
    assert curves.unreliability == pytest.approx(pair.cdf(TIMES) ** 2, rel=1e-9)
    assert curves.density == pytest.approx(2 * pair.cdf(TIMES) * pair.pdf(TIMES), rel=1e-9)
    assert curves.hazard == pytest.approx(curves.density / curves.reliability)
    assert solution.mttf() == pytest.approx(2 + 2 - 5 / 4, rel=1e-7)
    assert solution.error(TIMES) < 1e-6


def test_the_steepest_decline_of_joined_parts():
    decline = solve(two_cold_pairs("or")).steepest_decline()
    peak = math.sqrt(0.5)  # of the density 2t(1 + t)exp(-2t)
    heights = [t * (1 + t) * math.exp(-2 * t) for t in (decline.start, decline.end, peak)]
    assert heights[:2] == pytest.approx([heights[2] / 2] * 2, rel=1e-3)
    assert decline.limiting == ("x", "y")


@pytest.mark.parametrize("rate", [1e-6, 1.0, 1e4])
def test_the_mean_life_with_a_part_that_may_never_fail(rate):
    parts = {"a": unit(), "b": unit(), "c": unit(rate)}
    solution = solve(system({"top": "or x c", "x": "pand a b"}, parts))
    # The pand has failed with the chance (1 - exp(-t))² / 2.
    expected = 1 / (2 * rate) + 1 / (rate + 1) - 1 / (2 * (rate + 2))
    assert solution.mttf() == pytest.approx(expected, rel=1e-6)
    assert solve(system({"top": "and x c", "x": "pand a b"}, parts)).mttf() == math.inf


def test_the_mean_life_of_a_wearing_part_in_series():
    wearing = Component(model("weibull", shape=2, scale=1))
    gates = {"top": "or x c", "x": "standby a b"}
    solution = solve(system(gates, {"a": wearing, "b": unit(dormancy=0), "c": unit(0.5)}))
    # Under an exponential life of rate s, the mean is (1 - E exp(-sT)) / s.
    first = quad(lambda t: 2 * t * math.exp(-t * t - 0.5 * t), 0, math.inf)[0]
    assert solution.mttf() == pytest.approx((1 - first / 1.5) / 0.5, rel=2e-3)


def test_a_renewed_component_beside_a_dynamic_part():
    hose = Component(model("weibull", shape=2, scale=3), renew_every=1.0)
    parts = {"a": unit(), "b": unit(dormancy=0), "hose": hose}
    solution = solve(system({"top": "or x hose", "x": "standby a b"}, parts))
    assert solution.method == "markov"
    assert solution.curves(2.5).reliability == pytest.approx(3.5 * math.exp(-2.5 - 2.25 / 9))


def test_repair_is_dynamic_unless_of_a_single_point():
    parts = dict.fromkeys("ab", unit(repair=0.1))
    assert solve(system({"top": "or a b"}, parts)).method == "exact"
    pair = solve(system({"top": "and a b"}, parts))
    assert pair.mttf() == pytest.approx((3 + 10) / 2)
    assert pair.availability() == pytest.approx(1 - 1 / 11**2)
    with pytest.raises(ModelError, match="the repair of 'a'"):
        solve(pair.system, "exact")
    with pytest.raises(ModelError, match="no chances of their own"):
        pair.importance(1.0)


def test_a_load_counts_and_leaves_no_availability():
    loads = (Load("a", 2, "b", while_down=True), Load("b", 2, "a", while_down=True))
    pair = solve(system({"top": "and a b"}, dict.fromkeys("ab", unit(repair=0.1)), loads=loads))
    assert pair.mttf() == pytest.approx((2 + 2 + 10) / 4)
    assert pair.availability() is None


def test_a_dependency_outside_the_top_counts():
    solution = solve(system({"top": "and a b", "d": "fdep t a b"}, dict.fromkeys("abt", unit())))
    expected = np.exp(-TIMES) * (1 - np.expm1(-TIMES) ** 2)
    assert solution.curves(TIMES).reliability == pytest.approx(expected)
    assert solution.single_points == ("t",)


def test_the_static_reading_follows_dependencies_round_a_loop():
    gates = {"top": "pand a b c", "one": "fdep a b", "two": "fdep g c a", "g": "por b z"}
    structure = Structure(static_reading(system(gates, dict.fromkeys("abcz", unit()))))
    assert structure.minimal_cuts(np.full(3, 0.5), 10).sets == [("a",), ("b",)]


def test_the_causes_of_a_static_model_are_worked_out_only_if_wanted():
    parts = {"a": unit(1), "b": unit(3)}
    assert solve(system({"top": "or a b"}, parts)).causes(TIMES) == {}
    named = solve(system({"top": "or a b"}, parts, causes={"first": ("a",)}))
    causes, total = named.causes(TIMES), -np.expm1(-4 * TIMES)
    assert (named.method, list(causes)) == ("exact", ["first", "other"])
    assert causes["first"] == pytest.approx(total / 4)
    assert solve(system({"top": "or a b"}, parts), causes=True).causes(TIMES)["b"] == pytest.approx(
        total * 3 / 4
    )


def test_a_long_list_of_causes_is_cut(monkeypatch):
    monkeypatch.setattr(solution_causes, "MOST_LISTED", 2)
    parts = {name: unit(rate) for rate, name in enumerate("abcd", 1)}
    causes = solve(system({"top": "or a b c d"}, parts), causes=True).causes(50)
    assert {name: each[0] for name, each in causes.items()} == pytest.approx(
        {"d": 0.4, "c": 0.3, "other": 0.3}
    )


def test_too_many_states_are_simulated_unless_a_chain_is_forced(monkeypatch):
    monkeypatch.setattr(solution_joined, "MOST_STATES", 1)
    solution = solve(two_cold_pairs("or"), confidence=0.999, histories=5000)
    lower, upper = solution.bounds(TIMES)
    assert solution.method == "simulation"
    assert "more than 1 states" in solution.warnings[0]
    assert (lower <= gamma(2).sf(TIMES) ** 2).all()
    assert (upper >= gamma(2).sf(TIMES) ** 2).all()
    assert solution.mttf_bounds()[0] < 5 / 4 < solution.mttf_bounds()[1]
    with pytest.raises(ModelError, match="--method markov cannot"):
        solve(two_cold_pairs("or"), "markov")


def test_a_chain_can_be_forced_on_a_static_model():
    parts = {"a": unit(), "b": Component(Fixed(0.75, 0.25))}
    solution = solve(system({"top": "or a b"}, parts), "markov")
    assert solution.method == "markov"
    assert solution.curves(TIMES).reliability == pytest.approx(0.75 * np.exp(-TIMES))


def test_the_density_of_a_large_system_at_many_times():
    parts = {f"c{index}": unit() for index in range(60)}
    times = np.append(0, np.geomspace(1e-3, 8, 40))
    curves = solve(system({"top": f"at_least 20 {' '.join(parts)}"}, parts)).curves(times)
    q = -np.expm1(-times)
    assert curves.unreliability == pytest.approx(binom.sf(19, 60, q), rel=1e-10, abs=0)
    assert curves.density == pytest.approx(41 * binom.pmf(19, 60, q), rel=1e-6, abs=0)


def test_a_lower_bound_on_the_mean_life_stays_one():
    parts = {f"c{index}": unit(renew_every=0.01 + index % 2 / 300) for index in range(13)}
    mean = solve(system({"top": f"and {' '.join(parts)}"}, parts)).mttf()
    without_renewal = sum(1 / count for count in range(1, 14))
    assert 0.998 * without_renewal < mean <= without_renewal


def test_a_shifted_life_has_a_kink():
    assert Distributed(ShiftedWeibull(0.5, 10, 3)).kinks.tolist() == [3]


def test_renewals_inside_a_dynamic_part_are_not_passed_over():
    parts = {"a": unit(renew_every=0.5), "b": unit(repair=1e9)}
    solution = solve(system({"top": "and a b"}, parts), confidence=0.999, histories=20_000)
    lower, upper = solution.bounds(1.0)
    # Either b fails in the first period and a in neither, or b lasts it and the pair the second.
    up = math.exp(-0.5)
    assert lower < (1 - up) * up**2 + up * (1 - (1 - up) ** 2) < upper
    assert "renew_every of 'a'" in solution.warnings[0]


def test_a_chain_too_large_for_its_phases_is_simulated():
    mending = model("exponential", mean=0.01)
    parts = {f"c{i}": Component(model("weibull", shape=2, scale=1 + i), mending) for i in range(12)}
    solution = solve(system({"top": f"at_least 3 {' '.join(parts)}"}, parts))
    assert solution.method == "simulation"


def test_with_xor_the_first_failure_is_final_and_dynamic_gates_are_refused():
    parts = dict.fromkeys("abc", unit(repair=0.1))
    solution = solve(system({"top": "or x c", "x": "xor a b"}, parts))
    assert solution.curves(TIMES).reliability == pytest.approx(np.exp(-3 * TIMES))
    assert "as final" in solution.warnings[0]
    with pytest.raises(ModelError, match="pand gate 'x' lies under"):
        solve(system({"top": "xor x c", "x": "pand a b"}, parts))
