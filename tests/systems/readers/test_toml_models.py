import math
import re
from pathlib import Path

import pytest

from relstore.life import DISTRIBUTIONS, model
from relstore.systems.model import CountCurve, Fixed, Gate, ModelError, Network, Stored
from relstore.systems.readers import parse_model, read_model

ROOT = Path(__file__).parents[3]
PARTS = "".join(
    f'components.{name}.life = {{ distribution = "fixed", reliability = 0.9 }}\n'
    for name in ("pump", "hose", "valve", "meter")
)
FOUR = '["pump", "hose", "valve", "meter"]'


def component(life, more="", **settings):
    text = f'top = "a"\nparameters.x = 2\n[components.a]\nlife = {{ {life} }}\n{more}'
    return parse_model(text, "m.toml", settings).components["a"]


def refusal(read, *arguments, **options):
    with pytest.raises(ModelError) as caught:
        read(*arguments, **options)
    assert str(caught.value).startswith("m.toml")
    return str(caught.value)


@pytest.mark.parametrize(
    ("text", "kind", "k", "block"),
    [
        (f"blocks.s.series = {FOUR}", "or", 0, True),
        (f"blocks.s.parallel = {FOUR}", "and", 0, True),
        # Three of four work until two have failed.
        (f"[blocks.s]\nat_least = 3\nof = {FOUR}", "at_least", 2, True),
        (f"[gates.s]\nat_least = 3\nof = {FOUR}", "at_least", 3, False),
        (f'parameters.k = 1\n[blocks.s]\nat_least = "k"\nof = {FOUR}', "at_least", 4, True),
        (f"gates.s.or = {FOUR}", "or", 0, False),
        (f"gates.s.and = {FOUR}", "and", 0, False),
        (f"gates.s.xor = {FOUR}", "xor", 0, False),
        ('gates.s.and = ["pump", "hose", "pump", "valve", "meter"]', "and", 0, False),
    ],
)
def test_blocks_and_gates_become_failure_logic(text, kind, k, block):
    system = parse_model(PARTS + text, "m.toml")
    assert system.top == "s"
    assert system.nodes == {"s": Gate(kind, ("pump", "hose", "valve", "meter"), k, block)}


@pytest.mark.parametrize("written", ['"pump"', '["pump"]'])
def test_not_takes_a_name_or_a_list_of_one(written):
    system = parse_model(f"{PARTS}gates.s.not = {written}", "m.toml")
    assert system.nodes["s"] == Gate("not", ("pump",))


def test_links_run_both_ways_between_numbered_junctions():
    text = '[blocks.s]\nsource = 1\ntarget = 3\nnetwork = [[2, 1, "pump"], ["3", 2, "hose"]]'
    network = parse_model(PARTS + text, "m.toml").nodes["s"]
    assert network == Network((("2", "1", "pump"), ("3", "2", "hose")), "1", "3")


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_every_distribution_that_fit_offers(name):
    values = {
        "exponential": {"mean": 7},
        "lognormal": {"mu": -1, "sigma": 3},
        "normal": {"mu": 9, "sigma": 3},
    }.get(name, {"shape": 2, "scale": 5})
    written = ", ".join(f"{key} = {value}" for key, value in values.items())
    assert component(f'distribution = "{name}", {written}').life == model(name, **values)


@pytest.mark.parametrize(
    ("written", "life"),
    [
        ('distribution = "exponential", rate = 0.25', model("exponential", mean=4)),
        ('distribution = "Weibull", shape = "x", scale = 3', model("weibull", shape=2, scale=3)),
        ('distribution = "fixed", unreliability = 1e-28', Fixed(1, 1e-28)),
        ('distribution = "fixed", reliability = 0.999999999999', Fixed(0.999999999999, 1e-12)),
        ('distribution = "fixed", reliability = 0', Fixed(0, 1)),
        ('subsystem = "Hose"', Stored("Hose")),
    ],
)
def test_lives(written, life):
    assert component(written).life == life


