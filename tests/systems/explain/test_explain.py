"""Worked explanations against closed forms and the enumeration of all states."""

import itertools
import math
import random
from dataclasses import replace
from decimal import Decimal, localcontext

import numpy as np
import pytest

from relstore.answers.evaluate_explain import as_json
from relstore.cli.evaluate.explain import print_explanation
from relstore.systems.explain import explain
from relstore.systems.model import (
    Component,
    Constant,
    Dependency,
    Fixed,
    Gate,
    Load,
    Network,
    System,
)
from relstore.systems.structure import Structure

WAYS = ("key_element", "path_bound", "cut_bound", "delta_star")
UNEQUAL = {"a": 0.95, "b": 0.6, "c": 0.8, "d": 0.7, "e": 0.45}


def series(*names):
    return Gate("or", names, block=True)


def parallel(*names):
    return Gate("and", names, block=True)


def bridge(a="a", b="b", c="c", d="d", e="e"):
    links = (("in", "u", a), ("u", "out", b), ("in", "l", c), ("l", "out", d), ("u", "l", e))
    return Network(links, "in", "out")


def worked(nodes, p, q=None):
    """The first node is the top."""
    system = System("test", next(iter(nodes), "a"), dict.fromkeys(p, Component(Fixed(1, 0))), nodes)
    structure = Structure(system)
    working = np.array([np.atleast_1d(p[name]) for name in structure.components], float)
    working = working if structure.components else np.empty((0, 1))
    failed = 1 - working if q is None else np.array([[q[name]] for name in structure.components])
    return explain(system, structure, failed, working)


def ways_of(nodes, p):
    found = as_json(worked(nodes, p))
    return [found[way] and found[way][0] for way in WAYS]


def by_formula(a, b, c, d, e):
    """The four textbook ways for a bridge."""
    key = e * (a + c - a * c) * (b + d - b * d) + (1 - e) * (a * b + c * d - a * b * c * d)
    paths = 1 - (1 - a * b) * (1 - c * d) * (1 - a * e * d) * (1 - c * e * b)
    cuts = math.prod(
        1 - math.prod(1 - x for x in cut) for cut in ((a, c), (b, d), (a, e, d), (c, e, b))
    )
    xy, xz, yz = (u + v * w - u * v * w for u, v, w in ((a, c, e), (c, a, e), (e, a, c)))
    x = type(a)(np.sqrt(xy * xz / yz))
    return [key, paths, cuts, x * (1 - (1 - xy / x * b) * (1 - xz / x * d))]


def works(nodes, name, up):
    node = nodes.get(name)
    if node is None:
        return up[name]
    if isinstance(node, Constant):
        return not node.failed
    if isinstance(node, Gate):
        down = sum(not works(nodes, each, up) for each in node.inputs)
        return down < {"or": 1, "and": len(node.inputs), "at_least": node.k}[node.kind]
    live, reached = [{a, b} for a, b, each in node.links if works(nodes, each, up)], {node.source}
    for _ in live:
        reached = reached.union(*(ends for ends in live if ends & reached))
    return node.target in reached


def enumerated(nodes, p):
    return sum(
        math.prod(p[name] if up else 1 - p[name] for name, up in zip(p, state, strict=True))
        for state in itertools.product((True, False), repeat=len(p))
        if works(nodes, next(iter(nodes)), dict(zip(p, state, strict=True)))
    )


def test_bridge_of_equal_elements():
    expected = [0.97848, 0.9973487799, 0.9781407801, 0.9787749965]
    assert ways_of({"s": bridge()}, dict.fromkeys("abcde", 0.9)) == pytest.approx(expected, 1e-9)


def test_bridge_of_unequal_elements_with_its_errors():
    found, expected = as_json(worked({"s": bridge()}, UNEQUAL)), by_formula(**UNEQUAL)
    assert [found[way][0] for way in WAYS] == pytest.approx(expected, 1e-12)
    errors = [found["errors"][way][0] for way in WAYS]
    assert errors == pytest.approx([value - expected[0] for value in expected], abs=1e-14)
    assert [step["members"] for step in found["steps"] if step["kind"] == "key_element"] == [["e"]]


