from datetime import UTC, date, datetime, timedelta

import pytest

from relstore.errors import RelstoreError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[
            (text, datetime(2024, 3, 25))
            for text in (
                *("2024-03-25", "2024/3/25", "20240325", "25.03.2024", "25. 3. 2024", "3/25/2024"),
                *("25-MAR-2024", "25th of March 2024", "Monday, March 25, 2024"),
                *("3/25/2024 12:00 AM", "24.03.2024 24:00:00", "2024-03-24T24:00"),
            )
        ],
        ("25.03.2024 8:05", datetime(2024, 3, 25, 8, 5)),
        ("3/25/2024 12:30 p.m.", datetime(2024, 3, 25, 12, 30)),
        ("25 Mar 2024, 5 PM", datetime(2024, 3, 25, 17)),
        ("2024-03-25 08:05:09.750", datetime(2024, 3, 25, 8, 5, 9)),
        ("2024-03-25T08:00Z", datetime(2024, 3, 25, 8, tzinfo=UTC)),
        ("2024-03-25 08:00-05:00", datetime(2024, 3, 25, 13, tzinfo=UTC)),
        ("25.03.2024 08:00:00 +0530", datetime(2024, 3, 25, 2, 30, tzinfo=UTC)),
    ],
)
def test_spellings(column, text, value):
    found = column("occurred_at", text)
    assert (found.columns["occurred_at"], found.warnings) == ([value], [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2023-02-29", "no such day"),
        ("31.04.2024", "no such day"),
        ("1900-01-01", "no such day"),
        ("2024-03-25 24:30", "no such time"),
        ("3/25/2024 13:00 PM", "no such time"),
        ("25.03.2024 8:00-10:00", "two times"),
        ("2024-03-25 08:00 EST", "not understood"),
        ("99999", "a number, not a date"),
        ("March 2024", "not a date"),
    ],
)
def test_faults(column, text, cause):
    found = column("occurred_at", "2024-01-01", text)
    assert found.columns["occurred_at"] == [datetime(2024, 1, 1), None]
    assert cause in found.faults[0].cause


def test_the_order_is_decided_for_the_whole_column(column):
    assert column("day", "03/04/2024", "25/04/2024").columns["day"][0] == date(2024, 4, 3)
    assert column("day", "03/04/2024", "04/25/2024").columns["day"][0] == date(2024, 3, 4)


@pytest.mark.parametrize(
    "cells",
    [["03/04/2024"], ["03.04.2024"], ["24-03-05"], ["25/04/2024", "04/26/2024", "03/04/2024"]],
)
def test_an_ambiguous_column_asks_for_the_option(column, cells):
    with pytest.raises(RelstoreError, match=r'row \d, column "day".*--dates dmy.*--dates mdy'):
        column("day", *cells)


def test_the_option_settles_it_and_rows_against_it_are_faults(column):
    found = column("day", "03/04/2024", "25/04/2024", dates="mdy")
    assert found.columns["day"] == [date(2024, 3, 4), None]
    assert "not written month first" in found.faults[0].cause


def test_another_column_settles_it_with_a_warning(read):
    found = read("equipment,occurred_at,restored_at\nA,03/04/2024,25/04/2024\n")
    assert found.columns["occurred_at"] == [datetime(2024, 4, 3)]
    assert 'column "restored_at"' in found.warnings[0]


def test_rows_that_where_leaves_out_still_settle_it(read):
    found = read("equipment,day\nA,03/04/2024\nB,04/25/2024\n", wheres=["equipment=A"])
    assert found.columns["day"] == [date(2024, 3, 4)]


@pytest.mark.parametrize(
    "cells",
    [["25.03.2024", "03/04/2024"], ["01/02/2024", "01/03/2024", "01/04/2024", "13/01/2024"]],
)
def test_weak_evidence_gets_a_warning(column, cells):
    (warning,) = column("day", *cells).warnings
    assert "--dates mdy" in warning


def test_two_digit_years_get_a_warning(column):
    found = column("day", "25.03.68", "25.03.69")
    assert found.columns["day"] == [date(2068, 3, 25), date(1969, 3, 25)]
    assert "2068-03-25" in found.warnings[0]


def test_of_a_time_cell_only_the_time_of_day_counts(column):
    found = column("occurred_time", "8:15", "081500", "1899-12-30 08:15", "8:15 PM", "24:00:00")
    hours = [time / timedelta(hours=1) for time in found.columns["occurred_time"]]
    assert hours == [8.25, 8.25, 8.25, 20.25, 24]


@pytest.mark.parametrize("text", ["8.5", "815", "08:15+02:00"])
def test_an_unclear_time_is_a_fault(column, text):
    assert len(column("occurred_time", text).faults) == 1


def test_a_date_of_zeros_is_blank(column):
    found = column("restored_at", "00.00.0000")
    assert (found.columns["restored_at"], found.faults) == ([None], [])
