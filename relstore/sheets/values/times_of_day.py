"""The parser of a column that holds times of day, apart from their dates."""

import re
from collections.abc import Sequence
from datetime import timedelta

from relstore.sheets.values.dates import parse_time
from relstore.sheets.values.parsed import Bad
from relstore.sheets.values.serials import day_fraction, serial

_EITHER = re.compile(r"0\.[0-5]\d")  # 0.25 is 00:25, or a quarter of a day
_DOTTED = re.compile(r"(?:[1-9]|\d\d)\.\d\d")
_PACKED = re.compile(r"\d{4}")
_AMBIGUOUS = Bad("either hours and minutes or a fraction of a day", "write it as 00:25 or 06:00")


def parse_times(texts: Sequence[str]) -> tuple[dict[str, timedelta | Bad], str | None]:
    """The times, and a text that was taken for a fraction of a day with nothing to prove it."""
    doubts = list(filter(_EITHER.fullmatch, texts))
    times = {text: _time(text) for text in texts}
    if not doubts:
        return times, None
    dotted = any(map(_DOTTED.fullmatch, texts))
    fractions = any(day_fraction(text) for text in texts if not _EITHER.fullmatch(text))
    if dotted:
        times |= {text: _AMBIGUOUS if fractions else parse_time(text) for text in doubts}
    return times, None if dotted or fractions else doubts[0]


def _time(text: str) -> timedelta | Bad:
    if (fraction := day_fraction(text)) is not None:
        return fraction
    if (counted := serial(text)) and not text.isdecimal():  # 83000 may be 8:30:00
        return counted[1]
    return parse_time(text + "00" if _PACKED.fullmatch(text) else text)
