import re
from io import BytesIO

import pytest
import xlsxwriter

from relstore.store import uploads
from relstore.store.database import Store
from relstore.web.upload_advice import for_the_page

FAILURES = "select equipment, substr(cast(occurred_at as text), 1, 10) as day from v_failures"


def upload(web, content, kind="events", name="log.csv", status=200, **more):
    data = content.encode() if isinstance(content, str) else content
    return web.send("/upload", status, kind=kind, file=(BytesIO(data), name), **more)


def confirm(web, page, status=200, **typed):
    (digest,) = re.findall(r'name="import" value="(\w+)"', page.text)
    return web.send(page, status, **{"import": digest}, **typed)


def test_a_preview_stores_nothing_and_a_resent_import_counts_once(web, yard):
    page = upload(web, "equipment,occurred_at,description\n007,2024-07-01 12:00,<i>x</i>\n")
    assert "&lt;i&gt;x" in page.text
    assert yard.rows(FAILURES) == []
    confirm(web, page)
    assert "Imported: log.csv" in confirm(web, page).text
    assert yard.rows(FAILURES) == [{"equipment": "007", "day": "2024-07-01"}]
    assert len(yard.rows("select * from v_imports where kind = 'events'")) == 1


def test_a_missing_column_and_an_ambiguous_date_lead_to_their_choices(web, yard):
    page = upload(web, "Zork,Quux\n007,03/04/2024 12:00\n")
    assert 'href="#f-column_equipment"' in page.text
    assert 'value="column:Zork"' in page.text
    page = web.send(page, 422, column_equipment="column:Zork", column_occurred_at="column:Quux")
    assert 'href="#f-dates"' in page.text
    page = web.send(page, dates="dmy")
    page = confirm(web, page, 422, dates="mdy")
    assert yard.rows(FAILURES) == []
    confirm(web, page)
    assert yard.rows(FAILURES) == [{"equipment": "007", "day": "2024-03-04"}]


def test_a_misleading_heading_still_offers_the_columns(web, yard):
    page = upload(web, "Unit,Zork,Date\nkm,007,2024-07-01 12:00\n")
    assert 'value="column:Zork"' in page.text
    assert 'href="#f-column_equipment"' in page.text
    confirm(web, web.send(page, column_equipment="column:Zork"))
    assert yard.row(FAILURES)["equipment"] == "007"


def test_a_guessed_column_can_be_left_unread(web, yard):
    page = upload(web, "equipment,occurred_at,severity\n007,2024-07-01,purple\n")
    confirm(web, web.send(page, column_severity="blank"))
    assert yard.row("select severity from v_failures") == {"severity": None}


def test_missing_units_are_created_with_a_type_and_unit(web, yard):
    page = upload(web, "equipment,occurred_at\nT9,2024-07-01\n")
    assert 'href="#f-create_missing"' in page.text
    page = web.send(page, 422, create_missing="yes")
    assert 'href="#f-value_type"' in page.text
    confirm(web, web.send(page, value_type="Tram", value_unit="h"))
    assert yard.row("select unit from equipment where name = 'T9'") == {"unit": "h"}


def test_rejected_rows_are_given_back_and_the_import_is_undone(web, yard):
    page = upload(web, "equipment,occurred_at\n007,2024-07-01\n007,soon\n", name="../a\\b.csv")
    assert 'href="#f-skip_bad"' in page.text
    done = confirm(web, web.send(page, skip_bad="yes")).text
    rows = web.get(re.search(r'href="(/upload/rejected[^"]+)', done)[1]).text.splitlines()
    assert len(rows) == 2
    assert rows[1].endswith(",007,soon")
    undo = web.get(re.search(r'href="(/imports/undo[^"]+)', done)[1])
    assert len(yard.rows(FAILURES)) == 1
    web.send(undo, reason="wrong file")
    assert "wrong file" in web.send(undo).text
    assert yard.rows(FAILURES) == []
    assert "/" not in yard.row("select file from v_imports where kind = 'events'")["file"]


def test_an_import_that_later_work_rests_on_is_not_undone(web, yard):
    number = yard.row("select id from v_imports where kind = 'equipment'")["id"]
    assert "cannot be undone" in web.get(f"/imports/undo?number={number}").text
    web.get(f"/imports/undo?number={10**30}", 404)


def test_a_sheet_is_chosen(web, yard):
    data = BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, tag in (("May", "007"), ("June ", "L1")):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Zork", "Quux"])
            sheet.write_row(1, 0, [tag, "2024-07-01 12:00"])
    page = upload(web, data.getvalue())
    assert 'href="#f-sheet"' in page.text
    columns = {"column_equipment": "column:Zork", "column_occurred_at": "column:Quux"}
    confirm(web, web.send(page, sheet="June", **columns))
    assert yard.row(FAILURES)["equipment"] == "L1"


def test_a_profile_comes_only_from_the_store(web, yard):
    yard.write("p.toml", 'kind = "events"\n[map]\nequipment = "Zork"\n')
    text = "Zork,occurred_at\n007,2024-07-01\n"
    assert "no profile" in upload(web, text, status=422, profile="p.toml").text
    yard.run("profile save depot p.toml")
    confirm(web, upload(web, text, "parts", profile="depot"))
    assert yard.row(FAILURES)["equipment"] == "007"


@pytest.mark.parametrize("content", [b"\x00\x01\xff" * 40, b"PK\x03\x04 cut short"])
def test_a_file_that_is_no_table_is_explained(web, content):
    assert "Why it cannot be imported yet" in upload(web, content).text


def test_an_upload_is_its_owners_and_is_cleared_after_a_day(web, yard, monkeypatch):
    file = uploads.Upload("a.csv", "events", None, None, b"a")
    with Store() as store:
        key = uploads.keep(store, file, "olha")
        assert uploads.find(store, key, "olha") == file
        web.get(f"/upload/preview?key={key}", 404)
        monkeypatch.setattr(uploads, "_KEPT_FOR", -uploads._KEPT_FOR)
        assert uploads.find(store, key, "olha") is None
        uploads.keep(store, file, None)
    assert yard.row("select owner from uploaded_files") == {"owner": None}


def test_a_refusal_comes_with_the_warnings_that_may_explain_it(web):
    page = upload(web, "equipment,occurred_at,Driver\n007,someday,Petrenko\n")
    assert "Why it cannot be imported yet" in page.text
    assert "columns not used" in page.text


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("equipment,occurred_at\n007,03/04/2024\n", "Choose “Day first: 31/12/2025”"),
        ("equipment,occurred_at\nT9,2024-07-01\n", "or choose “Create units and subsystems"),
        ("equipment,occurred_at\n007,2024-07-01\n007,soon\n", "or choose “Skip bad rows"),
        ("equipment,occurred_at,subsystem\n007,2024-07-01,Fan\n", "upload it as “Subsystems”"),
        ("Zork,occurred_at\n007,2024-07-01\n", "with “Unit: or one value for every row”"),
        ("equipment,occurred_at,Status\n007,2024-07-01,cancelled\n", "a saved profile’s filter"),
    ],
)
def test_advice_names_the_controls_and_no_command(web, content, advice):
    text = upload(web, content).text
    assert advice in text
    assert not re.search(r"--\w|`relstore", text)


def test_a_column_is_advised_by_name_and_a_cell_that_looks_like_an_option_stays():
    said = for_the_page('"--skip-bad" is odd. If so, add --map "kind=Order type".')
    assert said == '"--skip-bad" is odd. If so, choose "Order type" under “Kind”.'
