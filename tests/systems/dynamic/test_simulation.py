import math
from dataclasses import replace
from math import exp

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.linalg import expm

from relstore.systems.dynamic.simulation import simulate
from relstore.systems.model import (
    Component,
    Constant,
    CountCurve,
    Dependency,
    Gate,
    Load,
    ModelError,
    Network,
    Stored,
    System,
)
from relstore.systems.readers.shifted_weibull import ShiftedWeibull
from relstore.systems.solution import Solution
from tests.systems.results.built import exponential, fixed, life, weibull

SURE = 1 - 1e-5
ONE = exponential(1)
COLD = replace(ONE, dormancy=0)
NEVER = fixed(1)


def tree(gates, loads=(), causes=None, **components):
    """A gate is a node, or text such as "pand a b". The first is the top."""
    nodes = {
        name: Gate(each.split()[0], tuple(each.split()[1:])) if isinstance(each, str) else each
        for name, each in gates.items()
    }
    top = next(iter(nodes or components))
    return System("test", top, components, nodes, loads=tuple(loads), causes=causes or {})


def check(system, times, unreliability, mttf=None, histories=60_000):
    found = simulate(system, times, confidence=SURE, histories=histories)
    reliability = 1 - np.array(unreliability)
    assert (found.lower <= reliability + 1e-12).all(), (found.reliability, reliability)
    assert (found.upper >= reliability - 1e-12).all(), (found.reliability, reliability)
    if mttf is not None:
        assert found.mttf_lower <= mttf <= found.mttf_upper
    return found


def absorbed(rates, t):
    """The chance of reaching "failed" from the first state of a chain written out by hand."""
    names = list(dict.fromkeys(name for pair in rates for name in pair))
    q = np.zeros((len(names), len(names)))
    for (a, b), rate in rates.items():
        q[names.index(a), names.index(b)] = rate
    return expm((q - np.diag(q.sum(axis=1))) * t)[0, names.index("failed")]


@pytest.mark.parametrize("dormancy", [0, 0.4, 1])
def test_standby(dormancy):
    system = tree({"top": "standby a b"}, a=ONE, b=replace(ONE, dormancy=dormancy))
    rates = {("two", "one"): 1 + dormancy, ("one", "failed"): 1}
    check(system, 1, absorbed(rates, 1), 1 + 1 / (1 + dormancy))


def test_a_warm_spare_keeps_the_age_it_gained_while_waiting():
    law = stats.weibull_min(2.5)
    spare = replace(weibull(2.5, 1), dormancy=0.5)
    both = quad(lambda s: law.pdf(s) * law.cdf(0.5 * s + 1.3 - s), 0, 1.3)[0]
    check(tree({"top": "standby a b"}, a=weibull(2.5, 1), b=spare), 1.3, both)


def test_a_shared_spare_serves_one_gate():
    gates = {"top": "or x y", "x": "standby a s", "y": "standby b s"}
    check(tree(gates, a=ONE, b=ONE, s=COLD), 1, stats.gamma.cdf(2, 2), 1)


@pytest.mark.parametrize(("order", "served"), [("xy", True), ("yx", False)])
def test_gates_claim_in_the_order_written(order, served):
    standbys = {"x": "standby a s", "y": "standby b s"}
    gates = {"top": "or x", **{name: standbys[name] for name in order}}
    check(tree(gates, a=fixed(0), b=fixed(0), s=COLD), 1, 1 - exp(-1) * served)


def test_a_dormant_standby_does_not_wake_its_inputs():
    gates = {"top": "standby a unit", "unit": "or inner", "inner": "standby b c"}
    check(tree(gates, a=ONE, b=COLD, c=COLD), 2, stats.gamma.cdf(2, 3), 3)


def test_a_unit_that_fails_in_service_stays_awake():
    gates = {"top": "or b", "gate": "standby unit s", "unit": "or a b"}
    check(tree(gates, a=ONE, b=COLD, s=COLD), 1, 1 - exp(-1), 1)


def test_a_repaired_input_waits_as_a_spare():
    unit = replace(exponential(1, repair=0.25), dormancy=0)
    rates = {("two", "one"): 1, ("one", "two"): 4, ("one", "failed"): 1}
    check(tree({"top": "standby a b"}, a=unit, b=unit), 5, absorbed(rates, 5), 6)


