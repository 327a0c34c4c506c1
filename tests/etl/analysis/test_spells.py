"""Each case lists its spells by hand, and fits them with a plain search in SciPy."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

HEADINGS = "equipment,subsystem,kind,occurred_at,meter,action"


def assert_spells(depot, subsystem, failed, suspended):
    entry, exit = np.array([*failed, *suspended], dtype=float).T
    ages = exit[: len(failed)]

    def loglik(shape):
        rate = len(ages) / ((exit / 1e4) ** shape - (entry / 1e4) ** shape).sum()
        return np.log(rate * shape * (ages / 1e4) ** shape / ages).sum() - len(ages)

    best = minimize_scalar(lambda shape: -loglik(shape), bounds=(0.05, 40), options={"xatol": 1e-9})
    fit = depot.fit(subsystem)
    assert (fit["failures"], fit["suspensions"]) == (len(failed), len(suspended))
    assert (fit["shape"], fit["loglik"]) == pytest.approx((best.x, -best.fun), rel=1e-5)


def log(depot, *lines, last=60_000):
    depot.load("readings", f"equipment,read_at,value\nA,2024-12-31,{last}")
    depot.load("events", "\n".join([HEADINGS, *(f"A,{line}" for line in lines)]))
    depot.analyze()


def used_bus(depot, original_parts="no"):
    depot.load(
        "equipment",
        "equipment,type,unit,in_service,records_from,original_parts\n"
        f"A,Bus,km,2022-01-01,2024-01-01,{original_parts}",
    )
    depot.monthly("A", [100_000])


def test_replacement_restarts_the_age_and_repair_keeps_it(depot):
    depot.buses("A")
    depot.parts(Brakes="replace")
    log(
        depot,
        "Brakes,failure,2024-03-01,10000,",
        "Brakes,preventive,2024-04-01,15000,",
        "Brakes,failure,2024-05-01,22000,repair",
        "Brakes,preventive,2024-07-01,30000,replace",
        "Brakes,failure,2024-10-01,47000,replace",
    )
    assert_spells(
        depot, "Brakes", [(0, 10_000), (0, 12_000), (0, 17_000)], [(12_000, 20_000), (0, 13_000)]
    )


def test_replacing_a_parent_renews_its_children_and_theirs(depot):
    depot.buses("A")
    depot.load(
        "subsystems",
        "type,subsystem,parent\nBus,Engine,\nBus,Cooling,Engine\nBus,Pump,Cooling",
    )
    log(
        depot,
        "Pump,failure,2024-03-01,10000,",
        "Engine,failure,2024-06-01,25000,replace",
        "Pump,failure,2024-06-01,25000,",
        "Pump,failure,2024-10-01,45000,",
    )
    assert_spells(depot, "Pump", [(0, 10_000), (10_000, 25_000), (0, 20_000)], [(20_000, 35_000)])
    engine = depot.indicator("Engine")
    assert (engine["failures"], engine["branch_failures"]) == (1, 4)
    assert depot.indicator()["failures"] == 4
    assert not depot.found("never_failed")


BRAKES = [
    f"Brakes,failure,2024-{month}-01,{km},"
    for month, km in [("03", 108_000), ("06", 125_000), ("11", 150_000)]
]


def test_a_used_units_first_part_counts_in_the_mtbf_only(depot):
    used_bus(depot)
    depot.parts(Brakes="replace")
    log(depot, *BRAKES, last=160_000)
    assert_spells(depot, "Brakes", [(0, 17_000), (0, 25_000)], [(0, 10_000)])
    assert (
        depot.indicator("Brakes")["mtbf"] == depot.fit("Brakes", "exponential")["scale"] == 20_000
    )
    assert len(depot.found("unknown_part_age")) == 1


def test_original_parts_enter_at_the_units_age(depot):
    used_bus(depot, "yes")
    depot.parts(Brakes="replace")
    log(depot, *BRAKES, last=160_000)
    assert_spells(depot, "Brakes", [(100_000, 108_000), (0, 17_000), (0, 25_000)], [(0, 10_000)])


def test_an_earlier_replacement_gives_the_age(depot):
    used_bus(depot)
    depot.parts(Brakes="replace")
    log(depot, "Brakes,failure,2023-10-01,88000,", *BRAKES, last=160_000)
    assert_spells(depot, "Brakes", [(12_000, 20_000), (0, 17_000), (0, 25_000)], [(0, 10_000)])
    assert depot.indicator("Brakes")["uncounted_failures"] == 1


def test_the_log_can_show_that_a_part_gets_replaced(depot):
    used_bus(depot)
    depot.parts(Brakes="repair")
    log(depot, *(line + "replace" for line in BRAKES), last=160_000)
    assert_spells(depot, "Brakes", [(0, 17_000), (0, 25_000)], [(0, 10_000)])


def test_a_repaired_subsystem_has_the_units_age(depot):
    used_bus(depot)
    depot.parts(Brakes="repair")
    log(depot, *BRAKES, last=152_000)
    failed = [(100_000, 108_000), (108_000, 125_000), (125_000, 150_000)]
    assert_spells(depot, "Brakes", failed, [(150_000, 152_000)])


def test_a_failure_at_age_zero_is_kept(depot):
    depot.buses("A")
    depot.parts(Brakes="replace")
    twice = ["Brakes,failure,2024-03-01,10000,", "Brakes,failure,2024-03-02,10000,"]
    log(depot, *twice, "Brakes,failure,2024-08-01,35000,")
    fit = depot.fit("Brakes")
    assert (fit["status"], fit["failures"]) == ("ok", 3)
    assert "first 100 km" in depot.found("failure_at_age_zero")[0]["message"]


def test_failures_that_name_no_subsystem_are_one_more_repaired_subsystem(depot):
    depot.buses("A")
    depot.parts(Brakes="replace")
    log(depot, ",failure,2024-03-01,10000,replace", ",failure,2024-10-01,45000,")
    assert_spells(depot, "(no subsystem)", [(0, 10_000), (10_000, 45_000)], [(45_000, 60_000)])
    assert len(depot.found("replacement_unassigned")) == 1


def test_where_no_shape_exists_the_fit_says_why(depot):
    depot.buses("A")
    depot.parts(Brakes="replace")
    log(depot, "Brakes,failure,2024-07-01,30000,", "Brakes,failure,2024-12-31,60000,")
    fit = depot.fit("Brakes")
    assert (fit["status"], fit["shape"], fit["selected"]) == ("not_estimable", None, 0)
    assert fit["reason"]
    assert depot.indicator("Brakes")["mttf"] == 30_000


def test_a_void_record_is_in_no_spell(depot):
    depot.buses("A")
    depot.parts(Brakes="replace")
    log(depot, "Brakes,failure,2024-03-01,10000,", "Brakes,failure,2024-07-01,30000,")
    depot.run("log void event:1 --reason mistake")
    depot.analyze()
    assert depot.indicator("Brakes")["mtbf"] == 60_000


def test_a_falling_rate_seen_only_late_gives_no_life_from_new(depot):
    depot.load("equipment", "equipment,type,in_service,records_from\nA,Bus,2020-01-01,2020-07-19")
    ages = 200 * 9 ** ((np.arange(1, 61) / 61) ** 0.9)
    days = np.datetime64("2020-01-01") + ages.astype(int)
    depot.load("events", "\n".join(["equipment,occurred_at", *(f"A,{day}" for day in days)]))
    depot.analyze()
    assert depot.fit(None)["aicc"] < depot.fit(None, "exponential")["aicc"] - 2
    whole = depot.indicator()
    assert (whole["model"], whole["mttf"]) == ("exponential", pytest.approx((1827 - 200) / 60))
