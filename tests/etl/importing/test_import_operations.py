"""Operations through the write path."""

import pytest
from sqlalchemy.exc import IntegrityError

from relstore.store.database import Store

HEAD = "ref,equipment,started_at,ended_at,outcome,spill_litres\n"
ONE = HEAD + "OP1,T1,2025-03-01 23:00,2025-03-02 03:00,aborted,0\n"


@pytest.fixture
def line(site):
    site.load("equipment", "equipment,type,fleet,unit\nT1,Truck,Port,h\nT2,Truck,Port,h")
    return site


def test_a_ref_updates_and_an_old_file_undoes_no_correction(line):
    line.load("operations", ONE)
    later = "ref,equipment,started_at,quantity_t\nop1,T1,2025-03-01 23:00,7"
    assert line.load("operations", later).json["updated"] == 1
    line.run("log correct OP1 --set spill_litres=15")
    assert line.load("operations", ONE).json["unchanged"] == 1
    row = line.row("select ref, hours, quantity_t, spill_litres from v_operations")
    assert row == {"ref": "OP1", "hours": 4, "quantity_t": 7, "spill_litres": 15}
    assert "spill_litres: 0 -> 15" in line.run("log show operation:1").out


def test_a_corrected_ref_is_still_found_by_its_file(line):
    line.load("operations", ONE)
    line.run("log correct OP1 --set ref=OP9")
    assert line.load("operations", ONE).json["added"] == 0


def test_a_later_export_finishes_an_operation_that_has_no_ref(line):
    line.run("log operation T1 --at '2025-03-01 23:00' --vessel Aurora")
    assert line.load("operations", ONE.replace("OP1", "")).json["updated"] == 1
    assert line.row("select vessel, hours from v_operations") == {"vessel": "Aurora", "hours": 4}


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("OP2,T1,2025-03-05 08:00,2025-03-05 07:00,completed,0", "earlier than started_at"),
        ("OP2,T1,2025-03-05 08:00,,soso,0", "completed, aborted, cancelled"),
        ("OP2,T1,2025-03-05 08:00,,,-1", "negative"),
        ("op1,T2,2025-03-05 08:00,,,", "rows with this ref differ"),
    ],
)
def test_a_bad_row_stores_nothing(line, row, said):
    assert said in line.load("operations", ONE + row, status=2).err
    assert line.rows("select * from v_operations") == []


def test_a_repeated_row_counts_once(line):
    result = line.load("operations", ONE + ONE.removeprefix(HEAD)).json
    assert result["added"] == 1
    assert "listed twice" in result["warnings"][0]


@pytest.mark.parametrize("change", ["ended_at = '2020-01-01'", "outcome = 'x'", "quantity_t = -1"])
def test_the_database_checks_too(line, change):
    line.load("operations", ONE)
    with Store() as store, pytest.raises(IntegrityError), store.writing() as connection:
        connection.exec_driver_sql(f"update operations set {change}")


def test_the_local_day_follows_the_zone(line):
    line.load("operations", ONE)
    assert line.load("fleets", "fleet,timezone\nPort,Europe/Kyiv").json["warnings"]
    assert line.row("select started_on from v_operations") == {"started_on": "2025-03-02"}


def test_the_link_holds_whatever_the_order_and_case_until_it_is_changed(line):
    query = "select failure, cause_group from v_operations"
    line.run("log failure T1 --ref F1 --at '2025-03-02 03:00' --operation оп1")
    line.load("operations", ONE.replace("OP1", "ОП1"))
    assert line.row(query) == {"failure": "F1", "cause_group": "equipment"}
    line.run("log correct F1 --set operation=")
    assert line.row(query) == {"failure": None, "cause_group": None}


def test_a_ref_that_an_event_shares_voids_nothing(line):
    line.load("operations", ONE)
    line.run("log failure T1 --ref OP1")
    assert "event:1 or operation:1" in line.run("log void OP1", status=2).err
    line.run("log void operation:1")
    line.load("operations", ONE)
    assert line.rows("select * from v_operations") == []
