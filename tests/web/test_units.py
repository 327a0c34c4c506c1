import html
import json
import math
import re
from datetime import date

import pytest
import segno
from flask import g

from relstore.etl.analysis.run import analyze
from relstore.etl.analysis.settings import Settings
from relstore.store import issued
from relstore.store.database import Store
from relstore.web import site as web_site
from relstore.web.app import create_app

AS_OF = date(2025, 1, 1)
STALE = "Out of date"
LISTS = ("/", "/risks", "/due", "/order", "/units", "/labels", "/reports")


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def row(page, name):
    """The words of the first row of a table that has `name` in it."""
    rows = map(words, re.findall(r"<tr>.*?</tr>", page, re.DOTALL))
    return next(text for text in rows if name in text)


def analysed():
    with Store() as store:
        return analyze(store, AS_OF, Settings())


@pytest.fixture
def pumps(site, app):
    """Two pumps, counted in days, with data sheets: their risks have a closed form."""
    site.load(
        "equipment", "equipment,type,unit,in_service\nP1,Pump,d,2024-12-23\nP2,Pump,d,2024-12-23\n"
    )
    site.load("parts", "part,cost,lead_time_days,on_hand\nRing,40,14,0\nBolt,1,14,0\n")
    site.load(
        "subsystems",
        """
        type,subsystem,parent,mtbf,usual_action,part,overhaul_life,service_every_days
        Pump,Head,,,replace,,,
        Pump,Seal,Head,3000,replace,Ring,5,
        Pump,Motor,,6000,replace,,,20
        """,
    )
    site.load(
        "events", "ref,equipment,subsystem,kind,occurred_at\nE1,P1,Motor,preventive,2024-12-24\n"
    )
    analysed()
    client = app.test_client()
    return lambda url: client.get(url).text


def test_a_new_store_says_what_to_do(app):
    client = app.test_client()
    assert [client.get(url).status_code for url in LISTS] == [200] * len(LISTS)
    assert "Add your equipment" in client.get("/").text
    assert "foremost" not in client.get("/").text


def test_figures_of_a_unit(pumps):
    page = pumps("/unit?tag=p1")
    chances = [f"{1 - math.exp(-days / 3000):.0%}" for days in (30, 90, 365)]
    assert row(page, "Seal") == "Seal 10 days " + " ".join(chances)
    assert "13 Jan 2025" in row(page, "Service, by the calendar")
    assert "as of 1 January 2025" in page
    assert "No record has changed" in page
    assert STALE not in page


def test_home_has_the_reports_cautions(pumps):
    page = words(pumps("/"))
    assert "due or overdue: 2. Due within 30 days of it: 2." in page
    assert "With no forecast, these are not planned: Bolt." in page
    assert "Planned work on Seal is overdue." in page


def test_new_work_overtakes_its_subsystem_and_those_inside(site, pumps):
    site.load(
        "events",
        "equipment,subsystem,kind,action,occurred_at\nP1,Head,preventive,replace,2024-12-30\n",
    )
    page = pumps("/unit?tag=P1")
    assert "Records have changed" in page
    assert STALE in row(page, "Seal")
    assert STALE in row(page, "Overhaul")
    assert STALE not in row(page, "Motor")
    assert STALE not in pumps("/unit?tag=P2")
    for url in ("/risks", "/due"):
        assert STALE in row(pumps(url), "P1")
        assert STALE not in row(pumps(url), "P2")


def test_work_after_the_as_of_day_overtakes_even_a_fresh_run(site, pumps):
    site.load("events", "equipment,subsystem,occurred_at\nP2,Motor,2025-01-02\n")
    analysed()
    assert STALE in row(pumps("/unit?tag=P2"), "Motor")
    assert STALE not in pumps("/unit?tag=P1")


def test_a_moved_record_overtakes_where_it_was_and_where_it_is(site, pumps):
    site.load(
        "events", "ref,equipment,subsystem,kind,occurred_at\nE1,P2,Seal,preventive,2024-12-24\n"
    )
    assert STALE in row(pumps("/unit?tag=P1"), "Motor")
    assert STALE in row(pumps("/unit?tag=P2"), "Seal")


@pytest.mark.parametrize("command", ["log void event:1 --reason slip", "imports undo 4"])
def test_a_withdrawn_record_overtakes_and_leaves_the_history(site, pumps, command):
    assert "/records/events/1" in pumps("/unit?tag=P1")
    site.run(command)
    page = pumps("/unit?tag=P1")
    assert STALE in row(page, "Motor")
    assert "/records/events/1" not in page


def test_ages_are_in_the_units_own_measure(site, app):
    units = "".join(
        f"{x},Van,{unit},2024-01-01\n" for x, unit in zip("ABC", ("km", "km", "mi"), strict=True)
    )
    site.load("equipment", "equipment,type,unit,in_service\n" + units)
    site.load("subsystems", "type,subsystem,mtbf\nVan,Clutch,900000\n")
    values = "".join(
        f"{x},2024-01-01,0\n{x},2025-01-02 00:00,10000\n{x},2025-01-01 23:59,10000\n" for x in "ABC"
    )
    site.load("readings", "equipment,read_at,value\n" + values)
    analysed()
    assert row(app.test_client().get("/unit?tag=C").text, "Clutch").startswith("Clutch 10,000 mi")


