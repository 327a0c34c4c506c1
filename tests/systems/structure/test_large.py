"""Structures too large to enumerate, against closed forms, and those past the limits."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom

from relstore.systems.model import Component, Fixed, Gate, ModelError, Network, System
from relstore.systems.structure import Structure, build, chances, limits


def compiled(**nodes):
    """The last node is the top, and every other name is a component."""
    names = [name for node in nodes.values() for name in node.inputs if name not in nodes]
    parts = dict.fromkeys(names, Component(Fixed(0.9, 0.1)))
    return Structure(System("test", list(nodes)[-1], parts, nodes))


def alike(structure, *q):
    rows = np.tile(q, (len(structure.components), 1))
    return rows, 1 - rows


def grid(n):
    pairs = [(f"{i},{j}", f"{i},{j + 1}") for i in range(n) for j in range(n - 1)]
    pairs += [(f"{i},{j}", f"{i + 1},{j}") for i in range(n - 1) for j in range(n)]
    random.Random(1).shuffle(pairs)
    return Network(tuple((a, b, f"{a}-{b}") for a, b in pairs), "0,0", f"{n - 1},{n - 1}")


def neighbouring_pairs(n):
    """Fails if two neighbours in a row of n have. The gates come in no useful order."""
    gates = {f"g{i}": Gate("and", (f"c{i}", f"c{i + 1}")) for i in range(n - 1)}
    return {**gates, "top": Gate("or", tuple(random.Random(1).sample(list(gates), n - 1)))}


def tangle():
    rng = random.Random(1)
    parts = [f"c{i}" for i in range(150)]
    gates = {f"g{i}": Gate("and", tuple(rng.sample(parts, 3))) for i in range(400)}
    return {**gates, "top": Gate("or", tuple(gates))}


def test_a_tiny_chance_keeps_its_digits_on_either_side():
    parallel, series = (compiled(top=Gate(kind, tuple("abcd"))) for kind in ("and", "or"))
    q, p = alike(parallel, 1e-7)
    assert_allclose(parallel.probability(q, p)[0], 1e-28, rtol=1e-14)
    assert_allclose(series.probability(p, q)[1], 1e-28, rtol=1e-14)
    assert_allclose(parallel.sensitivity(q, p).birnbaum, 1e-21, rtol=1e-14)
    assert_allclose(series.sensitivity(p, q).birnbaum, 1e-21, rtol=1e-14)


def test_k_of_n_is_binomial_over_a_grid_cut_into_pieces(monkeypatch):
    monkeypatch.setattr(limits, "VALUES", 200_000)
    monkeypatch.setattr(chances, "BLOCK", 1000)
    structure = compiled(top=Gate("at_least", tuple(f"c{i}" for i in range(120)), 50))
    # Unsorted, so that neighbouring times mislead the guess at which side is small.
    at = np.random.default_rng(1).uniform(0.01, 0.99, 301)
    q, p = alike(structure, *at)
    exact = binom.sf(49, 120, at), binom.cdf(49, 120, at)
    assert_allclose(structure.probability(q, p), exact, rtol=1e-11)
    found = structure.sensitivity(q, p)
    assert_allclose(found.birnbaum / binom.pmf(49, 119, at), 1, rtol=1e-10)
    assert_allclose(found.if_working / binom.sf(49, 119, at), 1, rtol=1e-10)
    assert structure.minimal_cuts(q[:, 0], 5).count == math.comb(120, 50)
    assert structure.minimal_paths(p[:, 0], 5).count == math.comb(120, 71)


def test_gates_nested_deeper_than_pythons_stack():
    gates = {f"g{i}": Gate(("or", "and")[i % 2], (f"c{i}", f"g{i - 1}")) for i in range(1500)}
    structure = compiled(**gates)
    expected = 0.5
    for i in range(1500):
        expected = 0.5 * expected if i % 2 else 0.5 + 0.5 * expected
    q, p = alike(structure, 0.5)
    assert_allclose(structure.probability(q, p)[0], expected)
    assert structure.minimal_cuts(q[:, 0], 1).sets == [("c1498", "c1499")]


def test_a_good_order_is_found_for_shuffled_gates():
    structure = compiled(**neighbouring_pairs(200))
    # The rows of n with no two neighbours failed number Fibonacci(n + 2).
    a, b = 1, 2
    for _ in range(200):
        a, b = b, a + b
    q, p = alike(structure, 0.5)
    assert_allclose(structure.probability(q, p)[1], float(Fraction(a, 2**200)), rtol=1e-12)


def test_orders_chosen_by_rehearsal_give_the_same_function(monkeypatch):
    rng = random.Random(2)
    parts = [f"c{i}" for i in range(16)]
    cuts = [rng.sample(range(16), 5) for _ in range(150)]
    gates = {f"g{i}": Gate("and", tuple(parts[j] for j in cut)) for i, cut in enumerate(cuts)}
    monkeypatch.setattr(build, "BUDGETS", (100, 200, 1 << 16))
    structure = compiled(**gates, top=Gate("or", tuple(gates)))
    states = np.arange(2**16)
    masks = [sum(1 << j for j in cut) for cut in cuts]
    failed = np.any([states & mask == mask for mask in masks], axis=0)
    assert_allclose(structure.probability(*alike(structure, 0.5))[0], failed.mean())


def test_the_paths_across_a_grid_are_the_self_avoiding_walks():
    structure = compiled(top=grid(7))
    paths = structure.minimal_paths(alike(structure, 0.1)[1][:, 0], 924)
    assert paths.count == 575_780_564  # OEIS A007764
    assert [len(one) for one in paths.sets] == [12] * math.comb(12, 6)


def test_a_network_of_many_routes_side_by_side():
    links = [(end, f"m{i}", f"{end}{i}") for end in "st" for i in range(80)]
    structure = compiled(top=Network(tuple(links), "s", "t"))
    q, p = alike(structure, 0.3)
    assert_allclose(structure.probability(q, p)[0], (1 - 0.7**2) ** 80, rtol=1e-12)
    assert structure.minimal_cuts(q[:, 0], 1).count == 2**80


def test_a_component_may_be_the_top():
    structure = Structure(System("one", "a", {"a": Component(Fixed(0.9, 0.1))}, {}))
    assert_allclose(structure.probability([[0.1]], [[0.9]]), [[0.1], [0.9]])
    assert structure.minimal_cuts([0.1], 5).sets == [("a",)]


@pytest.mark.parametrize(
    ("limit", "value", "nodes", "says"),
    [
        ("NODES", 50_000, tangle(), "50,000 nodes"),
        ("LEVEL_STATES", 1000, {"top": grid(9)}, "network is too wide"),
        ("VARIABLES", 100, neighbouring_pairs(200), "more than 100 parts"),
    ],
)
def test_a_model_past_a_limit_is_refused(monkeypatch, limit, value, nodes, says):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(ModelError, match=f"'test' is too large.*{says}"):
        compiled(**nodes)


def test_cuts_and_fussell_vesely_are_refused_rather_than_approximated(monkeypatch):
    structure = compiled(top=grid(4))
    q, p = alike(structure, 0.1)
    monkeypatch.setattr(limits, "FUSSELL_VESELY_STEPS", 10)
    for _ in range(2):
        with pytest.raises(ModelError, match="exact Fussell-Vesely"):
            structure.fussell_vesely(q, p)
    monkeypatch.setattr(limits, "SET_NODES", 10)
    with pytest.raises(ModelError, match="minimal paths"):
        structure.minimal_paths(p[:, 0], 5)


def test_a_dynamic_gate_is_refused_by_name():
    with pytest.raises(ModelError, match="'first' depends on the order of events"):
        compiled(first=Gate("pand", ("a", "b")), top=Gate("or", ("first", "c")))
