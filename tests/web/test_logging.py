from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from urllib.parse import quote
from zoneinfo import ZoneInfo

import pytest

from relstore.etl.submission import Entry, submit
from relstore.language import speaking
from relstore.store.write.kinds import KINDS
from relstore.web import labels

FORM = "/log?unit=007"
KYIV = ZoneInfo("Europe/Kyiv")


def ago(**span):
    return (datetime.now(UTC) - timedelta(**span)).astimezone(KYIV).strftime("%Y-%m-%dT%H:%M")


def confirmation(page):
    return page.text.split('name="confirmed" value="')[1].split('"')[0]


@pytest.fixture
def store(yard, app):
    return app.extensions["relstore"].store


@pytest.fixture
def rows(store):
    def read(query):
        with store.reading() as connection:
            return [tuple(row) for row in connection.exec_driver_sql(query)]

    return read


@pytest.fixture
def doubts(store):
    """Types a record, which is stored only if it raises no doubt."""
    tokens = iter(range(1000))

    def typed(kind, /, record_id=None, version=None, **values):
        given = values if record_id else {"equipment": "АВ/12"} | values
        entry = Entry(kind, given, record_id, version)
        done = submit(store, [entry], str(next(tokens)))
        assert not done.faults
        assert not done.conflict
        return " ".join(x.cause for x in done.doubts)

    return typed


def test_two_taps_store_an_open_failure(web, rows):
    page = web.send(FORM, subsystem="Brakes")
    assert "The failure is saved." in page.text
    assert "Close the repair" in page.text
    assert rows("select kind, is_open, meter from events") == [("failure", 1, None)]


def test_a_finished_repair_of_no_known_subsystem(web, rows):
    assert "Close the repair" not in web.send(FORM, subsystem="", open="no").text
    assert rows("select subsystem_id, is_open from events") == [(None, 0)]


def test_the_subsystem_must_be_tapped(web, rows):
    assert "Tap the subsystem" in web.send(FORM, status=422).text
    assert rows("select id from events") == []


@pytest.mark.parametrize("text", ["ав/12", "ab/12", "https://depot.test/log?unit=%D0%90%D0%92/12"])
def test_a_typed_or_scanned_tag_leads_to_its_form(web, text):
    page = web.get(f"/log?unit={quote(text, safe='')}")
    assert "What failed?" in page.text
    assert "<strong>АВ/12</strong>" in page.text


def test_a_large_fleet_is_searched_and_not_listed(web, yard):
    yard.load("equipment", "equipment,type\n" + "".join(f"T-{n},Bus\n" for n in range(100, 160)))
    web.send("/log?unit=T-155", subsystem="Doors")
    first = web.get("/log").text
    assert "T-155" in first
    assert "T-100" not in first
    assert web.get("/log?unit=т14").text.count("<strong>T-14") == 10
    assert "Type more of the tag" in web.get("/log?unit=t").text
    assert "&lt;b&gt;" in web.get("/log?unit=<b>zz%00", 404).text
    assert "T-159" in web.get("/readings?page=2").text
    assert "T-159" not in web.get("/readings?type=line").text
    web.get("/readings?page=3", 404)


def test_an_untouched_time_is_that_of_saving(web, rows):
    stale = ago(hours=3)
    web.send(FORM, subsystem="Brakes", occurred_at=stale, offered=stale)
    web.send(FORM, subsystem="Doors", occurred_at=stale)
    now, typed = (
        datetime.fromisoformat(str(at)).replace(tzinfo=UTC)
        for (at,) in rows("select occurred_at from events order by id")
    )
    assert now - typed >= timedelta(hours=2)
    assert typed.astimezone(KYIV).strftime("%Y-%m-%dT%H:%M") == stale


def test_a_resent_form_stores_one_record(web, rows):
    page = web.get(FORM)
    answers = [web.send(page, subsystem="Brakes") for _ in range(2)]
    assert answers[0].request.path == answers[1].request.path == "/log/saved/1"
    assert rows("select id from events") == [(1,)]


def test_a_double_tap_in_two_threads_stores_one_record(web, app, rows):
    page = web.get(FORM)
    twin = type(web)(app)
    cookie = web.client.get_cookie(app.config["SESSION_COOKIE_NAME"])
    twin.client.set_cookie(cookie.key, cookie.value)
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda x: x.send(page, subsystem="Brakes"), (web, twin)))
    assert [x.request.path for x in answers] == ["/log/saved/1"] * 2
    assert rows("select id from events") == [(1,)]


def test_an_error_keeps_what_was_typed(web, rows):
    typed = {"subsystem": "Doors", "description": "<b>stuck</b>", "occurred_at": ago(days=2)}
    page = web.send(FORM, status=422, meter="a lot", **typed)
    assert 'href="#f-meter"' in page.text
    assert "<b>stuck" not in page.text
    assert "Doors" in web.send(page, meter="70000").text
    assert rows("select description, meter from events") == [("<b>stuck</b>", 70000)]


def test_a_doubt_is_confirmed_only_for_the_value_in_question(web, rows):
    page = web.send(FORM, subsystem="Doors", meter="6600")
    assert "6,600 is less than the earlier value, 66,000 on 1 Dec 2024, 00:00." in page.text
    web.send(page, confirmed=confirmation(page), meter="660")
    assert rows("select meter from events") == []
    web.send(page, confirmed=confirmation(page))
    assert rows("select meter from events") == [(6600,)]


