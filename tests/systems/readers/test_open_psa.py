import itertools
import math
import re
import shutil
import subprocess

import pytest
from scipy.stats import weibull_min

from relstore.systems.model import Constant, Fixed, ModelError
from relstore.systems.readers import parse_model

A, B, C = (f'<basic-event name="{name}"/>' for name in "abc")
TIME = "<system-mission-time/>"


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def define(kind, name, body, more=""):
    return f'<define-{kind} name="{name}" {more}>{body}</define-{kind}>'


def tree(formula=A, a=None, more=""):
    """The top gate is on line 3, the event `a` on line 4, and `more` on line 7."""
    lines = [
        "<opsa-mef>",
        '<define-fault-tree name="ft">',
        define("gate", "top", formula),
        define("basic-event", "a", floats(0.1) if a is None else a),
        define("basic-event", "b", floats(0.2)),
        define("basic-event", "c", floats(0.3)),
        more,
        "</define-fault-tree></opsa-mef>",
    ]
    return "\n".join(lines)


def has_failed(system, name, state):
    if name in state:
        return state[name]
    node = system.nodes[name]
    if isinstance(node, Constant):
        return node.failed
    n = sum(has_failed(system, each, state) for each in node.inputs)
    rules = {"or": n > 0, "and": n == len(node.inputs), "not": n == 0, "xor": n % 2 == 1}
    return rules.get(node.kind, n >= node.k)


def top_probability(system, time):
    q = {
        name: part.life.unreliability
        if isinstance(part.life, Fixed)
        else 1 - part.life.reliability(time)
        for name, part in system.components.items()
    }
    states = (dict(zip(q, s, strict=True)) for s in itertools.product((0, 1), repeat=len(q)))
    return sum(
        math.prod(q[name] if failed else 1 - q[name] for name, failed in state.items())
        for state in states
        if has_failed(system, system.top, state)
    )


FORMULAS = [
    (f"<and>{A}<or>{B}<not>{C}</not></or></and>", lambda a, b, c: a and (b or not c)),
    (f"<xor>{A}{B}</xor>", lambda a, b, c: a != b),
    (f"<nand>{A}{B}{C}</nand>", lambda a, b, c: a + b + c < 3),
    (f"<nor>{A}{B}{C}</nor>", lambda a, b, c: a + b + c == 0),
    (f'<atleast min="2">{A}{B}{C}</atleast>', lambda a, b, c: a + b + c >= 2),
    ('<or><event name="a"/><event name="b" type="basic-event"/></or>', lambda a, b, c: a or b),
]
# Forms that SCRAM 0.16 does not take.
MORE_FORMULAS = [
    (f"<xor>{A}{B}{C}</xor>", lambda a, b, c: a ^ b ^ c),
    (f"<iff>{A}{B}</iff>", lambda a, b, c: a == b),
    (f"<imply>{A}{B}</imply>", lambda a, b, c: a <= b),
    (f"<null>{B}</null>", lambda a, b, c: b),
    (f"<or>{A}{A}</or>", lambda a, b, c: a),
    (f'<and>{A}<constant value="true"/></and>', lambda a, b, c: a),
    ('<constant value="false"/>', lambda a, b, c: False),
    *[
        (
            f'<cardinality min="{low}" max="{high}">{A}{B}{C}</cardinality>',
            lambda a, b, c, low=low, high=high: low <= a + b + c <= high,
        )
        for low, high in itertools.combinations_with_replacement(range(4), 2)
    ],
]


@pytest.mark.parametrize(("formula", "truth"), FORMULAS + MORE_FORMULAS)
def test_truth_tables(formula, truth):
    system = parse_model(tree(formula), "m.xml")
    for state in itertools.product((0, 1), repeat=3):
        assert has_failed(system, "top", dict(zip("abc", state, strict=True))) == truth(*state)


RATE = define("parameter", "rate", '<div><parameter name="n"/><int value="4000"/></div>')
RATE += define("parameter", "n", '<int value="2"/>') + define("parameter", "t", TIME)
# With the chance of failure by 1,000 h.
EXPRESSIONS = [
    (f"<exponential>{floats(1e-3)}{TIME}</exponential>", 1 - math.exp(-1)),
    (f"<exponential>{floats(1e-3, 200)}</exponential>", 1 - math.exp(-0.2)),
    (f"<exponential>{floats(0)}{TIME}</exponential>", 0),
    (
        '<exponential><parameter name="rate"/><parameter name="t"/></exponential>',
        1 - math.exp(-0.5),
    ),
    (f"<Weibull>{floats(2000, 3, 0)}{TIME}</Weibull>", 1 - math.exp(-1 / 8)),
    (f"<Weibull>{floats(2000, 2, 100, 600)}</Weibull>", 1 - math.exp(-1 / 16)),
    (f"<Weibull>{floats(2000, 2, 500)}{TIME}</Weibull>", 1 - math.exp(-1 / 16)),
    (f"<Weibull>{floats(2000, 2, 1500)}{TIME}</Weibull>", 0),
    (f"<Weibull>{floats(2000, 2, 700, 600)}</Weibull>", 0),
    (f"<sub>{floats(1, 0.5)}<mul>{floats(0.5, 0.25)}</mul></sub>", 0.375),
    (f"<div>{floats(1, 2)}<pow>{floats(2, 3)}</pow></div>", 1 / 16),
    (f"<mean>{floats(0.1)}<exp><neg>{floats(1)}</neg></exp></mean>", 0.05 + 0.5 / math.e),
    (f"<mul>{floats(0.5)}<exponential>{floats(1, 1)}</exponential></mul>", 0.5 - 0.5 / math.e),
    ('<bool value="true"/>', 1),
]


