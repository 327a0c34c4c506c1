import pytest

HEADINGS = "equipment,subsystem,kind,occurred_at,repair_started_at,restored_at,open,cost"
JANUARY = 31 * 24


def log(depot, *lines):
    depot.buses("A", unit="d")
    depot.parts(Brakes="replace", Doors="repair")
    depot.load("events", "\n".join([HEADINGS, *(f"A,{line}" for line in lines)]))
    depot.analyze("2024-01-31")
    return depot.indicator()


def test_overlapping_and_planned_downtime_count_once(depot):
    whole = log(
        depot,
        "Brakes,failure,2024-01-05 00:00,2024-01-05 06:00,2024-01-05 10:00,,100.10",
        "Doors,failure,2024-01-05 02:00,,2024-01-05 04:00,,-20.05",
        "Doors,preventive,2024-01-05 08:00,,2024-01-05 15:00,,999",
    )
    assert whole["availability"] == pytest.approx(1 - 15 / JANUARY)
    assert whole["mttr_hours"] == (4 + 2) / 2
    assert whole["cost"] == 80.05
    assert depot.indicator("Doors")["downtime_hours"] == 2 + 7


@pytest.mark.parametrize("end", [",yes", "2024-02-20,"])
def test_a_repair_unfinished_on_the_as_of_day_is_down_to_its_end(depot, end):
    whole = log(depot, f"Brakes,failure,2024-01-30,,{end},")
    assert (whole["downtime_hours"], whole["open_repairs"], whole["mttr_hours"]) == (48, 1, None)


def test_a_missing_restoration_is_unknown_not_zero(depot):
    whole = log(
        depot, "Brakes,failure,2024-01-10,,,,", "Doors,failure,2024-01-20,,2024-01-20 06:00,,"
    )
    assert (whole["mttr_hours"], whole["unknown_downtimes"]) == (6, 1)
    brakes = depot.indicator("Brakes")
    assert (brakes["mttr_hours"], brakes["availability"], brakes["cost"]) == (None, None, None)


def test_a_repair_left_open_is_reported(depot):
    log(depot, "Brakes,failure,2024-01-01 06:00,,,yes,")
    assert len(depot.found("long_open_repair")) == 1


def test_fleets_have_their_own_figures_and_currencies(depot):
    depot.load("fleets", "fleet,currency\nNorth,UAH\nSouth,EUR")
    depot.load(
        "equipment",
        "equipment,type,fleet,in_service\nA,Bus,North,2024-01-01\nB,Bus,South,2024-01-22",
    )
    depot.load(
        "events", "equipment,occurred_at,cost\nA,2024-01-05,7\nB,2024-01-25,1\nB,2024-01-27,2"
    )
    depot.analyze("2024-01-31")
    assert depot.rows("select fleet, mtbf, cost from v_fleet_indicators order by fleet") == [
        {"fleet": "North", "mtbf": 31, "cost": 7},
        {"fleet": "South", "mtbf": 5, "cost": 3},
    ]
    assert depot.indicator()["cost"] is None
    chance = depot.row("select chance from v_unit_indicators where equipment = 'B'")["chance"]
    share = 10 / 41
    assert chance == pytest.approx(share**3 + 3 * share**2 * (1 - share))


def test_likely_duplicates_are_counted_and_reported(depot):
    depot.buses("A", "B", unit="d")
    depot.load(
        "events",
        """
        ref,equipment,occurred_at,description
        1,A,2024-01-05 08:00,Oil leak
        2,A,2024-01-05 08:10,Flat tyre
        3,A,2024-01-05 08:20,OIL  LEAK
        4,B,2024-01-05 08:20,Oil leak
        5,A,2024-01-05 11:00,Oil leak
        """,
    )
    depot.analyze("2024-01-31")
    (finding,) = depot.found("duplicate")
    assert (finding["record"], finding["message"][-10:]) == ("event:3", "same as 1.")
    assert depot.indicator()["failures"] == 5