def test_arms_that_are_groups_and_a_bridge_inside_a_larger_system():
    links = (
        *(("in", "m", "a1"), ("m", "u", "a2"), ("u", "out", "b"), ("in", "l", "c1")),
        *(("l", "in", "c2"), ("l", "out", "d"), ("u", "l", "e"), ("u", "stub", "idle")),
    )
    nodes = {
        "s": series("pump", "either"),
        "either": parallel("net", "spare"),
        "net": Network(links, "in", "out"),
        "e": Gate("at_least", ("e1", "e2", "e3"), 2, block=True),
    }
    p = {"pump": 0.99, "spare": 0.3, "a1": 0.9, "a2": 0.8, "b": 0.6, "c1": 0.5, "c2": 0.4}
    p |= {"d": 0.75, "e1": 0.7, "e2": 0.7, "e3": 0.7, "idle": 0.2}
    inner = by_formula(0.72, 0.6, 0.7, 0.75, 3 * 0.7**2 - 2 * 0.7**3)
    assert ways_of(nodes, p) == pytest.approx([0.99 * (1 - 0.7 * (1 - x)) for x in inner], 1e-12)


def test_a_bridge_as_the_arm_of_a_bridge():
    nodes = {"s": bridge("inner", *"wxyz"), "inner": bridge()}
    p = UNEQUAL | {"w": 0.9, "x": 0.5, "y": 0.85, "z": 0.3}
    expected = [by_formula(x, 0.9, 0.5, 0.85, 0.3)[n] for n, x in enumerate(by_formula(**UNEQUAL))]
    assert ways_of(nodes, p) == pytest.approx(expected, 1e-12)


def test_a_shared_component_is_the_key_element_and_is_never_reduced():
    nodes = {"s": parallel("one", "two"), "one": series("u", "a"), "two": series("u", "b")}
    found = as_json(worked(nodes, {"u": 0.9, "a": 0.8, "b": 0.7}))
    assert found["key_element"] == pytest.approx([0.9 * (1 - 0.2 * 0.3)])
    assert found["path_bound"] == pytest.approx([1 - (1 - 0.72) * (1 - 0.63)])
    assert found["delta_star"] is None
    assert "u is used more than once" in found["not_applicable"]["delta_star"]
    assert all(step["way"] for step in found["steps"])


def test_series_and_parallel_need_no_further_way():
    found = as_json(worked({"s": series("a", "g"), "g": parallel("b", "c")}, UNEQUAL))
    assert [found[way] for way in WAYS] == [None] * 4
    assert [step["formula"] for step in found["steps"]] == ["1 − Q(b)·Q(c)", "P(a)·P(g)"]
    assert found["steps"][-1]["reliability"] == pytest.approx([0.95 * (1 - 0.4 * 0.2)])


def test_tiny_chances_of_failure_keep_their_digits():
    q = {"a": 1e-14, "b": 2e-14, "c": 3e-14, "d": 4e-14, "e": 0.25}
    found = worked({"s": bridge()}, {name: 1 - x for name, x in q.items()}, q)
    with localcontext(prec=100):
        expected = [float(1 - x) for x in by_formula(*(1 - Decimal(x) for x in q.values()))]
    assert [found.ways[way].value.q[0] for way in WAYS] == pytest.approx(expected, 1e-11, 0)


def test_every_way_is_exact_when_all_states_are_certain():
    states = np.array(list(itertools.product((0, 1), repeat=5)))
    found = as_json(worked({"s": bridge()}, dict(zip("abcde", states.T, strict=True))))
    expected = [works({"s": bridge()}, "s", dict(zip("abcde", up, strict=True))) for up in states]
    for way in WAYS:
        assert found[way] == expected


