import re
from pathlib import Path

import pytest

from relstore.systems.model import Dependency, Gate, Load, ModelError
from relstore.systems.readers import parse_model, read_model, unused

ROOT = Path(__file__).parents[3]
LIFE = '{ distribution = "exponential", mean = 9 }'
PARTS = "parameters.x = 0.3\n" + "".join(f"components.{name}.life = {LIFE}\n" for name in "abcd")
LOAD = "gates.t.or = ['a']\n[[loads]]\n"


def read(text):
    return parse_model(PARTS + text, "m.toml")


def standby(name, inputs, dormancy):
    return f"[blocks.{name}]\nstandby = {list(inputs)}\ndormancy = {dormancy!r}\n"


@pytest.mark.parametrize(
    ("text", "dormancies"),
    [
        ("gates.s.standby = ['a', 'b']", [0, 0, 1, 1]),
        (standby("s", "ab", "Hot"), [1, 1, 1, 1]),
        ("gates.g.or = ['b', 'c']\n" + standby("s", "ag", "x"), [0.3, 0.3, 0.3, 1]),
        ("components.c.dormancy = 0.5\n" + standby("s", "abc", "cold"), [0, 0, 0.5, 1]),
        # The inner standby never waits, so its spare is hot; then only the outer keeps b waiting.
        (standby("s", "ic", 0) + standby("i", "ab", 1), [1, 1, 0, 1]),
        (
            "components.c.dormancy = 1\n" + standby("s", "ai", 0) + standby("i", "bc", 1),
            [0, 0, 1, 1],
        ),
    ],
)
def test_dormancy_reaches_the_components(text, dormancies):
    assert [each.dormancy for each in read(text).components.values()] == dormancies


@pytest.mark.parametrize(
    ("keys", "chance"),
    [
        ("fdep = ['a', 'b', 'c']", 1),
        ("trigger = 'a'\ndependents = ['b', 'c']", 1),
        ("trigger = 'a'\nfdep = ['b', 'c']", 1),
        ("pdep = ['a', 'b', 'c']\nprobability = 'x'", 0.3),
        ("pdep = 0.2\nof = ['a', 'b', 'c']", 0.2),
        ("pdep = 'x'\ntrigger = 'a'\ndependents = ['b', 'c']", 0.3),
        ("probability = 0.2\ntrigger = 'a'\ndependents = ['b', 'c']", 0.2),
    ],
)
def test_the_forms_of_a_dependency(keys, chance):
    system = read(f"gates.t.pand = ['b', 'c']\n[gates.f]\n{keys}")
    assert system.nodes == {"t": Gate("pand", ("b", "c")), "f": Dependency("a", ("b", "c"), chance)}


@pytest.mark.parametrize(
    "text",
    [
        "gates.t.seq = ['a', 'b']",
        "gates.s.seq = ['a', 'b']\ngates.t.por = ['a', 'b']",
        "gates.g.or = ['c', 'd']\ngates.f.fdep = ['g', 'a']\ngates.t.or = ['a', 'b']",
        "gates.t.or = ['a', 'f']\ngates.f.fdep = ['t', 'b']",
        "gates.g.or = ['c']\n" + LOAD + "component = 'a'\nfactor = 2\nwhile_up = 'g'",
    ],
)
def test_the_top_is_found(text):
    assert read(text).top == "t"


