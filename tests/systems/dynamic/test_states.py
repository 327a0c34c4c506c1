import math

import numpy as np
import pytest

from relstore.life import model
from relstore.systems.dynamic.causes import Causes
from relstore.systems.dynamic.states import TooManyStates, explore
from relstore.systems.model import Component, Constant, Dependency, Load, Network
from relstore.systems.readers import parse_model
from tests.systems.dynamic.state_trees import (
    chance,
    failures,
    gate,
    part,
    random_tree,
    tree,
    unreliability,
    with_twin,
)

Q = 1 - math.exp(-1)


def graph_of(system, *, causes=False, reduce=True, most=10_000):
    return explore(system, causes=causes, reduce=reduce, most=most)


def moves(system):
    """What is down, whose clock rings and how fast, and what is down next. A failure has a "!"."""
    graph = graph_of(system, reduce=False)
    names = np.array(graph.components)
    labels = ["".join(names[row]) for row in graph.down]
    labels += ["".join(names[row]) + "!" for row in graph.failed_down]
    rows = zip(graph.source, graph.component, graph.target, graph.probability, strict=True)
    return {(labels[s], names[c], graph.speed[s, c] * p, labels[t]) for s, c, t, p in rows}


def test_function_transfer_has_thirteen_states_of_which_five_work():
    system = tree(
        {"top": gate("or", "M dark"), "dark": gate("and", "G cut"), "cut": gate("or", "S H")},
        loads=(Load("S", 0.4, "G", while_down=False),),
        causes={"consumer": ("M",), "switch": ("G", "S"), "generators": ("G", "H")},
        **dict.fromkeys("GHS", part(repair=9)),
    )
    graph = graph_of(system, causes=True, reduce=False)
    assert (len(graph.down), len(graph.initial)) == (5, 13)
    assert sorted(graph.failed_cause) == ["consumer"] * 5 + ["generators"] + ["switch"] * 2
    assert {move for move in moves(system) if move[1] == "S"} == {
        ("", "S", 0.4, "S"),
        ("H", "S", 0.4, "HS"),
        ("G", "S", 1, "GS!"),
        ("S", "S", 1, ""),
        ("HS", "S", 1, "H"),
    }


def test_a_repaired_unit_waits_as_the_spare():
    system = tree({"top": gate("standby", "A B")}, A=part(1, 0.25, 9), B=part(1, 0))
    assert moves(system) == {
        ("", "A", 1, "A"),
        ("A", "A", 1, ""),
        ("A", "B", 1, "AB!"),
        ("", "A", 0.25, "A"),
        ("", "B", 1, "B"),
        ("B", "A", 1, "AB!"),
    }


def test_a_pdep_tosses_one_coin_and_a_seq_makes_a_dependent_wait():
    nodes = {
        "top": gate("and", "A B"),
        "order": gate("seq", "A B"),
        "shock": Dependency("T", ("B",), 0.25),
    }
    assert moves(tree(nodes)) == {
        ("", "A", 1, "A"),
        ("", "T", 0.25, "T"),
        ("", "T", 0.75, "T"),
        ("A", "B", 1, "AB!"),
        ("A", "T", 0.25, "ABT!"),
        ("A", "T", 0.75, "AT"),
        ("T", "A", 1, "ABT!"),
        ("T", "A", 1, "AT"),
        ("AT", "B", 1, "ABT!"),
    }


def test_a_dependent_is_not_repaired_while_its_trigger_is_down():
    nodes = {"top": gate("and", "A B"), "power": Dependency("T", ("A",))}
    found = moves(tree(nodes, A=part(repair=9), T=part(repair=9)))
    assert {move[1:] for move in found if move[0] == "AT"} == {("T", 1, "A"), ("B", 1, "ABT!")}
    assert ("A", "A", 1, "") in found


def test_a_pand_goes_by_the_latest_failures():
    found = moves(tree({"top": gate("pand", "A B")}, B=part(repair=9)))
    assert found == {
        ("", "A", 1, "A"),
        ("", "B", 1, "B"),
        ("A", "B", 1, "AB!"),
        ("B", "A", 1, "AB"),
        ("B", "B", 1, ""),
        ("AB", "B", 1, "A"),
    }


BRIDGE = Network(tuple(zip("ssaab", "abbtt", "ABCDE", strict=True)), "s", "t")


@pytest.mark.parametrize(
    ("nodes", "given", "expected"),
    [
        ({"top": gate("pand", "A B C")}, {}, Q**3 / 6),
        ({"top": gate("por", "A B")}, {}, (1 - math.exp(-2)) / 2),
        ({"top": gate("seq", "A B")}, {}, 1 - 2 / math.e),
        ({"top": gate("standby", "A B C")}, dict.fromkeys("BC", part(1, 0)), 1 - 2.5 / math.e),
        ({"top": gate("pand", "A B")}, {"A": chance(0.5), "B": chance(0.2)}, 0.1),
        ({"top": gate("and", "A B"), "f": Dependency("A", ("B",))}, {"B": chance(0)}, Q),
        ({"top": gate("at_least", "A A B", 2)}, {}, Q),
        ({"top": gate("and", "A on"), "on": Constant(failed=True)}, {}, Q),
        ({"top": gate("or", "A f"), "f": Dependency("B", ("C",))}, {}, Q),
        ({"top": gate("xor", "A B")}, {}, 1 - math.exp(-2)),
        ({"top": gate("and", "A up"), "up": gate("not", "B")}, {}, (1 - math.exp(-2)) / 2),
        ({"top": BRIDGE}, {}, 2 * Q**2 + 2 * Q**3 - 5 * Q**4 + 2 * Q**5),
    ],
)
def test_closed_forms(nodes, given, expected):
    assert unreliability(tree(nodes, **given)) == pytest.approx(expected)


