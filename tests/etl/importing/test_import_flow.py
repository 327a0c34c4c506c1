import io
import sys
from pathlib import Path

import openpyxl
import pytest

NEW = "--kind events --create-missing --set type=Bus"
EVENTS = "select occurred_on, cost_e4, description from events order by id"
MIXED = """equipment;occurred_at;cost;description;kind;Note
B1;25/03/2024;1.200,50;good;failure;x
B1;03/04/2024;1.250;=1+1;oops;x
B1;05/04/2024 08:30;-2,125;-loose @ pin;oops;x
"""


def test_a_dry_run_shows_columns_and_records(site):
    site.run("init --timezone Europe/Kyiv")
    text = "ref,Nr,occurred_at,part,cost,Xy\nW1,B1,2024-01-05,Pin,2,x\nW1,b1,2024-01-05,Nut,3,x\n"
    command = f"import {site.write('a.csv', text)} {NEW} --map equipment=Nr --dry-run"
    seen = site.run(f"{command} --json").json
    assert (seen["added"], seen["import"], seen["rows"], seen["unused"]) == (1, None, 2, ["Xy"])
    assert {"field": "equipment", "heading": "Nr", "value": None} in seen["columns"]
    assert {"field": "type", "heading": None, "value": "Bus"} in seen["columns"]
    (record,) = seen["records"]
    assert record["occurred_at"] == "2024-01-05 00:00:00+02:00"
    assert (record["place"], record["kind"], record["cost"]) == ("row 2", "failure", 5)
    assert "1 × Pin, 1 × Nut" in site.run(command).out
    assert site.rows(EVENTS) == []


def test_a_dry_run_of_an_unfit_file_still_shows_what_it_can(site):
    site.write("a.csv", MIXED)
    seen = site.run(f"import a.csv {NEW} --dry-run --json", status=2).json
    assert "2 bad rows" in seen["error"]
    assert [record["cost"] for record in seen["records"]] == [1200.5]
    site.write("b.csv", "Xy,occurred_at,cost\nB1,2024-01-05,2\n")
    seen = site.run(f"import b.csv {NEW} --dry-run --json", status=2).json
    assert (seen["missing"], seen["unused"]) == (["equipment"], ["Xy"])


def test_a_dry_run_shows_a_parent_from_further_down(site):
    text = "type,subsystem,parent\n" + "".join(f"Bus,S{n},Top\n" for n in range(6)) + "Bus,Top,\n"
    records = site.load("subsystems", text, "--dry-run").json["records"]
    assert [record["parent"] for record in records] == ["Top"] * 5


def mend(path):
    if path.suffix == ".csv":
        path.write_bytes(path.read_bytes().replace(b"oops", b"failure"))
        return
    book = openpyxl.load_workbook(path)
    for cell in (cell for sheet in book for row in sheet for cell in row):
        assert cell.data_type != "f"
        if cell.value == "oops":
            cell.value = "failure"
    book.save(path)


@pytest.mark.parametrize("options", ["", "--dates dmy --decimal comma --encoding cp1251"])
@pytest.mark.parametrize("target", ["", "--rejects bad.xlsx"])
def test_mended_rejects_mean_what_they_meant_in_the_whole_file(site, options, target):
    site.write("a.csv", MIXED)
    first = site.run(f"import a.csv {NEW} {options} --skip-bad {target} --json").json
    path = site.folder / first["rejects_file"]
    assert (first["added"], first["rejected"]) == (1, 2)
    assert target or b";'=1+1;" in path.read_bytes()
    mend(path)
    assert site.run(f"import {path.name} {NEW} {options} --json").json["added"] == 2
    assert [tuple(row.values()) for row in site.rows(EVENTS)] == [
        ("2024-03-25", 12_005_000, "good"),
        ("2024-04-03", 12_500_000, "=1+1"),
        ("2024-04-05", -21_250, "-loose @ pin"),
    ]


