from datetime import UTC, datetime, timedelta

import pytest

from relstore.store import stock
from relstore.store.database import Store
from relstore.web.labels import time_since

CLOSE = "/repairs/1"


@pytest.fixture
def down(yard):
    yard.run("log failure 007 --subsystem Brakes --at '2025-03-01 10:00:40' --ref W1 --open")
    return yard


def values(site):
    return site.run("log show W1 --json").json["values"]


def shelf():
    with Store() as store, store.reading() as connection:
        return {x.name: x.on_hand for x in stock.read_spares(connection)}


def test_a_repair_closes_now_with_the_usual_action_and_part(web, down):
    assert "007 · Brakes" in web.get("/repairs").text
    page = web.get(CLOSE)
    web.send(page)
    assert "The repair is closed" in web.send(page).text
    stored = values(down)
    assert (stored["action"], stored["open"]) == ("replace", False)
    assert datetime.now(UTC) - datetime.fromisoformat(stored["restored_at"]) < timedelta(minutes=5)
    assert shelf() == {"Pad": 5, "Disc": 2}
    assert "No repair is open" in web.get("/repairs").text


@pytest.mark.parametrize(
    ("typed", "left"),
    [
        ({"action": "repair"}, (6, 2)),
        ({"action": "repair", "quantity-1": "2"}, (4, 2)),
        ({"quantity-1": "0"}, (6, 2)),
        ({"part-3": "disc"}, (5, 1)),
        ({"quantity-1": "4", "part-2": "Disc", "quantity-2": "1,5"}, (2, 0.5)),
    ],
)
def test_parts_leave_the_stock(web, down, typed, left):
    web.send(CLOSE, **typed)
    assert shelf() == dict(zip(("Pad", "Disc"), left, strict=True))


def test_a_mistyped_part_is_created_only_when_confirmed(web, down):
    page = web.send(CLOSE, **{"part-2": "Disk"})
    assert "no such part" in page.text
    assert "Disc&#34;?" in page.text
    assert set(shelf()) == {"Pad", "Disc"}
    web.send(page, confirmed=page.text.split('name="confirmed" value="')[1][:64])
    assert [x["part"] for x in values(down)["part"]] == ["Pad", "Disk"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("quantity-1", "many"),
        ("quantity-1", "1e30"),
        ("quantity-3", "2"),
        ("restored_at", "2025-02-01T10:00"),
        ("cost", "1.125"),
    ],
)
def test_a_fault_points_at_its_control(web, down, name, text):
    page = web.send(CLOSE, 422, **{name: text})
    assert f'href="#f-{name}"' in page.text
    assert f'value="{text}"' in page.text
    assert values(down)["open"]


def test_more_lines_store_nothing(web, down):
    page = web.send(CLOSE, more="yes", cost="12.50")
    assert values(down)["open"]
    web.send(page, **{"part-5": "Disc"})
    assert (values(down)["cost"], shelf()["Disc"]) == (12.5, 1)


def test_a_repair_may_start_in_the_minute_of_its_failure(web, down):
    web.send(CLOSE, repair_started_at="2025-03-01T10:00")
    assert values(down)["repair_started_at"] == values(down)["occurred_at"]


def test_a_repair_that_someone_else_closed_says_so(web, down):
    page = web.get(CLOSE)
    down.run("log repair W1 --cost 10 --by Olha")
    answer = web.send(page, 409, cost="777")
    assert "already closed: Olha" in answer.text
    assert "777" in answer.text
    assert values(down)["cost"] == 10
    assert "already closed" in web.get(CLOSE).text


def test_what_was_only_offered_does_not_undo_another_edit(web, down):
    page = web.get(CLOSE)
    down.run("log correct W1 --set action=repair --set part=Pad --set quantity=3")
    web.send(web.send(page, 409, cost="5"))
    assert (values(down)["action"], values(down)["cost"], shelf()["Pad"]) == ("repair", 5, 3)


def test_time_open_is_elapsed_time():
    start = datetime(2025, 3, 1, tzinfo=UTC)
    assert time_since(start, start + timedelta(hours=51, minutes=5)) == "2 d 3 h"
    assert time_since(start, start - timedelta(hours=1)) == "0 min"
