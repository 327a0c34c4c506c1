import math
from pathlib import Path

import pytest

TRANSFER = Path(__file__).parents[2] / "examples/models/function_transfer.toml"
# The pair fails at the rate 1 after a's failure, and c at any time.
SPARE = """
    top = "top"
    parameters.rate = 1
    components.a.life = { distribution = "exponential", rate = 1 }
    components.b.life = { distribution = "exponential", rate = 1 }
    components.c.life = { distribution = "exponential", rate = "rate" }
    blocks.pair = { standby = ["a", "b"], dormancy = 0 }
    blocks.top.series = ["pair", "c"]
"""


def evaluate(shell, model, options="", status=0):
    return shell.run(f"evaluate {shell.write('model.toml', model)} {options}", status=status)


def test_causes_add_up_and_the_lead_changes_where_they_are_equal(shell):
    found = evaluate(shell, SPARE, "--at 1,60 --sweep rate=0.2:0.8:0.3 --json").json
    assert found["reliability"][0] == pytest.approx(2 * math.exp(-2))
    assert [causes[1] for causes in found["causes"].values()] == pytest.approx([0.75, 0.25])
    assert list(map(sum, zip(*found["causes"].values(), strict=True))) == pytest.approx(
        found["unreliability"]
    )
    assert found["dominant_cause"] == "c"
    (change,) = found["lead_changes"]
    assert (change["from"], change["to"]) == ("a+b", "c")
    # The pair fails first with the chance 1 / (1 + rate)².
    assert change["value"] == pytest.approx(math.sqrt(2) - 1, rel=2e-3)


def test_the_text_and_the_plot_show_the_causes(shell):
    out = evaluate(shell, SPARE, "--at 1,60 --sweep rate=0.2:0.8:0.3 --plot causes.svg").out
    assert "The dominant cause at 60 is c, with 75% of the failures." in out
    assert "The lead passes from a+b to c at about rate = 0.41" in out
    assert "a+b" in Path("causes.svg").read_text()


def test_what_needs_independence_is_left_out_with_a_reason(shell):
    found = evaluate(shell, SPARE, "--cuts --importance --failed-count --explain --json").json
    assert found["importance"] is found["failed_count"] is found["explain"] is None
    assert found["minimal_cuts"] == {"count": 2, "sets": [["c"], ["a", "b"]], "probabilities": None}
    assert "the standby gate 'pair'" in found["warnings"][0]
    assert "ignore the order" in found["warnings"][1]
    assert "'pair'" in evaluate(shell, SPARE, "--method exact", status=2).err


def test_a_forced_simulation_has_bounds_and_a_seed(shell):
    options = "--at 1 --method simulation --histories 4000 --confidence 99.9 --json"
    found = evaluate(shell, SPARE, options).json
    assert (found["method"], found["histories"]) == ("simulation", 4000)
    assert found["lower"][0] < 2 * math.exp(-2) < found["upper"][0]
    assert found["mttf_lower"] < 0.75 < found["mttf_upper"]
    assert evaluate(shell, SPARE, options).json == found
    assert evaluate(shell, SPARE, f"{options} --seed 1").json["mttf"] != found["mttf"]


def test_the_function_transfer_system_has_the_papers_states(shell):
    found = shell.run("evaluate --at 2000 --states --diagram states.svg --json", TRANSFER).json
    assert (found["states"]["count"], found["states"]["working"]) == (13, 5)
    assert "all up" in Path("states.svg").read_text()


def test_too_many_states_are_refused_with_their_count(shell):
    names = [f"c{index}" for index in range(8)]
    life = '{ distribution = "exponential", rate = 1 }'
    lines = [f"components.{name}.life = {life}" for name in names]
    model = "\n".join(['top = "all"', f"blocks.all.parallel = {names}", *lines])
    assert "has 256 states" in evaluate(shell, model, "--states", status=2).err


def test_a_component_without_effect_is_named(shell):
    idle = 'components.idle.life = { distribution = "exponential", rate = 1 }'
    assert "Nothing links idle" in evaluate(shell, SPARE + idle, "--at 1").err


TWO_CAUSES = """
[parameters]
x = 1e9
[components]
a = { life = { distribution = "exponential", mean = "x" } }
b = { life = { distribution = "exponential", mean = 1000 } }
[gates]
top = { or = ["a", "b"] }
[causes]
first = ["a"]
second = ["b"]
"""


def test_a_coarse_sweep_still_finds_where_the_lead_changes(shell):
    shell.write("m.toml", TWO_CAUSES)
    found = shell.run("evaluate m.toml --at 100 --sweep x=100:5100:5000 --json").json
    changes = found["lead_changes"]
    assert changes[0]["value"] == pytest.approx(1000, rel=0.005)


def test_causes_too_rare_to_simulate_are_not_made_up(shell):
    shell.write("m.toml", TWO_CAUSES.replace("mean = 1000 }", "mean = 1e9 }, renew_every = 500"))
    outcome = shell.run("evaluate m.toml --at 100 --histories 10000 --json")
    assert outcome.json["unreliability"] == [pytest.approx(2e-7)]
    assert not outcome.json.get("causes")
    assert "There are no causes" in outcome.err


def test_phases_give_no_hazard_at_zero_for_a_life_that_has_none(shell):
    part = '{ life = { distribution = "weibull", shape = 0.5, scale = 1000 } }'
    shell.write("m.toml", f'[components]\na = {part}\nb = {part}\n[blocks.s]\nstandby = ["a", "b"]')
    first, later = shell.run("evaluate m.toml --at 0,100 --json").json["hazard"]
    assert (first, later > 0) == (None, True)
