"""The parser of times of day and their offsets."""

import re
from datetime import UTC, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from relstore.errors import Reworded
from relstore.language import mark
from relstore.sheets.values.parsed import Bad

_CLOCK = re.compile(
    r"(?:(?P<hour>\d{1,2})"
    r"(?:(?P<mark>[:.])(?P<minute>\d\d)(?:(?P=mark)(?P<second>\d\d)(?:[.,]\d+)?)?)?"
    r"|(?P<packed>\d{6}))"
    r"(?: ?(?P<half>[ap])\.? ?m\.?)?"
    r" ?(?P<utc>z|utc|gmt)?(?:(?P<sign>[-+])(?P<hours>\d{1,2})(?::?(?P<minutes>[0-5]\d))?)?",
    re.ASCII,
)
_SPAN = re.compile(r"\d\d?:\d\d ?[-–] ?\d\d?(?::\d\d)?")
_NOT_A_TIME = Bad(
    mark("the time is not understood"), mark("write it as 14:30, or 14:30+02:00 with an offset")
)
_NO_SUCH_TIME = Bad(mark("no such time of day"), mark("write a time from 00:00 to 24:00"))


class Clock(NamedTuple):
    since_midnight: timedelta
    zone: timezone | None


@lru_cache(maxsize=1 << 17)  # more than the seconds of a day
def parse_clock(text: str) -> Clock | Bad:
    """Read lower-case text such as "8:15 pm" or "24:00:00+02:00". Parts of a second are cut."""
    if _SPAN.fullmatch(text):
        return Bad(
            Reworded("two times in one cell", mark("two times are given")),
            mark("keep one; if it is an offset, write 08:00:00-05:00"),
        )
    match = _CLOCK.fullmatch(text)
    if not match or not (match["minute"] or match["half"] or match["packed"]):
        return _NOT_A_TIME
    if packed := match["packed"]:
        hour, minute, second = int(packed[:2]), int(packed[2:4]), int(packed[4:])
    else:
        hour, minute, second = (int(part or 0) for part in match.group("hour", "minute", "second"))
    if match["half"]:
        if hour > 12 or (hour == 0 and match["half"] == "p"):
            return _NO_SUCH_TIME
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        return _NO_SUCH_TIME
    zone = UTC if match["utc"] else None
    if match["sign"]:
        offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
        if offset > timedelta(hours=14):
            return _NOT_A_TIME
        zone = timezone(-offset if match["sign"] == "-" else offset)
    return Clock(timedelta(seconds=3600 * hour + 60 * minute + second), zone)
