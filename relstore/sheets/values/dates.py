"""Parsers of instants, days and times."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import filterfalse

from relstore.errors import Reworded
from relstore.language import mark
from relstore.sheets.values.calendar_words import MONTHS, ORNAMENTS
from relstore.sheets.values.clock import Clock, parse_clock
from relstore.sheets.values.parsed import Bad, Survey
from relstore.sheets.values.serials import serial

_ISO = re.compile(
    r"(?!1900)(?:19|20)\d\d-\d\d-\d\d"
    r"(?:[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?(?:Z|[-+](?:0\d|1[0-3]):[0-5]\d)?)?",
    re.ASCII,
)
_GAP = r"(?:[-/., ]|[.,] |\., )"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_NAME = r"(?P<month>[^\W\d_]{3,12})"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?P<first>\d\d?)(?P<gap>[-/]|\. ?)(?P<second>\d\d?)(?P=gap){_YEAR}\.?",
        r"(?P<year>\d{4})(?P<gap>[-/.])(?P<month>\d\d?)(?P=gap)(?P<day>\d\d?)",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}(?: of |{_GAP})?{_NAME}{_GAP}?{_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_NAME}{_GAP}{_DAY}",
    )
]
_YEAR_LAST = re.compile(r"^([a-z]{3} \d\d?) (\d\d:\d\d:\d\d) (\d{4})$")  # as C prints it
_TIME_STARTS = re.compile(
    r"(?:,? (?:(?:at|о|об|в) )?|(?<=\d)t)"
    r"(?=\d\d?(?::| ?[ap]\.? ?m|\.\d\d(?:$| ?[ap]|\.\d\d(?!\d)))|\d{6})"
)
_DOTTED = re.compile(r"\d\d?\.\d\d\.\d\d")  # in a column of times, 08.15.00 is no date
_FULL_YEAR = re.compile(r"^\d{4}|[./]\d{4}\b")
_YEARS = range(1901, 2200)  # databases and spreadsheets put 1900 where a date is missing
_CENTURY_TURNS = 69  # as in POSIX: 68 is 2068, and 69 is 1969
_MIDNIGHT = Clock(timedelta(), None)

_NOT_A_DATE = Bad(mark("not a date"), mark("write it as 2024-03-25 or 2024-03-25 14:30"))
_SERIAL = Bad(
    mark("a number, not a date"),
    Reworded(
        "give the column a date format in the spreadsheet, and save it again",
        mark("write it as 2024-03-25 or 2024-03-25 14:30"),
    ),
)
_NO_SUCH_DAY = Bad(
    mark("no such day"), mark("check the day, the month and the year (1901 to 2199)")
)
_TIME_WITH_OFFSET = Bad(
    "a time of day cannot carry an offset", "put the date, the time and the offset in one column"
)
WAYS = {"dmy": "day first", "mdy": "month first"}


def survey_dates(texts: Sequence[str]) -> Survey:
    survey = Survey()
    proven: set[str | None] = set()
    doubted: set[str | None] = set()
    for written, text in _days_written(texts).items():
        days = {way: day for way in WAYS if isinstance(day := _day(written, way), datetime)}
        gap = (_form(written) or {}).get("gap")
        if len(set(days.values())) > 1 or (days and _may_start_with_year(written)):
            survey.doubts.append(text)
            doubted.add(gap)
        elif len(days) == 1:
            survey.proofs.setdefault(next(iter(days)), []).append(text)
            proven.add(gap)
    survey.alike = doubted <= proven  # 25.03.2024 says little about 03/04/2024
    return survey


def parse_instants(texts: Sequence[str], way: str) -> dict[str, datetime | Bad]:
    return {text: _instant(text, way) for text in texts}


def parse_day(text: str, way: str) -> date | Bad:
    """The day as written, whatever time follows it."""
    parts = _parts(text, way)
    return parts if isinstance(parts, Bad) else parts[0].date()


def parse_time(text: str) -> timedelta | Bad:
    written, time = _split(text)
    # Any date will do: spreadsheets put 1899-12-30 or 1900-01-00 before a bare time.
    if _form(written) and (time or not _DOTTED.fullmatch(written)):
        clock = parse_clock(time) if time else _MIDNIGHT
    else:
        clock = parse_clock(_tidy(text))
    if isinstance(clock, Bad):
        return clock
    return clock.since_midnight if clock.zone is None else _TIME_WITH_OFFSET


def with_short_years(texts: Sequence[str]) -> Iterator[str]:
    for written, text in _days_written(list(filterfalse(_FULL_YEAR.search, texts))).items():
        if (form := _form(written)) and len(form["year"]) == 2:
            yield text


def _instant(text: str, way: str) -> datetime | Bad:
    if _ISO.fullmatch(text):
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass  # the long way names the cause
    parts = _parts(text, way)
    if isinstance(parts, Bad):
        return parts
    day, (since_midnight, zone) = parts
    return (day.replace(tzinfo=zone) if zone else day) + since_midnight


def _days_written(texts: Sequence[str]) -> dict[str, str]:
    """Each distinct date that is not plain ISO, and the first text that holds it."""
    found: dict[str, str] = {}
    for text in filterfalse(_ISO.fullmatch, texts):
        found.setdefault(_split(text)[0], text)
    return found


def _tidy(text: str) -> str:
    return " ".join(text.lower().split())


def _split(text: str) -> tuple[str, str]:
    """The date and the time of a cell."""
    written, _, time = text.lower().partition(" ")
    if not time.strip("0123456789:") and _form(written):  # the usual case, and the quickest
        return written, time
    text = _YEAR_LAST.sub(r"\1 \3 \2", ORNAMENTS.sub("", _tidy(text)))
    gap = None if _form(text) else _TIME_STARTS.search(text)
    return (text[: gap.start()], text[gap.end() :]) if gap else (text, "")


def _parts(text: str, way: str) -> tuple[datetime, Clock] | Bad:
    if counted := serial(text):
        return counted[0], Clock(counted[1], None)
    written, time = _split(text)
    day = _day(written, way)
    if isinstance(day, Bad):
        if any(isinstance(_day(written, other), datetime) for other in WAYS):
            return Bad(
                f"not written {WAYS[way]}, as the column is read",
                "write the whole column one way, or name the right one with --dates",
            )
        return day
    clock = parse_clock(time) if time else _MIDNIGHT
    return clock if isinstance(clock, Bad) else (day, clock)


@lru_cache(maxsize=1 << 15)
def _form(written: str) -> dict[str, str] | None:
    return next((m.groupdict() for form in _FORMS if (m := form.fullmatch(written))), None)


@lru_cache(maxsize=1 << 15)
def _day(written: str, way: str) -> datetime | Bad:
    form = _form(written)
    if form is None:
        return _SERIAL if re.fullmatch(r"\d{5}([.,]\d+)?", written) else _NOT_A_DATE
    if "first" not in form:
        day, month = form["day"], form["month"]
    elif way == "dmy":
        day, month = form["first"], form["second"]
    else:
        month, day = form["first"], form["second"]
    if not month.isdecimal() and month not in MONTHS:
        return _NOT_A_DATE
    year = int(form["year"])
    if len(form["year"]) == 2:
        year += 2000 if year < _CENTURY_TURNS else 1900
    if year in _YEARS:
        with suppress(ValueError):
            return datetime(year, MONTHS.get(month) or int(month), int(day))
    return _NO_SUCH_DAY


def _may_start_with_year(written: str) -> bool:
    """24-03-05 is as likely to be a shortened ISO date as the 24th of March."""
    form = _form(written)
    if form is None or form.get("gap") != "-" or len(form["year"]) != 2:
        return False
    return len(written) == 8 and isinstance(_day("20" + written, "dmy"), datetime)
