"""Every date here is worked by hand. 2024 is a leap year; 10 April is its day 100, from 0."""

from datetime import date, timedelta

import numpy as np
import pytest

from relstore.etl.analysis.run import analyze
from relstore.store.database import Store

EVENTS = "equipment,subsystem,occurred_at,kind,action\n"


def due(depot, as_of="2024-04-10"):
    with Store(None) as store:
        analyze(store, date.fromisoformat(as_of))
    rows = depot.rows("select * from v_due")
    found = {(x["equipment"], x["subsystem"], x["reason"]): x for x in rows}
    assert len(found) == len(rows)
    return {key: x["due_on"] for key, x in found.items()}, {
        key: x["detail"] for key, x in found.items()
    }


def test_services_and_overhauls_count_from_the_work_that_resets_them(depot):
    depot.load(
        "equipment",
        "equipment,type,unit,in_service,retired\n"
        + "".join(f"{tag},Bus,km,2024-01-01,\n" for tag in ("A", "B", "C", "Idle"))
        + "Gone,Bus,km,2024-01-01,2024-03-01",
    )
    depot.load(
        "subsystems",
        "type,subsystem,parent,service_every_days,service_every,overhaul_life\n"
        "Bus,Axle,,,,\nBus,Hub,Axle,60,5000,20000",
    )
    readings = [f"{tag},2024-04-10,10000" for tag in "ABC"]
    readings += ["Idle,2024-01-05,400", "Idle,2024-04-10,400", "A,2024-05-01,30000"]
    depot.load("readings", "\n".join(["equipment,read_at,value", *readings]))
    depot.load(
        "events",
        EVENTS + "A,Hub,2024-03-01,failure,repair\nA,Hub,2024-04-11,preventive,replace\n"
        "B,Axle,2024-03-01,preventive,\nC,Axle,2024-03-01,failure,replace",
    )
    days, details = due(depot)
    reasons = ("calendar", "usage", "overhaul")
    by_unit = {tag: [days[tag, "Hub", x] for x in reasons] for tag, _, _ in days}
    # At 100 km a day, 1 March is 6,000 km.
    assert by_unit == {
        "A": ["2024-03-01", "2024-02-20", "2024-07-19"],
        "B": ["2024-04-30", "2024-04-20", "2024-07-19"],
        "C": ["2024-04-30", "2024-04-20", "2024-09-17"],
        "Idle": ["2024-03-01", None, None],
    }
    assert "idle, with 4,600 km to go" in details["Idle", "Hub", "usage"]


def test_an_unknown_history_is_not_shown_as_years_overdue(depot):
    depot.load("equipment", "equipment,type,unit,in_service\nOld,Bus,km,2010-01-01")
    depot.load(
        "subsystems",
        "type,subsystem,service_every_days,service_every,overhaul_life\n"
        "Bus,Hub,365,5000,20000\nBus,Frame,,,520000",
    )
    depot.load("readings", "equipment,read_at,value\nOld,2022-01-01,427000\nOld,2024-04-10,510000")
    depot.run("log correct equipment:Old --set records_from=2024-01-01")
    depot.load("events", EVENTS + "Old,Hub,2022-01-01,preventive,replace")  # too long before
    days, details = due(depot)
    assert days == {
        ("Old", "Hub", "calendar"): None,
        ("Old", "Hub", "usage"): "2024-02-20",  # 5,000 km into the records
        ("Old", "Hub", "overhaul"): None,
        ("Old", "Frame", "overhaul"): "2024-07-19",  # no part is older than its unit
    }
    assert all("not known" in detail for detail in details.values())
    assert "by 2024-12-31 at the latest" in details["Old", "Hub", "calendar"]


def test_a_unit_whose_meter_was_never_read_gets_no_date_by_usage(depot):
    depot.buses("A")
    depot.load("subsystems", "type,subsystem,service_every_days,service_every\nBus,Hub,200,5000")
    days, details = due(depot)
    assert days == {("A", "Hub", "calendar"): "2024-07-19", ("A", "Hub", "usage"): None}
    assert "meter" in details["A", "Hub", "usage"]


def test_a_change_of_the_clocks_moves_no_date(depot):
    depot.run("init --timezone Europe/Kyiv")
    depot.buses("A", unit="d", in_service="2024-10-01")
    depot.load("subsystems", "type,subsystem,service_every_days,service_every\nBus,Hub,31,31")
    assert list(due(depot, "2024-10-10")[0].values()) == ["2024-11-01"] * 2


def test_condition(depot):
    # Values on 1, 11 and 21 January, the limit, and the day due.
    measured = {
        "Falls": ((10, 9, 8), 3, "2024-03-11"),
        "Rises": ((1, 2.3, 3), 12.1, "2024-04-20"),  # 2.1 on 11 January, and 0.1 a day
        "Past": ((5, 2.5, 2), 3, "2024-01-11"),
        "Found past": ((2, 1.5, 1), 3, "2024-01-01"),  # the others show which side is sound
        "Renewed": ((4, 10, 9), 3, "2024-03-21"),
        "Flat": ((7.1, 7.1, 7.1), 3, None),
        "Away": ((7, 8, 9), 3, None),
    }
    depot.buses(*measured, "Failed", "Mended", "Open", unit="d")
    depot.parts(Hub="repair")
    rows = [
        f"{tag},Hub,2024-01-{day:02},Play,{value},{limit},"
        for tag, (values, limit, _) in measured.items()
        for day, value in zip((1, 11, 21), values, strict=True)
    ]
    rows += [f"{tag},Hub,2024-01-20 10:00,,,,no" for tag in ("Failed", "Mended", "Open")]
    rows += ["Flat,Hub,2024-02-01,Play,1,3,no"]  # after the as-of day
    heading = "equipment,subsystem,inspected_at,parameter,value,limit,passed"
    depot.load("inspections", "\n".join([heading, *rows]))
    depot.load(
        "events",
        "equipment,subsystem,occurred_at,kind,action,open\n"
        "Renewed,Hub,2024-01-05,preventive,replace,\nMended,Hub,2024-01-20,preventive,,\n"
        "Open,Hub,2024-01-21,failure,,yes\nFailed,Hub,2024-02-01,preventive,,",
    )
    expected = {tag: day for tag, (_, _, day) in measured.items() if day}
    expected |= {"Failed": "2024-01-20", "Open": "2024-01-20"}
    assert {key[0]: day for key, day in due(depot, "2024-01-31")[0].items()} == expected


