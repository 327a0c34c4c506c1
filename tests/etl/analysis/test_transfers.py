"""Bunkering lines against closed forms, and Melnyk and Tymoshchuk's (2019) table."""

import math

import pytest
from scipy.optimize import brentq
from scipy.stats import chi2, weibull_min

RATE = 1 / 4500 + 1 / 3000 + 1 / 6000
SHEETS = """
    type,subsystem,usual_action,mtbf,mttr,overhaul_life
    Line,Pump,repair,4500,5,40000
    Line,Hose,replace,3000,6,50000
    Line,Valves,repair,6000,12,80000
"""
NEW = "equipment,type,unit\nL1,Line,h\n"
USED = "equipment,type,unit,in_service\nL1,Line,h,2024-01-01\n"
READ = "equipment,read_at,value\nL1,2024-01-01 00:00,0\nL1,2024-12-31 23:59:59,2000\n"
WORN = """
    top = "All"
    [blocks.All]
    series = ["Pump", "Hose"]
    [components.Pump]
    life = { distribution = "exponential", mean = 4500 }
    [components.Hose]
    life = { distribution = "weibull", shape = 3, scale = 1500 }
"""
PAIR = """
    top = "All"
    [blocks.All]
    series = ["Pumps", "Hose"]
    [blocks.Pumps]
    KIND = ["A", "B"]
    [components.A]
    life = { subsystem = "Pump" }
    [components.B]
    life = { subsystem = "Pump" }
    [components.Hose]
    life = { subsystem = "Hose" }
"""


def terminal(site, equipment=NEW, sheets=SHEETS, model=None, options="", **more):
    site.load("equipment", equipment)
    site.load("subsystems", sheets)
    for kind, text in more.items():
        site.load(kind, text)
    if model:
        site.run(f"model attach {site.write('line.toml', model)} --type Line")
    site.run(f"analyze --as-of 2024-12-31 {options}")
    return site.rows("select * from v_transfers order by equipment")


def test_three_data_sheets_are_enough(site):
    (line,) = terminal(site)
    assert (line["hours"], line["hours_basis"], line["basis"]) == (4, "default", "data_sheet")
    assert line["chance"] == pytest.approx(math.exp(-4 * RATE), abs=1e-12)
    assert line["longest_hours"] == pytest.approx(-math.log(0.95) / RATE)
    assert (line["below_limit"], line["replace_first"]) == ("never", None)
    assert line["main_risk"] == "Hose"
    assert line["main_risk_share"] == pytest.approx(1 / 3000 / RATE, rel=2e-3)
    # A sheet is a gamma of shape 1, whose 95% point is -ln 0.05 times its mean.
    margin = (-math.log(0.05) - 1) * math.hypot(1 / 4500, 1 / 3000, 1 / 6000)
    assert line["chance_lower"] == pytest.approx(math.exp(-4 * (RATE + margin)), abs=1e-9)
    whole = site.row("select * from v_lines")
    assert whole["mttf"] == pytest.approx(1384.615385)
    assert whole["availability"] == pytest.approx(4500 / 4505 * 3000 / 3006 * 6000 / 6012)
    point = site.row("select * from v_line_curves where hours = 1000")
    assert point["reliability"] == pytest.approx(math.exp(-1000 * RATE))
    assert point["density"] == pytest.approx(RATE * math.exp(-1000 * RATE))
    assert point["hazard"] == pytest.approx(RATE)


def test_the_saw_tooth_and_the_failed_elements_are_the_papers(site):
    terminal(site, sheets="type,subsystem,mtbf\nLine,P,4545.4545\nLine,H,3030.303\nLine,V,5882.353")
    counts = "select probability from v_failed_elements where not renewed and hours = 1000"
    found = [row["probability"] for row in site.rows(f"{counts} order by failed")]
    assert found == pytest.approx([0.48675, 0.40028, 0.10429, 0.00868], abs=1e-5)


