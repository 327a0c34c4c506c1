import itertools
import math

import pytest

from relstore.systems.dynamic.causes import reads_down
from relstore.systems.dynamic.modules import split
from relstore.systems.model import DYNAMIC_KINDS, Dependency, Fixed, Gate, Load, parts_of
from relstore.systems.walks import postorder
from tests.systems.dynamic.state_trees import gate, part, random_tree, tree, unreliability


def pieces(system):
    return sorted("".join(sorted(piece.components)) for piece in split(system)[1].values())


def joined(system):
    """The unreliability at 1, by listing every state of the static top."""
    static, parts = split(system)
    assert not any(isinstance(n, Gate) and n.kind in DYNAMIC_KINDS for n in static.nodes.values())
    chances = {}
    for name, component in static.components.items():
        if name in parts:
            chances[name] = unreliability(parts[name])
        elif isinstance(component.life, Fixed):
            chances[name] = component.life.unreliability
        else:
            chances[name] = -math.expm1(-component.life.hazard(1.0))
    upwards = list(postorder(static.top, lambda name: parts_of(static.nodes.get(name))))
    total = 0.0
    for count in range(len(chances) + 1):
        for down in map(set, itertools.combinations(chances, count)):
            weight = math.prod(q if name in down else 1 - q for name, q in chances.items())
            for name in upwards:
                if name in static.nodes and reads_down(static.nodes[name], down):
                    down.add(name)
            total += weight * (static.top in down)
    return total


def test_a_static_model_has_no_parts():
    system = tree({"top": gate("or", "A both"), "both": gate("and", "B C")}, A=part(repair=5))
    assert split(system) == (system, {})


def test_gates_that_share_a_spare_stay_together_and_leave_their_siblings():
    nodes = {
        "top": gate("or", "one A two three"),
        "one": gate("standby", "B S"),
        "two": gate("standby", "C S"),
        "three": gate("standby", "D E"),
    }
    assert pieces(tree(nodes)) == ["BCS", "DE"]


def test_a_shared_static_component_ties_nothing():
    nodes = {
        "top": gate("and", "left right"),
        "left": gate("or", "P one"),
        "right": gate("or", "P two"),
        "one": gate("pand", "A B"),
        "two": gate("pand", "C D"),
    }
    assert pieces(tree(nodes)) == ["AB", "CD"]


@pytest.mark.parametrize(("kind", "expected"), [("or", ["AB"]), ("and", ["ABC"])])
def test_a_repaired_pair_stands_alone_only_where_its_first_failure_is_final(kind, expected):
    nodes = {"top": gate(kind, "pair C"), "pair": gate("at_least", "A B", 2)}
    assert pieces(tree(nodes, A=part(repair=5))) == expected


def test_ties_from_outside_the_tree_count():
    top = {"top": gate("and", "A B C")}
    assert pieces(tree(top | {"order": gate("seq", "A B")})) == ["AB"]
    assert pieces(tree(top | {"maybe": Dependency("T", ("B", "C"), 0.5)})) == ["BCT"]
    assert pieces(tree(top, loads=(Load("A", 2, "C", while_down=True),))) == ["AC"]


def test_a_dependency_among_static_gates_is_folded_in():
    system = tree({"top": gate("and", "A B"), "power": Dependency("T", ("A", "B"))})
    q = 1 - math.exp(-1)
    assert pieces(system) == []
    assert joined(system) == pytest.approx(q + (1 - q) * q * q)


def test_splitting_changes_no_probability():
    divided = 0
    for seed in range(200):
        system = random_tree(seed)
        assert joined(system) == pytest.approx(unreliability(system), abs=1e-10), seed
        divided += system.top not in split(system)[1]
    assert divided > 30
