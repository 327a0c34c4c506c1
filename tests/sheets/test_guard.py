import io
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relstore.errors import RelstoreError
from relstore.sheets import Field
from relstore.sheets.guard import guarded, inert, unguarded
from relstore.sheets.output.faithful import as_workbook, write_csv

PIECES = ["'", "=", "+", "-", "@", "NULL", "Total", "1E+10", "#N/A", "a", " ", '"']


@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join))
def test_a_guard_is_undone_exactly(text):
    for written in (guarded(text), guarded(text, workbook=True)):
        assert (unguarded(written) or written) == text
    assert guarded(text)[0] not in "=+-@"
    assert inert(text)[0] not in "=+-@"


@pytest.mark.parametrize("text", ["'s-Hertogenbosch", "'quoted'", "'", "'007", "'Totally"])
def test_other_apostrophes_are_text(text):
    assert (guarded(text), unguarded(text)) == (text, None)


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (1.125, "1.1250"),
        (Decimal("-999.125"), "-999.1250"),
        (1000.0, "1000"),
        (1e-7, "0.0000001"),
        (0.1 + 0.2, "0.30000000000000004"),
        (datetime(2024, 7, 1, 8, tzinfo=ZoneInfo("Europe/Kyiv")), "2024-07-01 08:00:00"),
        (
            datetime(2024, 10, 27, 3, 30, fold=1, tzinfo=ZoneInfo("Europe/Kyiv")),
            "2024-10-27 03:30:00+02:00",
        ),
    ],
)
def test_values_are_written_beyond_doubt(value, written):
    text = io.StringIO()
    write_csv(text, [Field("x")], [[value]])
    assert text.getvalue().splitlines() == ["x", written]


def test_a_workbook_holds_text_as_text_and_numbers_in_full():
    row = ["=1+1", "007", "<r>&</r>", 1234.56789012345]
    fields = [*map(Field, "abc"), Field("d", "number"), Field("e", "number")]
    data = as_workbook("x", fields, [[*row, 0.1 + 0.2]], "x")
    cells = openpyxl.load_workbook(io.BytesIO(data)).active[2]
    assert [cell.value for cell in cells] == [*row, "0.30000000000000004"]
    assert [cell.data_type for cell in cells] == ["s", "s", "s", "n", "s"]


def test_text_too_long_for_a_cell_is_refused_and_not_cut():
    with pytest.raises(RelstoreError, match="Export as CSV"):
        as_workbook("x", [Field("a")], [["я" * 32_768]], "x")