@pytest.mark.parametrize(("expression", "expected"), EXPRESSIONS)
def test_expressions(expression, expected):
    system = parse_model(tree(a=expression, more=RATE), "m.xml")
    assert top_probability(system, 1000) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_a_shifted_weibull_agrees_with_scipy(shape):
    text = tree(a=f"<Weibull>{floats(2000, shape, 300)}{TIME}</Weibull>")
    life = parse_model(text, "m.xml").components["a"].life
    peer, ages = weibull_min(shape, 300, 2000), [0, 299, 301, 4000]
    assert life.reliability(ages) == pytest.approx(peer.sf(ages))
    assert life.density(ages) == pytest.approx(peer.pdf(ages))
    assert (life.mean, life.quantile(0.1)) == pytest.approx((peer.mean(), peer.ppf(0.1)))


def test_a_tiny_probability_keeps_its_digits():
    system = parse_model(tree(a=f"<exponential>{floats(1e-20, 2)}</exponential>"), "m.xml")
    assert system.components["a"].life == Fixed(1, 2e-20)


def test_a_setting_reaches_the_parameters_that_depend_on_it():
    system = parse_model(tree(a='<parameter name="rate"/>', more=RATE), "m.xml", {"n": 1000})
    assert system.components["a"].life == Fixed(0.75, 0.25)
    assert system.parameters == {"n": 1000, "rate": 0.25}


PRIVATE = tree(
    f'<and>{A}<gate name="ft.left.g"/><gate name="shared"/></and>',
    more=define(
        "component",
        "left",
        define("gate", "g", f'<or>{A}{B}<house-event name="off"/></or>')
        + define("basic-event", "a", floats(0.5))
        + define("house-event", "off", "")
        + define("gate", "shared", f'<and>{C}<event name="on"/></and>', 'role="public"')
        + define("house-event", "on", '<constant value="true"/>'),
        'role="private"',
    ),
)