def test_an_inspection_shows_that_a_unit_with_no_other_record_is_in_service(depot):
    depot.load("equipment", "equipment,type,retired\nA,Bus,\nGone,Bus,2024-03-01")
    rows = "equipment,subsystem,inspected_at,passed\nA,Hub,2024-02-01,no\nGone,Hub,2024-02-01,no"
    depot.load("inspections", rows, "--create-missing")
    assert due(depot)[0] == {("A", "Hub", "condition"): "2024-02-01"}


def test_replacement_ages_follow_the_verdict_and_the_costs(depot):
    tags = [f"B{number}" for number in range(8)]
    depot.load(
        "equipment",
        "equipment,type,in_service\n" + "\n".join(f"{tag},Bus,2020-01-01" for tag in tags),
    )
    depot.load(
        "subsystems",
        "type,subsystem,usual_action,planned_cost,failure_cost\nBus,Belt,replace,1,5\n"
        "Bus,Seal,replace,1,\nBus,Lamp,replace,1,5\nBus,Door,replace,1,5\nBus,Pump,repair,20,5\n"
        "Bus,Frame,repair,2000,5",
    )
    shares = np.random.default_rng(1).permutation((np.arange(64) + 0.5) / 64).reshape(8, 8)
    hazards = -np.log(shares)
    worn = np.cumsum(200 * hazards ** (1 / 2.5), axis=1)
    lives = {"Belt": worn, "Seal": worn, "Lamp": np.cumsum(200 * hazards, axis=1)}
    lives["Pump"] = 500 * ((np.arange(8) + (np.arange(8)[:, None] + 0.5) / 8) ** (1 / 3))
    lives["Frame"] = lives["Pump"]
    start = date(2020, 1, 1)
    rows = [
        f"{tag},{name},{start + timedelta(days=int(age) + 1)},failure,"
        for name, table in lives.items()
        for tag, ages in zip(tags, table, strict=True)
        for age in ages
    ]
    depot.load("events", EVENTS + "\n".join(rows))
    days, _ = due(depot, str(start + timedelta(days=1000)))
    found = {x["subsystem"]: x for x in depot.rows("select * from v_replacements")}
    belt = found["Belt"]
    # For the true life, quadrature gives an age of 0.493 of the scale and a saving of 39 %.
    assert (belt["age"], belt["saving"]) == pytest.approx((98.6, 0.386), rel=0.2)
    saved = belt["run_to_failure_cost_rate"] - belt["cost_rate"]
    assert belt["yearly_saving"] == pytest.approx(8 * 365.25 * saved)
    assert found["Pump"]["age"] == pytest.approx(500 * 2 ** (1 / 3), rel=0.05)
    last = int(worn[0][worn[0] < 1000].max()) + 1
    assert days["B0", "Belt", "replacement"] == str(start + timedelta(int(last + belt["age"])))
    assert {key[1] for key in days} == {"Belt", "Pump", "Frame"}
    assert ["far past" in found[x]["reason"] for x in ("Pump", "Frame")] == [False, True]
    assert "give its failure_cost" in found["Seal"]["reason"]
    assert found["Lamp"]["run_to_failure"]
    assert found["Lamp"]["reason"].startswith("The ")
    assert found["Door"]["reason"].startswith("Too few failures")


def test_unlike_fleets_each_get_their_own_age(depot):
    start, units, rows = date(2020, 1, 1), [], []
    lives = (-np.log((np.arange(6) + 0.5) / 6)) ** (1 / 4)
    for fleet, scale in (("Port", 40), ("Hill", 200)):
        for number in range(5):
            tag, ages = f"{fleet}{number}", np.cumsum(scale * np.roll(lives, number))
            days = [start + timedelta(days=round(age)) for age in ages]
            units.append(f"{tag},Bus,{fleet},{start},{days[-1]}")
            rows += [f"{tag},Belt,{day},failure,replace" for day in days]
    depot.load("equipment", "\n".join(["equipment,type,fleet,in_service,retired", *units]))
    depot.load("subsystems", "type,subsystem,planned_cost,failure_cost\nBus,Belt,1,5")
    depot.load("events", EVENTS + "\n".join(rows))
    depot.load(
        "equipment",
        "equipment,type,fleet\nP,Bus,Port\nH,Bus,Hill",
        "--set in_service=2024-04-10 --set records_to=2024-04-10",
    )
    days = due(depot)[0]
    ahead = [
        (date.fromisoformat(days[x, "Belt", "replacement"]) - date(2024, 4, 10)).days for x in "PH"
    ]
    # For a shape of 4, quadrature gives an age of 0.538 of the scale.
    assert ahead == pytest.approx([0.538 * 40, 0.538 * 200], rel=0.15)
    found = depot.row("select * from v_replacements")
    assert "This age is for Port" in found["reason"]
    assert int(found["age"]) == ahead[0]
