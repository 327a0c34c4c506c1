import pytest

from relstore.store.database import Store
from relstore.store.runs.unit import read_unit_history

UNITS = "equipment,type,fleet,unit,in_service\nA,Bus,North,d,2020-01-01\nB,Bus,North,d,2020-01-01\n"
JOB = "ref,equipment,occurred_at,cost\nW1,A,2024-03-01 23:30,{}\n"


@pytest.fixture
def depot(site):
    site.load("equipment", UNITS)
    return site


def last(site):
    return site.row("select max(id) as n from v_imports")["n"]


def column(site, query):
    return [next(iter(row.values())) for row in site.rows(query)]


def test_a_wrong_type_leaves_no_phantom_unit_and_can_be_loaded_again(site):
    log = "ref,equipment,subsystem,occurred_at\nW1,X,Pump,03/04/2024\nW2,X,Pump,05/06/2024\n"
    site.load("events", log, "--dates mdy --create-missing --set type=Bsu")
    site.run("analyze --as-of 2024-12-31")
    done = site.run("imports undo 1 --by Ann --reason typo")
    assert done.out == "Removed: 2 events, 1 unit, 1 subsystem, 1 type. Put back: 0 records.\n"
    assert site.rows("select * from v_equipment") == []
    assert "Bsu" not in site.run("export equipment").out + site.run("export subsystems").out
    assert site.row("select records_changed from v_runs")["records_changed"]
    assert column(site, "select ref from undone_events") == ["W1", "W2"]
    assert site.row("select undone_by, undo_reason from v_imports") == {
        "undone_by": "Ann",
        "undo_reason": "typo",
    }
    assert "by Ann: typo" in site.run("imports").out
    again = site.load("events", log, "--dates dmy --create-missing --set type=Bus").json
    assert (again["added"], again["warnings"]) == (2, [])
    site.run("analyze --as-of 2024-12-31")
    assert column(site, "select equipment_type from v_unit_indicators") == ["Bus"]
    assert column(site, "select occurred_on from v_failures") == ["2024-04-03", "2024-06-05"]
    with Store() as store:
        months = [[x.at.month for x in read_unit_history(store, run, "X")] for run in (1, 2)]
    assert months == [[5, 3], [6, 4]]


def test_an_earlier_run_keeps_the_values_that_were_put_back(depot):
    depot.load("events", JOB.format(10))
    depot.load("events", JOB.format(20))
    depot.run("analyze --as-of 2024-12-31")
    depot.run("imports undo 3")
    assert column(depot, "select cost from v_failures") == [10]
    depot.run("log show W1")
    depot.run("analyze --as-of 2024-12-31")
    depot.run("imports undo 2")
    with Store() as store:
        assert [read_unit_history(store, run, "A")[0].cost for run in (1, 2)] == [20, 10]


def test_a_dry_run_and_a_refusal_change_nothing(depot):
    assert depot.run("imports undo 1 --dry-run --json").json["removed"]["equipment"] == 2
    assert "no import 7" in depot.run("imports undo 7", status=2).err
    assert "no import" in depot.run(f"imports undo {10**30}", status=2).err
    assert "after" in depot.run("imports --db other.db undo 1", status=2).err
    assert column(depot, "select count(*) from writes") == [1]
    assert len(depot.rows("select * from v_equipment")) == 2
    depot.run("imports undo 1")
    assert "already undone" in depot.run("imports undo 1", status=2).err


@pytest.mark.parametrize(
    ("kind", "first", "later"),
    [
        ("events", JOB.format(10), JOB.format(20)),
        ("events", JOB.format(10), JOB.format(10) + "W2,B,2024-04-01,5\n"),
        ("readings", *["equipment,read_at,value\nA,2024-01-01,5\n"] * 2),
        ("equipment", *["equipment,type,retired\nA,Bus,2024-01-01\n"] * 2),
        ("equipment", "equipment,type\nC,Van\n", "equipment,type\nD,Van\n"),
        ("parts", "part,on_hand\nSeal,4\n", "part,on_hand,cost\nSeal,4,9\n"),
    ],
)
def test_a_later_import_that_rests_on_it_goes_first(depot, kind, first, later):
    depot.load(kind, first)
    depot.load(kind, later)
    assert "relstore imports undo 3" in depot.run("imports undo 2", status=2).err
    depot.run("imports undo 3")
    depot.run("imports undo 2")