def test_renewal_lifts_the_saw_tooth_but_not_the_reliability(site):
    terminal(site)
    assert site.row("select * from v_lines")["renewal_basis"] == "mtbf"
    tooth = site.row("select * from v_line_renewals where hours = 7000")
    assert tooth["since_renewal"] == pytest.approx(
        math.exp(-2500 / 4500 - 1000 / 3000 - 1000 / 6000)
    )
    assert tooth["reliability"] == pytest.approx(math.exp(-7000 * RATE))
    assert tooth["reliability_unrenewed"] == pytest.approx(tooth["reliability"])


def worn(age, hours):
    return math.exp(-hours / 4500 - ((age + hours) / 1500) ** 3 + (age / 1500) ** 3)


@pytest.mark.parametrize(("action", "age"), [("replace", 800), ("repair", 2000)])
def test_a_wearing_part_counts_at_its_present_age(site, action, age):
    events = f"equipment,occurred_at,subsystem,meter,action\nL1,2024-08-01,Hose,1200,{action}\n"
    options = "--transfer-hours 10 --transfer-limit 0.95"
    (line,) = terminal(site, USED, model=WORN, options=options, readings=READ, events=events)
    assert line["chance"] == pytest.approx(worn(age, 10))
    assert line["longest_hours"] == pytest.approx(
        brentq(lambda t: worn(age, t) - 0.95, 0, 1e3), rel=1e-5
    )
    later = brentq(lambda s: worn(age + s, 10) - 0.95, 0, 1e4)
    assert (line["below_limit"], line["hours_to_limit"]) == (
        "later",
        pytest.approx(later, rel=1e-5),
    )
    assert (line["replace_first"], line["chance_if_replaced"]) == (
        "Hose",
        pytest.approx(worn(0, 10)),
    )


def test_a_fitted_life_is_conditioned_on_the_age(site):
    lives = weibull_min(4, scale=100).ppf([(i + 0.5) / 20 for i in range(20)])
    meters = lives.cumsum().round(1)
    events = "equipment,occurred_at,subsystem,meter\n" + "".join(
        f"L1,2024-{1 + i // 2:02}-{10 + i % 2 * 15},Hose,{x}\n" for i, x in enumerate(meters)
    )
    readings = READ.replace("2000", str(meters[-1] + 80))
    sheets = "type,subsystem,usual_action\nLine,Hose,replace\n"
    (line,) = terminal(site, USED, sheets, readings=readings, events=events)
    fit = site.row("select * from v_fits where selected and subsystem = 'Hose'")
    assert fit["distribution"] == "weibull"
    life = weibull_min(fit["shape"], scale=fit["scale"])
    assert line["chance"] == pytest.approx(life.sf(84) / life.sf(80))
    assert 0.7 < line["chance_lower"] < line["chance"]
    assert (line["below_limit"], line["hours_to_limit"]) == ("already", 0)


def test_a_part_of_unknown_age_is_not_taken_as_new(site):
    (line,) = terminal(site, model=WORN)
    mean = 1500 * math.gamma(4 / 3)
    assert (line["chance"], line["unknown_ages"]) == (
        pytest.approx(math.exp(-4 / 4500 - 4 / mean)),
        1,
    )


@pytest.mark.parametrize(
    ("kind", "pumps"),
    [
        ("parallel", lambda x: 1 - (1 - math.exp(-x)) ** 2),
        ("standby", lambda x: (1 + x) / math.e**x),
    ],
)
def test_a_second_pump(site, kind, pumps):
    model = PAIR.replace("KIND", kind)
    (line,) = terminal(site, model=model, options="--transfer-hours 500")
    assert line["chance"] == pytest.approx(pumps(500 / 4500) * math.exp(-500 / 3000), rel=1e-5)
    assert line["below_limit"] == "already"
    assert 0 < line["chance_lower"] < line["chance"]


def test_a_dynamic_model_that_wears_gives_a_reason(site):
    wearing = 'distribution = "weibull", shape = 3, scale = 1500'
    model = PAIR.replace("KIND", "standby").replace('subsystem = "Hose"', wearing)
    (line,) = terminal(site, model=model)
    assert (line["chance"], line["reason"]) == (None, "dynamic")