def test_pand():
    a, b = stats.weibull_min(2), stats.lognorm(0.5)
    system = tree({"top": "pand a b"}, a=weibull(2, 1), b=life("lognormal", mu=0, sigma=0.5))
    check(system, 1.5, quad(lambda s: a.cdf(s) * b.pdf(s), 0, 1.5)[0], math.inf)


def test_pand_goes_by_the_latest_failures():
    rates = {("new", "a"): 1, ("new", "b"): 2, ("a", "failed"): 2, ("b", "new"): 3}
    rates |= {("b", "wrong"): 1, ("wrong", "a"): 3}
    system = tree({"top": "pand a b"}, a=ONE, b=exponential(2, repair=1 / 3))
    assert math.isfinite(check(system, 1, absorbed(rates, 1)).mttf)


def test_por():
    system = tree({"top": "por a b"}, a=ONE, b=exponential(2))
    check(system, 0.5, (1 - exp(-1.5)) / 3, math.inf)


@pytest.mark.parametrize("kind", ["pand", "por"])
def test_simultaneous_failures_are_in_order(kind):
    check(tree({"top": f"{kind} x y", "x": "or a", "y": "or a"}, a=ONE), 1, 1 - exp(-1), 1)


def test_seq_binds_from_outside_the_top():
    check(tree({"top": "or b", "rule": "seq a b"}, a=ONE, b=ONE), 1, stats.gamma.cdf(1, 2), 2)


def test_a_dependency_waits_for_a_seq():
    gates = {"top": "or b", "rule": "seq a b", "d": Dependency("t", ("b",))}
    check(tree(gates, a=ONE, b=exponential(1e-12), t=ONE), 1, (1 - exp(-1)) ** 2)


def test_one_coin_decides_for_all_dependents():
    gates = {"top": "and a b", "d": Dependency("t", ("a", "b"), 0.3)}
    found = check(tree(gates, a=NEVER, b=NEVER, t=ONE), 1, 0.3 * (1 - exp(-1)), math.inf)
    assert not found.warnings


def test_a_trigger_fails_before_its_dependents():
    gates = {"top": "pand a t", "d": Dependency("t", ("a",))}
    check(tree(gates, a=ONE, t=ONE), 1, (1 - exp(-1)) ** 2 / 2)


@pytest.mark.parametrize(("order", "chance"), [("ab", 1 - exp(-1)), ("ba", 0)])
def test_dependents_fail_in_the_order_written_with_a_warning(order, chance):
    gates = {"top": "pand a b", "d": Dependency("t", tuple(order))}
    found = check(tree(gates, a=NEVER, b=NEVER, t=ONE), 1, chance)
    assert any("order" in each for each in found.warnings)


def test_repairs_stand_still_while_the_trigger_is_down():
    gates = {"top": "and a b", "d": Dependency("t", ("a",))}
    system = tree(gates, a=exponential(1e-12, repair=0.01), b=ONE, t=ONE)
    check(system, 1, (1 - exp(-1)) ** 2, 1.5)


def test_load_sharing():
    law = stats.weibull_min(0.8)
    loads = [Load("a", 3, "b", True), Load("b", 3, "a", True)]
    system = tree({"top": "and a b"}, loads, a=weibull(0.8, 1), b=weibull(0.8, 1))
    both = 2 * quad(lambda s: law.pdf(s) * (law.cdf(s + 3 * (1 - s)) - law.cdf(s)), 0, 1)[0]
    check(system, 1, both)


@pytest.mark.parametrize(
    ("k", "known"), [(0, (0.0282, 0.0127, 0.0158)), (1, (0.0277, 0.0506, 0.0147))]
)
def test_function_transfer(k, known, monkeypatch):
    """The figures are those of 10^8 histories of another program."""
    monkeypatch.setattr("relstore.systems.dynamic.simulation._MEAN_BUDGET", 0)
    generator = weibull(1.2, 3000, repair=50)
    system = tree(
        {"top": "or M1 power", "power": "and G1 transfer", "transfer": "or SW G2"},
        [Load("SW", k, "G1", False)],
        {"consumer": ("M1",), "switch": ("G1", "SW"), "generators": ("G1", "G2")},
        G1=generator,
        G2=generator,
        SW=weibull(1.3, 1000, repair=50),
        M1=weibull(1.1, 50000),
    )
    found = simulate(system, [400, 2000], histories=400_000, causes=True)
    for curve, chance in zip(found.causes.values(), known, strict=True):
        assert curve[1] == pytest.approx(chance, abs=4 * math.sqrt(chance / 400_000) + 5e-5)
    assert sum(found.causes.values()) == pytest.approx(found.unreliability)


