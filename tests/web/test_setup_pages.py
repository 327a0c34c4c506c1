import pytest
from flask import url_for

from tests.web.conftest import Visitor


def test_a_new_site_needs_no_files(site, app):
    web = Visitor(app)
    assert "Add a unit, then" in web.get("/setup").text
    web.send("/setup/fleet", fleet="North", timezone="Europe/Kyiv", currency="eur")
    page = web.send("/setup/equipment", 422, equipment="A/1", type="Bus", fleet="North")
    assert "first unit of its type" in page.text
    web.send(page, unit="km", in_service="2024-01-01")
    assert 'href="#f-cost"' in web.send("/setup/part", 422, part="Pad", cost="dear").text
    web.send("/setup/part", part="Pad", cost="40,5", lead_time_days="14")
    web.send("/setup/subsystem?type=Bus", subsystem="Brakes", usual_action="replace", part="Pad")
    with app.test_request_context():
        logging = url_for("failure.new", unit="A/1")
    web.send(logging, subsystem="Brakes")
    assert site.row("select equipment, subsystem, fleet from v_failures") == {
        "equipment": "A/1",
        "subsystem": "Brakes",
        "fleet": "North",
    }
    assert site.row("select cost_e4 from parts") == {"cost_e4": 405_000}


def test_a_name_that_exists_is_not_overwritten(web, yard):
    page = web.send("/setup/part", 422, part=" PAD ", cost="1")
    assert "exists already" in page.text
    assert 'value="1"' in page.text
    assert yard.row("select cost_e4 from parts where name = 'Pad'") == {"cost_e4": 400_000}
    web.send("/setup/subsystem", 422, type="bus", subsystem="brakes")
    web.send("/setup/subsystem", type="Line", subsystem="Brakes")
    assert len(yard.rows("select id from subsystems where name = 'Brakes'")) == 2


def test_a_double_tap_adds_one(web, yard):
    page = web.get("/setup/equipment")
    web.send(page, equipment="8", type="Bus")
    assert "Already stored" in web.send(page, equipment="8", type="Bus").text
    assert yard.row("select unit from equipment where name = '8'") == {"unit": "km"}


def test_the_second_of_two_edits_is_stopped(web, yard):
    first, second = web.get("/setup/equipment?tag=АВ/12"), web.get("/setup/equipment?tag=АВ/12")
    web.send(first, retired="2025-01-31", original_parts="yes")
    again = web.send(second, 409, retired="2025-02-28")
    state = "select retired, original_parts from equipment where name = 'АВ/12'"
    assert yard.row(state) == {"retired": "2025-01-31", "original_parts": 1}
    web.send(again, original_parts="")
    assert yard.row(state) == {"retired": "2025-02-28", "original_parts": 0}


def test_each_kind_is_edited(web, yard):
    web.send("/setup/subsystem?type=Bus&name=Doors", parent="Brakes", mtbf="90000")
    web.send("/setup/subsystem?type=Bus&name=Brakes", 422, parent="Doors")
    web.send("/setup/part?name=Disc", lead_time_days="30")
    web.send("/setup/fleet?name=North", 422, timezone="Kyiv?")
    web.send("/setup/fleet?name=North", currency="UAH")
    assert yard.row("select mtbf from subsystems where name = 'Doors'") == {"mtbf": 90000}
    assert yard.row("select lead_time_days d from parts where name = 'Disc'") == {"d": 30}
    assert yard.row("select currency from fleets") == {"currency": "UAH"}


def test_a_count_replaces_the_stock_and_a_receipt_adds_to_it(web):
    page = web.get("/setup/stock?part=pad")
    web.send(page, 422, quantity="3")
    web.send(page, move="receipts", quantity="3")
    assert "In stock now: 9" in web.send(page, move="receipts", quantity="3").text
    assert "In stock now: 0" in web.send(page, move="counts", quantity="0").text


def test_lists_are_searched_and_markup_stays_text(web):
    web.send("/setup/part", part="<b>50%</b>")
    page = web.get("/setup?list=parts&q=%25").text
    assert "&lt;b&gt;50%" in page
    assert "<b>" not in page
    assert "Disc" not in page


@pytest.mark.parametrize(
    "query", ["?list=x", "?page=" + "9" * 30, "/equipment?tag=x", "/subsystem?name=Doors", "/stock"]
)
def test_what_does_not_exist_is_not_found(web, query):
    web.get(f"/setup{query}", 404)