def test_a_subsystem_with_no_estimate_is_counted_and_lowers_the_bound(site):
    sheets = "type,subsystem,mtbf\nLine,Pump,4500\nLine,Hose,\n"
    (line,) = terminal(site, sheets=sheets)
    assert (line["unrated"], line["chance_lower"]) == (1, None)
    shown = site.run("transfer")
    assert "no data sheet (Hose)" in shown.err
    assert "never" not in shown.out
    (line,) = terminal(site, USED, sheets, readings=READ)
    assert line["chance"] == pytest.approx(math.exp(-4 / 6500))
    assert line["chance_lower"] < math.exp(-4 * chi2.ppf(0.95, 2) / 2 / 2000)


def test_with_no_estimate_at_all_there_is_no_chance(site):
    (line,) = terminal(site, sheets="type,subsystem\nLine,Pump\n")
    assert (line["chance"], line["reason"]) == (None, "no_estimate")


@pytest.mark.parametrize("model", [None, PAIR.replace("KIND", "series")])
def test_a_failure_with_no_subsystem_stops_the_line(site, model):
    events = (
        "equipment,occurred_at,restored_at\nL1,2024-03-01,2024-03-02\nL1,2024-12-30,2025-01-05\n"
    )
    (line,) = terminal(site, USED, model=model, readings=READ, events=events)
    rate = 2 / 2000 + 1 / 6500 + 1 / 5000 + (1 / 6500 if model else 1 / 8000)
    assert line["chance"] == pytest.approx(math.exp(-4 * rate), abs=1e-8)
    assert (line["main_risk"], line["open_repairs"]) == ("(no subsystem)", 1)
    assert site.row("select * from v_lines")["mttf"] == pytest.approx(1 / rate, rel=1e-5)


def test_the_usual_length_is_the_median_of_completed_operations(site):
    operations = "equipment,started_at,ended_at,outcome\n" + "".join(
        f"L1,2024-05-0{day} 00:00,2024-05-0{day} 0{hours}:00,{outcome}\n"
        for day, (hours, outcome) in enumerate(
            [(3, "completed"), (6, "completed"), (7, "completed"), (1, "aborted")], 1
        )
    )
    (line,) = terminal(site, USED, operations=operations)
    assert (line["hours"], line["hours_basis"]) == (6, "usual")


def test_the_sheet_against_the_log(site):
    events = "equipment,occurred_at,restored_at,subsystem\n" + "".join(
        f"L1,2024-0{month}-01 00:00,2024-0{month}-01 05:00,Hose\n" for month in range(2, 8)
    )
    terminal(site, USED, readings=READ, events=events)
    hose, pump, _ = site.rows("select * from v_data_sheets order by subsystem")
    assert hose["mtbf_upper"] == pytest.approx(4000 / chi2.ppf(0.05, 12))
    assert hose["mttr_hours"] == 5
    assert hose["mttr_lower"] == pytest.approx(60 / chi2.ppf(0.95, 12))
    assert (hose["mtbf_verdict"], hose["mttr_verdict"]) == ("worse", "agrees")
    assert pump["mtbf_verdict"] == "too_early"


def test_the_command_tries_other_figures_without_storing_them(site):
    terminal(site)
    (line,) = site.run("transfer --type line --transfer-hours 20 --transfer-limit 99 --json").json[
        "lines"
    ]
    assert (line["chance"], line["below_limit"]) == (pytest.approx(math.exp(-20 * RATE)), "already")
    assert line["longest_hours"] == pytest.approx(-math.log(0.99) / RATE)
    assert site.row("select * from v_transfers")["hours"] == 4
    assert "99.7115%" in site.run("transfer").out


@pytest.mark.parametrize(
    "option", ["--transfer-hours 0", "--transfer-hours nan", "--transfer-limit 1", "--type Bus"]
)
def test_the_command_refuses_what_makes_no_sense(site, option):
    site.load("equipment", NEW)
    assert option.split()[0] in site.run(f"transfer {option}", status=2).err