def test_a_private_name_hides_a_public_one_in_its_own_container():
    system = parse_model(PRIVATE, "m.xml")
    assert set(system.components) == {"a", "b", "c", "ft.left.a"}
    assert top_probability(system, 0) == pytest.approx(0.1 * (1 - 0.5 * 0.8) * 0.3)


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
@pytest.mark.parametrize(
    "text",
    [PRIVATE, *(tree(f) for f, _ in FORMULAS), *(tree(a=e, more=RATE) for e, _ in EXPRESSIONS)],
    ids=itertools.count(),
)
def test_scram_reads_the_same(text, tmp_path):
    (tmp_path / "m.xml").write_text(text)
    command = ["scram", "--bdd", "--probability", "true", "--mission-time", "1000", "m.xml"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    theirs = float(re.search(r'<sum-of-products[^>]* probability="(.*?)"', report.stdout)[1])
    assert top_probability(parse_model(text, "m.xml"), 1000) == pytest.approx(theirs, rel=1e-5)


def test_labels_and_attributes_change_nothing():
    remarks = '<label>A &amp; B</label><attributes><attribute name="x" value="y"/></attributes>'
    text = "\n<?xml version='1.0'?><!DOCTYPE opsa-mef>" + tree(remarks + A, remarks + floats(0.1))
    assert parse_model(text, "m.xml") == parse_model(tree(), "m.xml")


def test_one_of_several_tops_can_be_chosen():
    assert parse_model(tree(more=define("gate", "other", B)), "m.xml", top="other").top == "other"


def test_a_nested_formula_never_takes_a_defined_name():
    text = tree(f'<or><not>{A}</not><gate name="top#1"/></or>', more=define("gate", "top#1", B))
    nodes = parse_model(text, "m.xml").nodes
    assert nodes["top"].inputs == ("top#2", "top#1")
    assert (nodes["top#2"].anonymous, nodes["top#1"].anonymous) == (True, False)


def test_a_declared_unit_is_kept():
    text = tree(more=define("parameter", "r", floats(1), 'unit="hours-1"'))
    assert parse_model(text, "m.xml").unit == "h"


YEARLY = define("parameter", "r", floats(1), 'unit="years-1"')


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (tree('<event name="aa"/>'), "line 3: The event 'aa' is not defined. Did you mean 'a'?"),
        (tree('<gate name="a"/>'), "line 3: 'a' is used as a gate, but line 4"),
        (tree('<event name="a" type="basic"/>'), "Did you mean 'basic-event'?"),
        (PRIVATE.replace("ft.left.g", "g"), "as in 'ft.left.g'"),
        (PRIVATE.replace('"private"', '"secret"'), "no role 'secret'"),
        (PRIVATE.replace("role=", "rol="), "Did you mean 'role'?"),
        (tree('<not><gate name="top"/></not>'), "cycle: 'top' -> 'top'"),
        (tree(more=define("parameter", "p", '<parameter name="p"/>')), "cycle: 'p' -> 'p'"),
        (tree(more=define("gate", "a", B)), "line 7: 'a' is defined twice: here and at line 4"),
        (tree(more=define("gate", "other", B)), "any of 'top', 'other'"),
        (tree(A + B), "line 3: <define-gate> holds 2 elements"),
        (tree("<or/>"), "line 3: <or> holds 0 elements"),
        (tree(f"<not>{A}{B}</not>"), "exactly 1"),
        (tree(f"<iff>{A}{B}{C}</iff>"), "exactly 2"),
        (tree(f'<atleast min="3">{A}{B}</atleast>'), "from 1 to 2"),
        (tree(f'<atleast min="2">{A}{A}{B}</atleast>'), "more than once"),
        (tree(f'<atleast min="1" max="1">{A}{B}</atleast>'), "no attribute 'max'"),
        (tree(f"<atleast>{A}{B}</atleast>"), "lacks its min"),
        (tree(f'<cardinality min="2" max="1">{A}{B}</cardinality>'), "out of range"),
        (tree(f"<OR>{A}</OR>"), "Did you mean <or>?"),
        (tree(f"<or>{A} b</or>"), "holds the text 'b'"),
        (tree(f"<or>{A}<label>{B}</label></or>"), "inside a label"),
        (tree(a=""), "line 4: The basic event 'a' has no probability"),
        (tree(a=floats(1.5)), "line 4, 'a': The probability 1.5 is outside [0, 1]"),
        *[(tree(a=floats(x)), "is not a number") for x in ("NaN", "0,5", "1_0", "")],
        (tree(a=floats("1e999")), "finite"),
        (tree(a=f"<div>{floats(1, 0)}</div>"), "line 4: <div> of 1, 0"),
        (tree(a=f"<exponential>{floats(-1)}{TIME}</exponential>"), "rate is -1"),
        (tree(a=f"<exponential>{floats(1, -1)}</exponential>"), "time is -1"),
        (tree(a=f"<exponential>{TIME}{floats(1)}</exponential>"), "last argument"),
        (tree(a=f"<mul>{floats(1)}{TIME}</mul>"), "varies with the mission time"),
        (tree(a=TIME), "not a probability"),
        (tree(a=f"<Weibull>{floats(9, 2, -5)}{TIME}</Weibull>"), "third argument) is -5"),
        (tree(a=f"<Weibull>{floats(9, 2)}{TIME}</Weibull>"), "exactly 4"),
        (tree(a='<parameter name="r" unit="hours-1"/>', more=YEARLY), "mixes hours and years"),
        (tree(more=YEARLY.replace("years-1", "fit")), "'fit' is not supported"),
        *[
            (tree(a=f"<{tag}/>"), f"line 4: <{tag}> is not supported")
            for tag in ("lognormal-deviate", "GLM", "periodic-test", "ite")
        ],
        *[
            (tree(more=f"<{tag}/>"), f"line 7: <{tag}> is not supported")
            for tag in ("define-CCF-group", "define-event-tree", "define-substitution", "include")
        ],
        ('<!DOCTYPE opsa-mef [<!ENTITY p "0.1">]>' + tree(a=floats("&p;")), "never expanded"),
        ('<!DOCTYPE opsa-mef SYSTEM "mef.dtd">' + tree(), "never expanded"),
        (tree(a=floats("&p;")), "undefined entity"),
        ("\n\n" + tree("<or>"), "inside the <or> of line 5"),
        ("<html/>", "<opsa-mef>"),
        ("<label/>", "<opsa-mef>"),
        ("<opsa-mef/>", "no block or gate"),
    ],
    ids=lambda value: value if len(value) < 70 else "",
)
def test_refusals(text, says):
    with pytest.raises(ModelError, match=r"^m\.xml.*" + re.escape(says)):
        parse_model(text, "m.xml")
