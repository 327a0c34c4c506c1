"""Running hours and results from operations. Expected values are worked by hand, or SciPy's."""

from datetime import date, timedelta

import pytest
from scipy import stats

from relstore.etl.analysis.forecasting.past import rewind
from relstore.etl.analysis.histories import history, observation, present
from relstore.etl.findings import Findings
from relstore.store.database import Store
from relstore.store.records import read_records

HEAD = "ref,equipment,started_at,ended_at,outcome,quantity_t,spill_litres,cause_group\n"
EVENTS = "equipment,subsystem,occurred_at,operation\n"


def daily(count, rest="completed,20,0,"):
    """Four hours a day from 1 March 2025."""
    days = [date(2025, 3, 1) + timedelta(days=n) for n in range(count)]
    return "".join(f"D{n},T1,{d} 08:00,{d} 12:00,{rest}\n" for n, d in enumerate(days, 1))


def load(site, operations, events="", readings="", since="2025-03-01"):
    units = f"equipment,type,unit,in_service\nT1,Truck,h,{since}\nT2,Truck,h,2025-03-01"
    site.load("equipment", units)
    site.load("subsystems", "type,subsystem,service_every\nTruck,Hose,200")
    site.load("operations", HEAD + operations)
    if events:
        site.load("events", EVENTS + events)
    if readings:
        site.load("readings", "equipment,read_at,value\n" + readings)


def built(as_of):
    """The history, and the codes of T1's findings."""
    day, findings = date.fromisoformat(as_of), Findings(1)
    with Store(None) as store:
        records = read_records(store)
    made = history.build(records, records.units, observation.logs_of(records, day), day, findings)
    return made, [row["code"] for row in findings.rows if row["equipment_id"] == 1]


def test_hours_count_once_and_stop_at_the_as_of_day(site):
    load(
        site,
        "A,T1,2025-03-01 08:00,2025-03-01 14:00,completed,,,\n"
        "B,T1,2025-03-01 09:00,2025-03-01 10:00,completed,,,\n"
        "C,T1,2025-03-01 13:00,2025-03-01 16:00,completed,,,\n"
        "D,T1,2025-03-02 08:00,2025-03-02 20:00,cancelled,,,\n"
        "E,T1,2025-03-03 08:00,2025-03-03 10:00,aborted,,,\n"
        "F,T1,2025-03-04 21:00,2025-03-05 05:00,completed,,,\n",
        "T1,Hose,2025-03-01 13:30,\nT1,Hose,2025-03-02 12:00,\n"
        "T1,Hose,2025-03-03,E\nT1,Hose,2025-03-04 22:00,",
    )
    made, _ = built("2025-03-04")
    assert made.exposure[0] == pytest.approx(8 + 2 + 3)
    assert made.usage.tolist() == pytest.approx([5.5, 8, 10, 11])
    assert made.counted.all()
    assert made.original_parts[0]


def test_an_operation_with_no_end_takes_the_usual_length(site):
    load(site, daily(3) + "X,T1,2025-03-05 08:00,,completed,,,")
    made, codes = built("2025-03-06")
    assert (made.exposure[0], codes) == (16, ["operation_no_end"])


def test_dates_alone_give_no_hours(site):
    load(site, "X,T1,2025-03-05,2025-03-05,completed,,,", "T1,Hose,2025-03-05,")
    made, codes = built("2025-03-06")
    assert not made.counted.any()
    assert {"operations_untimed", "no_usage"} <= set(codes)


def test_failures_before_and_long_after_the_operations_count_in_no_rate(site):
    events = "T1,Hose,2025-01-10,\nT1,Hose,2025-03-02 09:00,\nT1,Hose,2025-09-01,"
    load(site, daily(10), events, since="2025-01-01")
    made, codes = built("2025-09-02")
    assert made.counted.tolist() == [False, True, False]
    assert made.exposure[0] == 40
    assert not made.since_new[0]
    assert {"hours_before_operations", "operations_stale"} <= set(codes)


@pytest.mark.parametrize(
    ("reading", "last", "aged"), [("", 40, False), ("T1,2025-03-01,900", 940, True)]
)
def test_an_old_unit_has_an_age_only_from_a_reading(site, reading, last, aged):
    load(site, daily(10), readings=reading, since="2019-01-01")
    made, _ = built("2025-03-10")
    assert (made.exposure[0], made.last_usage[0], made.since_new[0]) == (40, last, aged)
    assert not made.original_parts[0]


