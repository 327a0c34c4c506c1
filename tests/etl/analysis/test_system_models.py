import math
from dataclasses import replace

import numpy as np
import pytest

from relstore.etl.analysis.estimating.binding import Source
from relstore.etl.analysis.estimating.estimates import steady
from relstore.etl.analysis.estimating.lives import Shaped
from relstore.etl.analysis.estimating.system_life import SystemLife
from relstore.life import LifeData, fit
from relstore.store.records import Node
from relstore.systems.readers import parse_model
from relstore.systems.structure import Structure

END = np.datetime64("2025-01-01")
PAIR = """
top = "line"
[components]
a = { life = { subsystem = "Pump" } }
b = { life = { subsystem = "pump" } }
hose = { life = { subsystem = "Hose" } }
[blocks]
line = { series = ["pumps", "hose"] }
pumps = { parallel = ["a", "b"] }
"""


def attach(depot, tmp_path, text, options="", status=0):
    (tmp_path / "line.toml").write_text(text)
    return depot.run(f"model attach line.toml --type bus --json {options}", status=status)


@pytest.fixture
def line(depot):
    """Data sheets alone."""
    depot.buses("A", unit="h")
    depot.load("subsystems", "type,subsystem,mtbf,mttr\nBus,Pump,1000,5\nBus,Hose,4000,6")
    return depot


def test_the_whole_follows_the_model(line, tmp_path):
    attach(line, tmp_path, PAIR)
    line.analyze()
    whole = line.indicator()
    assert (whole["model"], whole["basis"]) == ("system", "data_sheet")
    assert whole["mttf"] == pytest.approx(2 / (1e-3 + 2.5e-4) - 1 / (2e-3 + 2.5e-4))
    assert whole["mttf_lower"] < whole["mttf"] < whole["mttf_upper"]
    curve = line.rows("select * from v_curves where subsystem is null")
    assert len(curve) > 20
    for point in curve:
        age = point["age"]
        truth = (1 - math.expm1(-age / 1000) ** 2) * math.exp(-age / 4000)
        assert point["lower"] <= point["reliability"] == pytest.approx(truth)
    age = line.row("select age from v_systems")["age"]
    hose = line.row("select * from v_components where single_point")
    assert hose["component"] == "hose"
    assert hose["birnbaum"] == pytest.approx(1 - math.expm1(-age / 1000) ** 2)
    assert not line.rows("select * from v_components where service_before is not null")


def test_stored_repair_times_give_the_availability(line, tmp_path):
    text = """
    top = "line"
    [components]
    pump = { life = { subsystem = "Pump" }, repair = { subsystem = "Pump" } }
    hose = { life = { subsystem = "Hose" }, repair = { subsystem = "Hose" } }
    [blocks]
    line = { series = ["pump", "hose"] }
    """
    attach(line, tmp_path, text)
    line.analyze()
    expected = 1000 / 1005 * 4000 / 4006
    assert line.row("select availability from v_systems")["availability"] == pytest.approx(expected)
    assert line.indicator()["availability"] is None
    assert line.run("evaluate line.toml --json").json["availability"] == pytest.approx(expected)


def test_versions_are_kept_and_the_last_is_used(line, tmp_path):
    assert attach(line, tmp_path, PAIR).json["version"] == 1
    assert attach(line, tmp_path, PAIR).json["changed"] is False
    line.analyze()
    attach(line, tmp_path, PAIR.replace("parallel", "series"), "--reason 'Both are needed'")
    assert line.row("select records_changed from v_runs")["records_changed"]
    line.analyze()
    assert line.indicator()["mttf"] == pytest.approx(1 / (2e-3 + 2.5e-4))
    assert line.run("model show --type Bus --version 1").out == PAIR
    assert [each["in_use"] for each in line.run("model list --json").json] == [False, True]
    line.run("model detach --type Bus")
    line.analyze()
    assert (line.indicator()["model"], line.indicator()["mttf"]) == ("series", pytest.approx(800))
    assert [row["in_use"] for row in line.rows("select in_use from v_models")] == [0, 0, 0]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (PAIR.replace('"Hose"', '"Hoze"'), 'mean "Hose"'),
        (
            'unit = "km"'
            + PAIR.replace('subsystem = "Hose"', 'distribution = "exponential", mean = 9'),
            "counted in h",
        ),
    ],
)
def test_a_model_that_does_not_suit_the_type_is_refused(line, tmp_path, text, says):
    assert says in attach(line, tmp_path, text, status=2).err
    assert line.rows("select * from v_models") == []