def test_with_no_line_the_command_says_what_to_do(site):
    assert "--kind equipment" in site.run("transfer", status=2).err


@pytest.mark.parametrize(("language", "chance"), [("en", "99.71%"), ("uk", "99,71")])
def test_the_first_days_report(site, language, chance):
    terminal(site, sheets=SHEETS.replace("Hose", "<b>Hose</b>"))
    site.run(f"report bunkering --format html --lang {language} --out out")
    (file,) = (site.folder / "out").glob("*.html")
    page = file.read_text(encoding="utf-8")
    assert chance in page
    assert "<b>Hose" not in page
    for name in ("bunkering_summary", "transfers", "line", "renewals", "data_sheets"):
        assert f'<section id="{name}">' in page


def test_a_service_interval_in_range_sets_that_elements_renewal(site):
    terminal(site, sheets="type,subsystem,mtbf,service_every\nLine,Pump,4500,800\nLine,Hose,3000,")
    assert site.row("select * from v_lines")["renewal_basis"] == "intervals"
    tooth = site.row("select * from v_line_renewals where hours = 3200")
    assert tooth["since_renewal"] == pytest.approx(math.exp(-200 / 3000))


def test_a_fixed_probability_counts_once_in_a_transfer(site):
    model = WORN.replace('"weibull", shape = 3, scale = 1500', '"fixed", reliability = 0.9')
    (line,) = terminal(site, model=model)
    assert line["chance"] == pytest.approx(0.9 * math.exp(-4 / 4500))
    assert (line["chance_lower"], line["longest_hours"]) == (None, 0)


@pytest.mark.parametrize("model", [PAIR.replace("KIND", "parallel"), WORN])
def test_a_data_sheet_that_the_model_leaves_out_is_named(site, model):
    terminal(site, model=model)
    found = site.row("select subsystem from v_findings where code = 'sheet_not_in_model'")
    assert found == {"subsystem": "Valves"}
    assert "not in the system model: Valves." in site.run("transfer --transfer-hours 9").err


def test_page_one_says_that_the_model_leaves_out_failures(site):
    events = "equipment,occurred_at,subsystem\nL1,2024-03-01,Valves\n"
    terminal(site, USED, model=PAIR.replace("KIND", "parallel"), readings=READ, events=events)
    warning = "leaves out some of the logged failures"
    assert warning in site.run("transfer").err
    site.run("report bunkering --format html --out out")
    (file,) = (site.folder / "out").glob("*.html")
    assert warning in file.read_text(encoding="utf-8").split('<section id="transfers">')[0]


@pytest.mark.parametrize(
    ("hours", "hose_rate", "says"),
    [((8,), 2 / 3008, "likely for: Hose."), ((3, 8), 2 / 8, "used alone for: Hose.")],
)
def test_the_command_says_what_early_failures_do_to_the_chance(site, hours, hose_rate, says):
    operations = "equipment,started_at,ended_at\nL1,2024-12-30 00:00,2024-12-30 08:00\n"
    events = "equipment,occurred_at,subsystem\n"
    events += "".join(f"L1,2024-12-30 {hour:02}:00,Hose\n" for hour in hours)
    (line,) = terminal(site, operations=operations, events=events)
    assert line["chance"] == pytest.approx(math.exp(-4 * (hose_rate + 1 / 4508 + 1 / 6008)))
    assert says in site.run("transfer").err


def test_a_line_that_has_gone_silent_is_named(site):
    days = [("L1", 1, day) for day in range(1, 21)]
    days += [("L2", month, day) for month in range(1, 13) for day in (1, 15, 28)]
    operations = "equipment,started_at,ended_at\n" + "".join(
        f"{tag},2024-{month:02}-{day:02} 01:00,2024-{month:02}-{day:02} 05:00\n"
        for tag, month, day in days
    )
    (line,) = terminal(site, NEW + "L2,Line,h\n", operations=operations)
    assert line["equipment"] == "L2"
    assert "are not listed: L1." in site.run("transfer").err
