"""Workbooks, read back by another library."""

import tempfile
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from io import BytesIO

import pytest
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from relstore.errors import RelstoreError
from relstore.sheets.output import writing
from relstore.sheets.output.writing import Column, Sheet, to_xlsx

DAY = date(2025, 3, 31)


def book(*sheets, title="Title"):
    return load_workbook(BytesIO(to_xlsx(sheets, title=title, day=DAY)))


def cell(value, style="text"):
    return book(Sheet("S", [Column("A", style)], [[value]])).active["A2"]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-2+3", "@SUM(A1)", "{=A1}", " =A1", "'tis"])
def test_text_like_a_formula_stays_text_even_when_edited(text):
    page = book(Sheet("S", [Column(text)], [[text]])).active
    for each in page["A"]:
        assert (each.value, each.data_type, each.quotePrefix) == (text, "s", True)


@pytest.mark.parametrize(
    "text",
    [
        *("007", "1e5", "2024-01-02", "TRUE", "#N/A", "https://example.org/", "mailto:a@b"),
        *("<r>a & b</r>", " padded ", "two\nlines", "Насос №2 🚌"),
    ],
)
@pytest.mark.parametrize("style", ["text", "number"])
def test_other_text_is_kept_as_typed(text, style):
    got = cell(text, style)
    assert (got.value, got.data_type, got.hyperlink, got.number_format) == (text, "s", None, "@")


@pytest.mark.parametrize("text", ["_x0041_", "a\x00b\x07c\rd", "\ufffe"])
def test_what_xml_cannot_hold_is_escaped_as_excel_does(text):
    assert unescape(cell(text).value) == text


@pytest.mark.parametrize("letter", ["a", "ж", "🚌"])
def test_text_too_long_for_a_cell_is_cut_with_a_mark(letter):
    got = cell(letter * 40_000).value
    assert set(got[:-1]) == {letter}
    assert (got[-1], len(got.encode("utf-16-le")) // 2) == ("…", 32_767)


def test_half_a_character_does_not_spoil_the_file():
    assert cell("a\udc80b").value == "a?b"


@pytest.mark.parametrize(
    ("value", "style", "pattern"),
    [
        (12, "number", "#,##0"),
        (28_734.56, "number", "#,##0"),
        (-2.345, "number", "0.00"),
        (0.004321, "number", "0.00000"),
        (3.2e-6, "number", "0.00E+00"),
        (Decimal("12.5"), "money", "#,##0.00"),
        (0.25, "share", "0.0%"),
        (1, "share", "0.0%"),
        (0.99996, "share", "0.0000%"),
        (0.00004, "share", "0.0000%"),
    ],
)
def test_numbers_keep_every_digit_and_show_enough(value, style, pattern):
    got = cell(value, style)
    assert (got.value, got.data_type, got.number_format) == (value, "n", pattern)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        *((x, None) for x in (None, "", float("nan"), float("-inf"), Decimal("NaN"))),
        (True, True),
        (10**15 + 1, "1000000000000001"),
        (DAY, datetime(2025, 3, 31)),
        (datetime(2025, 1, 2, 3, 4), datetime(2025, 1, 2, 3, 4)),
        (datetime(2025, 1, 2, 3, tzinfo=timezone(timedelta(hours=2))), datetime(2025, 1, 2, 1)),
        (date(1900, 3, 1), datetime(1900, 3, 1)),
        (date(1899, 5, 6), "1899-05-06"),
        (datetime(1850, 5, 6, 7), "1850-05-06 07:00:00"),
    ],
)
def test_each_value_gets_a_cell_that_can_hold_it(value, expected):
    assert cell(value, "day").value == expected


def test_sheet_names_are_made_safe_and_distinct():
    wanted = ["a/b[1]:*?\\", "'quoted'", "", "History", "Парк", "ПАРК", "x" * 40, "x" * 41, "\x01"]
    got = book(*(Sheet(name, [Column("A")], []) for name in wanted), title="R&G\x02").sheetnames
    assert got == [
        *("a b 1", "quoted", "Sheet", "History (2)", "Парк", "ПАРК (2)"),
        *("x" * 30 + "…", "x" * 26 + "… (2)", "Sheet (2)"),
    ]


@pytest.mark.parametrize(("rows", "sheets"), [(3, 1), (4, 2), (7, 3)])
def test_rows_past_the_limit_continue_under_the_same_heading(monkeypatch, rows, sheets):
    monkeypatch.setattr(writing, "ROWS_IN_A_SHEET", 3)
    got = book(Sheet("S", [Column("N", "number")], ([n] for n in range(rows))))
    assert got.sheetnames == ["S", "S (2)", "S (3)"][:sheets]
    assert {page["A1"].value for page in got} == {"N"}
    assert [x.value for page in got for x in page["A"][1:]] == list(range(rows))


def test_a_sheet_is_ready_to_read_and_to_print():
    page = book(Sheet("S", [Column("A"), Column("B")], [["x" * 30, "y"]] * 2)).active
    assert (page.freeze_panes, page.auto_filter.ref, page["B1"].font.b) == ("A2", "A1:B3", True)
    assert page.column_dimensions["A"].width > 30 > page.column_dimensions["B"].width
    assert (page.print_title_rows, page.page_setup.orientation) == ("$1:$1", "landscape")
    assert page.oddHeader.left.text == "Title"


def test_the_same_input_gives_the_same_file():
    first, second = (
        to_xlsx([Sheet("S", [Column("A")], [["x"]])], title="T", day=DAY) for _ in "12"
    )
    assert first == second
    properties = load_workbook(BytesIO(first)).properties
    assert properties.created == properties.modified == datetime(2025, 3, 31)


def test_no_room_for_temporary_files_is_explained(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(RelstoreError, match="TMPDIR"):
        book(Sheet("S", [Column("A")], []))
