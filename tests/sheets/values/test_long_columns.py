"""The short cuts for long columns give what reading each distinct text in full gives."""

from hypothesis import given, settings
from hypothesis import strategies as st

from relstore.columns import Texts
from relstore.errors import Fault, RelstoreError
from relstore.sheets import Field, ReadOptions
from relstore.sheets.options import make_request
from relstore.sheets.values.conventions import Column
from relstore.sheets.values.convert import _BLANK, Context, _read, convert
from relstore.sheets.values.parsed import Bad

DAYS = [
    *("2024-03-25", "2024-03-04", "2024-02-30", "1900-01-01", "2150-01-01", "2024/03/04"),
    *("25.03.2024", "03.04.2024", "3.4.24", "03/25/2024", "3/4/2024", "24-03-05", "31.02.2024"),
    *("2024.03.04", "04-03-2024", "08.15.00", "25 Mar 2024", "45000", "20240325", "", "NULL", "x"),
    *("0000-00-00", "00.00.0000"),
]
TIMES = [
    *("", "00:00", "14:30", "8:05", "23:59:59", "24:00", "24:01", "10:61", "10:00:00.000"),
    *("10:00:07.000000", "10:00:00.1234", "8:05 PM", "12:00 AM", "13:00 PM", "8:05 pm", "14.30"),
    *("14:30Z", "14:30+02:00", "08:00-05:00", "08:00:00-05:00", "9:00+14:00", "10:00+15:00"),
    "00:00:00",
]
NUMBERS = [
    *("1.5", "2.25", "-0.1", "17.1234", "1,5", "2,25", "-0,1", "1.234", "1,234", "0.123", "7"),
    *("-0", "007", "", "1.", "1e3", "1 200.5", "5 km", "NaN", "1.5\n2.5", "1_0", "٣", "9" * 31),
]
WORDS = ["", "a", "b", "NULL", "#N/A", "'=1", '="07"', "1E+12", "a\xa0b", "a\r\nb", "\0", "е\u0308"]


def in_full(field, cells, place, context):
    parsed = _read(field, Column(cells, list(filter(None, dict.fromkeys(cells))), place), context)
    values = [parsed.get(cell) for cell in cells]
    values = [_BLANK if x is None and field.required else x for x in values]
    faults = [Fault(i, field.name, x.cause, x.mend) for i, x in enumerate(values) if type(x) is Bad]
    return [None if type(x) is Bad else x for x in values], faults


def outcome(read, field, cells, options):
    context = Context(make_request([field], options), [])
    try:
        values, faults = read(field, cells, lambda text: f"row {cells.index(text)}", context)
    except RelstoreError as error:
        return str(error)
    return repr(list(values)), faults, context.warnings


def assert_alike(field, cells, **options):
    how = ReadOptions(**options)
    assert outcome(convert, field, Texts(cells), how) == outcome(in_full, field, cells, how)


def some(texts):
    return st.lists(st.sampled_from(texts), min_size=1, max_size=6)


@settings(max_examples=500)
@given(some(DAYS), some(TIMES), st.sampled_from([" ", "T", " T"]), st.booleans(), st.data())
def test_instants(days, times, gaps, required, data):
    cell = st.tuples(*map(st.sampled_from, (days, gaps, times))).map("".join).map(str.strip)
    cells = data.draw(st.lists(cell, max_size=12))
    dates = data.draw(st.sampled_from([None, "dmy", "mdy"]))
    assert_alike(Field("at", "instant", required), cells, dates=dates)


def test_every_day_with_every_time():
    for gap in " T":
        cells = [f"{day}{gap}{time}".strip() for time in TIMES for day in DAYS]
        for dates in ("dmy", "mdy"):
            assert_alike(Field("at", "instant"), cells, dates=dates)


@settings(max_examples=500)
@given(
    st.sampled_from([[], NUMBERS[:2], NUMBERS[:3], NUMBERS[4:7]]),
    some(NUMBERS),
    st.booleans(),
    st.sampled_from([None, "point", "comma"]),
)
def test_numbers(first, others, required, decimal):
    assert_alike(Field("n", "number", required, measure="km"), first + others, decimal=decimal)


@given(some(WORDS), st.sampled_from([1, 50]), st.booleans())
def test_texts(cells, times, required):
    assert_alike(Field("t", "text", required), cells * times)