def test_rejects_keep_their_sheets_and_every_line_of_a_job(site):
    book = openpyxl.Workbook()
    book.active.title = "May"
    for row in [
        ("ref", "equipment", "occurred_at", "kind", "part"),
        ("W1", "B1", "2024-05-01", "failure", "Pin"),
        ("W1", "B1", "2024-05-01", "oops", "Nut"),
        ("W2", "B1", "2024-05-02", "failure", "Pin"),
    ]:
        book.active.append(row)
    june = book.create_sheet("June")
    june.append(("Wann", "kind", "equipment", "cost"))
    june.append(("2024-06-25", "oops", "B2", 1.125))
    july = book.create_sheet("July")
    july.append(("equipment", "occurred_at"))
    july.append(("B1", "2024-07-01"))
    book.save(site.folder / "a.xlsx")
    options = f"{NEW} --map 'occurred_at=occurred_at|Wann' --sheet May --json"
    options += " --sheet June --sheet July"
    assert ".xlsx" in site.run(f"import a.xlsx {options} --skip-bad --rejects r.csv", status=2).err
    assert site.run(f"import a.xlsx {options} --skip-bad").json["rejected"] == 3
    mend(site.folder / "a.rejected.xlsx")
    assert site.run(f"import a.rejected.xlsx {options}").json["added"] == 2
    assert [row["cost_e4"] for row in site.rows(EVENTS)] == [None, None, None, 11_250]
    assert site.row("select count(*) n from part_lines") == {"n": 3}


def test_a_row_with_too_many_cells_is_rejected_until_it_is_mended(site):
    site.write("a.csv", "equipment,occurred_at,mode\nB1,2024-01-05,a\nB1,2024-01-06,b,c\n")
    site.run(f"import a.csv {NEW} --skip-bad")
    assert "more cells than" in site.run(f"import a.rejected.csv {NEW}", status=2).err


def test_rejects_overwrite_nothing_and_fail_with_the_import(site):
    command = f"import {site.write('a.csv', MIXED)} {NEW} --skip-bad"
    site.run(f"{command} --dry-run")
    assert not list(site.folder.glob("*.rejected*"))
    assert "never overwritten" in site.run(f"{command} --rejects a.csv", status=2).err
    assert "Nothing was stored" in site.run(f"{command} --rejects no/r.csv", status=2).err
    assert site.rows("select * from equipment") == site.rows("select * from writes") == []
    site.write("a.rejected.csv", "mine")
    assert "a.rejected-2.csv" in site.run(command).err
    assert (site.folder / "a.rejected.csv").read_text() == "mine"


def test_standard_input_and_the_number_of_the_import(site, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(MIXED.encode())))
    done = site.run(f"import - {NEW} --skip-bad --json")
    assert done.json["import"] == site.row("select write_id from imports")["write_id"]
    assert done.json["rejects_file"] == "standard-input.rejected.csv"
    plain = site.run("import --kind parts", site.write("p.csv", "part,cost\nPin,2\n"))
    assert f"relstore imports undo {done.json['import'] + 1}" in plain.err


@pytest.mark.parametrize("dry", ["", "--dry-run"])
def test_a_refusal_comes_with_the_warnings_of_the_file(site, dry):
    site.write("a.csv", MIXED.replace("Note", "Xy"))
    said = site.run(f"import a.csv {NEW} {dry}", status=2).err
    assert said.index('columns not used: "Xy"') < said.index("2 bad rows")


def test_rejected_rows_keep_the_units_from_under_the_headings(site):
    site.write("a.csv", "equipment;occurred_at;Xy\n;;mi\nB1;2024-01-05;100\nB1;oops;1000\n")
    options = f"{NEW} --set unit=km --map meter=Xy"
    site.run(f"import a.csv {options} --skip-bad --rejects b.csv")
    site.write("c.csv", Path("b.csv").read_text("utf-8-sig").replace("oops", "2024-02-05"))
    site.run(f"import c.csv {options}")
    meters = [row["meter"] for row in site.rows("select meter from events order by id")]
    assert meters == pytest.approx([160.9344, 1609.344])
