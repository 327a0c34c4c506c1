from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from relstore.errors import RelstoreError
from relstore.etl.analysis.forecasting import forecasts
from relstore.etl.analysis.forecasting.backtest import backtest
from relstore.store.records import DAY
from relstore.store.tables.forecasts import Forecast, Risk, TrackPoint
from tests.etl.analysis.simulated_fleet import PART, day, outlook, records, simulate, unit, unsteady


def rows(found, table, days=365, subsystem=PART):
    return [r for r in found.rows[table] if (r["days"], r["subsystem_id"]) == (days, subsystem)]


def scores(fleets, as_of):
    """The mean errors of the forecast and of the rule, and the share inside the interval."""
    found = [backtest(fleet, day(as_of), 365, 0.9)[0] for fleet in fleets]
    each = [
        (
            abs(f.expected - f.observed),
            abs(f.mtbf_rule - f.observed),
            f.lower <= f.observed <= f.upper,
        )
        for f in found
    ]
    return np.mean(each, axis=0)


@pytest.mark.parametrize(
    ("fleet", "as_of", "most"),
    [
        ({"shape": 3, "scale": 900, "count": 60}, 700, 0.6),
        ({"shape": 2, "scale": 900, "replaced": False}, 1500, 0.6),
        ({"shape": 1, "scale": 600}, 1500, 1.1),
    ],
    ids=["worn and replaced", "worn and repaired", "steady"],
)
def test_simulated_fleets_against_the_rule(fleet, as_of, most):
    error, of_rule, inside = scores((simulate(seed, **fleet) for seed in range(30)), as_of)
    assert error < most * of_rule
    assert inside >= 0.8


def test_the_interval_widens_with_the_scatter_of_the_past():
    def width(spread):
        found = [backtest(unsteady(seed, spread), day(2919), 365, 0.9)[0] for seed in range(8)]
        return np.mean([each.upper - each.lower for each in found])

    # Of 100 failures, chance gives a deviation of 10, and a drift of 25 % one of 27 in all.
    assert width(0) == pytest.approx(3.29 * 10, rel=0.3)
    assert width(0.25) == pytest.approx(3.29 * 27, rel=0.4)


def test_nothing_later_leaks_into_a_backtest():
    known = simulate(1, 3, 500, count=20, metered=True, ratios=(0.5, 2))
    cut = known.units[0].end_of(day(1500))
    events, readings = known.events, known.readings
    later = events.at >= cut
    changed = replace(
        known,
        units=[
            *(replace(each, retired=day(2000), records_to=None) for each in known.units),
            unit(21, "km", since=1600),
        ],
        events=replace(events, replaced=events.replaced & ~later)[~later | (events.id % 2 == 0)],
        readings=replace(readings, value=readings.value + 150 * (readings.at - cut).clip(0) / DAY),
    )
    before, after = (backtest(each, day(1500), 365, 0.9)[0] for each in (known, changed))
    assert after.observed < before.observed
    assert replace(after, observed=0) == replace(before, observed=0)


@pytest.mark.parametrize("metered", [False, True])
def test_the_track_record_is_what_a_backtest_said_then(metered):
    known = simulate(2, 3, 500, count=20, metered=metered)
    point = rows(outlook(known, 2000), TrackPoint)[-1]
    assert point["made_on"] == day(2000 - 365)
    then = vars(backtest(known, point["made_on"], 365, 0.9)[0])
    for name in ("expected", "lower", "upper", "mtbf_rule", "observed"):
        assert point[name] == pytest.approx(then[name], rel=1e-3)


def test_only_units_observed_throughout_are_compared():
    units = [unit(1), unit(2, retired=day(450)), unit(3, since=420), unit(4)]
    failures = [(n, at + 0.5) for n in (1, 2, 3, 4) for at in range(0, 600, 10)]
    kept = [(n, at) for n, at in failures if (n != 3 or at > 420) and (n % 2 or at < 450)]
    part, whole = backtest(records(units, kept), day(399), 100, 0.9)
    assert (part.subsystem, part.units, part.observed) == ("Pump", 1, 10)
    assert part.mtbf_rule == pytest.approx(10)
    assert whole == replace(part, subsystem=None)


def test_retired_and_silent_units_drop_out():
    units = [unit(1), unit(2, retired=day(300)), unit(3), unit(4, since=900)]
    failures = [(n, at + 0.5) for n in (1, 2, 3) for at in range(0, 600 if n == 1 else 300, 10)]
    found = outlook(records(units, failures), 599)
    assert found.now.active.tolist() == [True, False, False, False]
    assert [row["equipment_id"] for row in rows(found, Risk)] == [1]


