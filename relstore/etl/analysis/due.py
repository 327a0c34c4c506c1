"""Work that falls due after an interval: services, overhauls and planned replacements."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np

from relstore.etl.analysis.due_clocks import Calendar, Clock, Odometer, amount
from relstore.etl.analysis.history import History
from relstore.etl.analysis.present import Present, part_ages
from relstore.etl.analysis.tree import Subject
from relstore.store.records import Flags, Floats
from relstore.store.runs import Row

_WORK = {
    "calendar": "Service every {}",
    "usage": "Service every {}",
    "overhaul": "Overhaul after {}",
    "replacement": "Replace at an age of {}",
}
_SERVICES = ("calendar", "usage")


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


def _recorded(clock: Clock, row: int, what: str, interval: float) -> _Origin:
    day = clock.unit.day_of(clock.history.events.at[row])
    position = clock.of_event(row)
    # Work that fell due before the records begin may have been done, unrecorded.
    known = not (np.isnan(position) or position + interval < clock.first)
    return _Origin(position, f"the {what} on {day}", known)


def _last_service(clock: Clock, row: int | None, interval: float, original: bool) -> _Origin:
    if row is not None:
        return _recorded(clock, row, "work", interval)
    entered = clock.unit.in_service
    if entered is None or not clock.start <= clock.unit.start_of(entered):
        return _Origin(clock.new, "new", clock.first == clock.new)
    words = f"entry into service on {entered}, as no service is on record"
    if not original and clock.first > np.nan_to_num(clock.new):
        used = f"{words}. It came with {amount(clock.first, clock.name)} and an unknown history"
        return _Origin(clock.first, used, known=True)
    return _Origin(clock.new, words, not np.isnan(clock.new))


def _last_renewal(clock: Clock, row: int | None, interval: float, original: bool) -> _Origin:
    if row is not None:
        return _recorded(clock, row, "replacement", interval)
    return _Origin(
        clock.new, "new, as no replacement is on record", original and not np.isnan(clock.new)
    )


def _due(clock: Clock, origin: _Origin, interval: float, reason: str) -> tuple[date | None, str]:
    work = _WORK[reason].format(amount(interval, clock.name))
    unknown = "The last service" if reason in _SERVICES else "The part's age"
    soonest, at_latest = origin.position + interval, clock.first + interval
    day: date | None = None
    if np.isnan(clock.now):
        said = [f"{work}.", "The unit's usage is not known: record its meter."]
    elif origin.known or soonest > clock.now:
        day, basis = clock.day_at(soonest)
        doubt = "" if origin.known else f"{unknown} is not known, so it may be due later."
        said = [f"{work}, counted from {origin.words}.", doubt, basis]
    elif at_latest <= clock.now:
        day, basis = clock.day_at(at_latest)
        doubt = f"{unknown} is not known, so it may have been due earlier."
        said = [f"{work}, counted from the start of the records.", doubt, basis]
    else:
        last = None if np.isnan(at_latest) else clock.day_at(at_latest)[0]
        bound = f", and is due by {last} at the latest" if last else ""
        said = [f"{work}.", f"{unknown} is not known: it may be due already{bound}."]
    return day, " ".join(filter(None, map(str.strip, said)))