def test_a_setting_reaches_every_use_of_its_parameter():
    more = 'renew_every = "x"\nrepair = { distribution = "exponential", mean = "x" }'
    part = component('distribution = "exponential", rate = "x"', more, x=8)
    assert (part.life.mean, part.repair.mean, part.renew_every) == (0.125, 8, 8)


@pytest.mark.parametrize(
    ("settings", "says"),
    [({"X": 1}, "no parameter 'X' to set. Did you mean 'x'?"), ({"x": math.nan}, "finite")],
)
def test_bad_settings(settings, says):
    assert says in refusal(component, 'subsystem = "Hose"', **settings)


CURVE = 'distribution = "count_curve", horizon = 5, form = '


@pytest.mark.parametrize(
    ("life", "says"),
    [
        ('distribution = "fixed", reliability = 90', ".reliability: The probability 90 is outside"),
        ('distribution = "fixed", unreliability = -0.1', "outside [0, 1]"),
        ('distribution = "fixed", reliability = nan', "finite"),
        ('distribution = "fixed", reliability = true', "This is true"),
        ('distribution = "fixed", reliability = "0.9"', "without quotes"),
        ('distribution = "fixed", reliability = 1' + "0" * 400, "too large"),
        ('distribution = "fixed", reliability = 1, unreliability = 0', "exactly one"),
        ('distribution = "fixed", reliabilty = 1', "Did you mean 'reliability'?"),
        ('distrbution = "fixed", reliability = 1', "Did you mean 'distribution'?"),
        ("rate = 1", "exactly one of 'distribution', 'subsystem'"),
        ('distribution = "weibul"', "Did you mean 'weibull'?"),
        ('distribution = "weibull", shape = 2', "'scale' is missing"),
        ('distribution = "weibull", shape = 0, scale = 1', ".shape: The shape is 0"),
        ('distribution = "weibull", shape = 1, scale = 1, shift = 3', "'shift' is unknown"),
        ('distribution = "exponential", rate = 1, mean = 1', "exactly one"),
        ('distribution = "exponential", rate = 0', "never fails"),
        ('distribution = "exponential", rate = -1', "The rate is -1"),
        ('distribution = "exponential", rate = 1e-320', "finite"),
        ('distribution = "exponential", rate = "xx"', "Did you mean 'x'?"),
        ('subsystem = "Hose", rate = 1', "'rate' is unknown"),
        (CURVE + '"linear", a = -1, b = 9', "rise with age"),
        (CURVE + '"exponential", a = 1, b = -1', "rise with age"),
        (CURVE + '"linear", a = 1, b = -5', "is 0 at its horizon"),
        (CURVE + '"exponential", a = 1, b = 500', "is inf at its horizon"),
        (CURVE + '"liner", a = 1, b = 1', "Did you mean 'linear'?"),
    ],
)
def test_bad_lives(life, says):
    message = refusal(component, life)
    assert "components.a.life" in message
    assert says in message


