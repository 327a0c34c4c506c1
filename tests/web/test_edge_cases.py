"""Names that are taken, text that counts as blank, and previews beside other people's work."""

import openpyxl
import pytest

from relstore.etl.submission import Entry, submit
from relstore.store.database import Store


@pytest.mark.parametrize(
    ("kind", "values", "field"),
    [
        ("fleets", {"fleet": "north"}, "fleet"),
        ("equipment", {"equipment": "007", "type": "Bus"}, "equipment"),
        ("subsystems", {"type": "Bus", "subsystem": "Brakes"}, "subsystem"),
        ("parts", {"part": "PAD", "cost": "4"}, "part"),
    ],
)
def test_adding_a_name_that_exists_is_a_fault(yard, kind, values, field):
    with Store() as store:
        done = submit(store, [Entry(kind, values)], "token")
    assert (done.record_ids, [x.field for x in done.faults]) == ([], [field])


def test_text_that_counts_as_blank_is_asked_about(web, yard):
    asked = web.send("/log?unit=007", subsystem="Brakes", meter="N/A")
    assert "counts as blank" in asked.text
    assert yard.row("select count(*) n from v_failures") == {"n": 0}
    web.send(asked, confirmed=asked.text.split('name="confirmed" value="')[1].split('"')[0])
    assert yard.row("select meter from events") == {"meter": None}


def test_a_date_that_had_to_be_guessed_is_refused(web):
    page = web.send("/log?unit=007", 422, subsystem="Brakes", occurred_at="45700")
    assert "read in two ways" in page.text


def test_previews_take_no_write_lock(web, monkeypatch, tmp_path):
    (tmp_path / "r.csv").write_text("equipment,read_at,value\n007,2025-01-01,70000\n")
    with (tmp_path / "r.csv").open("rb") as file:
        preview = web.send("/upload", kind="readings", file=(file, "r.csv"))
    monkeypatch.setattr(Store, "writing", lambda _: pytest.fail("took the write lock"))
    assert "70,000" in web.get(preview.request.full_path).text
    assert "<dt>Records to remove</dt><dd>2</dd>" in web.get("/imports/undo?number=5").text


def test_the_history_names_a_workbooks_sheet_and_row(web, yard, tmp_path):
    book = openpyxl.Workbook()
    for sheet, day in ((book.active, "2024-07-01"), (book.create_sheet("Later"), "2024-08-01")):
        sheet.append(["equipment", "subsystem", "occurred_at"])
        sheet.append(["007", "Brakes", day])
    book.save(tmp_path / "log.xlsx")
    yard.run("import --kind events", str(tmp_path / "log.xlsx"))
    assert "log.xlsx, sheet 2, row 2" in web.get("/records/events/2").text


def test_the_analysis_form_does_not_offer_an_old_day(web, yard):
    yard.run("analyze --as-of 2024-12-31")
    assert 'value="2024-12-31"' not in web.get("/analysis").text


def test_work_due_leaves_out_the_names_of_an_undone_import(web, yard):
    yard.load("subsystems", "type,subsystem,service_every_days\nLine,Gasket,30\n")
    yard.load("equipment", "equipment,type,in_service\nGhost,Line,2024-01-01\n")
    yard.run("analyze --as-of 2024-12-31")
    assert "due or overdue: 2." in web.get("/").text
    for number, name, left in ((7, "Ghost", "overdue: 1."), (6, "Gasket", "No work is planned")):
        assert name in web.get("/due").text
        yard.run(f"imports undo {number}")
        home = web.get("/").text
        assert name not in home + web.get("/due").text
        assert left in home
