"""Habits of depot logs and of SAP and Maximo exports. The records are made up."""

import csv
import io
from datetime import datetime, timedelta

import pytest
from openpyxl import Workbook

NEW = "--create-missing --set type=Pump --dry-run"
LOG = "№ з/п;Дата відмови;Гаражний №;Вузол;Опис;Вартість\n"
JOB = "1;15.01.2024;012;Гальма;Знос;800\n"


def workbook(**sheets):
    book, data = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(data)
    return data.getvalue()


def downtimes(records):
    at = datetime.fromisoformat
    return [(at(x["restored_at"]) - at(x["occurred_at"])) / timedelta(hours=1) for x in records]


@pytest.mark.parametrize(
    "top",
    [
        "Обладнання;;Дата\n007;;30.01.2024\n\n" + LOG,
        "Обладнання:;Дата:;30.01.2024\nЗміна;перша\nМайстер;черговий\n" + LOG,
        LOG + "1;2;3;4;5;6\n",
    ],
)
def test_a_forms_title_block_and_column_numbers_are_no_records(site, top):
    (record,) = site.load("events", top + JOB, NEW).json["records"]
    assert (record["equipment"], record["subsystem"]) == ("012", "Гальма")


def test_a_narrow_table_of_several_rows_is_no_title(refusal):
    text = "equipment,meter\nA,1\nB,2\n\nequipment,meter,cost,description\nC,2,3,x\n"
    assert "a second table" in refusal(text)


def test_a_summary_sheet_is_read_only_when_picked_or_alone(read):
    log, summary = [["equipment", "cost"], ["A", 5]], [["equipment", "cost"], ["B", 5]]
    data = workbook(Січень=log, Підсумок=summary)
    found = read(data)
    assert found.columns["equipment"] == ["A"]
    assert any('"Підсумок" was NOT read' in warning for warning in found.warnings)
    assert read(data, sheets=["Підсумок"]).columns["equipment"] == ["B"]
    assert read(workbook(Summary=summary)).columns["equipment"] == ["B"]


def test_a_downtime_is_in_the_unit_beside_it(site):
    rows = [
        ["Equipment", "Malfunct.start", "Breakdown dur.", "Unit"],
        ["P1", "14.01.2024", 480, "MIN"],
        ["P1", "15.01.2024", 2.5, "H"],
    ]
    text = "".join(";".join(map(str, row)) + "\n" for row in rows)
    assert downtimes(site.load("events", text, NEW).json["records"]) == [8, 2.5]
    (site.folder / "a.xlsx").write_bytes(workbook(Data=rows))
    found = site.run(f"import a.xlsx --kind events --json {NEW}").json
    assert downtimes(found["records"]) == [8, 2.5]


def test_a_column_of_currencies_counts_as_written_in_the_cells(read):
    same = read("equipment,cost,Currency\nA,10,USD\nB,400.5,USD\n")
    assert (same.columns["cost"], same.faults) == ([10, 400.5], [])
    mixed = read("equipment,cost,Currency\nA,10,USD\nA,20,USD\nB,400,UAH\n")
    assert [fault.index for fault in mixed.faults] == [2]


@pytest.mark.parametrize("mark", ["〃", "-//-", '-"-', "Те саме", "то же"])
def test_a_ditto_mark_is_the_name_above(read, mark):
    found = read(f"equipment;meter\nA;1\n{mark};2\n{mark};3\nB;4\n")
    assert found.columns["equipment"] == ["A", "A", "A", "B"]
    assert "rows 3, 4" in found.warnings[0]


def test_cancelled_orders_get_a_warning_unless_they_are_filtered(site):
    text = "Asset,Date,Status\nP1,2024-01-15,COMP\nP1,2024-01-16,CAN\n"
    assert 'whose "Status" is "CAN"' in str(site.load("events", text, NEW).json["warnings"])
    assert "CAN" not in str(
        site.load("events", text, f"{NEW} --where Status=COMP").json["warnings"]
    )


@pytest.mark.parametrize("text", ['a \\", b', '5\\"', 'x\\",\\"y', "C:\\dir, x\\"])
def test_a_backslash_before_a_quote_is_text_in_standard_csv(read, text):
    file = io.StringIO()
    csv.writer(file).writerows([["equipment", "description", "meter"], ["A", text, 1]])
    assert read(file.getvalue()).columns["description"] == [text]


@pytest.mark.parametrize("headings", ["Time Down;Time Up", "Час зупинки;Час пуску"])
def test_the_times_of_a_stop_and_a_restart(site, headings):
    text = f"Equipment;Date;{headings}\nP1;15.01.2024;22:00;01:00\n"
    assert downtimes(site.load("events", text, NEW).json["records"]) == [3]


def test_a_start_and_an_end_that_hold_only_times_go_with_the_date(site):
    text = "Дата;Обладнання;Початок;Закінчення\n15.01.2024;L1;22:30;02:10\n"
    (record,) = site.load("operations", text, NEW).json["records"]
    assert [datetime.fromisoformat(record[x]).isoformat() for x in ("started_at", "ended_at")] == [
        "2024-01-15T22:30:00+00:00",
        "2024-01-16T02:10:00+00:00",
    ]