def random_nodes(rng, names):
    nodes, pool = {"on": Constant(rng.random() < 0.5)}, [*names, *names, "on"]
    for number in range(rng.randint(1, 4)):
        if rng.random() < 0.5:
            pairs = [(0, 2), (2, 1), *(rng.sample(range(5), 2) for _ in range(rng.randint(3, 6)))]
            on = rng.sample(names, 8) if rng.random() < 0.5 else rng.choices(pool, k=8)
            links = zip(pairs, on, strict=False)
            node = Network(tuple((str(a), str(b), each) for (a, b), each in links), "0", "1")
        else:
            inputs = (*rng.choices(pool, k=rng.randint(1, 3)), *list(nodes)[1:][-2:])
            node = Gate(rng.choice(["or", "and", "at_least"]), inputs, rng.randint(1, len(inputs)))
        nodes[f"G{number}"] = node
        pool += [f"G{number}"] * 3
    return dict(reversed(nodes.items()))


@pytest.mark.parametrize("seed", range(120))
def test_random_structures_agree_with_enumeration(seed):
    rng = random.Random(seed)
    p = {name: rng.uniform(0.05, 0.99) for name in "abcdefgh"}
    nodes = random_nodes(rng, list(p))
    found, exact = as_json(worked(nodes, p)), enumerated(nodes, p)
    if found["key_element"]:
        assert found["key_element"] == pytest.approx([exact], abs=1e-12)
        assert found["cut_bound"][0] - 1e-12 <= exact <= found["path_bound"][0] + 1e-12
    else:
        last = found["steps"][-1]["reliability"] if found["steps"] else found["exact"]
        assert not found["not_applicable"]
        assert last == pytest.approx([exact], abs=1e-12)


@pytest.mark.parametrize(
    ("nodes", "says"),
    [
        ({"s": Gate("xor", ("c0", "c1"))}, "not coherent"),
        ({"s": series(*(f"c{n}" for n in range(61)))}, "it has 61 components"),
    ],
)
def test_what_cannot_be_worked_gets_a_sentence(nodes, says, capsys):
    found = worked(nodes, dict.fromkeys(nodes["s"].inputs, 0.9))
    print_explanation(found, [0])
    assert says in capsys.readouterr().out
    assert [as_json(found)[way] for way in WAYS] == [None] * 4


def test_ways_that_would_be_too_long_say_so():
    links = tuple((a, b, a + b) for a, b in itertools.combinations("sabcdet", 2))
    found = as_json(worked({"k": Network(links, "s", "t")}, {name: 0.5 for *_, name in links}))
    assert "more than 20 key elements" in found["not_applicable"]["key_element"]
    # Paths through 0 to 5 of the five inner junctions, in any order.
    count = sum(math.perm(5, size) for size in range(6))
    assert f"{count} minimal paths" in found["not_applicable"]["path_bound"]
    assert found["errors"]["cut_bound"][0] < 0


def test_the_text_gives_formulas_values_and_errors(capsys):
    p = dict.fromkeys(["a\x1b[2J", *"bcde"], (1, 0.9))
    print_explanation(worked({"s": bridge("a\x1b[2J")}, p), [0, 1500])
    text = capsys.readouterr().out
    for part in ("P at 1,500", "If e has failed:", "1.000000;  0.978480", "+0.0189", "-0.000339"):
        assert part in text
    assert "\x1b" not in text


def test_a_dynamic_model_is_turned_away():
    static = System(
        "test", "s", dict.fromkeys("ab", Component(Fixed(1, 0))), {"s": parallel(*"ab")}
    )
    half = np.full((2, 1), 0.5)
    for dynamic in (
        replace(static, nodes={"s": Gate("standby", ("a", "b"))}),
        replace(static, nodes={**static.nodes, "f": Dependency("a", ("b",))}),
        replace(static, loads=(Load("a", 2, "b", while_down=True),)),
    ):
        found = explain(dynamic, Structure(static), half, half)
        assert "it is dynamic" in found.note
        assert not found.steps
