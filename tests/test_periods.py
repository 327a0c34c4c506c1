from datetime import date, timedelta

import pytest

from relstore.errors import RelstoreError
from relstore.periods import LENGTHS, Period


@pytest.mark.parametrize(
    ("name", "first", "last", "before"),
    [
        ("2025", "2025-01-01", "2025-12-31", "2024"),
        ("2025-Q1", "2025-01-01", "2025-03-31", "2024-Q4"),
        ("2024-02", "2024-02-01", "2024-02-29", "2024-01"),
        ("2025-W14", "2025-03-31", "2025-04-06", "2025-W13"),
        ("2021-W01", "2021-01-04", "2021-01-10", "2020-W53"),
        ("2025-W01", "2024-12-30", "2025-01-05", "2024-W52"),
    ],
)
def test_a_period_runs_as_the_calendar_says(name, first, last, before):
    period = Period.parse(name.lower())
    assert (period.name, str(period.first), str(period.last)) == (name, first, last)
    assert period.previous.name == before


@pytest.mark.parametrize("length", LENGTHS)
def test_periods_follow_each_other_without_a_gap(length):
    for day in (date(2023, 12, 1) + timedelta(days) for days in range(800)):
        period = Period.around(day, length)
        assert period.first <= day <= period.last
        assert period.next.previous == period == Period.parse(period.name)


@pytest.mark.parametrize("name", ["", "25", "2025-13", "2025-00", "2025-Q0", "2025-Q5", "2025-W53"])
def test_what_is_no_period_is_refused(name):
    with pytest.raises(RelstoreError, match="2025-Q2"):
        Period.parse(name)
