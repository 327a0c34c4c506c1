import numpy as np
import pytest

STEADY = [5000 * month for month in range(12)]


def exposure(depot, values, **options):
    depot.buses("A")
    depot.monthly("A", values, **options)
    depot.analyze()
    return depot.indicator()["exposure"]


@pytest.mark.parametrize("month", [2, 6, 10])
@pytest.mark.parametrize("factor", [10, 0.1, 0])
def test_a_slipped_digit_is_set_aside(depot, month, factor):
    values = [value + 100_000 for value in STEADY]
    values[month] *= factor
    assert exposure(depot, values) == 55_000
    (finding,) = depot.found("meter_implausible")
    assert finding["record"] == f"reading:{month + 1}"


def test_a_slipped_digit_in_the_last_reading_adds_no_usage(depot):
    assert exposure(depot, [*STEADY[:-1], 550_000]) == 50_000


def test_a_busy_month_and_an_idle_one_are_kept(depot):
    assert exposure(depot, [0, 3000, 6000, 6000, 6000, 17_600, 20_600]) == 20_600
    assert not depot.rows("select * from v_findings where level = 'warning'")


def test_a_small_step_backwards_is_left_out(depot):
    assert exposure(depot, [0, 5000, 10_000, 15_000, 14_000, 25_000]) == 25_000
    (finding,) = depot.found("meter_backwards")
    assert "14,000 km" in finding["message"]


@pytest.mark.parametrize("first", [0, 700_000])
def test_a_new_meter_continues_from_the_old_one(depot, first):
    values = [0, 5000, 10_000, first, first + 5000, first + 10_000]
    assert exposure(depot, values, new_meter=[3]) == 20_000


def test_every_reading_of_the_new_meter_may_be_marked(depot):
    assert exposure(depot, [0, 5000, 10_000, 0, 5000, 10_000], new_meter=[3, 4, 5]) == 20_000


def test_both_meters_read_on_the_day_of_the_change(depot):
    depot.buses("A")
    depot.load(
        "readings",
        """
        equipment,read_at,value,new_meter
        A,2024-06-01,0,yes
        A,2024-03-01,12000,
        A,2024-06-01,30000,
        A,2024-12-01,35000,
        """,
    )
    depot.load("events", "equipment,occurred_at,meter\nA,2024-06-01 09:00,29990")
    depot.analyze()
    assert depot.indicator()["exposure"] == 65_000
    assert not depot.found("meter_implausible")


def test_an_unmarked_new_meter_is_noticed(depot):
    values = [0, 5000, 10_000, 15_000, 20_000, 25_000, 0, 5000, 10_000, 15_000]
    assert exposure(depot, values) == 40_000
    assert len(depot.found("meter_shift")) == 1


def test_a_run_of_readings_in_tenths_is_no_new_meter(depot):
    values = [100_000 + value for value in STEADY]
    values[8:] = [value * 10 for value in values[8:]]
    assert exposure(depot, values) == 35_000


def test_a_unit_bought_used_is_observed_from_its_first_reading(depot):
    assert exposure(depot, [None, 400_000, 405_000, 410_000, 415_000]) == 15_000
    assert len(depot.found("used_when_acquired")) == 1


def test_hours_cannot_outrun_the_clock(depot):
    depot.buses("A", unit="h")
    depot.monthly("A", [0, 600, 1200, 1800, 2400, 30_000])
    depot.analyze()
    assert depot.indicator()["exposure"] == 2400


def test_a_standby_machine_may_run_for_a_week(depot):
    depot.buses("A", unit="h")
    depot.monthly("A", [*range(200, 222, 2), 390])
    depot.analyze()
    assert depot.indicator()["exposure"] == 190


def test_an_event_keeps_its_own_meter_against_the_readings(depot):
    depot.buses("A")
    depot.parts(Brakes="replace")
    depot.monthly("A", STEADY)
    depot.load("events", "equipment,subsystem,occurred_at,meter\nA,Brakes,2024-08-15,44000")
    depot.analyze()
    assert depot.indicator("Brakes")["oldest_age"] == 44_000
    (finding,) = depot.found("meter_disagrees")
    assert "4,000 km outside" in finding["message"]


@pytest.mark.parametrize("meter", ["", "380000"])
def test_an_event_without_a_believable_meter_is_interpolated(depot, meter):
    depot.buses("A")
    depot.parts(Brakes="replace")
    depot.monthly("A", STEADY)
    depot.load("events", f"equipment,subsystem,occurred_at,meter\nA,Brakes,2024-09-16,{meter}")
    depot.analyze()
    assert depot.indicator("Brakes")["oldest_age"] == pytest.approx(42_500)


def test_past_the_last_reading_usage_follows_the_recent_rate(depot):
    depot.buses("A")
    # 50 km a day until April, then 100.
    depot.monthly("A", [0, None, None, 91 * 50, None, None, 91 * 50 + 91 * 100])
    depot.load("events", "equipment,occurred_at\nA,2024-07-11")
    depot.analyze()
    assert depot.indicator()["exposure"] == pytest.approx(91 * 150 + 10 * 100)
    assert len(depot.found("usage_extrapolated")) == 1