def test_children_count_in_their_parent_and_other_failures_are_named(depot, tmp_path):
    depot.buses("A", unit="d")
    depot.load(
        "subsystems", "type,subsystem,parent\nBus,Pump,\nBus,Seal,Pump\nBus,Hose,\nBus,Lamp,"
    )
    lines = ["A,Pump,2024-03-01", "A,Seal,2024-06-01", "A,Lamp,2024-09-01"]
    depot.load("events", "\n".join(["equipment,subsystem,occurred_at", *lines]))
    attach(depot, tmp_path, PAIR)
    depot.analyze()
    whole = depot.indicator()
    assert (whole["mttf"], whole["mtbf"]) == pytest.approx((1.5 * 183, 122))
    assert [finding["subsystem"] for finding in depot.found("not_in_model")] == ["Lamp"]
    # The hose has never failed, yet it could: at worst three times in the exposure.
    for point in depot.rows("select * from v_curves where subsystem is null and age > 0"):
        assert point["lower"] < 0.05 ** (point["age"] / 366)
    assert "no estimate" in depot.run("evaluate line.toml", status=2).err


def test_only_what_wears_gets_advice(depot, tmp_path):
    rng = np.random.default_rng(1)
    depot.buses(*map(str, range(40)), unit="d")
    depot.load(
        "subsystems", "type,subsystem,usual_action,mtbf\nBus,Pump,replace,\nBus,Hose,repair,900"
    )
    days = np.datetime64("2024-01-01") + np.cumsum(100 * rng.weibull(4, (40, 6)), axis=1).astype(
        int
    )
    lines = [f"{unit},Pump,{day}" for unit, row in enumerate(days) for day in row]
    depot.load("events", "\n".join(["equipment,subsystem,occurred_at", *lines]))
    attach(depot, tmp_path, PAIR)
    depot.analyze()
    system = depot.row("select * from v_systems")
    ages = np.arange(1, 200)
    density = np.gradient(np.expm1(-((ages / 100) ** 4)) ** 2)
    steep = ages[density >= density.max() / 2]
    assert (system["decline_from"], system["decline_to"]) == pytest.approx(steep[[0, -1]], rel=0.08)
    advised = depot.rows("select component from v_components where service_before > 0 order by 1")
    assert advised == [{"component": "a"}, {"component": "b"}]


def test_the_bounds_of_a_redundant_system_cover_the_truth():
    rng = np.random.default_rng(2)
    system = parse_model(PAIR, "pair.toml")
    nodes = [
        Node(key, 1, name, None, "repair", None, None) for key, name in enumerate(["Pump", "Hose"])
    ]
    template = SystemLife(system, Structure(system), [], None, 0.9)
    age = np.array([500.0])
    truth = -np.log1p(-(np.expm1(-((age / 900) ** 2)) ** 2)) + age / 10_000
    covered = 0
    for _ in range(150):
        lives = 900 * rng.weibull(2, 30)
        pump = fit(LifeData(np.minimum(lives, 800), lives < 800), "weibull")
        found = [Shaped(pump.model, pump, 0.9), steady(100_000, int(rng.poisson(10)) or 1, 0.9)]
        sources = [Source(node, life, None) for node, life in zip(nodes, found, strict=True)]
        lower, upper = replace(template, sources=sources).cumulative_hazard_bounds(age)
        covered += bool(lower <= truth <= upper)
    assert 0.84 <= covered / 150 <= 0.97


def test_a_series_model_agrees_with_none_on_what_never_failed(depot, tmp_path):
    names = ["Pump", *(f"N{i}" for i in range(8))]
    depot.buses("A", unit="d")
    depot.parts(**dict.fromkeys(names, "repair"))
    depot.load("events", "equipment,subsystem,occurred_at\nA,Pump,2024-03-01\nA,Pump,2024-09-01")
    depot.analyze()
    plain = depot.indicator()
    parts = "".join(f'{name} = {{ life = {{ subsystem = "{name}" }} }}\n' for name in names)
    attach(depot, tmp_path, f"[components]\n{parts}[blocks.all]\nseries = {names}")
    depot.analyze()
    for figure in ("mttf", "mttf_lower", "mttf_upper"):
        assert depot.indicator()[figure] == pytest.approx(plain[figure], rel=1e-3)


def test_a_system_that_may_never_fail_has_a_curve(line, tmp_path):
    text = """
    [components]
    spare = { life = { distribution = "fixed", reliability = 0.1 } }
    pump = { life = { subsystem = "Pump" } }
    [blocks]
    line = { parallel = ["spare", "pump"] }
    """
    attach(line, tmp_path, text)
    line.analyze()
    last = line.rows("select * from v_curves where subsystem is null order by age")[-1]
    assert last["age"] > 2000
    assert last["reliability"] == pytest.approx(0.1 + 0.9 * math.exp(-last["age"] / 1000))
    assert line.indicator()["mttf"] is None


