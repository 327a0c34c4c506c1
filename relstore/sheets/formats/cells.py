"""A workbook's sheets and cells, whatever its format."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from relstore.sheets.formats.decoding import INVISIBLE
from relstore.spelling import shown

Cell = str | float | date | time | timedelta

FORM_LISTS = "relstore_lists"  # the hidden sheet behind the drop-down lists of a template
PERCENT_FORMATS = {9: "0%", 10: "0.00%"}  # built into Excel, so a file does not list them
_FIRST_DATE_FORMAT = 14
_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].|.')
_UNSEEN = dict.fromkeys(map(ord, INVISIBLE))
_HALF_SECOND = timedelta(milliseconds=500)


class Uncomputed(str):
    """A formula that was saved without its result."""

    __slots__ = ()


class NegativeTime(str):
    """A number below zero in the format of a date or a time of day."""

    __slots__ = ()


class Dressed(float):
    """A number that its format shows as something else: 007, or 15%."""

    text: str


class Exact(Dressed):
    """A number from a program. Its text has every digit, and is what gets read."""


class Merge(NamedTuple):
    """Rows and columns count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class Sheet:
    rows: list[list[Cell]]  # from A1
    merges: list[Merge] = field(default_factory=list)
    from_1904: bool = False
    caution: str = ""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else ()
        return cells[column] if column < len(cells) else ""


class Tab(NamedTuple):
    name: str
    hidden: bool
    load: Callable[[], Sheet]


class Book(NamedTuple):
    format: str
    tabs: list[Tab]


@dataclass(slots=True)
class Marks:
    """What a sheet holds beside the values that calamine reports, by row and column."""

    texts: dict[tuple[int, int], str] = field(default_factory=dict)  # errors and bare formulas
    formats: dict[tuple[int, int], str] = field(default_factory=dict)  # those that dress a number
    negatives: dict[tuple[int, int], float] = field(default_factory=dict)  # that may be times
    from_1904: bool = False
    caution: str = ""


def sheet_place(source: str, name: str) -> str:
    return f"{source}, sheet {shown(name)}"


def with_text(value: float, text: str) -> Dressed:
    number = Dressed(value)
    number.text = text
    return number


def dresses(code: str) -> bool:
    """Whether a number format shows a percentage, or pads a whole number with zeros."""
    tokens = _tokens(code)
    return "%" in tokens or (tokens.count("0") > 1 and not set(tokens) & set(".,#?/Eedmyhs@"))


def may_be_time(number: int, code: str | None) -> bool:
    """Whether a format may show a date or time. One with no code is built into Excel."""
    if code is None:
        return number >= _FIRST_DATE_FORMAT
    return not set(code.lower()).isdisjoint("dmyhs")


def dressed(value: float, code: str) -> float:
    tokens = _tokens(code)
    if "%" in tokens:
        return with_text(value, f"{value * 100:.13G}%")
    if value < 0 or value >= 1e15 or value % 1:
        return value
    digits = f"{value:.0f}".zfill(tokens.count("0"))
    spare = len(digits) - tokens.count("0")
    places = iter([digits[: spare + 1], *digits[spare + 1 :]])
    return with_text(value, "".join(next(places) if t == "0" else t.strip('"\\') for t in tokens))


@lru_cache(maxsize=1024)
def _tokens(code: str) -> list[str]:
    return [token for token in _TOKEN.findall(code.split(";")[0]) if token[0] not in "[_*"]


def text_of(cell: Cell) -> str:
    """A cell as text that has one reading. Times are rounded, since they are held as floats."""
    if isinstance(cell, str):
        return cell if cell.isascii() else cell.translate(_UNSEEN)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return cell.text if isinstance(cell, Dressed) else f"{cell:.15G}"
    if isinstance(cell, time):
        return _clock(datetime.combine(date.min, cell) - datetime.min)
    if isinstance(cell, timedelta):
        return _clock(cell)
    moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    # A time of 24 hours or more, in a clock's format, comes as a day at the start of the calendar.
    if moment.year in (1900, 1904) and moment.tzinfo is None:
        zero = datetime(1899, 12, 31) if moment.year == 1900 else datetime(1904, 1, 1)
        leap = moment >= datetime(1900, 3, 1) and moment.year == 1900  # Excel's 29 February 1900
        return _clock(moment - zero + timedelta(days=leap))
    if isinstance(cell, datetime) and cell.year < date.max.year:
        return (cell + _HALF_SECOND).isoformat(" ", "seconds")
    return cell.isoformat()


def _clock(span: timedelta) -> str:
    minutes, seconds = divmod(round(abs(span.total_seconds())), 60)
    return f"{'-' * (span.days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