def test_risks_are_near_the_true_chances():
    errors = []
    for seed in range(6):
        found = rows(outlook(simulate(seed, 3, 900, count=100), 2000), Risk, 30)
        age, risk = np.array([(row["age"], row["probability"]) for row in found]).T
        true = 1 - np.exp((age / 900) ** 3 - ((age + 30) / 900) ** 3)
        errors.append(np.abs(risk - true).sum() / true.sum())
    # One risk for every age would be off by 0.8.
    assert np.mean(errors) < 0.15


def test_risks_and_demand_add_up_to_the_forecast():
    found = outlook(simulate(3, 3, 900), 2000)
    risk = np.array([row["probability"] for row in rows(found, Risk, 30)])
    expected = rows(found, Forecast, 30)[0]["expected"]
    assert risk.sum() == pytest.approx(expected, rel=0.02)
    pmf = found.demand(PART, 30)
    assert pmf @ np.arange(len(pmf)) == pytest.approx(expected)


def test_usage_goes_on_at_the_pace_of_the_last_year():
    readings = [(1, at, 200 * min(at, 300) + 50 * max(at - 300, 0)) for at in range(0, 721, 30)]
    found = outlook(records([unit(1, "km"), unit(2, "km", since=725)], [(1, 600)], readings), 729)
    assert found.now.daily == pytest.approx([50, 50])
    assert found.now.usage == pytest.approx([60_000 + 50 * 430, 50 * 5])
    assert rows(found, Risk)[0]["age"] == pytest.approx(50 * 130)


def test_a_data_sheet_alone_gives_a_forecast():
    found = outlook(records([unit(1), unit(2)], [], mtbf=99), 0)
    # The sheet is one failure in 99 days, and two more days have been survived.
    mean = 2 * 365 / 101
    assert rows(found, Forecast)[0]["expected"] == pytest.approx(mean)
    assert found.demand(PART, 365)[0] == pytest.approx(stats.nbinom.pmf(0, 1, 1 / (1 + mean)), 0.05)


@pytest.mark.parametrize(
    ("failures", "rate"), [([(1, 5)], 2 / 100_020), ([(1, 5), (2, 7)], 2 / 20)], ids=["one", "two"]
)
def test_a_forecast_drops_a_data_sheet_only_from_the_second_failure(failures, rate):
    found = outlook(records([unit(1), unit(2)], failures, mtbf=100_000), 9)
    assert rows(found, Forecast)[0]["expected"] == pytest.approx(2 * 365 * rate)


@pytest.mark.parametrize(
    ("only", "reason"),
    [
        (unit(1), forecasts.NO_RATE),
        (unit(1, retired=day(50)), forecasts.NO_UNITS),
        (unit(1, "km"), forecasts.NO_PACE),
    ],
)
def test_no_forecast_has_a_reason(only, reason):
    found = outlook(records([only], []), 100)
    assert rows(found, Forecast)[0]["reason"] == reason
    assert found.demand(PART, 30) is None
    assert not found.rows[Risk]


@pytest.mark.parametrize(
    ("as_of", "days", "message"),
    [
        (100, 10**9, "end in the future"),
        (100, 0, "Give 1 or more"),
        (100, 365, "No unit was observed .* from 2010-01-01 to 2010-07-20"),
        (-50, 10, "No unit was observed"),
    ],
)
def test_a_window_that_cannot_be_judged_is_refused(as_of, days, message):
    with pytest.raises(RelstoreError, match=message):
        backtest(records([unit(1, retired=day(200))], [(1, 20)]), day(as_of), days, 0.9)


def test_the_views_and_the_command(depot):
    depot.buses("A", "B")
    depot.parts(Brakes="replace", Doors="repair", Frame="repair")
    for tag in "AB":
        depot.monthly(tag, range(0, 13_000, 1000))
    names = ["Brakes", "Doors", ""] * 4
    lines = [f"{'AB'[i % 2]},{name},2024-{i + 1:02}-10" for i, name in enumerate(names)]
    depot.load("events", "\n".join(["equipment,subsystem,occurred_at", *lines]))
    found = depot.run("backtest --as-of 2024-06-30 --days 90 --json").json
    assert [(row["subsystem"], row["observed"]) for row in found] == [
        ("Brakes", 1), ("Doors", 1), ("Frame", 0), ("(no subsystem)", 1), (None, 3)
    ]  # fmt: skip
    assert found[2]["expected"] is None
    assert not depot.rows("select * from v_forecasts")
    depot.analyze()
    year = {r["subsystem"]: r for r in depot.rows("select * from v_forecasts where days = 365")}
    whole = year.pop(None)
    assert whole["expected"] == pytest.approx(sum(row["expected"] or 0 for row in year.values()))
    assert whole["lower"] < 12 < whole["upper"]
    of_a = depot.rows("select * from v_risks where days = 30 and equipment = 'A'")
    spared = {row["subsystem"]: 1 - row["probability"] for row in of_a}
    assert spared.pop(None) == pytest.approx(np.prod(list(spared.values())))