def test_the_units_own_choices_come_first(web):
    web.send(FORM, subsystem="Doors", mode="Jammed")
    web.send("/log?unit=АВ/12", subsystem="Doors", mode="Rattles")
    page = web.get(FORM).text
    assert page.index("Jammed") < page.index("Rattles")
    assert "Jammed" not in web.get("/log?unit=L1").text


def test_planned_work_an_inspection_and_an_operation(web, rows):
    work = "/log/preventive?unit=007"
    web.send(work, status=422, subsystem="", action="replace")
    web.send(work, subsystem="Brakes", action="replace", part="Pad", quantity="2", cost="80,5")
    stored = rows("select kind, action, is_open, cost_e4 from events")
    assert stored == [("preventive", "replace", 0, 805000)]
    web.send("/log/inspection?unit=007", subsystem="Brakes", passed="no", value="2.5", limit="3")
    assert rows("select value, limit_value, passed from inspections") == [(2.5, 3, 0)]
    web.send("/log/operation?unit=L1", outcome="aborted", spill_litres="4", ref="B1")
    web.send("/log/operation?unit=L1", status=422, outcome="completed", ref="b1")
    assert rows("select outcome, spill_litres from operations") == [("aborted", 4)]


def test_readings_are_stored_all_or_none(web, rows):
    added = "select equipment_id, value, new_meter from readings where id > 2"
    web.send("/readings", status=422)
    page = web.send("/readings", status=422, **{"value-1": "12", "value-3": "x"})
    assert 'href="#f-value-3">L1: ' in page.text
    page = web.send(page, **{"value-3": "40"})
    assert 'href="#f-value-1">007: 12 is less' in page.text
    assert rows(added) == []
    assert "2 readings are saved." in web.send(page, **{"new-1": "yes"}).text
    assert rows(added) == [(1, 12, 1), (3, 40, 0)]


@pytest.mark.parametrize(
    ("days", "value", "said"),
    [
        (0, "51000", ""),
        (0, "50000", ""),
        (0, "5100", "less than the earlier value, 50,000"),
        (0, "510000", "460,000 away from 50,000"),
        (0, "61000", "too much"),  # 1,100 km a day, where 100 is usual
        (20, "49000", ""),
        (20, "50500", "more than the later value, 50,000"),
        (60, "4500", "too much"),
    ],
)
def test_a_meter_value_against_its_neighbours(doubts, days, value, said):
    assert not doubts("readings", read_at=ago(days=40), value="47000")
    assert not doubts("events", occurred_at=ago(days=10), meter="50000")
    found = doubts("readings", read_at=ago(days=days), value=value)
    assert said in found
    assert bool(found) == bool(said)


def test_hours_cannot_outrun_the_clock_and_a_new_meter_starts_afresh(doubts):
    def read(hours, value, **more):
        return doubts("readings", equipment="L1", read_at=ago(hours=hours), value=value, **more)

    assert not read(100, "5000")
    assert "but only" in read(50, "5080")
    assert not read(20, "3", new_meter="yes")
    assert not read(50, "5045")
    assert not read(0, "20")


def test_of_several_likely_duplicates_the_latest_is_named(doubts):
    for hours, value in [(9, "5"), (7.5, "6")]:
        assert not doubts("readings", value=value, read_at=ago(hours=hours))
    assert "A reading of 6" in doubts("readings", value="5.5", read_at=ago(hours=8.25))


def test_likely_duplicates(doubts):
    assert not doubts("events", subsystem="Doors", occurred_at=ago(days=9), open="yes")
    assert "still an open repair" in doubts("events", subsystem="Doors")
    assert not doubts("events", subsystem="Brakes", occurred_at=ago(hours=3))
    assert "of this subsystem" in doubts("events", subsystem="Brakes")
    assert "of this unit" in doubts("events")
    assert not doubts("events", subsystem="Brakes", kind="preventive")
    assert not doubts("readings", value="5", read_at=ago(hours=5))
    assert "A reading of 5" in doubts("readings", value="5")
    assert not doubts("inspections", subsystem="Doors", parameter="Gap", inspected_at=ago(hours=2))
    assert "same inspection" in doubts("inspections", subsystem="Doors", parameter="gap")
    assert not doubts("inspections", subsystem="Doors", parameter="Force")
    assert not doubts("operations", started_at=ago(hours=9), ended_at=ago(hours=4))
    assert "another operation" in doubts("operations", started_at=ago(hours=6))
    assert not doubts("operations", started_at=ago(hours=2))


def test_odd_dates(doubts, yard):
    yard.load("equipment", "equipment,type,retired\nOld,Bus,2020-05-01\n")
    assert "retired on 1 May 2020" in doubts("events", equipment="Old")
    assert "only on 1 Jan 2024" in doubts("events", occurred_at="2023-05-01 10:00")
    assert "days ago" in doubts("events", occurred_at=ago(days=365))
    assert not doubts("events", occurred_at=ago(days=60))
    with speaking("uk"):
        assert "списано" in doubts("events", equipment="Old")


def test_a_correction_is_not_compared_with_itself(doubts, rows):
    ((version,),) = rows("select write_id from readings where id = 2")
    assert not doubts("readings", record_id=2, version=version, value="65000", read_at="2024-11-30")


def test_every_field_and_coded_value_has_a_label():
    for kind in KINDS.values():
        for attribute in kind.attributes:
            assert labels.field_label(attribute.field) != attribute.field
            if attribute.choices and attribute.field != "passed":
                assert tuple(dict(labels.choices(attribute.field))) == attribute.choices
