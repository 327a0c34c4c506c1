"""Simulated fleets whose differences, trends and repair times are known."""

import math
from datetime import datetime, timedelta

import numpy as np
import pytest
from scipy import stats

END = datetime(2025, 1, 1)


def simulate(depot, units, shape, scale, seed):
    """Repaired pumps, each given as (fleet, days in service, factor on its rate)."""
    rng = np.random.default_rng(seed)
    equipment = ["equipment,type,fleet,in_service,records_from"]
    events, ages = ["equipment,occurred_at,restored_at"], []
    for tag, (fleet, days, factor) in enumerate(units):
        began = END - timedelta(days)
        equipment.append(f"{tag},Pump,{fleet},{began.date()},{began.date()}")
        count = rng.poisson(factor * (days / scale) ** shape)
        for age in days * rng.random(count) ** (1 / shape):
            at = began + timedelta(age)
            back = at + timedelta(hours=rng.lognormal(1.5, 0.8))
            events.append(f"{tag},{at:%Y-%m-%d %H:%M:%S},{back:%Y-%m-%d %H:%M:%S}")
            ages.append(age)
    depot.load("equipment", "\n".join(equipment))
    depot.load("events", "\n".join(events))
    depot.analyze()
    return np.array(ages)


def test_age_explains_an_old_fleet_and_one_bad_unit_is_named(depot):
    units = [("Old", 2000, 1)] * 10 + [("Young", 700, 1)] * 40 + [("Young", 700, 8)]
    ages = simulate(depot, units, 2.5, 500, seed=1)
    assert depot.rows("select equipment from v_unit_indicators where stands_out") == [
        {"equipment": "50"}
    ]
    old, young = depot.rows("select * from v_fleet_indicators order by fleet")
    assert old["mtbf"] < young["mtbf"] / 3
    assert (old["rate_ratio"], young["rate_ratio"]) == pytest.approx((1, 1), abs=0.15)
    assert depot.indicator()["wear"] == "wears_out"

    trend = depot.row("select * from v_trends")
    assert (trend["trend"], trend["shape"]) == ("worsening", pytest.approx(2.5, rel=0.1))
    point = depot.row("select * from v_cumulative_failures where age = 500")
    assert (point["mean_failures"], point["units"]) == (pytest.approx((ages <= 500).sum() / 51), 51)
    plot = depot.rows("select * from v_probability_plots")
    assert len(plot) > 20
    for point in plot:
        truth = -math.expm1(-((point["age"] / 500) ** 2.5))
        assert (point["observed"], point["fitted"]) == pytest.approx((truth, truth), abs=0.15)

    repairs = depot.row("select * from v_repair_times")
    assert repairs["distribution"] == "lognormal"
    truth = stats.lognorm.ppf([0.5, 0.9], 0.8, scale=math.exp(1.5))
    assert [repairs["median_hours"], repairs["p90_hours"]] == pytest.approx(truth, rel=0.12)


def test_fleets_get_their_own_rates_and_a_small_one_is_drawn_in(depot):
    units = [("A", 1000, 0.5)] * 20 + [("B", 1000, 2)] * 20 + [("C", 20, 0)]
    simulate(depot, units, 1, 100, seed=2)
    a, b, c = depot.rows("select * from v_fleet_indicators order by fleet")
    own = [20_000 / fleet["failures"] for fleet in (a, b)]
    assert [a["mttf"], b["mttf"]] == pytest.approx(own, rel=0.03)
    assert own[1] < b["mttf"] < a["mttf"] < own[0]
    assert (c["mtbf"], b["mttf"] < c["mttf"] < a["mttf"]) == (None, True)
    whole = depot.indicator()
    assert (whole["wear"], whole["fleets_p_value"] < 1e-6) == ("random", True)
    assert depot.row("select trend from v_trends") == {"trend": "none"}


def test_repairs_that_all_take_one_time_have_that_median(depot):
    depot.buses("A", unit="d")
    lines = [f"A,2024-0{month}-01 08:00,2024-0{month}-01 10:00" for month in range(1, 9)]
    depot.load("events", "\n".join(["equipment,occurred_at,restored_at", *lines]))
    depot.analyze()
    found = depot.row("select median_hours, p90_hours, basis from v_repair_times")
    assert found == {"median_hours": 2, "p90_hours": 2, "basis": "observed"}


def test_a_mean_life_far_past_the_log_is_flagged(depot):
    depot.buses(*"ABCDEFGH", unit="d")
    depot.load("events", "equipment,occurred_at\nA,2024-05-01")
    depot.analyze()
    assert depot.indicator()["wear"] == "too_few"
    assert "366 days" in depot.found("mttf_extrapolated")[0]["message"]


def test_a_bad_unit_watched_for_longest_is_not_wear(depot):
    simulate(depot, [("A", 3000, 2)] + [("A", 800, 1)] * 5, 1, 10, seed=3)
    assert depot.fit(None)["shape_lower"] > 1
    assert depot.indicator()["wear"] == "random"


def test_a_worse_fleet_that_is_older_is_not_wear(depot):
    simulate(depot, [("A", 1500, 1)] * 20 + [("B", 600, 0.2)] * 60, 1, 300, seed=4)
    assert depot.fit(None)["aicc"] < depot.fit(None, "exponential")["aicc"] - 2
    whole = depot.indicator()
    assert (whole["model"], whole["wear"]) == ("exponential", "random")
