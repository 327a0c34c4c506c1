"""Dates and times as a spreadsheet counts them: in days, and fractions of a day."""

import re
from datetime import datetime, timedelta
from decimal import Decimal

_SERIAL = re.compile(r"(?P<days>\d{5})(?P<fraction>[.,]\d{1,30})?", re.ASCII)
_FRACTION = re.compile(r"0|0?[.,]\d{1,30}|\d(?:[.,]\d{1,30})?[eE]-0?\d", re.ASCII)
_ORIGIN = datetime(1899, 12, 30)
_PLAUSIBLE = range(18264, 73051)  # 1950 to 2099


def serial(text: str) -> tuple[datetime, timedelta] | None:
    """The day and the time of day that a serial number stands for."""
    match = _SERIAL.fullmatch(text)
    if not match or int(match["days"]) not in _PLAUSIBLE:
        return None
    return _ORIGIN + timedelta(days=int(match["days"])), _time(match["fraction"] or "0")


def day_fraction(text: str) -> timedelta | None:
    return _time(text) if _FRACTION.fullmatch(text) else None


def _time(text: str) -> timedelta:
    """To the second; but to the minute if the digits are too few to tell it from one."""
    fraction = Decimal(text.replace(",", "."))
    minutes = round(fraction * 1440)
    if (Decimal(minutes) / 1440 - fraction).copy_abs() * 2 <= 10 ** Decimal(
        fraction.as_tuple().exponent
    ):
        return timedelta(minutes=minutes)
    return timedelta(seconds=round(fraction * 86400))