def test_a_correction_by_hand_is_in_the_way_until_it_is_taken_back(depot):
    depot.load("events", JOB.format(10))
    depot.load("events", JOB.format(20))
    depot.run("log correct W1 --set cost=25 --set cause=rust --reason invoice")
    assert "corrected by hand in cost" in depot.run("imports undo 3", status=2).err
    depot.run("log correct W1 --set cost=20 --reason back")
    depot.run("imports undo 3")
    assert depot.row("select cost, cause from v_failures") == {"cost": 10, "cause": "rust"}
    assert depot.load("events", JOB.format(20)).json["updated"] == 1
    depot.run(f"imports undo {last(depot)}")
    depot.run("log void W1 --reason wrong")
    assert "voided by hand" in depot.run("imports undo 2").err
    assert depot.load("events", JOB.format(10)).json["added"] == 1


def test_an_event_logged_on_its_unit_is_in_the_way_until_it_is_void(depot):
    depot.run("log failure A --at 2024-03-01 --ref W1")
    assert "relstore log void event:1" in depot.run("imports undo 1", status=2).err
    depot.run("log void W1 --reason wrong")
    depot.run("imports undo 1")
    depot.run("log void W1 --undo --reason back", status=2)
    depot.load("equipment", UNITS)
    assert depot.load("events", JOB.format(1)).json["added"] == 1


def test_local_days_go_back_with_the_zone(depot):
    depot.load("events", JOB.format(10))
    depot.load("fleets", "fleet,timezone\nNorth,Asia/Tokyo\n")
    assert column(depot, "select occurred_on from v_failures") == ["2024-03-02"]
    depot.load("readings", "equipment,read_at,value\nB,2024-01-01,5\n")
    assert "read in the zone" in depot.run("imports undo 3", status=2).err
    depot.run("imports undo 4")
    depot.run("imports undo 3")
    assert column(depot, "select occurred_on from v_failures") == ["2024-03-01"]


def test_a_type_goes_back_once_no_event_names_its_subsystems(depot):
    depot.load("subsystems", "type,subsystem\nVan,Door\n")
    depot.load("equipment", "equipment,type\nA,Van\n")
    depot.load("events", "equipment,subsystem,occurred_at\nA,Door,2024-01-01\n")
    assert "imports undo 4" in depot.run("imports undo 3", status=2).err
    depot.run("imports undo 4")
    depot.run("imports undo 3")
    assert column(depot, "select distinct equipment_type from v_equipment") == ["Bus"]


def test_earlier_values_that_no_longer_fit_are_refused(depot):
    depot.load("equipment", "equipment,type,unit\nA,Bus,h\nB,Bus,h\n")
    depot.load("equipment", "equipment,type\nC,Bus\n")
    assert "would mix d and h" in depot.run("imports undo 2", status=2).err
    for rows in ("P,Q\nBus,Q,", "P,", "Q,P"):
        depot.load("subsystems", f"type,subsystem,parent\nBus,{rows}\n")
    assert "part of itself" in depot.run("imports undo 5", status=2).err
    depot.load("events", JOB.format(1))
    depot.load("events", "ref,equipment,occurred_at\nW1,A,2024-01-01\n")
    depot.run("log correct W1 --set restored_at=2024-01-02 --reason done")
    assert "no longer fit" in depot.run("imports undo 8", status=2).err
    assert column(depot, "select count(undone_at) from v_imports") == [0]


def test_a_flag_that_says_no_is_not_blank(depot):
    for flag in ("yes", "no"):
        result = depot.load("events", f"equipment,occurred_at,open\nA,2024-01-01,{flag}\n").json
    assert result["updated"] == 1
    assert not depot.row("select is_open from v_failures")["is_open"]
    readings = "equipment,read_at,value,new_meter\nA,2024-01-01,5,{}\n"
    depot.load("readings", readings.format("yes"))
    assert depot.load("readings", readings.format("")).json["unchanged"] == 1
    depot.run(f"imports undo {last(depot)}")
    assert "beside a stored record" in depot.load("readings", readings.format("no")).err