def test_the_default_cause_is_the_cut_that_completed_the_failure():
    system = tree({"top": "or a pair", "pair": "and c b"}, a=ONE, b=ONE, c=ONE)
    causes = simulate(system, 50, histories=50_000, causes=True).causes
    assert list(causes) == ["a", "b+c"]
    assert causes["b+c"] == pytest.approx([1 / 3], abs=0.01)


LIVES = [
    life("gamma", shape=0.6, scale=2),
    life("normal", mu=1, sigma=1),
    life("loglogistic", shape=4, scale=1),
    Component(ShiftedWeibull(2, 1, 0.5)),
    Component(CountCurve("linear", 2, 1, 3)),
    Component(CountCurve("linear", 2, -1, 3)),
    Component(CountCurve("exponential", 2, 0.7, 3)),
]


@pytest.mark.parametrize("every", [None, 0.7])
@pytest.mark.parametrize("part", LIVES)
def test_every_life_matches_the_exact_method(part, every):
    part = replace(part, renew_every=every)
    system = tree({"top": "and a b"}, a=part, b=part)
    exact, times = Solution(system), [0, 0.6, 0.7, 1.3, 2.1]
    check(system, times, exact.curves(times).unreliability, histories=10_000)


def test_a_static_model_of_every_node_matches_the_exact_method():
    links = (("s", "m", "a"), ("s", "n", "b"), ("n", "m", "c"), ("t", "m", "d"), ("n", "t", "e"))
    gates = {
        "top": "or bridge vote off",
        "bridge": Network(links, "s", "t"),
        "vote": Gate("at_least", ("a", "f", "odd", "on"), 3),
        "odd": "xor g no",
        "no": "not h",
        "on": Constant(True),
        "off": Constant(False),
    }
    parts = dict.fromkeys("abc", weibull(2, 1)) | {"g": fixed(0.7), "h": fixed(0.2)}
    system = tree(gates, d=weibull(3, 1, every=0.3), e=weibull(3, 1, every=0.4), f=ONE, **parts)
    exact = Solution(system)
    check(system, [0.5, 1], exact.curves([0.5, 1]).unreliability, exact.mttf())


def test_a_million_renewals_are_skipped():
    lost = 1e-6
    check(tree({}, a=weibull(2, 1000, every=1)), 1e6, 1 - exp(-1), 1 / lost)


def test_a_tree_of_300_components():
    parts = {f"c{n}": ONE for n in range(300)}
    system = tree({"top": Gate("at_least", tuple(parts), 30)}, **parts)
    mttf = sum(1 / n for n in range(271, 301))
    check(system, 0.1, stats.binom.sf(29, 300, 1 - exp(-0.1)), mttf, histories=3000)


def test_many_different_laws_in_small_batches(monkeypatch):
    monkeypatch.setattr("relstore.systems.dynamic.simulation_histories._LARGEST_BATCH", 300)
    parts = {f"c{n}": exponential(1 + n * 1e-9, repair=0.1) for n in range(12)}
    rates = {(0, 1): 12, (1, 0): 10, (1, 2): 11, (2, 1): 20, (2, "failed"): 10}
    system = tree({"top": Gate("at_least", tuple(parts), 3)}, **parts)
    check(system, 0.5, absorbed(rates, 0.5), histories=15_000)


