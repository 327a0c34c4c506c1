import pytest

from relstore.store.database import Store
from relstore.store.stock import read_spares

COUNTED = "part,cost,on_hand,counted_at\nPad,12.50,10,2024-03-01"


@pytest.fixture
def shop(site):
    site.load("equipment", "equipment,type\nA,Bus")
    site.load("subsystems", "type,subsystem,usual_action,part\nBus,Brakes,replace,Pad")
    return site


def on_hand(part="Pad"):
    with Store(None) as store, store.reading() as connection:
        return next(x.on_hand for x in read_spares(connection) if x.name == part)


def test_later_jobs_draw_their_lines_or_their_subsystems_part(shop):
    shop.load("parts", COUNTED)
    shop.load(
        "events",
        """
        ref,equipment,subsystem,kind,occurred_at,restored_at,action,part,quantity
        before,A,Brakes,,2024-02-01,,,Pad,50
        across,A,Brakes,,2024-02-28,2024-03-02,,Pad,2
        implied,A,Brakes,,2024-03-03,,,,
        mended,A,Brakes,,2024-03-04,,repair,,
        other,A,Brakes,,2024-03-05,,,Disc,
        check,A,Brakes,preventive,2024-03-06,,,,
        planned,A,Brakes,preventive,2024-03-07,,replace,,
        back,A,,preventive,2024-03-08,,,Pad,-0.5
        """,
    )
    assert on_hand() == 10 - 2 - 1 - 1 + 0.5
    assert on_hand("Disc") is None
    shop.run("log void across")
    assert on_hand() == 8.5


def test_counts_and_receipts_go_by_their_time_and_can_be_voided(shop):
    shop.load("parts", COUNTED)
    shop.run("log receipt pad 100 --at 2024-02-01")
    receipt = shop.run("log receipt pad 5 --at 2024-04-01 --json").json["record"]
    assert on_hand() == 15
    count = shop.run("log count Pad 3 --at 2024-03-15 --json").json["record"]
    assert on_hand() == 8
    shop.run("log correct --set quantity=6", receipt)
    shop.run("log void", count)
    assert on_hand() == 16
    assert len(shop.rows("select * from v_stock_moves")) == 3


def test_what_is_logged_within_one_second_keeps_its_order(shop):
    at = "--at '2024-05-01 10:00'"
    shop.run(f"log failure A --subsystem Brakes {at}")
    shop.run("log failure A --subsystem Brakes --at 2024-04-01 --open --ref W")
    shop.run(f"log count Pad 5 {at}")
    shop.run(f"log failure A --subsystem Brakes {at}")
    shop.run(f"log repair W {at}")
    assert on_hand() == 3


def test_a_file_counts_once(shop):
    first = "part,cost,on_hand\nPad,12,10"
    assert shop.load("parts", first).json["updated"] == 1
    shop.run("log failure A --subsystem Brakes")
    again = shop.load("parts", first).json
    assert (again["unchanged"], again["warnings"], on_hand()) == (1, [], 9)
    repriced = shop.load("parts", "part,cost,on_hand\nPad,13,10").json
    assert "not taken as a new count" in repriced["warnings"][0]
    assert (repriced["updated"], on_hand()) == (1, 9)
    shop.load("parts", "part,on_hand\nPad,4")
    shop.load("parts", first)
    shop.load("parts", first, "--set lead_time_days=7")
    assert on_hand() == 4
    assert len(shop.rows("select * from v_stock_moves")) == 2


def test_the_same_number_on_another_day_is_a_new_count(shop):
    shop.load("parts", COUNTED)
    shop.run("log failure A --subsystem Brakes --at 2024-03-05")
    shop.load("parts", COUNTED.replace("03-01", "03-09"))
    assert on_hand() == 10


def test_a_file_brings_no_void_count_back(shop):
    shop.load("parts", COUNTED)
    shop.run("log void count:1")
    shop.load("parts", COUNTED.replace("12.50", "14"))
    assert on_hand() is None


def test_a_part_is_corrected_but_not_its_count(shop):
    shop.load("parts", COUNTED)
    assert shop.run("log correct part:pad --set cost=9 --json").json["values"]["cost"] == 9
    assert "log count" in shop.run("log correct part:pad --set on_hand=1", status=2).err
    assert on_hand() == 10


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("log receipt Pda 1", 'you mean "Pad"'),
        ("log receipt Pad 0", "not above zero"),
        ("log count Pad many", "many"),
        ("log count Pad 1 --at 2199-01-01", "in the future"),
        ("log void receipt:1", "There is no record"),
    ],
)
def test_bad_entries_are_refused(shop, command, said):
    shop.load("parts", COUNTED)
    assert said in shop.run(command, status=2).err
    assert on_hand() == 10


def test_a_bad_file_stores_no_count(shop):
    assert "negative" in shop.load("parts", "part,on_hand\nPad,3\nDisc,-1", status=2).err
    assert shop.rows("select * from v_stock_moves") == []
