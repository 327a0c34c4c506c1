from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from relstore.errors import RelstoreError
from relstore.sheets import Field, table_from_values
from relstore.sheets.values.quantities import under_heading, unit_in_heading

DOWNTIME = Field("x", "duration", measure="h")
DAYS = Field("x", "number", measure="d")
TONNES = Field("x", "number", measure="t")
USAGE = Field("x", "number", measure="usage")
MONEY = Field("x", "money")


def typed(field, text):
    table = table_from_values({"x": text}, [field])
    return table.faults[0].cause if table.faults else table.columns["x"][0]


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Пробіг, тис. км", ("Пробіг", "1000 km")),
        ("Meter (mi)", ("Meter", "mi")),
        ("Наработка, м/ч", ("Наработка", "h")),
        ("Downtime in minutes", ("Downtime", "min")),
        ("downtime_hrs", ("downtime", "h")),
        ("Days down", ("Days down", "d")),
        ("Дата і час", ("Дата і час", None)),
        ("Cost per hour", ("Cost per hour", None)),
        ("Cost (net)", ("Cost (net)", None)),
    ],
)
def test_the_unit_of_a_heading(heading, expected):
    assert unit_in_heading(heading) == expected


@pytest.mark.parametrize(
    ("field", "text", "expected"),
    [
        *((DOWNTIME, x, 2.5) for x in ("2.5", "2,5 h", "2:30", "150 хв.", "2h30m", "PT2H30M")),
        *((DOWNTIME, x, 26.25) for x in ("26:15:00", "1 day, 2:15:00", "1 д 2 ч 15 мин")),
        (DOWNTIME, "1d 4h", 28),
        (DOWNTIME, "1 год 30 хв", 1.5),
        (DOWNTIME, "2 months", "months and years vary in length"),
        (DOWNTIME, "30 min 2 h", "not a duration"),
        (DOWNTIME, "2:75", "not a duration"),
        (DOWNTIME, "5 km", "in km, which cannot be converted to h"),
        (DAYS, "6 тижнів", 42),
        (DAYS, "2 года", 730.5),
        (DAYS, "1 год", '"год" is an hour in Ukrainian and a year in Russian'),
        (DAYS, "3 m", "in m, which cannot be converted to d"),
        (TONNES, "12 500 кг", 12.5),
        (TONNES, "1.5e3 kg", 1.5),
        (TONNES, "40 m3", "in m3, which cannot be converted to t"),
        (USAGE, "120 грн", "an amount of money"),
        (USAGE, "1,1 тис.", 1100),
        (MONEY, "1,2 тис. грн", Decimal(1200)),
        (Field("x", "number", measure="any", table="inspections"), "300 K", "not a number"),
        (MONEY, "5 km", "not a number"),
    ],
)
def test_a_number_with_a_unit(field, text, expected):
    assert typed(field, text) == expected


def test_numbers_with_units_decide_the_decimal_mark_and_the_sense_of_a_word(read):
    table = read("x;y\n1,250 t;1 год\n2,5 t;2 года\n", [TONNES, Field("y", "number", measure="d")])
    assert table.columns == {"x": [1.25, 2.5], "y": [365.25, 730.5]}


def test_a_heading_gives_its_unit_only_to_bare_numbers():
    values = [90.0, typed(DOWNTIME, "2 h"), None]
    assert under_heading(DOWNTIME, "Простій, хв", values) == [1.5, 2, None]
    assert under_heading(MONEY, "Вартість, тис. грн", [Decimal("1.5")]) == [1500]


@pytest.mark.parametrize(
    ("field", "heading", "text", "said"),
    [
        (DOWNTIME, "Downtime (min)", "2:30", "minutes and seconds"),
        (DAYS, "Срок, год", "2", "a year in Russian"),
        (TONNES, "Quantity, m3", "2", "cannot be converted to t"),
    ],
)
def test_a_heading_that_leaves_doubt_is_refused(field, heading, text, said):
    with pytest.raises(RelstoreError, match=said):
        under_heading(field, heading, [typed(field, text)])


@pytest.mark.parametrize(
    "text",
    [
        "25 березня 2024 р. 14:30",
        "понеділок, 25 бер. 2024 року о 14:30",
        "«25» марта 2024 г., 14:30",
        "25-мар-24 14:30",
        "25.03.2024р. 14.30",
        "25.03.2024 (пн) 14:30",
        "25-MAR-24 02.30.00.000000 PM",
        "Mon Mar 25 14:30:00 2024",
        "45376.604166666664",  # 2024-01-01 is day 45292, and the 25th of March is 84 days later
        "45376,6042",
    ],
)
def test_one_instant_in_many_spellings(text):
    assert typed(Field("x", "instant"), text) == datetime(2024, 3, 25, 14, 30)


@pytest.mark.parametrize("text", ["2024", "12345", "99999", "березень 2024"])
def test_what_is_no_date(text):
    assert "not a date" in typed(Field("x", "instant"), text)


@pytest.mark.parametrize(
    ("cells", "minutes", "warned"),
    [
        (("08.15", "0.25", "8.15.00", "0815"), [495, 25, 495, 495], False),
        (("0.34375", "0.25", "0", "45376.5"), [495, 360, 0, 720], False),
        (("0.25",), [360], True),
    ],
)
def test_the_column_tells_a_fraction_of_a_day_from_a_time(column, cells, minutes, warned):
    table = column("occurred_time", *cells)
    assert table.columns["occurred_time"] == [timedelta(minutes=x) for x in minutes]
    assert any("fraction of a day" in x for x in table.warnings) == warned