def test_without_any_meter_value_no_usage_is_made_up(depot):
    depot.buses("A", "B")
    depot.monthly("A", STEADY)
    depot.load("events", "equipment,occurred_at\nA,2024-05-05\nB,2024-05-05\nB,2024-06-06")
    depot.analyze()
    whole = depot.indicator()
    assert (whole["failures"], whole["uncounted_failures"], whole["mtbf"]) == (1, 2, 55_000)
    assert [finding["equipment"] for finding in depot.found("no_usage")] == ["B"]
    assert depot.row("select usage from v_equipment where equipment = 'B'")["usage"] is None


def test_miles_are_converted_within_a_type(depot):
    depot.buses("A", "B")
    depot.buses("C", unit="mi")
    for tag in "ABC":
        depot.monthly(tag, [0, 1000])
    depot.analyze()
    assert depot.indicator()["exposure"] == pytest.approx(2000 + 1609.344)
    usage = depot.row("select usage, unit from v_equipment where equipment = 'C'")
    assert usage == {"usage": pytest.approx(1000), "unit": "mi"}


def test_seeded_slips_are_all_found_and_nothing_else(depot):
    rng = np.random.default_rng(7)
    tags = [f"U{i}" for i in range(30)]
    depot.buses(*tags)
    lines, total = ["equipment,read_at,value"], 0
    for tag in tags:
        values = 60_000 + np.cumsum(rng.gamma(3, 1500, 12)).round()
        total += values[-1] - values[0]
        values[rng.choice(np.arange(1, 11), 2, replace=False)] *= rng.choice([10, 0.1], 2)
        lines += [f"{tag},2024-{month + 1:02}-01,{value:.0f}" for month, value in enumerate(values)]
    depot.load("readings", "\n".join(lines))
    depot.analyze()
    assert depot.indicator()["exposure"] == total
    assert len(depot.found("meter_implausible")) == 60


@pytest.mark.parametrize("first", [0, 12_000, 55_000])
def test_the_old_meters_only_reading_may_be_its_last(depot, first):
    depot.buses("A")
    lines = [f"A,2024-07-01,{first},yes", "A,2024-07-01,20000,", f"A,2024-10-01,{first + 10_000},"]
    depot.load("readings", "\n".join(["equipment,read_at,value,new_meter", *lines]))
    depot.analyze()
    assert depot.indicator()["exposure"] == 30_000


@pytest.mark.parametrize(
    ("unit", "values"),
    [("h", [*range(0, 18, 2), 116, 118, 120]), ("km", [0, 10, 20, 20, 20, 30, 10_030, 20_030])],
)
def test_a_reserve_unit_that_is_called_on_keeps_its_usage(depot, unit, values):
    depot.buses("A", unit=unit)
    depot.monthly("A", values)
    depot.analyze()
    assert depot.indicator()["exposure"] == values[-1]


def test_zeros_on_events_do_not_outvote_the_readings(depot):
    depot.buses("A", in_service="2021-01-01")
    depot.monthly("A", [100_000, *[None] * 10, 130_000])
    depot.load("events", "equipment,occurred_at,meter\nA,2024-03-01,0\nA,2024-05-01,0")
    depot.analyze()
    assert depot.indicator()["mtbf"] == 15_000
    assert len(depot.found("meter_implausible")) == 2


def test_the_usage_before_a_first_new_meter_is_unknown(depot):
    depot.buses("A")
    depot.monthly("A", [*[None] * 9, 0, 5000, 10_000], new_meter=[9])
    depot.load("events", "equipment,occurred_at\nA,2024-03-01\nA,2024-11-01")
    depot.analyze()
    whole = depot.indicator()
    assert (whole["failures"], whole["exposure"], depot.fit(None)["failures"]) == (1, 10_000, 0)


def test_a_parked_unit_is_extrapolated_at_its_overall_rate(depot):
    depot.buses("A")
    depot.monthly("A", [0, None, 18_200, None, None, None, 18_200])
    depot.load("events", "equipment,occurred_at\nA,2024-07-11")
    depot.analyze()
    assert depot.indicator()["exposure"] == pytest.approx(18_200 + 10 * 100)


def test_a_delivery_reading_gives_no_rate_for_months(depot):
    depot.buses("A")
    depot.load("readings", "equipment,read_at,value\nA,2024-01-03,10")
    depot.load("events", "equipment,occurred_at\nA,2024-06-01")
    depot.analyze()
    assert (depot.indicator()["mtbf"], depot.indicator()["uncounted_failures"]) == (None, 1)


def test_a_dropped_digit_among_yearly_readings(depot):
    depot.buses("A", in_service="2016-01-01")
    lines = [f"A,{2021 + i}-01-01,{km}000" for i, km in enumerate([15, 180, 210, 240])]
    depot.load("readings", "\n".join(["equipment,read_at,value", *lines]))
    depot.analyze()
    assert depot.indicator()["exposure"] == pytest.approx(90_000, rel=1e-3)