def test_bounds_cover_as_often_as_they_say():
    system = tree({}, a=ONE)
    runs = [simulate(system, 1, confidence=0.8, histories=500, seed=n) for n in range(200)]
    # Binomial(200, 0.8) lies in this range all but once in 2,000 times.
    assert 140 <= sum(run.lower[0] <= exp(-1) <= run.upper[0] for run in runs) <= 182
    assert 140 <= sum(run.mttf_lower <= 1 <= run.mttf_upper for run in runs) <= 182
    run = runs[0]
    exact = stats.binomtest(round(run.reliability[0] * 500), 500).proportion_ci(0.8)
    assert (run.lower[0], run.upper[0]) == pytest.approx(tuple(exact))
    assert run.error == pytest.approx((exact.high - exact.low) / 2)


def test_the_seed_decides_the_figures():
    system = tree({}, a=ONE)
    first, again, other = (simulate(system, 1, histories=5000, seed=n).mttf for n in (1, 1, 2))
    assert first == again != other


def test_the_density_is_given_only_where_enough_failures_show_it():
    found = simulate(tree({}, a=weibull(2, 1)), [0, 1, 5], histories=200_000)
    assert found.density == pytest.approx([math.nan, 2 / math.e, math.nan], 0.04, nan_ok=True)


def test_an_event_too_rare_to_see_has_a_bound_and_a_warning():
    found = simulate(tree({}, a=exponential(1e-12)), 1, histories=1000)
    assert found.unreliability[0] == 0
    assert found.lower[0] == pytest.approx(0.05 ** (1 / 1000))
    assert "too rare to simulate" in found.warnings[0]


@pytest.mark.parametrize(
    "system",
    [
        tree({"top": "and a b"}, a=exponential(1, repair=1), b=fixed(1e-12)),
        tree({"top": "pand a b"}, a=ONE, b=exponential(1e-12)),
        tree({"top": "por a b"}, a=exponential(1, repair=1), b=exponential(1e-12)),
    ],
)
def test_a_rare_history_that_never_fails_makes_the_mttf_infinite(system):
    assert simulate(system, 1, histories=300).mttf == math.inf


REPAIRED = exponential(1, repair=1)


@pytest.mark.parametrize(
    "system",
    [
        tree({"top": "and a b"}, [Load("a", 0, "c", True)], a=ONE, b=REPAIRED, c=ONE),
        tree({"top": "and a b", "rule": "seq c a"}, a=ONE, b=REPAIRED, c=NEVER),
        tree({"top": "por a b", "d": Dependency("t", ("b",))}, a=REPAIRED, b=REPAIRED, t=ONE),
    ],
)
def test_a_clock_stopped_for_ever_makes_the_mttf_infinite(system):
    assert simulate(system, 1, histories=300).mttf == math.inf


def test_a_life_without_a_mean_gives_no_mttf():
    found = simulate(tree({}, a=life("loglogistic", shape=0.9, scale=1)), 1, histories=50_000)
    assert math.isnan(found.mttf)
    assert "no MTTF" in found.warnings[0]


def test_a_stiff_model_gets_fewer_histories_then_no_mttf_and_then_a_refusal(monkeypatch):
    for budget in ("_CURVE_BUDGET", "_MEAN_BUDGET"):
        monkeypatch.setattr(f"relstore.systems.dynamic.simulation.{budget}", 1e8)
    unit = exponential(1, repair=1e-4)
    system = tree({"top": "and a b"}, a=unit, b=unit)
    rates = {("two", "one"): 2, ("one", "two"): 1e4, ("one", "failed"): 1}
    found = check(system, 50, absorbed(rates, 50), histories=None)
    assert 300 <= found.histories < 10_000
    assert math.isnan(found.mttf)
    assert "too long" in found.warnings[-1]
    with pytest.raises(ModelError, match="even 300 histories"):
        simulate(system, 1e6)


@pytest.mark.parametrize(
    ("system", "options", "message"),
    [
        (tree({}, a=ONE), {"times": -1}, "time of -1"),
        (tree({}, a=ONE), {"times": 1, "confidence": 1}, "confidence"),
        (tree({}, a=ONE), {"times": 1, "histories": 0}, "too few"),
        (tree({}, a=Component(Stored("Hose"))), {"times": 1}, "Hose"),
        (tree({"top": "seq a b"}, a=ONE, b=exponential(1, every=1)), {"times": 1}, "'b' has renew"),
    ],
)
def test_refusals(system, options, message):
    with pytest.raises(ModelError, match=message):
        simulate(system, **options)
