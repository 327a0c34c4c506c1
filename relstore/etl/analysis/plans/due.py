"""Work that falls due after an interval: services, overhauls and planned replacements."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache
from math import isnan

import numpy as np

from relstore.arrays import Flags, Floats
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present, part_ages
from relstore.etl.analysis.histories.tree import Subject
from relstore.etl.analysis.plans.due_clocks import Calendar, Clock, Odometer, amount
from relstore.language import mark
from relstore.phrases import Phrase, join
from relstore.store.runs.keeping import Row

_WORK = {
    "calendar": mark("Service every {interval}."),
    "usage": mark("Service every {interval}."),
    "overhaul": mark("Overhaul after {interval}."),
    "replacement": mark("Replace at an age of {interval}."),
}
_FROM_WORK = mark("Counted from the work on {day}.")
_FROM_REPLACEMENT = mark("Counted from the replacement on {day}.")
_FROM_ENTRY = mark("Counted from entry into service on {day}, as no service is on record.")
_CAME_USED = mark("It came with {usage} and an unknown history.")
_FROM_NEW = Phrase(mark("Counted from new."))
_NEVER_REPLACED = Phrase(mark("Counted from new, as no replacement is on record."))
_FROM_RECORDS = Phrase(mark("Counted from the start of the records."))
_NO_USAGE = Phrase(mark("The unit's usage is not known: record its meter."))
_SERVICES = ("calendar", "usage")


@dataclass(frozen=True)
class _Doubts:
    """What to say where the start of an interval is not known."""

    later: str
    earlier: str
    already: str


_OF_SERVICE = _Doubts(
    Phrase(mark("The last service is not known, so it may be due later.")),
    Phrase(mark("The last service is not known, so it may have been due earlier.")),
    Phrase(mark("The last service is not known: it may be due already.")),
)
_OF_AGE = _Doubts(
    Phrase(mark("The part's age is not known, so it may be due later.")),
    Phrase(mark("The part's age is not known, so it may have been due earlier.")),
    Phrase(mark("The part's age is not known: it may be due already.")),
)


@dataclass(frozen=True)
class _Origin:
    """Where an interval starts. If that is not `known`, it is the earliest that it can be."""

    position: float
    words: str
    known: bool


def due_by_interval(
    history: History, subjects: Sequence[Subject], now: Present, ages: Mapping[int, Floats | None]
) -> Iterator[Row]:
    """`ages` has each subsystem's replacement age on each unit."""

    @cache
    def clock_of(place: int, by_calendar: bool) -> Clock:
        if by_calendar or now.trail is None:
            return Calendar(history, place)
        return Odometer(history, place, now, now.trail)

    events = history.events
    factor = float(history.factor[0])  # as for data sheets
    for subject in subjects:
        if (node := subject.node) is None:
            continue
        intervals = {
            "calendar": node.service_every_days,
            "usage": node.service_every and node.service_every * factor,
            "overhaul": node.overhaul_life and node.overhaul_life * factor,
        }
        stated = {reason: interval for reason, interval in intervals.items() if interval}
        own_ages = ages[node.id]
        if not stated and own_ages is None:
            continue
        serviced = _latest(history, subject, events.replaced | ~events.failure)
        renewed = _latest(history, subject, events.replaced)
        aged = ~np.isnan(part_ages(history, subject, now))
        for place in np.flatnonzero(now.active).tolist():
            original = bool(history.original_parts[place])
            if own_ages is not None:
                stated["replacement"] = float(own_ages[place])
            for reason, interval in stated.items():
                clock = clock_of(place, reason == "calendar")
                if reason in _SERVICES:
                    origin = _last_service(clock, serviced.get(place), interval, original)
                else:
                    # A part that is only ever repaired may still have been overhauled unseen.
                    known = original or (reason == "replacement" and bool(aged[place]))
                    origin = _last_renewal(clock, renewed.get(place), interval, known)
                day, detail = _due(clock, origin, interval, reason)
                about = {"equipment_id": history.units[place].id, "subsystem_id": node.id}
                yield about | {"reason": reason, "due_on": day, "detail": detail}


def _latest(history: History, subject: Subject, among: Flags) -> dict[int, int]:
    """For each unit's place, the last of these events on the subject or a parent."""
    rows = np.sort(np.concatenate([subject.rows, subject.rows_above]))
    rows = rows[among[rows]]
    return dict(zip(history.owner[rows].tolist(), rows.tolist(), strict=True))


@lru_cache(maxsize=4096)
def _dated(words: str, day: date) -> Phrase:
    return Phrase(words, day=day)


@lru_cache(maxsize=256, typed=True)
def _work(reason: str, interval: float, unit: str) -> Phrase:
    return Phrase(_WORK[reason], interval=amount(interval, unit))


def _recorded(clock: Clock, row: int, words: str, interval: float) -> _Origin:
    day = clock.unit.day_of(clock.history.events.at[row])
    position = clock.of_event(row)
    # Work that fell due before the records begin may have been done, unrecorded.
    known = not (isnan(position) or position + interval < clock.first)
    return _Origin(position, _dated(words, day), known)


def _last_service(clock: Clock, row: int | None, interval: float, original: bool) -> _Origin:
    if row is not None:
        return _recorded(clock, row, _FROM_WORK, interval)
    entered = clock.unit.in_service
    if entered is None or not clock.start <= clock.unit.start_of(entered):
        return _Origin(clock.new, _FROM_NEW, clock.first == clock.new)
    words = _dated(_FROM_ENTRY, entered)
    if not original and clock.first > np.nan_to_num(clock.new):
        used = join([words, Phrase(_CAME_USED, usage=amount(clock.first, clock.name))])
        return _Origin(clock.first, used, known=True)
    return _Origin(clock.new, words, not isnan(clock.new))


def _last_renewal(clock: Clock, row: int | None, interval: float, original: bool) -> _Origin:
    if row is not None:
        return _recorded(clock, row, _FROM_REPLACEMENT, interval)
    return _Origin(clock.new, _NEVER_REPLACED, original and not isnan(clock.new))


def _due(clock: Clock, origin: _Origin, interval: float, reason: str) -> tuple[date | None, str]:
    work = _work(reason, interval, clock.name)
    doubts = _OF_SERVICE if reason in _SERVICES else _OF_AGE
    soonest, at_latest = origin.position + interval, clock.first + interval
    if isnan(clock.now):
        return None, join([work, _NO_USAGE])
    if origin.known or soonest > clock.now:
        day, basis = clock.day_at(soonest)
        return day, join([work, origin.words, "" if origin.known else doubts.later, basis])
    if at_latest <= clock.now:
        day, basis = clock.day_at(at_latest)
        return day, join([work, _FROM_RECORDS, doubts.earlier, basis])
    last = None if isnan(at_latest) else clock.day_at(at_latest)[0]
    bound = Phrase(mark("It is due by {day} at the latest."), day=last) if last else ""
    return None, join([work, doubts.already, bound])