def test_a_lines_next_transfer_and_its_cautions(yard, web):
    yard.load("subsystems", "type,subsystem,mtbf\nLine,Hose,1000\nLine,Valve,\n")
    yard.load(
        "operations",
        "equipment,started_at,ended_at,outcome\nL1,2024-12-30 08:00,2024-12-30 18:00,completed\n",
    )
    analysed()
    page = words(web.get("/unit?tag=L1").text)
    assert "Chance of finishing" in page
    assert "The true chance is lower than shown" in page
    assert STALE not in page
    yard.load("events", "equipment,subsystem,occurred_at,open\nL1,Hose,2025-01-05,yes\n")
    page = words(web.get("/unit?tag=L1").text)
    assert "Work is still open on: L1" in page
    assert "Analyse again before you rely on this chance" in page
    assert "All open repairs (1)" in web.get("/").text


def test_history_is_live_paged_and_local(yard, web):
    days = "".join(f"007,2025-01-{day:02} 09:30,{70000 + day}\n" for day in range(1, 26))
    yard.load("readings", "equipment,read_at,value\n" + days)
    yard.load(
        "events",
        "equipment,subsystem,occurred_at,meter,mode\n007,Doors,2025-01-26 23:30,70100,<i>x</i>\n",
    )
    first, second = (web.get(f"/unit?tag=007&page={number}").text for number in (1, 2))
    assert "Last meter value 70,100 km (26 Jan 2025, 23:30)" in words(first)
    assert "&lt;i&gt;x" in first
    links = [re.findall(r'href="/records/(\w+/\d+)"', page) for page in (first, second)]
    assert [len(each) for each in links] == [20, 8]
    assert links[0][0] == "events/1"
    assert len({*links[0], *links[1]}) == 28
    assert "/records/readings" not in web.get("/unit?tag=007&kind=failure").text
    web.get("/unit?tag=007&page=3", status=404)


def test_search(web):
    def found(query):
        return re.findall(r'/unit\?tag=[^"]*">([^<]+)', web.get(f"/units?{query}").text)

    assert found("q=ав/") == ["АВ/12"]
    assert found("type=bus&fleet=North") == ["007", "АВ/12"]
    assert found("q=line") == ["L1"]
    assert found("q=%25") == found("q=_") == []


def test_bad_arguments(web):
    huge = "9" * 30
    urls = ["/unit", "/unit?tag=no", "/unit?tag=%00", "/unit?tag=007&kind=x", "/labels?tag="]
    urls += [f"{url}?page={page}" for url in LISTS[1:] for page in ("0", "-1", "x", "²", "2", huge)]
    for url in (*urls, f"/reports/{huge}.pdf", "/reports/1.exe", "/reports/1.pdf"):
        web.get(url, status=404)


def test_a_viewer_gets_no_buttons_to_write(web):
    web.app.before_request(lambda: setattr(g, "role", "viewer"))
    for url in ("/", "/unit?tag=007", "/reports"):
        assert not re.search(r'href="/(log\b|setup|analysis|upload)', web.get(url).text)


def squares(address):
    return segno.make_qr(address, error="m").svg_inline(omitsize=True, light="#fff")


def test_labels_warn_of_a_loopback_address(yard, web):
    yard.load("equipment", "equipment,type,retired\nL1,Line,2024-06-01\n")
    page = web.get("/labels").text
    assert "No phone can open" in page
    assert page.count("<svg") == 2
    assert squares("http://localhost/log?unit=007") in page
    assert web.get("/labels?tag=L1").text.count("<svg") == 1


def test_labels_lead_to_the_public_address(yard):
    with Store() as store:
        app = create_app(web_site.Settings(store, public_url="https://depot.example"))
        with app.test_request_context("/labels?tag=АВ/12"):
            page = app.view_functions["units.labels"]()
    assert "No phone can open" not in page
    assert squares("https://depot.example/log?unit=%D0%90%D0%92/12") in page


def test_issued_files(web):
    title = json.dumps({"title": "<b>Ours</b>"})
    issue = issued.Issue("ours", "2024-Q4", "en", None, analysed(), title)
    files = {'a"\r\n/b.html': b"<p>page</p>", 'a"\r\n/b.pdf': b"%PDF"}
    with Store() as store:
        number = issued.record(store, issue, files, scheduled=False)
    page = web.get("/reports").text
    assert "&lt;b&gt;Ours" in page
    assert re.findall(r'href="/reports/\d+\.(\w+)"', page) == ["html", "pdf"]
    shown, saved = (web.get(f"/reports/{number}.{extension}") for extension in ("html", "pdf"))
    assert (shown.data, saved.data) == tuple(files.values())
    assert shown.headers["Content-Security-Policy"].startswith("sandbox; default-src 'none';")
    assert saved.headers["Content-Disposition"] == "attachment; filename=a_b.pdf"
    web.get(f"/reports/{number}.xlsx", status=404)
