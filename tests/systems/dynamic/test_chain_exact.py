"""Chains that need no fitting, and each way of solving them, against closed forms."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from relstore.life import model
from relstore.systems.dynamic import chain_mean, transient, transient_implicit
from relstore.systems.dynamic.chain import Chain
from relstore.systems.dynamic.chain_matrix import Layout
from relstore.systems.dynamic.phases import exact_phases
from relstore.systems.dynamic.states import explore
from relstore.systems.model import Component, Dependency, Fixed, Gate, System


def rate(value):
    return model("exponential", mean=1 / value)


def system_of(kind, components, **nodes):
    return System("test", "top", components, {"top": Gate(kind, tuple(components)), **nodes})


def chain_of(system):
    return Chain(system, explore(system, causes=True, most=10_000))


def parallel(count, failure, repair):
    part = Component(rate(failure), rate(repair) if repair else None)
    return system_of("and", {f"c{k}": part for k in range(count)})


def rates_of(system):
    layout = Layout(explore(system, causes=False, most=10_000))
    parts = list(system.components.values())
    laws = {(c, down): parts[c].repair if down else parts[c].life for c, down in layout.clocks()}
    return layout.rates({clock: exact_phases(law) for clock, law in laws.items()})


def repaired_pair(failure, repair, times):
    """P, the density and Q, from the two roots of the characteristic equation."""
    total = 3 * failure + repair
    fast = (total + math.sqrt(total**2 - 8 * failure**2)) / 2
    slow = 2 * failure**2 / fast
    surviving = fast * np.exp(-slow * times) - slow * np.exp(-fast * times)
    density = fast * slow * (np.exp(-slow * times) - np.exp(-fast * times))
    failed = slow * np.expm1(-fast * times) - fast * np.expm1(-slow * times)
    return np.column_stack([surviving, density, failed]) / (fast - slow)


def birth_and_death_mttf(count, failure, repair):
    step = total = Fraction(0)
    for down in range(count):
        step = (1 + down * Fraction(repair) * step) / ((count - down) * Fraction(failure))
        total += step
    return float(total)


@pytest.mark.parametrize(("failure", "repair"), [(1e-3, 0.5), (1e-9, 60), (1e-2, 2)])
def test_a_stiff_pair_keeps_the_digits_of_both_sides(failure, repair):
    times = np.geomspace(1e-3, 1e6, 40)
    curves = chain_of(parallel(2, failure, repair)).curves(times)
    ours = np.column_stack([curves.reliability, curves.density, curves.unreliability])
    np.testing.assert_allclose(ours, repaired_pair(failure, repair, times), rtol=1e-9)


@pytest.mark.parametrize(
    ("solve", "last"),
    [
        (transient.uniformised, 1e4),
        (transient.squared, 1e6),
        (lambda rates, times: transient_implicit.stepped(rates, times, 1e-10), 1e6),
    ],
)
def test_each_method(solve, last):
    times = np.geomspace(200, last, 15)
    ours = solve(rates_of(parallel(2, 1e-3, 0.5)), times)
    np.testing.assert_allclose(ours, repaired_pair(1e-3, 0.5, times), rtol=1e-8)


def test_a_large_stiff_chain_without_repair():
    failures = np.geomspace(1e-7, 10, 11)
    parts = {f"c{k}": Component(rate(value)) for k, value in enumerate(failures)}
    times = np.geomspace(1e-3, 1e8, 23)
    curves = chain_of(system_of("and", parts)).curves(times)
    failed = np.prod(-np.expm1(-np.outer(times, failures)), axis=1)
    np.testing.assert_allclose(curves.unreliability, failed, rtol=1e-8)
    np.testing.assert_allclose(curves.reliability, 1 - failed, rtol=1e-8)


@pytest.mark.parametrize("solve", [chain_mean.eliminated, chain_mean.swept])
@pytest.mark.parametrize(("count", "failure"), [(2, 1e-3), (7, 1e-6), (7, 0.3)])
def test_mttf_however_stiff(solve, count, failure):
    expected = birth_and_death_mttf(count, failure, 0.5)
    assert solve(rates_of(parallel(count, failure, 0.5))) == pytest.approx(expected, rel=1e-9)


def test_whole_gamma_shapes_are_exact_far_into_both_tails():
    life = model("gamma", shape=20, scale=10)
    chain = chain_of(system_of("standby", {"a": Component(life), "b": Component(life, dormancy=0)}))
    times, law = np.array([0.1, 30, 400, 3000]), stats.gamma(40, scale=10)
    curves = chain.curves(times)
    np.testing.assert_allclose(curves.unreliability, law.cdf(times), rtol=1e-9)
    np.testing.assert_allclose(curves.reliability, law.sf(times), rtol=1e-9)
    np.testing.assert_allclose(curves.density, law.pdf(times), rtol=1e-9)
    assert (chain.size, chain.mttf()[0]) == (40, pytest.approx(400))


def test_a_system_that_may_never_fail_has_no_mttf():
    chain = chain_of(system_of("pand", {"a": Component(rate(1)), "b": Component(rate(3))}))
    assert chain.mttf()[0] == math.inf
    assert chain.curves([1e3]).unreliability == pytest.approx([0.25])


@pytest.mark.parametrize("broken", [0.25, 1.0])
def test_failure_from_the_start(broken):
    parts = {"a": Component(Fixed(1 - broken, broken)), "b": Component(rate(2))}
    chain = chain_of(system_of("or", parts))
    times = np.array([0, 1.0])
    assert chain.curves(times).reliability == pytest.approx((1 - broken) * np.exp(-2 * times))
    assert chain.mttf()[0] == pytest.approx((1 - broken) / 2)


def test_a_dependency_that_may_fire():
    parts = {"a": Component(rate(1)), "b": Component(rate(1))}
    chain = chain_of(system_of("and", parts, link=Dependency("a", ("b",), 0.4)))
    assert chain.mttf()[0] == pytest.approx(0.5 + (1 - 0.5 * 0.4))
