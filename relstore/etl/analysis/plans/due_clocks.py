"""The two scales on which one unit's work falls due: the calendar, and its meter."""

import math
from abc import ABC, abstractmethod
from datetime import date

import numpy as np

from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.placing import FEWEST_DAYS_FOR_A_RATE, RECENT_DAYS, STALE_DAYS
from relstore.etl.analysis.histories.present import Present, Trail
from relstore.language import mark
from relstore.phrases import Phrase, join
from relstore.store.records import DAY
from relstore.store.vocabulary import CALENDAR_UNIT

# No day is put to work that is further off.
FURTHEST_DAYS = 36_500

_OWN_PACE = mark("Dated at its recent {usage} a day.")
_OTHERS_PACE = mark("Dated at the other units' {usage} a day.")
_TOO_SLOW = mark("At its pace that is over 100 years away, with {usage} to go.")
_IDLE = mark("The unit is idle, with {usage} to go.")


class Clock(ABC):
    """Positions on one scale; NaN where they are not known."""

    name: str  # of its unit of measure
    new: float
    first: float  # when the records begin
    now: float

    def __init__(self, history: History, place: int) -> None:
        self.history, self.unit = history, history.units[place]
        self.start, self.until = float(history.start[place]), float(history.until[place])

    @abstractmethod
    def of_event(self, row: int) -> float: ...

    @abstractmethod
    def day_at(self, position: float) -> tuple[date | None, str]:
        """The day on which a position is reached, and a sentence on what that rests on."""


class Calendar(Clock):
    """Whole local days, so that no change of the clocks moves a date."""

    def __init__(self, history: History, place: int) -> None:
        super().__init__(history, place)
        self.name = CALENDAR_UNIT
        self.new = self.unit.in_service.toordinal() if self.unit.in_service else np.nan
        self.first = np.nan if np.isnan(self.start) else self._day(self.start)
        self.now = self._day(self.until - 1)

    def _day(self, instant: float) -> int:
        return self.unit.day_of(instant).toordinal()

    def of_event(self, row: int) -> float:
        return self._day(self.history.events.at[row])

    def day_at(self, position: float) -> tuple[date | None, str]:
        if position > self.now + FURTHEST_DAYS:
            return None, Phrase(mark("That is over 100 years away."))
        return date.fromordinal(math.floor(position)), ""


class Odometer(Clock):
    """The believed meter values, carried on at the unit's recent pace."""

    def __init__(self, history: History, place: int, now: Present, trail: Trail) -> None:
        super().__init__(history, place)
        own = slice(*np.searchsorted(trail.owner, (place, place + 1)))
        at, values = trail.at[own], trail.value[own]
        self.name = history.unit
        self.new = 0.0 if history.since_new[place] else np.nan
        self.first, self.now = float(history.first_usage[place]), float(now.usage[place])
        self._daily, self._basis = float(now.daily[place]), ""
        if not len(at):
            self._at, self._values = np.array([self.until]), np.array([self.now])
            return
        own_pace = at[-1] - at[0] >= FEWEST_DAYS_FOR_A_RATE * DAY
        if own_pace and np.interp(at[-1] - RECENT_DAYS * DAY, at, values) == values[-1]:
            self._daily, self.now = 0.0, float(np.fmax(values[-1], history.last_usage[place]))
        if self._daily > 0:
            pace = _OWN_PACE if own_pace else _OTHERS_PACE
            self._basis = Phrase(pace, usage=amount(self._daily, self.name))
        if self.until - at[-1] > STALE_DAYS * DAY:
            read = Phrase(mark("The meter was last read on {day}."), day=self.unit.day_of(at[-1]))
            self._basis = join([self._basis, read])
        self._at, self._values = np.append(at, self.until), np.append(values, self.now)

    def of_event(self, row: int) -> float:
        usage = self.history.usage[row]
        if math.isnan(usage):
            at = self.history.events.at[row]
            usage = np.interp(at, self._at, self._values, left=np.nan)
        return float(usage)

    def day_at(self, position: float) -> tuple[date | None, str]:
        if position <= self.now:
            after = int(self._values.searchsorted(position))
            pair = slice(max(after - 1, 0), after + 1)
            instant = float(np.interp(position, self._values[pair], self._at[pair]))
            basis = self._basis if after == len(self._at) - 1 else ""
            return self.unit.day_of(min(round(instant), self.until - 1)), basis
        if math.isnan(self._daily):
            return None, Phrase(mark("There are too few meter values to put a day to it."))
        if position - self.now > self._daily * FURTHEST_DAYS:
            left = amount(position - self.now, self.name)
            return None, Phrase(_TOO_SLOW if self._daily else _IDLE, usage=left)
        days = (position - self.now) / self._daily
        return self.unit.day_of(round(self.until + days * DAY)), self._basis


def amount(value: float, unit: str) -> Phrase:
    return Phrase("{n:,.0f} {unit}" if value >= 100 else "{n:.3g} {unit}", n=value, unit=unit)