def test_a_meter_comes_first_and_a_type_may_have_both(site):
    other = "X,T2,2025-03-02 08:00,2025-03-02 12:00,completed,,,"
    load(site, daily(10) + other, readings="T2,2025-03-01,0\nT2,2025-03-10,70")
    assert built("2025-03-10")[0].exposure.tolist() == [40, 70]


def test_idle_days_slow_the_pace_and_add_no_hours(site):
    load(site, daily(40))
    made, _ = built("2025-04-19")
    now = present.present(made, date(2025, 4, 19))
    assert now.usage[0] == pytest.approx(160, abs=1e-6)
    assert now.daily[0] == pytest.approx(160 / (50 - 8 / 24))
    assert rewind(made, now, 5)[1].usage[0] == pytest.approx(160, abs=1e-6)
    assert rewind(made, now, 20)[1].usage[0] == pytest.approx(120, abs=1e-6)


def test_rates_causes_findings_and_due_work(site):
    load(
        site,
        daily(40) + "A,T1,2025-04-10 08:00,2025-04-10 10:00,aborted,,15,\n"
        "B,T1,2025-04-10 09:00,2025-04-10 10:00,aborted,20,,\n"
        "C,T1,2025-04-10 11:00,,cancelled,,,weather\n"
        "E,T1,2025-04-10 12:00,,cancelled,5,,weather\n"
        "F,T1,2025-04-10 14:00,2025-04-10 16:00,,20,0,\n"
        "G,T1,2025-04-11 14:00,2025-04-11 16:00,aborted,20,99,\n",
        "T1,Hose,2025-04-10 10:00,a\nT2,Hose,2025-04-10 10:00,B\n"
        "T1,Hose,2025-03-20 10:00,D1\nT1,Hose,2025-03-25 10:00,Z",
    )
    site.run("analyze --as-of 2025-04-10")

    def exact(count, total):
        return list(stats.binomtest(count, total).proportion_ci(0.9, "exact"))

    row = site.row("select * from v_bunkering")

    def bounds(name):
        return pytest.approx([row[f"{name}_lower"], row[f"{name}_upper"]])

    assert (row["operations"], row["success_rate"], row["started_rate"]) == (45, 40 / 44, 40 / 42)
    assert exact(40, 44) == bounds("success")
    assert exact(40, 42) == bounds("started")
    assert (row["spills"], row["spill_litres"], row["quantity_t"]) == (1, 15, 840)
    # One spill and one blank; 43 operations of 20 t.
    assert [1000 * exact(1, 45)[0], 1000 * exact(2, 45)[1]] == bounds("spills_per_1000_operations")
    assert row["spills_per_1000_t"] == pytest.approx(1 / 0.86)
    poisson = [stats.chi2.ppf(0.05, 2) / 1.72, stats.chi2.ppf(0.95, 6) / 1.72]
    assert poisson == bounds("spills_per_1000_t")
    causes = site.rows("select cause_group, share from v_operation_causes")
    shares = {x["cause_group"]: x["share"] for x in causes}
    assert shares == {"weather": 0.5, "equipment": 0.25, "unknown": 0.25}
    found = {x["code"]: x["record"] for x in site.rows("select code, record from v_findings")}
    expected = {
        "operations_overlap": "operation:42",
        "cancelled_with_transfer": "operation:44",
        "operation_of_other_unit": "event:2",
        "outside_operation": "event:3",
        "operation_unknown": "event:4",
        "operation_no_outcome": None,
    }
    assert expected.items() <= found.items()
    # 36 h are left of 200, at 164 h in 40 2/3 days: 8.9 days.
    assert site.row("select due_on from v_due where equipment = 'T1'") == {"due_on": "2025-04-19"}


def test_blank_spills_are_not_zero(site):
    load(site, daily(2, "completed,20,,"))
    site.run("analyze --as-of 2025-03-02")
    row = site.row("select * from v_bunkering")
    assert row["spill_litres"] is row["spills_per_1000_operations"] is None
    assert (row["success_lower"], row["success_upper"]) == (pytest.approx(0.05**0.5), 1)
