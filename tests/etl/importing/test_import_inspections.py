import pytest

HEAD = "equipment,subsystem,inspected_at,parameter,value,limit,passed\n"
ROWS = HEAD + "B1,Brakes,2024-02-01,Lining,9.5,3,pass\nB1,Brakes,2024-02-01,Camber,-1,-2,no\n"
SHOWN = "select parameter, value, limit_value, passed from v_inspections order by id"


@pytest.fixture
def yard(site):
    site.load("equipment", "equipment,type\nB1,Bus")
    site.load("subsystems", "type,subsystem\nBus,Brakes")
    site.load("inspections", ROWS)
    return site


def shown(yard):
    return [tuple(row.values()) for row in yard.rows(SHOWN)]


def test_a_reload_or_an_overlap_adds_only_what_is_new(yard):
    assert yard.load("inspections", ROWS).json["unchanged"] == 2
    more = HEAD + "b1,brakes,2024-02-01,LINING,9.5,,yes\nB1,Brakes,2024-02-01,Play,1,,\n"
    counts = yard.load("inspections", more).json
    assert (counts["added"], counts["unchanged"], counts["warnings"]) == (1, 1, [])
    assert shown(yard) == [("Lining", 9.5, 3, 1), ("Camber", -1, -2, 0), ("Play", 1, None, None)]


def test_a_failure_is_not_taken_for_the_pass_that_it_contradicts(yard):
    counts = yard.load("inspections", HEAD + "B1,Brakes,2024-02-01,Lining,9.5,3,no\n").json
    assert counts["added"] == 1
    assert shown(yard)[-1] == ("Lining", 9.5, 3, 0)


def test_an_old_file_undoes_no_correction_or_void(yard):
    yard.run("log correct inspection:1 --set value=8.5 --set passed=fail")
    yard.run("log void inspection:2")
    assert yard.load("inspections", ROWS).json["added"] == 0
    assert shown(yard) == [("Lining", 8.5, 3, 0)]
    changes = yard.run("log show inspection:1 --json").json["history"][1]["changes"]
    assert {"field": "passed", "old": "yes", "new": "no"} in changes


def test_bad_rows_are_named_and_nothing_is_stored(yard):
    rows = "B1,Brake,2024-03-01,,,,no\nB1,,2024-03-01,,,,no\nB1,Brakes,2024-03-01,,,,maybe\n"
    refusal = yard.load("inspections", HEAD + rows + "B9,Brakes,2024-03-01,,,,\n", status=2).err
    for cause in ("4 bad rows", "unknown subsystem", "maybe", "unknown equipment"):
        assert cause in refusal
    assert len(shown(yard)) == 2


def test_an_inspected_unit_keeps_its_type(yard):
    assert (
        "inspections name subsystems"
        in yard.load("equipment", "equipment,type\nB1,Van", status=2).err
    )
