import io
import random
import zipfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
import xlwt

from relstore.errors import RelstoreError
from relstore.sheets import Field
from relstore.sheets.formats import limits

HEAD = ["equipment", "occurred_at", "cost"]
DAY = datetime(2024, 3, 25, 14, 30)
DATE_FORMAT = "dd.mm.yyyy hh:mm"


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def xlsx(*rows, merges=(), hidden=(), **sheets):
    """A cell is a value, or a value and its number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in (sheets or {"Log": rows}).items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row, line in enumerate(lines, 1):
            for column, cell in enumerate(line, 1):
                value, code = cell if isinstance(cell, tuple) else (cell, None)
                written = sheet.cell(row, column, value)
                written.number_format = code or written.number_format
        for merge in merges:
            sheet.merge_cells(merge)
    return saved(book)


def xls(*rows, change=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Log")
    for row, line in enumerate(rows):
        for column, cell in enumerate(line):
            plain = DATE_FORMAT if isinstance(cell, date) else "General"
            value, code = cell if isinstance(cell, tuple) else (cell, plain)
            if value is not None:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    change(sheet)
    return saved(book)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def ods_cell(cell):
    if isinstance(cell, str) and cell.startswith("<"):
        return cell
    text, typed = cell or "", ""
    if isinstance(cell, tuple):
        text, typed = f"{cell[0]:03}", f'office:value-type="float" office:value="{cell[0]}"'
    elif isinstance(cell, date):
        typed = f'office:value-type="date" office:date-value="{cell.isoformat()}"'
    elif isinstance(cell, int | float):
        typed = f'office:value-type="float" office:value="{cell}"'
    return f"<table:table-cell {typed}><text:p>{text}</text:p></table:table-cell>"


def ods(*rows, repeated=1):
    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeated if row is rows[-1] else 1}">'
        + "".join(map(ods_cell, row))
        + '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
        for row in rows
    )
    table = f'<table:table table:name="Log">{body}</table:table>'
    content = f"<office:document-content>{table}</office:document-content>"
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )


def warned(table, words):
    return any(words in warning for warning in table.warnings)


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_workbook_is_known_by_content_and_keeps_its_rows_zeros_and_values(read, make):
    rows = [[], [], [None, *HEAD], [None, (7, "000"), DAY, 1.25], [None, 4012, date(2024, 4, 3), 2]]
    found = read(make(*rows), decimal="comma", dates="mdy")
    assert found.columns == {
        "equipment": ["007", "4012"],
        "occurred_at": [DAY, datetime(2024, 4, 3)],
        "cost": [Decimal("1.25"), 2],
    }
    assert (found.rows, found.warnings) == ([4, 5], [])
    assert found.original(0)[1:] == list(zip(HEAD, ["007", DAY, 1.25], strict=True))


def test_typed_numbers_say_nothing_of_the_texts_beside_them(read, refusal):
    rows = [["equipment", "meter"], ["A", 1.25], ["B", "1.250"]]
    assert "--decimal" in refusal(xlsx(*rows))
    found = read(xlsx(*rows, ["C", "2,5"]))
    assert found.columns["meter"] == [1.25, 1250, 2.5]
    assert ("Decimal mark", "comma") in found.understood


def test_dates_that_a_spreadsheet_swapped_are_refused(read, refusal):
    rows = [HEAD, *(["A", date(2024, day, 4)] for day in (1, 2, 9)), ["A", "25/04/2024"]]
    assert "2024-01-04 may stand for 2024-04-01" in refusal(xlsx(*rows))
    assert warned(read(xlsx(*rows), dates="dmy"), "swapped day and month")
    assert warned(read(xlsx(*rows, ["A", DAY])), "swapped day and month")


def test_times_durations_and_the_1904_calendar(read):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["start", "clock", "down", "long"])
        cells = [(1.3333333 + 36525, DATE_FORMAT), (0.5, "hh:mm"), (1.5, "[h]:mm"), (1.5, "hh:mm")]
        for at, (value, code) in enumerate(cells):
            sheet.write(1, at, value, book.add_format({"num_format": code}))
    fields = [Field("start", "instant"), Field("clock", "time"), Field("down"), Field("long")]
    assert read(buffer.getvalue(), fields).columns == {
        "start": [datetime(2004, 1, 2, 8)],  # a century is 36525 days
        "clock": [timedelta(hours=12)],
        "down": ["36:00:00"],
        "long": ["36:00:00"],
    }


def test_a_percentage_is_a_fraction(read):
    found = read(xlsx(["equipment", "meter", "description"], ["A", (0.95, "0%"), (0.07, "0.0%")]))
    assert (found.columns["meter"], found.columns["description"]) == ([0.95], ["7%"])
    assert warned(found, "95% was read as 0.95")


ODS_ERROR = (
    '<table:table-cell calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
)


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(HEAD, ["A", DAY, "#DIV/0!"]),
        lambda: xls(HEAD, ["A", DAY], change=lambda s: s.row(1).set_cell_error(2, "#DIV/0!")),
        lambda: ods(HEAD, ["A", DAY, ODS_ERROR]),
    ],
)
def test_an_error_cell_is_a_fault(read, make):
    found = read(make())
    assert 'row 2, column "cost", value "#DIV/0!"' in found.describe(found.faults)


def computed(result):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["equipment", "cost"])
        sheet.write(1, 0, "A")
        sheet.write_formula(1, 1, "=2*3", None, result)
    return buffer.getvalue()


def test_a_formula_without_its_result_is_never_a_quiet_blank(read):
    bare = '<table:table-cell table:formula="of:=2*3"/>'
    for data in (xlsx(HEAD, ["A", DAY, "=2*3"]), ods(HEAD, ["A", DAY, bare]), computed(0)):
        found = read(data)
        assert 'value "=2*3": a formula saved without' in found.describe(found.faults)
    assert warned(read(xls(HEAD, ["A", DAY, xlwt.Formula("2*3")])), "no formula has a saved")
    assert read(computed(6)).columns["cost"] == [6]


def test_all_sheets_that_hold_the_table_are_read(read):
    data = xlsx(
        Notes=[["Kept by the depot"]],
        April=[["Bus no", "Sum", "Shed"], ["A", 1, "N"], ["B", 2, "S"]],
        May=[["Log"], ["Shed", "Car no"], ["N", "C"], ["N", None]],
        June=[["Motor no", "Sum", "Shed"], ["D", 1, "N"]],
        Old=[["Bus no", "Sum", "Shed"], ["E", 1, "N"]],
        hidden=["Old"],
    )
    found = read(data, maps=["equipment=Bus no|Car no", "cost=Sum"], wheres=["Shed=N"])
    assert found.columns == {"equipment": ["A", "C", None], "cost": [1, None, None]}
    assert found.rows == [20_000_002, 30_000_003, 30_000_004]
    assert f"row {found.rows[1]}" == 'row 3 of sheet "May"'
    assert found.describe(found.faults).startswith('log.csv, sheet "May", row 4, column "Car no"')
    assert found.column_text("Bus no") == ["A", "", ""]
    assert found.original(1) == [("Shed", "N"), ("Car no", "C")]
    for words in ('"June" (2 rows) looks like', '"Notes" (1 row)', '"Old"', "no column for cost"):
        assert warned(found, words)


def test_sheet_picks_even_a_hidden_one_and_a_miss_lists_the_names(read, refusal):
    data = xlsx(May=[HEAD, ["A"]], Old=[HEAD, ["B"]], hidden=["Old"])
    assert read(data, sheets=["old"]).columns["equipment"] == ["B"]
    assert 'Its sheets are: "May", "Old" (hidden)' in refusal(data, sheets=["June"])
    assert 'has no heading "Price"' in refusal(data, maps=["cost=Price"])


def test_one_sheet_settles_the_dates_of_another(read):
    found = read(xlsx(A=[HEAD, ["A", "03/04/2024"]], B=[HEAD, ["B", "25/04/2024"]]))
    assert found.columns["occurred_at"] == [datetime(2024, 4, 3), datetime(2024, 4, 25)]
    assert ("Order of dates", "day first") in found.understood


def test_merged_cells(read):
    rows = [
        ["Failure log"],
        ["equipment", "Began", None, "cost"],
        [None, "Day", "Hour"],
        ["March"],
        [(7, "000"), date(2024, 3, 25), time(8), 100],
        [None, None, time(9)],
        ["Разом", None, None, "=SUM(D5:D6)"],
        [],
        ["Склав: механік", None, "________"],
    ]
    merges = ["A1:D1", "A2:A3", "B2:C2", "D2:D3", "A4:D4", "A5:A6", "B5:B6", "D5:D6"]
    maps = ["occurred_at=Began Day", "occurred_time=Hour"]
    found = read(xlsx(*rows, merges=merges), maps=maps)
    assert found.columns == {
        "equipment": ["007", "007"],
        "occurred_at": [datetime(2024, 3, 25)] * 2,
        "occurred_time": [timedelta(hours=8), timedelta(hours=9)],
        "cost": [100, None],
    }
    assert warned(found, "counts once")
    assert [cell for _, cell in found.original(1)] == ["007", date(2024, 3, 25), "09:00:00", ""]


def test_merged_cells_in_the_other_formats(read):
    tall = '<table:table-cell table:number-rows-spanned="2"><text:p>A</text:p></table:table-cell>'
    page = (
        "<html><table><tr><th>equipment<th>occurred_at<th>cost<tr><td rowspan=2>&nbsp;A"
        "<td>2024-03-25 14:30<td>1<tr><td>2024-03-25 14:30<td>2</table></html>"
    )
    for data in (
        ods(HEAD, [tall, DAY, 1], ["<table:covered-table-cell/>", DAY, 2]),
        xls(HEAD, [None, DAY, 1], [None, DAY, 2], change=lambda s: s.write_merge(1, 2, 0, 0, "A")),
        page,
    ):
        assert read(data).columns == {
            "equipment": ["A", "A"],
            "occurred_at": [DAY] * 2,
            "cost": [1, 2],
        }


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_workbook_cut_short_is_refused(refusal, make):
    data = make(HEAD, ["A", DAY, 1])
    for length in (8, len(data) // 2, len(data) - 100):
        assert "damaged or cut short" in refusal(data[:length])


def test_a_damaged_workbook_prints_nothing_but_its_refusal(read, capfd):
    data, seeded, refused = xls(HEAD, *[["A", DAY, 1.5]] * 30), random.Random(1), 0
    for _ in range(200):
        damaged = bytearray(data)
        for _ in range(5):
            damaged[seeded.randrange(len(data))] = seeded.randrange(256)
        try:
            read(bytes(damaged))
        except RelstoreError:
            refused += 1
    assert refused
    assert capfd.readouterr().err == ""


def test_other_archives_and_encrypted_workbooks_are_refused(refusal):
    assert "not a workbook" in refusal(zipped({"log.csv": "equipment\nA\n"}))
    assert "password" in refusal(
        zipped({"content.xml": "", "META-INF/manifest.xml": "<encryption-data/>"})
    )
    old = xls(HEAD)
    name = "Workbook".encode("utf-16-le").ljust(32, b"\0")
    assert "password" in refusal(old.replace(name, "EncryptedPackage".encode("utf-16-le")))


def test_a_vast_sheet_is_refused(refusal):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["ZZ1000000"] = "equipment", "x"
    assert "row 1,000,000 and column 702" in refusal(saved(book))
    assert "the limit is 50,000,000 cells" in refusal(ods(HEAD, ["A", DAY, 1], repeated=10**9))


def test_limits(read, refusal, monkeypatch):
    assert "row 2 has a cell of 200,000" in refusal("equipment\n" + "x" * 200_000)
    assert "6,001 columns" in refusal("equipment" + ",x" * 6000)
    assert read("equipment" + "," * 16383 + "\nA" + "," * 16383).columns["equipment"] == ["A"]
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "unpacks to" in refusal(xlsx(HEAD))
    monkeypatch.setattr(limits, "FILE_BYTES", 5)
    with pytest.raises(RelstoreError, match="larger than the limit"):
        read("equipment\nA\n")


@pytest.mark.parametrize("make", [xlsx, xls])
@pytest.mark.parametrize("code", ["h:mm", "[h]:mm", DATE_FORMAT])
@pytest.mark.parametrize("kind", ["time", "duration", "instant"])
def test_a_negative_date_or_time_is_a_fault(read, make, code, kind):
    fields = [Field("cost", "money"), Field("at", kind, measure="h" * (kind == "duration"))]
    rows = [[-5, (number, code)] for number in (-0.25, -400, -0.123456789)]
    table = read(make(["cost", "at"], *rows), fields)
    assert [(x.index, x.field) for x in table.faults] == [(0, "at"), (1, "at"), (2, "at")]
    assert table.columns == {"cost": [-5] * 3, "at": [None] * 3}