NETWORK = '[blocks.s]\nsource = "in"\ntarget = "out"\nnetwork = '


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('blocks.s.series = ["pmup"]', "blocks.s: 'pmup' is not defined. Did you mean 'pump'?"),
        ('top = "Pump"', "top: 'Pump' is not defined. Did you mean 'pump'?"),
        ('blocks.s.series = ["t"]\ngates.t.or = ["pump", "s"]', "cycle: 's' -> 't' -> 's'"),
        ('top = "pump"\ngates.t.or = ["t"]', "cycle: 't' -> 't'"),
        ('gates.pump.or = ["hose"]', "gates.pump: 'pump' is defined twice: here and at components"),
        ("[gates.s]\n[gates.s]", "line 6, column 9: A name or key is defined twice: '[gates.s]'"),
        ('gates.s.or = ["pump"]\ngates.t.or = ["hose"]', "nothing uses any of 's', 't'"),
        ("", "no block or gate"),
        ("blocks.s.series = []", "no inputs"),
        ('blocks.s.series = "pump"', "Give a list"),
        ("blocks.s.series = [1]", "in place of a name"),
        ('blocks.s.paralel = ["pump"]', "Did you mean 'parallel'?"),
        ('block.s.parallel = ["pump"]', "Did you mean 'blocks'?"),
        ('blocks.s.or = ["pump"]', "Move it to [gates.NAME]"),
        ('gates.s.series = ["pump"]', "Move it to [blocks.NAME]"),
        ('[blocks.s]\nseries = ["pump"]\nparallel = ["hose"]', "exactly one"),
        ('[blocks.s]\nseries = ["pump"]\nof = ["hose"]', "'of' is unknown"),
        ('[blocks.s]\nseries = ["pump"]\ntop = "s"', "above the first [table]"),
        ('[[blocks]]\nseries = ["pump"]', "[blocks.NAME]"),
        *[(f"[blocks.s]\nat_least = {k}\nof = {FOUR}", "from 1 to 4") for k in (0, 5, 1.5)],
        ('[gates.s]\nat_least = 2\nof = ["pump", "pump"]', "'pump' is listed more than once"),
        ('gates.s.xor = ["pump", "pump"]', "'pump' is listed more than once"),
        ('gates.s.not = ["pump", "hose"]', "exactly one"),
        ('gates."\\u001b[2J".or = ["pump"]', "'\\x1b[2J' cannot be a name"),
        (NETWORK + '[["in", "x", "pump"], ["y", "out", "hose"]]', "no path from the source 'in'"),
        (NETWORK + '[["in", "Out", "pump"]]', "Did you mean 'Out'?"),
        (NETWORK + '[["in", "out"]]', "network, link 1"),
        (NETWORK + "[]", "no links"),
        (NETWORK.replace("out", "in") + '[["in", "x", "pump"]]', "both 'in'"),
        ("components.pump.renew_every = 0", "components.pump.renew_every: The interval is 0"),
        ('components.pump.repair = { distribution = "fixed", reliability = 1 }', "takes time"),
        ("parameters.p =\xa01", "invisible character, U+00A0"),
        ("```", "Markdown fence"),
        ('top = "ｐｕｍｐ"', "Did you mean 'pump'?"),
        ("parameters.p = 0,9", "line 5, column 17: This is not valid TOML"),
    ],
)
def test_bad_structures(text, says):
    assert says in refusal(parse_model, PARTS + text, "m.toml")


def test_the_bridge_example():
    system = read_model(ROOT / "examples/models/bridge.toml")
    assert {each.life for each in system.components.values()} == {Fixed(0.9, 0.1)}
    bridge = system.nodes[system.top]
    pairs = {frozenset(link[:2]) for link in bridge.links}
    # Four junctions, all joined except the two ends.
    assert (len(pairs), len(frozenset.union(*pairs)), len(set(bridge.inputs))) == (5, 4, 5)
    assert {bridge.source, bridge.target} not in pairs


def test_the_bus_example():
    system = read_model(ROOT / "examples/models/bogdan_bus.toml")
    assert system.components["suspension"].life == CountCurve("linear", 5.4, -3, 5)
    survives = 1
    for name in system.nodes[system.top].inputs:
        c = system.components[name].life
        y = [c.a * x + c.b if c.form == "linear" else c.a * math.exp(c.b * x) for x in (2.17949, 5)]
        survives *= 1 - y[0] / round(y[1], 2)  # the table rounds the counts at the horizon
    # The fourth row of Usov and Kutyakov's table, with its figure for the electrics corrected.
    assert survives == pytest.approx(0.336301, abs=2e-6)


def test_the_bunkering_example():
    system = read_model(ROOT / "examples/models/bunkering_line.toml")
    rate = sum(1 / system.components[name].life.mean for name in system.nodes[system.top].inputs)
    assert 1 / rate == pytest.approx(1384.6, abs=0.05)
    assert [each.repair.mean for each in system.components.values()] == [5, 6, 12]


def test_the_models_in_the_manual():
    manual = "".join((ROOT / f"docs/{x}.md").read_text("utf-8") for x in ("models", "fault-trees"))
    samples = re.findall(r"```(?:toml|xml)\n(.*?)```", manual, re.DOTALL)
    assert [parse_model(text, "sample").top for text in samples] == [
        "station",
        "station",
        "no-flow",
    ]
