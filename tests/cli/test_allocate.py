import math

import pytest

# Semenets, Nasonova and Semenets (2018), over 10,000 h.
SEVEN = "subsystem,failure_rate,cost\n" + "".join(
    f"e{n},{rate}e-6,{cost}\n"
    for n, (rate, cost) in enumerate(
        [(2, 25), (1.4, 52), (9, 12), (30, 17), (11, 29), (1, 43), (7, 34)], 1
    )
)
PAIR = """
top = "all"
[components.a]
life = { distribution = "fixed", reliability = 0.5 }
[components.b]
life = { distribution = "fixed", reliability = 0.7 }
[blocks.all]
parallel = ["a", "b"]
"""


def allocate(shell, text, options, status=0):
    return shell.run(f"allocate {shell.write('units.csv', text)} {options}", status=status)


@pytest.mark.parametrize(
    ("standby", "spares", "cost", "reliability"),
    [("cold", [1, 1, 2, 3, 2, 1, 2], 533, 0.999018), ("hot", [2, 1, 3, 6, 3, 1, 2], 650, 0.999140)],
)
def test_the_seven_elements(shell, standby, spares, cost, reliability):
    options = f"--standby {standby} --mission 10000 --target 0.999"
    found = allocate(shell, SEVEN, f"{options} --json").json
    assert list(found["spares"].values()) == spares
    assert (found["totals"], found["spares_cost"]) == ({"cost": cost}, cost - 212)
    assert found["reliability"] == pytest.approx(reliability, abs=5e-7)
    assert (found["optimal"], found["gap"]) == (True, 0)
    table = allocate(shell, SEVEN, options).out
    assert f"{reliability:.6f}" in table
    assert "Proved optimal" in table


def test_each_row_has_its_own_kind_of_life_and_of_standby(shell):
    text = """
        Subsystem,MTBF,shape,scale,cost,standby,Mass (kg),note
        pump,200,,,0.1,cold,3,new
        valve,,2,400,0.2,,4,
    """
    found = allocate(shell, text, "--standby hot --mission 100 --max-spares 1 --json").json
    expected = 1.5 * math.exp(-0.5) * (1 - (1 - math.exp(-1 / 16)) ** 2)
    assert found["reliability"] == pytest.approx(expected, rel=1e-12)
    assert found["totals"] == {"cost": 0.6, "Mass (kg)": 14}


@pytest.mark.parametrize(("reliability", "target"), [(0.9, 0.999), (0.99999, 0.999999999999999)])
def test_a_target_met_exactly_is_met(shell, reliability, target):
    text = f"subsystem,reliability,cost\na,{reliability},1\n"
    found = allocate(shell, text, f"--standby hot --target {target} --json").json
    assert found["spares"] == {"a": 2}


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--limit cost=100", "main units alone take 212"),
        ("--limit cots=300", 'Did you mean "cost"?'),
        ("--limit cost", "--limit cost=600"),
        ("--limit cost=300 --limit COST=400", "twice"),
        ("--target 100", "below 1"),
        ("--target 0.9 --max-spares 0", "gives 0.5411, at a cost of 212"),  # exp(-0.614)
        ("--target 0.9 --limit cost=212", "gives 0.5411"),
        ("--plot chart.doc", ".png"),
    ],
)
def test_refusals(shell, options, says):
    assert says in allocate(shell, SEVEN, f"--standby hot --mission 10000 {options}", 2).err


def test_rates_need_a_mission_and_spares_a_kind(shell):
    assert "--mission" in allocate(shell, SEVEN, "--standby hot", 2).err
    assert "--standby" in allocate(shell, SEVEN, "--mission 5", 2).err


def test_bad_rows_are_listed_together(shell):
    text = """
        subsystem,reliability,mtbf,cost,mass
        a,90,,1,1
        b,0.9,100,1,1
        c,,,1,1
        d,0.9,,-1,1
        e,0.9,,1,heavy
        A,0.9,,1,1
        f,0.9,,1,1
    """
    said = allocate(shell, text, "--standby hot --limit mass=20", 2).err
    assert "6 bad rows" in said
    assert all(f"row {row}" in said for row in range(2, 8))


def test_a_component_with_no_row_keeps_its_life_and_a_stray_row_is_refused(shell):
    options = f"--standby hot --limit cost=2 --json --model {shell.write('pair.toml', PAIR)}"
    outcome = allocate(shell, "subsystem,reliability,cost\na,0.8,1\n", options)
    assert outcome.json["reliability"] == pytest.approx(1 - 0.2**2 * 0.3)
    assert 'no spares: "b"' in outcome.err
    said = allocate(shell, "subsystem,reliability,cost\nbb,0.8,1\n", options, 2).err
    assert 'Did you mean "b"?' in said


def test_the_frontier_is_drawn(shell):
    allocate(shell, SEVEN, "--standby hot --mission 10000 --target 0.999 --plot f.svg")
    assert "Chosen: cost 650" in (shell.folder / "f.svg").read_text("utf-8")


def test_an_equipment_type_takes_lives_and_costs_from_the_store(site):
    site.load("equipment", "equipment,type,unit,in_service\nP1,Pump,h,2024-01-01\n")
    site.load("parts", "part,cost\nseal kit,30\n")
    subsystems = """
        type,subsystem,mtbf,part,planned_cost
        Pump,Seal,1000,seal kit,500
        Pump,Motor,4000,,70
        Pump,Casing,50000,,
        Pump,Shaft,,,10
    """
    site.load("subsystems", subsystems)
    command = "allocate pump --standby cold --mission 100 --limit cost=130 --json"
    assert "relstore analyze" in site.run(command, status=2).err
    site.run("analyze --as-of 2024-01-02")
    outcome = site.run(command)
    assert outcome.json["spares"] == {"Seal": 1, "Motor": 0, "Casing": 0}
    assert outcome.json["totals"] == {"cost": 130}
    assert outcome.json["reliability"] == pytest.approx(1.1 * math.exp(-0.1 - 0.025 - 0.002))
    assert 'no cost: "Casing"' in outcome.err
    assert 'reliability: "Shaft"' in outcome.err
    assert 'Did you mean "Pump"?' in site.run("allocate pumps", status=2).err


def test_a_target_may_be_a_percentage(shell):
    file = shell.write("pump.csv", "subsystem,reliability,cost\nPump,0.9,10\n")
    # Three units in parallel give 99.9 %, and two only 99 %.
    found = shell.run(f"allocate {file} --standby hot --target 99.5 --json").json
    assert found["spares"] == {"Pump": 2}
