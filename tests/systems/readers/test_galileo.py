import math

import pytest

from relstore.systems.model import Dependency, Fixed, Gate, ModelError
from relstore.systems.readers import parse_model
from relstore.systems.solve import solve

EVENTS = '"a" lambda=1;\n"b" lambda=2;\n"c" lambda=3;\n'


def tree(lines, **settings):
    return parse_model(f'toplevel "T";\n{lines}\n{EVENTS}', "m.dft", settings)


def event(attributes):
    return tree(f'"T" {attributes};').components["T"]


@pytest.mark.parametrize(
    ("word", "kind", "k"),
    [
        *((word, word, 0) for word in ("and", "or", "pand", "por", "seq")),
        *((word, "standby", 0) for word in ("csp", "wsp", "hsp", "spare")),
        *((f"pand{end}", "pand", 0) for end in ("-inc", "-incl", "<=")),
        ("por<=", "por", 0),
        ("2of3", "at_least", 2),
        ("VOT3", "at_least", 3),
    ],
)
def test_gates(word, kind, k):
    assert tree(f'T {word} c "a" b;').nodes["T"] == Gate(kind, ("c", "a", "b"), k)


@pytest.mark.parametrize(
    ("attributes", "surviving"),
    [
        ("lambda=0.25", math.exp(-0.5)),
        ("lambda = 2.5E-1 cov=1 res=0 repl=1 repair=0", math.exp(-0.5)),
        ("lambda=(1+2^2)/20", math.exp(-0.5)),
        ("phases=3 lambda=2", math.exp(-4) * (1 + 4 + 8)),
        ("shape=3 rate=4", math.exp(-1 / 8)),
        ("mean=-1 stddev=2", math.erfc((math.log(2) + 1) / 2 / math.sqrt(2)) / 2),
    ],
)
def test_lives_at_the_age_of_two(attributes, surviving):
    assert event(attributes).life.reliability(2.0) == pytest.approx(surviving)
    assert event(attributes).repair is None


def test_events_that_do_not_age_and_repairs():
    assert event("lambda=0.0 dorm=0").life == Fixed(1, 0)
    assert event("prob=0.25").life == Fixed(0.75, 0.25)
    assert event("lambda=1 repair=0.02").repair.mean == pytest.approx(50)


def failed_by_one(lines):
    return solve(tree(lines)).curves([1.0]).unreliability[0]


def test_a_spare_that_other_gates_join_to_the_top_is_active_from_the_start():
    spare = "S csp a d;\nd lambda=0.5 dorm=0;\n"
    a, b, d = (-math.expm1(-rate) for rate in (1, 2, 0.5))
    assert failed_by_one(f"{spare}T or S G;\nG and d b;") == pytest.approx(d * (a + b - a * b))
    # Alone it is cold, and the two lives add up.
    assert failed_by_one(f"{spare}T or S;") == pytest.approx(1 - 2 * math.exp(-0.5) + math.exp(-1))


def test_a_fixed_probability_waits_its_turn_in_a_seq():
    found = failed_by_one("T or d b;\nS seq a d;\nd prob=0.25;")
    assert found == pytest.approx(1 - math.exp(-2) * (1 + 0.25 * math.expm1(-1)))


def test_only_dorm_makes_a_spare_cold():
    components = tree('"T" csp a b d;\nd lambda=1 dorm=0.3;').components
    assert (components["b"].dormancy, components["d"].dormancy) == (1, 0.3)


def test_dependencies_and_seqs_are_no_inputs():
    system = tree('"T" and a "F" b "S";\n"F" pdep=0.2 "T" c b;\n"S" seq a c;')
    assert list(system.nodes.items()) == [
        ("T", Gate("and", ("a", "b"))),
        ("F", Dependency("T", ("c", "b"), 0.2)),
        ("S", Gate("seq", ("a", "c"))),
    ]


def test_comments_quotes_and_parameters():
    system = tree('/* x;\n"y" */ param x; T or\n "p; // q" a; // z\n"p; // q" lambda=2*x;', x=4)
    assert system.components["p; // q"].life.mean == 1 / 8
    assert system.parameters == {"x": 4}


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        ("T pand-excl a b;", "'pand-excl' is not supported"),
        ("T por< a b;", "'por<' is not supported"),
        ("T mutex a b;", "'mutex' is not supported"),
        ("T 2insp4 a b;", "inspection"),
        ("T annd a b;", "Did you mean 'and'?"),
        ("T 2of3 a b;", "has 2 inputs"),
        ("T vot3 a b;", "out of range"),
        ("T pand a a;", "more than once"),
        ("T or a d;", "'d' is not defined"),
        ("T or a T;", "cycle"),
        ("T or a b", "Add a semicolon"),
        ("T lambda=1", "Add a semicolon"),
        ('T or "a;', "never closed"),
        ("T or a; /*", "never closed"),
        ("T;", "neither a gate nor an event"),
        ("toplevel a;", "twice"),
        ("T fdep a b;", "never fails"),
        ("T or F; F fdep a b;", "too few inputs"),
        ("T or a; F pdep=2 a b;", "outside [0, 1]"),
        ("T or a; F fdep a T;", "dependent must be a component"),
        ("param x; T lambda=x;", "--set"),
        ("T lambda=x;", "no parameter 'x'"),
        *((f"T lambda={bad};", "not a number") for bad in ("0,5", "1/0", "9^9^9", "", "2(3)")),
        ("T lambda=1e999;", "finite"),
        ("T lambda=-1;", "rate is -1"),
        ("T lambda=1 dorm=-1;", "dormancy is -1"),
        ("T lambda=1 lambda=2;", "twice"),
        ("T lambda=1 phases=1.5;", "whole number"),
        ("T lambda=1 prob=0.5;", "No life is given"),
        ("T dorm=1;", "no life"),
        *((f"T lambda=1 {key}=2;", f"{key}=2") for key in ("cov", "res", "repl", "interval")),
        ("T lambda=1 maintain=2;", "'maintain' is not supported"),
    ],
)
def test_refusals_give_the_line(lines, says):
    with pytest.raises(ModelError, match=r"^m\.dft, line 2: ") as caught:
        tree(lines)
    assert says in str(caught.value)