def test_a_unit_that_fails_in_use_stays_active():
    """So its other parts can still set off a dependency."""
    nodes = {
        "top": gate("standby", "unit S"),
        "unit": gate("or", "A T"),
        "short": Dependency("T", ("S",)),
    }
    assert unreliability(tree(nodes, T=part(1, 0))) == pytest.approx(1 - (1 - Q) * (1 - Q * Q))


def test_a_failed_unit_waits_again_once_it_is_repaired():
    nodes = {"top": gate("standby", "unit S"), "unit": gate("or", "A B")}
    found = moves(tree(nodes, A=part(repair=9), B=part(1, 0.25)))
    speeds = {(down, speed) for down, name, speed, _ in found if name == "B"}
    assert speeds == {("", 1), ("A", 1), ("", 0.25), ("A", 0.25), ("S", 1)}


# The unreliability at 1 from Storm (stormpy 2.0.0).
STORM = {
    """toplevel top; top and one two; one wsp A S R; two wsp B R S;
    A lambda=1; B lambda=2; S lambda=1.5 dorm=0.2; R lambda=0.7 dorm=0;""": 0.137897251,
    """toplevel top; top wsp A unit; unit or inner B; inner wsp C D;
    A lambda=1; B lambda=0.4 dorm=0.5; C lambda=2 dorm=0.3; D lambda=3 dorm=0.1;""": 0.409160023,
    """toplevel top; top or first late; first por A B; late pand C D; s seq E D;
    p pdep=0.3 B C E;
    A lambda=0.5; B lambda=2; C lambda=1; D lambda=3; E lambda=0.8;""": 0.457219623,
    """toplevel top; top and pair E; pair wsp A unit; unit or B T; f fdep T E;
    A lambda=2; B lambda=3 dorm=0.5; T lambda=1 dorm=0.1; E lambda=0.2;""": 0.412002727,
}


@pytest.mark.parametrize(("text", "expected"), STORM.items(), ids=range(len(STORM)))
def test_agreement_with_storm(text, expected):
    assert unreliability(parse_model(text, "tree.dft")) == pytest.approx(expected, rel=1e-6)


def test_states_that_cannot_fail_become_one():
    graph = graph_of(tree({"top": gate("pand", "A B C")}))
    assert len(graph.down) == 4
    (safe,) = set(range(4)) - set(graph.source)
    assert not graph.relevant[safe].any()


def test_alike_components_are_counted_unless_they_age():
    nodes = {"top": gate("and", "A B C D E F")}
    wearing = Component(model("weibull", shape=2, scale=1))
    assert len(graph_of(tree(nodes)).down) == 6
    assert len(graph_of(tree(nodes, **dict.fromkeys("ABCDEF", wearing))).down) == 63


def test_too_many_states():
    system = tree({"top": gate("and", " ".join(f"c{number}" for number in range(60)))})
    with pytest.raises(TooManyStates, match="more than 500 states"):
        graph_of(system, reduce=False, most=500)


@pytest.mark.parametrize(("kind", "warned"), [("pand", True), ("and", False)])
def test_a_warning_where_the_order_of_dependents_matters(kind, warned):
    system = tree({"top": gate(kind, "A B"), "power": Dependency("T", ("B", "A"))})
    assert ["'B' and 'A'" in text for text in graph_of(system).warnings] == [True] * warned


@pytest.mark.parametrize(("kind", "warned"), [("and", True), ("or", False)])
def test_a_warning_where_the_order_of_claims_matters(kind, warned):
    nodes = {
        "top": gate(kind, "one other"),
        "other": gate("or", "two C"),
        "one": gate("standby", "A S"),
        "two": gate("standby", "B S"),
    }
    system = tree(nodes, A=chance(0.5), B=chance(0.5))
    assert ["claim 'S'" in text for text in graph_of(system).warnings] == [True] * warned


def test_the_cause_is_the_cut_that_the_last_failure_completed():
    nodes = {"top": gate("pand", "either C"), "either": gate("or", "A B")}
    assert Causes(tree(nodes)).of(frozenset("ABC"), "C") == "B+C"
    assert Causes(tree(nodes)).of(frozenset("ABC"), "A") == "A+C"
    named = tree(nodes, causes={"first": ("A", "B"), "second": ("A",)})
    causes = [Causes(named).of(frozenset(down), "C") for down in ("ABC", "AC", "BC")]
    assert causes == ["first", "second", "other"]


@pytest.mark.parametrize("seed", range(100))
def test_reduction_changes_no_probability_and_no_cause(seed):
    system = random_tree(seed, 7)
    full = failures(system, causes=True, reduce=False)
    assert failures(system, causes=True) == pytest.approx(full, abs=1e-10)
    assert unreliability(system) == pytest.approx(sum(full.values()), abs=1e-10)


@pytest.mark.parametrize("seed", range(40))
def test_symmetry_changes_no_probability(seed):
    system = with_twin(random_tree(seed, 4), seed)
    assert unreliability(system) == pytest.approx(unreliability(system, reduce=False), abs=1e-10)
