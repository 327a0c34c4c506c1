from datetime import date, timedelta

import pytest


def every(tag, first, days, count):
    return [f"{tag},{date.fromisoformat(first) + timedelta(days * i)}" for i in range(count)]


def fail(depot, *lines):
    depot.load("events", "\n".join(["equipment,occurred_at", *lines]))


def pump(depot, **fields):
    depot.load(
        "equipment", f"equipment,type,{','.join(fields)}\nP,Pump,{','.join(fields.values())}"
    )


def counted(depot, as_of="2024-12-31"):
    depot.analyze(as_of)
    whole = depot.indicator()
    return whole["failures"], whole["exposure"]


def test_observation_runs_to_the_end_of_the_as_of_day(depot):
    pump(depot, in_service="2024-01-01")
    fail(depot, "P,2024-01-10 23:59", "P,2024-01-11 00:00")
    assert counted(depot, "2024-01-10") == (1, 10)


def test_the_as_of_day_ends_in_the_fleets_zone(depot):
    depot.load("fleets", "fleet,timezone\nPerth,Australia/Perth")
    pump(depot, fleet="Perth", in_service="2024-01-01")
    fail(depot, "P,2024-01-10T15:59Z", "P,2024-01-10T16:01Z")
    assert counted(depot, "2024-01-10") == (1, 10)


@pytest.mark.parametrize("field", ["retired", "records_to"])
def test_observation_ends_early(depot, field):
    pump(depot, in_service="2024-01-01", **{field: "2024-01-31"})
    fail(depot, "P,2024-01-10", "P,2024-03-01")
    assert counted(depot) == (1, 30)
    assert len(depot.found("outside_observation")) == 1


def test_the_failure_that_retires_a_unit_counts(depot):
    pump(depot, in_service="2024-01-01", retired="2024-01-31")
    fail(depot, "P,2024-01-31 12:00")
    assert counted(depot) == (1, 30.5)


def test_years_before_the_fleets_log_are_not_survived(depot):
    depot.load("equipment", "equipment,type,in_service\nP,Pump,2010-01-01\nQ,Pump,2012-01-01")
    fail(depot, "P,2024-12-01 10:00")
    assert counted(depot) == (1, 62)
    assert len(depot.found("start_at_fleet_record")) == 2


def test_a_first_record_within_a_year_leaves_the_start_at_entry_into_service(depot):
    pump(depot, in_service="2024-01-01")
    fail(depot, "P,2024-12-01")
    assert counted(depot) == (1, 366)


def test_the_failure_that_opens_the_window_counts_in_no_rate(depot):
    pump(depot, unit="d")
    fail(depot, "P,2024-12-02", "P,2024-12-12", "P,2024-12-22")
    assert counted(depot) == (2, 30)
    assert depot.row("select failures from v_equipment") == {"failures": 3}
    assert depot.fit(None)["failures"] == 2


def test_a_unit_not_yet_in_service_adds_nothing(depot):
    pump(depot, in_service="2025-02-01")
    assert counted(depot) == (0, 0)
    whole = depot.indicator()
    assert (whole["mtbf_lower"], whole["mttf"]) == (None, None)
    assert whole["reason"] == "No usage has been observed."


def test_a_silent_unit_ends_at_its_last_record(depot):
    depot.buses("A", "B", unit="d")
    fail(depot, *every("A", "2024-01-06", 5, 20), *every("B", "2024-01-06", 5, 73))
    assert counted(depot) == (93, 100 + 366)
    assert [finding["equipment"] for finding in depot.found("silent")] == ["A"]


def test_records_to_vouches_for_a_silence(depot):
    pump(depot, in_service="2024-01-01", records_to="2024-12-31")
    fail(depot, *every("P", "2024-01-06", 5, 20))
    assert counted(depot) == (20, 365)


def test_a_unit_that_rarely_fails_is_not_silent(depot):
    pump(depot, in_service="2024-01-01")
    fail(depot, *every("P", "2024-02-01", 30, 6))
    assert counted(depot) == (6, 366)


def test_a_whole_log_that_stops_ends_every_units_observation(depot):
    tags = [f"U{i}" for i in range(30)]
    depot.buses(*tags, unit="d")
    fail(depot, *(f"{tag},2024-01-{i + 2:02}" for i, tag in enumerate(tags)))
    assert counted(depot) == (30, 30 * 30)
    assert len(depot.found("log_ended")) == 1


def test_a_long_gap_counts_but_is_reported(depot):
    pump(depot, in_service="2024-01-01")
    fail(depot, *every("P", "2024-01-03", 3, 20), *every("P", "2024-11-01", 3, 20))
    assert counted(depot) == (40, 366)
    assert "after 2024-02-29" in depot.found("gap")[0]["message"]


def test_a_metered_units_records_may_begin_between_readings(depot):
    pump(depot, unit="h", in_service="2020-01-01", records_from="2024-01-11")
    depot.load("readings", "equipment,read_at,value\nP,2024-01-01,9000\nP,2024-01-21,9200")
    assert counted(depot) == (0, pytest.approx(100))


def test_later_records_do_not_reach_an_earlier_run(depot):
    depot.buses("A")
    depot.monthly("A", [0, 5000, 10_000])
    depot.load("events", "equipment,occurred_at,meter\nA,2024-02-10,6500")
    before = depot.analyze("2024-03-15")
    depot.monthly("A", [None, None, None, 90_000, 95_000, 100_000, 105_000, 110_000])
    depot.load("events", "equipment,occurred_at,meter\nA,2024-03-16,12500")
    assert depot.analyze("2024-03-15")["indicators"] == before["indicators"]


def test_usage_at_the_end_is_interpolated_from_a_later_reading(depot):
    pump(depot, unit="h", in_service="2024-01-01", records_to="2024-01-31")
    depot.load("readings", "equipment,read_at,value\nP,2024-02-10,400")
    fail(depot, "P,2024-01-03")
    assert counted(depot) == (1, pytest.approx(300))


def test_every_failure_of_the_opening_moment_is_uncounted(depot):
    pump(depot, unit="d")
    fail(depot, "P,2024-12-02", "P,2024-12-02", "P,2024-12-22")
    assert counted(depot) == (1, 30)
    assert not depot.found("failure_at_age_zero") + depot.found("outside_observation")


def test_a_fleet_with_no_records_starts_with_the_rest_of_its_type(depot):
    depot.load(
        "equipment", "equipment,type,fleet,in_service\nP,Pump,K,2010-01-01\nQ,Pump,L,2010-01-01"
    )
    fail(depot, "P,2024-12-01")
    assert counted(depot) == (1, 62)
    assert len(depot.found("no_records")) == 1
