"""A column of dates with times."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta, timezone
from functools import cache
from itertools import chain
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from relstore.columns.base import Column, spans
from relstore.columns.coded import Coded

DAY = 86_400
BLANK = -(2**62)  # as seconds
NO_OFFSET = 2**31 - 1
EPOCH = datetime(1970, 1, 1)
SECOND = timedelta(seconds=1)


class Moments(Column):
    """To the second. `seconds` count from 1970 on the clock that `offsets` set against UTC."""

    def __init__(self, seconds: NDArray[np.int64], offsets: NDArray[np.int32] | int) -> None:
        self.seconds = seconds
        if isinstance(offsets, np.ndarray):
            used = offsets[seconds != BLANK]
            if len(used) and used.min() == used.max():
                offsets = int(used[0])
        self.offsets = np.broadcast_to(np.asarray(offsets, np.int32), len(seconds))

    @classmethod
    def of(cls, column: Sequence[datetime | None]) -> Self:
        if isinstance(column, cls):
            return column
        if isinstance(column, Coded):
            return cls.of(column.values).take(np.asarray(column.codes))
        return cls(
            np.fromiter(map(seconds_of, column), np.int64, len(column)),
            np.fromiter(map(_offset_of, column), np.int32, len(column)),
        )

    def __len__(self) -> int:
        return len(self.seconds)

    def _one(self, place: int) -> datetime | None:
        return _moment(self.seconds.item(place), self.offsets.item(place))

    def _span(self, start: int, stop: int) -> list[datetime | None]:
        span = slice(start, stop)
        return list(map(_moment, self.seconds[span].tolist(), self.offsets[span].tolist()))

    def take(self, places: Sequence[int] | NDArray[Any]) -> Self:
        at = places if isinstance(places, np.ndarray) else np.fromiter(places, np.intp, len(places))
        return type(self)(self.seconds[at], self.offsets[at])

    def in_utc(self, span: slice = slice(None)) -> NDArray[np.int64]:
        """The seconds in UTC. Those with no offset stay as they are."""
        seconds, offsets = self.seconds[span], self.offsets[span]
        moved = (offsets != 0) & (offsets != NO_OFFSET) & (seconds != BLANK)
        return np.where(moved, seconds - offsets, seconds) if moved.any() else seconds


def numbers_in(array: NDArray[Any]) -> Iterator[int]:
    return chain.from_iterable(array[span].tolist() for span in spans(len(array)))


def seconds_of(moment: datetime | None) -> int:
    """On the moment's own clock."""
    if moment is None:
        return BLANK
    days = moment.toordinal() - 719_163
    return days * DAY + moment.hour * 3600 + moment.minute * 60 + moment.second


def _offset_of(moment: datetime | None) -> int:
    offset = moment.utcoffset() if moment else None
    return NO_OFFSET if offset is None else offset // SECOND


def _moment(seconds: int, offset: int) -> datetime | None:
    return None if seconds == BLANK else _epoch(offset) + timedelta(0, seconds)


@cache
def _epoch(offset: int) -> datetime:
    return EPOCH if offset == NO_OFFSET else EPOCH.replace(tzinfo=timezone(offset * SECOND))