def test_blocks_and_gates_keep_the_order_of_the_file():
    text = "[gates.t]\nor = ['p', 'q']\n" + standby("p", "ac", 0) + "[gates.'q']\nstandby = ['b']"
    assert list(read(text).nodes) == ["t", "p", "q"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (standby("s", "ab", -1), "blocks.s.dormancy: The dormancy is -1"),
        (standby("s", "ab", float("inf")), "finite"),
        (standby("s", "ab", "warm"), "between 0 (cold) and 1 (hot)"),
        (standby("s", "aba", 0), "more than once"),
        ("top = 's'\n" + standby("s", "ac", 0) + standby("r", "bc", 1), "components.c: 'c' gets"),
        (standby("s", "ab", 0) + standby("r", "ac", 0), "both start on 'a'"),
        ("gates.g.or = ['b', 'c']\n" + standby("s", "agc", 0), "overlaps"),
        ("[blocks.s]\nparallel = ['a']\ndormancy = 0", "'dormancy' is unknown here"),
        ("blocks.s.fdep = ['a', 'b']", "makes a gate"),
        ("gates.g.or = ['b']\ngates.s.seq = ['a', 'g']", "gates.s: An input of a seq"),
        ("gates.g.or = ['b']\ngates.f.fdep = ['a', 'g']", "gates.f: A dependent must"),
        ("gates.f.fdep = ['a']", "no dependent"),
        ("gates.f.fdep = ['a', 'a']", "both the trigger"),
        ("gates.f.fdep = ['e', 'a']", "'e' is not defined"),
        ("gates.f.pdep = ['a', 'b']", "'probability' is missing"),
        ("[gates.f]\nfdep = ['a', 'b']\nprobability = 0.5", "is certain"),
        ("[gates.f]\nor = ['a']\nfdep = ['a', 'b']", "'fdep' is unknown here"),
        (LOAD + "component = 't'\nfactor = 2\nwhile_up = 'b'", "loads[1]: What carries"),
        (LOAD + "component = 'a'\nfactor = -2\nwhile_up = 'b'", "loads[1].factor"),
        (LOAD + "component = 'a'\nfactor = 2\nwhile_up = 'e'", "'e' is not defined"),
        (LOAD + "component = 'a'\nfactor = 2\nwhile_up = 'a'", "that same component"),
        (LOAD + "component = 'a'\nfactor = 2", "exactly one of 'while_up'"),
        ("[loads]\ncomponent = 'a'", "[[loads]]"),
        ("gates.t.or = ['a']\ncauses.x = ['t']", "causes.x: Each name"),
        ("causes.x = []", "empty"),
        ("causes.other = ['a']", "Rename"),
    ],
)
def test_refusals(text, says):
    with pytest.raises(ModelError, match=r"^m\.toml, ") as caught:
        read(text)
    assert says in str(caught.value)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("gates.t.or = ['a', 'f']\ngates.f.fdep = ['b', 'a', 'c']", "cd"),
        ("gates.t.or = ['b']\ngates.s.seq = ['a', 'b', 'c']", "cd"),
        (LOAD + "component = 'a'\nfactor = 2\nwhile_up = 'c'", "bd"),
        # A rival for the spare matters, and so does the unit that keeps a cold spare waiting.
        (standby("t", "ab", 1) + standby("r", "cb", 1), "d"),
        ("gates.t.or = ['b']\n" + standby("r", "ab", 0), "cd"),
        ("gates.t.or = ['b']\n" + standby("r", "ab", 1), "acd"),
    ],
)
def test_components_that_cannot_bear_on_the_top(text, names):
    assert unused(read("top = 't'\n" + text)) == tuple(names)


def test_the_function_transfer_example():
    system = read_model(ROOT / "examples/models/function_transfer.toml", {"k": 0.2})
    assert system.loads == (Load("SW", 0.2, "G1", while_down=False),)
    assert list(system.causes.values()) == [("M1",), ("G1", "SW"), ("G1", "G2")]


def test_the_dynamic_models_of_the_manual():
    manual = "".join((ROOT / f"docs/{x}.md").read_text("utf-8") for x in ("models", "fault-trees"))
    toml, galileo = re.findall(r"```(?:toml|text)\n((?:top|param) .*?)```", manual, re.S)
    for system in parse_model(toml, "m.toml"), parse_model(galileo, "m", {"wear": 1}):
        assert (system.components["spare"].dormancy, unused(system)) == (0.1, ())