def test_a_sharp_drop_keeps_the_bounds_of_the_mean_life(line, tmp_path):
    text = """
    [components]
    timer = { life = { distribution = "normal", mu = 200, sigma = 2 } }
    pump = { life = { subsystem = "Pump" } }
    [blocks]
    line = { series = ["timer", "pump"] }
    """
    attach(line, tmp_path, text)
    line.analyze()
    means = 1000 / -np.log([0.05, 0.95])
    whole = line.indicator()
    expected = -means * np.expm1(-200 / means)
    assert [whole["mttf_lower"], whole["mttf_upper"]] == pytest.approx(expected, rel=1e-3)


def test_a_repaired_pair_runs_on_the_stored_lives_and_repair_times(line, tmp_path):
    text = """
    [components]
    a = { life = { subsystem = "Pump" }, repair = { subsystem = "Pump" } }
    b = { life = { subsystem = "Pump" }, repair = { subsystem = "Pump" } }
    [blocks]
    pumps = { parallel = ["a", "b"] }
    """
    attach(line, tmp_path, text)
    line.analyze()
    rates = np.array([1, -np.log(0.05), -np.log(0.95)]) / 1000
    whole = line.indicator()
    found = [whole["mttf"], whole["mttf_lower"], whole["mttf_upper"]]
    assert found == pytest.approx((3 * rates + 1 / 5) / (2 * rates**2), rel=1e-5)
    assert line.row("select method from v_systems") == {"method": "markov"}


def test_a_cold_spare_that_wears_gets_bounds_and_causes(depot, tmp_path):
    rng = np.random.default_rng(3)
    depot.buses(*map(str, range(20)), unit="d")
    depot.load("subsystems", "type,subsystem,usual_action,mtbf\nBus,Pump,replace,\nBus,Hose,,900")
    lives = np.ceil(100 * rng.weibull(2, (20, 8))).astype(int)
    days = np.datetime64("2024-01-01") + np.cumsum(lives, axis=1)
    lines = [f"{unit},Pump,{day}" for unit, row in enumerate(days) for day in row if day < END]
    depot.load("events", "\n".join(["equipment,subsystem,occurred_at", *lines]))
    causes = '[causes]\npumps = ["a", "b"]\nhose = ["hose"]'
    attach(depot, tmp_path, PAIR.replace("parallel", "standby") + causes)
    depot.analyze()

    pump, hose = depot.fit("Pump"), 1 / depot.indicator("Hose")["mttf"]
    assert pump["selected"]
    spent = pump["scale"] * rng.weibull(pump["shape"], (400_000, 2)).sum(axis=1)
    burst = rng.exponential(1 / hose, len(spent))
    whole = depot.indicator()
    assert whole["mttf"] == pytest.approx(np.minimum(spent, burst).mean(), rel=0.005)
    # Two lives in a row are known about as well as one.
    own = depot.indicator("Pump")
    assert whole["mttf_upper"] / whole["mttf"] == pytest.approx(
        own["mttf_upper"] / own["mttf"], rel=0.05
    )
    point = depot.row("select * from v_curves where subsystem is null and age = 150")
    assert point["lower"] < point["reliability"] < point["upper"]
    shares = {
        x["cause"]: x["probability"] for x in depot.rows("select * from v_causes where age = 150")
    }
    assert sum(shares.values()) == pytest.approx(1 - point["reliability"])
    assert shares["pumps"] == pytest.approx(np.mean(spent < np.minimum(burst, 150)), rel=0.015)


def test_a_model_that_must_be_simulated_gets_figures_and_bounds(line, tmp_path, monkeypatch):
    monkeypatch.setattr("relstore.systems.dynamic.solution_joined.MOST_STATES", 1)
    text = """
    [components]
    a = { life = { subsystem = "Pump" } }
    b = { life = { subsystem = "Pump" } }
    [blocks]
    pumps = { standby = ["a", "b"] }
    """
    attach(line, tmp_path, text)
    line.analyze()
    assert line.row("select method from v_systems") == {"method": "simulation"}
    whole = line.indicator()
    found = [whole["mttf"], whole["mttf_lower"], whole["mttf_upper"]]
    assert found == pytest.approx(2000 / np.array([1, -np.log(0.05), -np.log(0.95)]), rel=0.03)
