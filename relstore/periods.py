"""Weeks, months, quarters and years, as reports name them. Private to relstore."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, Self, get_args

from relstore.errors import RelstoreError

Length = Literal["week", "month", "quarter", "year"]
LENGTHS: tuple[Length, ...] = get_args(Length)

_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_NAME = re.compile(r"((?:19|2\d)\d\d)(?:-?Q(\d)|-?W(\d\d?)|-(\d\d?))?", re.ASCII | re.IGNORECASE)
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """Weeks are ISO weeks, from Monday to Sunday."""

    length: Length
    first: date

    @classmethod
    def around(cls, day: date, length: Length) -> Self:
        if length == "week":
            return cls(length, day - day.weekday() * _DAY)
        return cls(length, date(day.year, day.month - (day.month - 1) % _MONTHS[length], 1))

    @classmethod
    def parse(cls, name: str) -> Self:
        match = _NAME.fullmatch(name.strip())
        try:
            if match:
                year, quarter, week, month = (part and int(part) for part in match.groups())
                if week is not None:
                    return cls("week", date.fromisocalendar(int(year), int(week), 1))
                if quarter is not None:
                    return cls("quarter", date(int(year), 3 * int(quarter) - 2, 1))
                if month is not None:
                    return cls("month", date(int(year), int(month), 1))
                return cls("year", date(int(year), 1, 1))
        except ValueError:
            pass
        raise RelstoreError(
            f"{name!r} is no period. Write a year (2025), a quarter (2025-Q2), "
            "a month (2025-04) or an ISO week (2025-W14)."
        )

    @property
    def name(self) -> str:
        if self.length == "week":
            year, week, _ = self.first.isocalendar()
            return f"{year}-W{week:02}"
        year, month = self.first.year, self.first.month
        part = {"month": f"-{month:02}", "quarter": f"-Q{month // 3 + 1}", "year": ""}
        return f"{year}{part[self.length]}"

    @property
    def last(self) -> date:
        return self.next.first - _DAY

    @property
    def next(self) -> Self:
        days = 7 if self.length == "week" else 31 * _MONTHS[self.length]
        return self.around(self.first + days * _DAY, self.length)

    @property
    def previous(self) -> Self:
        return self.around(self.first - _DAY, self.length)
