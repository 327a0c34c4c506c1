from collections import defaultdict
from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from relstore.etl.analysis.counting.period_chance import compare_rates, compare_shares, holm
from relstore.etl.analysis.counting.periods import add_periods
from relstore.etl.analysis.histories import history, observation
from relstore.etl.findings import Findings
from relstore.store.records import HOUR
from relstore.store.tables.periods import PeriodResult
from tests.etl.analysis.simulated_fleet import BEGIN, day, records, unit

# Day 59 is 1 March 2010, day 90 is 1 April, and day 120 is 1 May.
MARCH, APRIL, MAY = 59, 90, 120


def compared(known, as_of=date(2010, 4, 30), length="month"):
    """The earlier and the later row of the whole type."""
    logs, results = observation.logs_of(known, as_of), defaultdict(list)
    built = history.build(known, known.units, logs, as_of, Findings(1))
    add_periods(results, known, built, known.subsystems, as_of, 0.9)
    return [x for x in results[PeriodResult] if (x["length"], x["scope"]) == (length, "equipment")]


def evenly(first, last, count, number=1):
    return [(number, at) for at in np.linspace(first, last, count, endpoint=False)]


@pytest.mark.parametrize(
    ("failures", "usage", "expected"),
    [
        # R: poisson.test(c(later, earlier), usage, conf.level = 0.9), and twice its one-sided p.
        ((23, 11), (3011, 800), (1.8000543, 0.9012544, 3.4491299, 0.16585983)),
        ((0, 6), (31, 30), (np.inf, 1.5957609, np.inf, 0.028299484)),
        ((9, 0), (1000, 2500), (0, 0, 0.15798032, 2.5375675e-05)),
    ],
)
def test_rates_are_compared_as_in_r(failures, usage, expected):
    found = compare_rates(np.reshape(failures, (2, 1)), np.reshape(usage, (2, 1)), 0.9)
    assert (*found[:3], found.p_value) == pytest.approx(expected, rel=1e-6)


def test_shares_are_compared_as_in_r():
    assert compare_shares((198, 170), (200, 180)) == pytest.approx(0.015928442, rel=1e-6)


def test_holm_by_hand():
    assert holm(np.array([0.04, 0.01, 0.03, 0.6])) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def alarms(kind, units, ratio=1.0, trials=1500):
    """The share of simulated fleets, with 60 failures a period, that are flagged at 10%."""
    random, flagged = np.random.default_rng(7), 0
    for _ in range(trials):
        usage = np.ones((2, units))
        if kind == "turnover":
            usage[0, : units // 4] = usage[1, -(units // 4) :] = 0
        frailty = random.gamma(0.5, 2, units) if kind in ("bad units", "turnover") else 1
        mean = 60 / units * frailty * usage * [[1], [ratio]]
        failures = random.poisson(mean / 3 if kind == "runs" else mean)
        if kind == "runs":
            failures += random.poisson(2 * failures)
        flagged += compare_rates(failures.astype(float), usage, 0.9).p_value < 0.1
    return flagged / trials


@pytest.mark.parametrize("kind", ["alike", "bad units", "turnover", "runs"])
@pytest.mark.parametrize("units", [8, 40])
def test_a_steady_fleet_is_flagged_at_about_the_nominal_rate(kind, units):
    assert alarms(kind, units) < 0.125


def test_a_doubled_rate_is_found():
    assert alarms("bad units", 40, ratio=2, trials=300) > 0.9


def test_a_part_period_is_compared_by_its_rate():
    known = records([unit(1)], evenly(MARCH, APRIL, 31) + evenly(APRIL, MAY, 30))
    before, now = compared(known, date(2010, 4, 10))
    assert [(x["failures"], x["exposure"]) for x in (before, now)] == [(31, 31), (10, 10)]
    assert (now["rate_ratio"], now["verdict"]) == (1, "could_be_chance")
    assert (now["period"], now["last_day"]) == ("2010-04", date(2010, 4, 10))


@pytest.mark.parametrize(("earlier", "later", "verdict"), [(10, 30, "worse"), (30, 10, "better")])
def test_a_real_change_gets_its_verdict(earlier, later, verdict):
    known = records([unit(1)], evenly(MARCH, APRIL, earlier) + evenly(APRIL, MAY, later))
    assert compared(known)[1]["verdict"] == verdict


def test_usage_runs_on_after_the_last_reading():
    units = [unit(1, "km"), unit(2, "km")]
    readings = [(n, at, 100 * at) for n in (1, 2) for at in (0, 31, MARCH, APRIL)]
    before, now = compared(records(units, [(1, 70), (1, 92)], readings))
    assert (before["exposure"], before["estimated_exposure"]) == (6200, 0)
    assert (now["exposure"], now["estimated_exposure"]) == pytest.approx((6000, 6000))
    assert now["failures"] == 1


def test_a_parked_unit_gains_no_usage():
    readings = [(1, at, 100 * min(at, 120)) for at in range(0, 271, 30)]
    _, now = compared(records([unit(1, "km")], [], readings), date(2010, 10, 15))
    assert (now["exposure"], now["verdict"], now["reason"]) == (0, "cannot_tell", "no_usage")


def test_units_count_only_while_they_serve():
    units = [unit(1, retired=day(APRIL + 5)), unit(2, since=APRIL + 20)]
    before, now = compared(records(units, [(1, APRIL + 9), (2, APRIL + 21)]))
    assert (before["exposure"], before["units"], now["exposure"], now["units"]) == (31, 1, 15, 2)
    assert (now["failures"], now["uncounted_failures"]) == (1, 1)


def test_the_first_period_has_nothing_to_compare_with():
    _, now = compared(records([unit(1, since=APRIL)], [(1, 100)]))
    assert (now["failures"], now["verdict"], now["reason"]) == (1, "cannot_tell", "no_usage_before")


def test_no_failures_give_no_ratio():
    _, now = compared(records([unit(1)], []))
    assert (now["rate_ratio"], now["p_value"], now["verdict"]) == (None, 1, "could_be_chance")


def test_a_log_that_stops_is_not_called_better():
    failures = evenly(0, APRIL + 8, 196)
    assert compared(records([unit(1)], failures))[1]["reason"] == "log_quiet"
    vouched = unit(1, records_from=BEGIN, records_to=day(MAY))
    assert compared(records([vouched], failures))[1]["verdict"] == "better"


def test_a_period_begins_at_each_unit_s_own_midnight():
    units = [unit(1), replace(unit(2), zone=ZoneInfo("Asia/Tokyo"))]
    before, now = compared(records(units, [(1, APRIL - 0.1), (2, APRIL - 0.1)]))
    assert (before["failures"], now["failures"]) == (1, 1)


def test_downtime_is_split_at_midnight_and_counted_once():
    known = records([unit(1)], [(1, APRIL - 1), (1, APRIL + 0.5)])
    events = known.events
    events = replace(
        events, restored=events.at + np.array([48, 24]) * HOUR, cost_e4=np.array([5e4, 7e4])
    )
    before, now = compared(replace(known, events=events))
    assert [(x["downtime_hours"], x["cost_e4"]) for x in (before, now)] == [(24, 5e4), (36, 7e4)]
    assert now["availability"] == pytest.approx(1 - 36 / 720)
