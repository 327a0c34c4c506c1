"""Work that inspections call for: after a failed one, or as a parameter nears its limit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from relstore.arrays import Flags, Indices
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.tree import Subject
from relstore.etl.analysis.plans.due_clocks import FURTHEST_DAYS
from relstore.language import mark
from relstore.phrases import Phrase, join
from relstore.planning.condition import crossing, past_limit_since, sound_side
from relstore.store.records import DAY, Inspections, Records, Unit
from relstore.store.runs.keeping import Row
from relstore.store.vocabulary import name_key

_Due = tuple[date | None, str]

_FAILED = mark("Failed its inspection on {day}{what}, and no work has been finished since.")
_PAST = mark("{name} was {value:,.10g} on {day}, at or past its limit of {limit:,.10g}.")
_MENDED = Phrase(mark("Work has been done since: measure it again."))
_NEARING = mark(
    "{name} was {value:,.10g} on {day}; a line through {count} values reaches its limit of "
    "{limit:,.10g} on {due}."
)


@dataclass(frozen=True)
class _Part:
    """One unit's subsystem. Instants are -inf where there was no such work."""

    unit: Unit
    until: float
    seen: Inspections
    renewed: float
    worked_on: float


@dataclass(frozen=True)
class _Series:
    """The values of one parameter on one unit, with the last limit that was given."""

    place: int
    key: str
    limit: float
    seen: Inspections


def due_by_condition(
    records: Records, history: History, subjects: Sequence[Subject], active: Flags
) -> Iterator[Row]:
    """At most one row for each unit and subsystem, with the earliest of its causes."""
    every = records.inspections
    if not len(every):
        return
    of_units = [
        every[every.of(unit, end)] for unit, end in zip(history.units, history.until, strict=True)
    ]
    for subject in subjects:
        parts = _parts(history, subject, subjects, of_units)
        found = {place: list(_failed(part)) for place, part in parts.items()}
        alike = defaultdict(list)
        for place, part in parts.items():
            for series in _series(place, part.seen):
                alike[series.key, series.limit].append(series)
        for (_, limit), group in alike.items():
            passed = np.concatenate([each.seen.value[each.seen.passed] for each in group])
            side = sound_side(passed, np.array([each.seen.value[0] for each in group]), limit)
            for series in group:
                found[series.place] += _measured(parts[series.place], series, side)
        for place, causes in found.items():
            if causes and active[place]:
                causes.sort(key=lambda cause: cause[0] or date.max)
                yield {
                    "equipment_id": history.units[place].id,
                    "subsystem_id": subject.subsystem_id,
                    "reason": "condition",
                    "due_on": causes[0][0],
                    "detail": join(words for _, words in causes),
                }


def _parts(
    history: History, subject: Subject, subjects: Sequence[Subject], of_units: Sequence[Inspections]
) -> dict[int, _Part]:
    rows = np.concatenate([subject.rows, subject.rows_above])
    renewals = rows[history.events.replaced[rows]]
    below = [other.rows for other in subjects if subject.contains(other)]
    renewed = _last_done(history, renewals)
    worked_on = _last_done(history, np.concatenate([renewals, subject.rows, *below]))
    parts = {}
    for place, seen in enumerate(of_units):
        if (own := seen.subsystem_id == subject.subsystem_id).any():
            work = renewed.get(place, -np.inf), worked_on.get(place, -np.inf)
            parts[place] = _Part(history.units[place], history.until[place], seen[own], *work)
    return parts


def _last_done(history: History, rows: Indices) -> dict[int, float]:
    """When each unit's last finished job ended. One with only a date covers that whole day."""
    events, done = history.events, {}
    rows = rows[~history.still_open[rows]]
    ended = np.fmax(events.at[rows], events.restored[rows])
    order = np.argsort(ended)
    last = dict(zip(history.owner[rows][order].tolist(), ended[order].tolist(), strict=True))
    for place, at in last.items():
        unit = history.units[place]
        day = unit.day_of(at)
        done[place] = unit.end_of(day) - 1 if at == unit.start_of(day) else at
    return done


def _failed(part: _Part) -> Iterator[_Due]:
    seen = part.seen
    if len(failed := seen[seen.failure & (seen.at > part.worked_on)]):
        day = part.unit.day_of(failed.at[0])
        what = f" ({failed.parameter[0]})" if failed.parameter[0] else ""
        yield day, Phrase(_FAILED, day=day, what=what)


def _series(place: int, seen: Inspections) -> Iterator[_Series]:
    keys = np.array([name_key(name) for name in seen.parameter], dtype=object)
    for key in dict.fromkeys(keys):
        own = seen[keys == key]
        limits, measured = own.limit_value[~np.isnan(own.limit_value)], own[~np.isnan(own.value)]
        if len(limits) and len(measured):
            yield _Series(place, key, float(limits[-1]), measured)


def _measured(part: _Part, series: _Series, side: int) -> Iterator[_Due]:
    limit, unit = series.limit, part.unit
    seen = series.seen[series.seen.at > part.renewed]
    if not len(seen):
        return
    side = side or int(np.sign(series.seen.value[0] - limit))
    name = series.seen.parameter[0] or Phrase(mark("The measured value"))
    last = {"name": name, "value": seen.value[-1], "day": unit.day_of(seen.at[-1]), "limit": limit}
    if (since := past_limit_since(seen.value, limit, side)) is not None:
        past = Phrase(_PAST, **last)
        if seen.at[-1] > part.worked_on:
            yield unit.day_of(seen.at[since]), past
        else:
            yield None, join([past, _MENDED])
    elif (at := crossing(seen.at, seen.value, limit, side)) is not None and (
        at < part.until + FURTHEST_DAYS * DAY
    ):
        day = unit.day_of(round(at))
        yield day, Phrase(_NEARING, count=len(seen), due=day, **last)
