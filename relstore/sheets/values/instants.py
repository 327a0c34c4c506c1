"""A long column of dates with times has few days and few times of day, so each is read once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import repeat
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from relstore.columns import Coded, take
from relstore.columns.moments import BLANK, NO_OFFSET, SECOND, Moments, numbers_in
from relstore.sheets.values.clock import parse_clock
from relstore.sheets.values.parsed import Bad

# In a cell of these forms, neither half bears on how the other is read. A date of zeros is not
# among them: it counts as blank with some times, and is a fault with others.
_DAY = re.compile(
    r"(?!00)(?:\d{4}-\d\d-\d\d|\d\d?([-./])\d\d?\1(?:\d\d|\d{4})|\d{4}([./])\d\d\2\d\d)", re.A
)
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d(?:\.0{3}|\.0{6})?)?(?: [AP]M|Z|[-+]\d\d:\d\d)?", re.A)
_ODD, _NONE = -1, -2  # in place of a time of day


@dataclass(frozen=True, slots=True)
class Days:
    """The first plain cell of each day stands in for the others. An odd one stands for itself."""

    stand_ins: Coded
    _plain: NDArray[np.bool_]
    _later: NDArray[np.int32]  # seconds after the stand-in, by the clock
    _offsets: NDArray[np.int32]

    def timed(self, values: Sequence[datetime | None]) -> Moments:
        """Each cell's own value, given those of the stand-ins."""
        read = Moments.of(values)
        seconds = read.seconds.copy()
        np.add(seconds, self._later, out=seconds, where=seconds != BLANK)
        return Moments(seconds, np.where(self._plain, self._offsets, read.offsets))


def by_day(cells: Sequence[str]) -> Days:
    days, times = _halves(cells)
    clocks = np.array(list(map(_clock, times.values)), np.int32).reshape(-1, 2)
    seconds, offsets = (column[np.asarray(times.codes)] for column in clocks.T)
    codes = np.array(days.codes, np.uint32)
    plain = np.array([bool(_DAY.fullmatch(day)) for day in days.values], bool)[codes]
    plain &= seconds != _ODD
    blank = np.array([not day for day in days.values], bool)[codes] & (seconds == _NONE)
    odd = np.flatnonzero(~(plain | blank))
    others = Coded.of(take(cells, odd.tolist()))
    codes[odd] = np.array(others.codes, np.uint32) + len(days.values)
    groups = Coded.of(numbers_in(codes))
    first = [place for place, _ in groups.firsts()]
    np.maximum(seconds, 0, out=seconds)
    later = seconds - seconds[first][np.asarray(groups.codes)]
    return Days(Coded(take(cells, first), groups.codes), plain, later, offsets)


def _halves(cells: Sequence[str]) -> tuple[Coded, Coded]:
    """The dates, and what follows each, from the gap on."""
    gap = "T" if "T" in next((cell for cell in cells if ":" in cell), "")[:11] else " "
    days = Coded.of(map(itemgetter(0), map(str.partition, cells, repeat(gap))))
    return days, Coded.of(map(str.removeprefix, cells, days))


def _clock(rest: str) -> tuple[int, int]:
    """The seconds since midnight, and the offset."""
    if not rest:
        return _NONE, NO_OFFSET
    if not _TIME.fullmatch(rest, 1) or isinstance(clock := parse_clock(rest[1:].lower()), Bad):
        return _ODD, NO_OFFSET
    offset = clock.zone.utcoffset(None) // SECOND if clock.zone else NO_OFFSET
    return clock.since_midnight // SECOND, offset
