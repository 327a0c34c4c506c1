"""A forecast from the records up to a past day, beside what then happened."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta

import numpy as np

from relstore.errors import RelstoreError
from relstore.etl.analysis.forecasting.forecasts import figures, why_none
from relstore.etl.analysis.forecasting.method import key_of, learn
from relstore.etl.analysis.forecasting.past import failures_between, watched_through
from relstore.etl.analysis.histories import history, observation
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import present
from relstore.etl.analysis.histories.tree import subjects_of, whole_of
from relstore.etl.findings import Findings
from relstore.progress import through
from relstore.store.records import Records, Unit
from relstore.store.vocabulary import UNASSIGNED_LABEL

_EARLIEST = date(1900, 1, 1)


@dataclass(frozen=True)
class Comparison:
    equipment_type: str
    subsystem: str | None  # None for the whole
    observed: int
    units: int
    expected: float | None = None
    lower: int | None = None
    upper: int | None = None
    mtbf_rule: float | None = None
    reason: str | None = None  # why there is no forecast


def backtest(records: Records, as_of: date, days: int, confidence: float) -> list[Comparison]:
    """For each type that has units to compare: its subsystems, then the whole."""
    if not records.units:
        raise RelstoreError(
            "The store has no equipment yet. Load some: relstore import FILE --kind equipment"
        )
    today = max(datetime.now(UTC).astimezone(unit.zone).date() for unit in records.units)
    _check_window(as_of, days, today)
    last_day = as_of + timedelta(days=days)
    known = _known_on(records, as_of)
    # A unit that has gone silent within the window shows it best by today.
    later = _histories(records, today)
    found = []
    for type_id, then in through("Forecasting", list(_histories(known, as_of).items())):
        found += _compare(known, then, later[type_id], as_of, days, confidence)
    if not found:
        raise RelstoreError(
            f"No unit was observed from {as_of} through {last_day}. {_span(later)} "
            "Choose --as-of and --days within the records."
        )
    return found


def _check_window(as_of: date, days: int, today: date) -> None:
    if days < 1:
        raise RelstoreError(f"--days {days} is no window. Give 1 or more, as --days 365.")
    if as_of < _EARLIEST:
        raise RelstoreError(f"The as-of date {as_of} is before 1900. Give a later day.")
    if days > (left := (today - as_of).days):
        mend = f"at most --days {left}, or " if left > 0 else ""
        raise RelstoreError(
            f"The {days:,} days after {as_of} end in the future, so what happened is not known "
            f"yet. Give {mend}an earlier --as-of."
        )


def _known_on(records: Records, day: date) -> Records:
    """Without the units and the last dates that were still to come. A history cuts the rest."""

    def passed(when: date | None) -> date | None:
        return when if when and when <= day else None

    units = [
        replace(unit, retired=passed(unit.retired), records_to=passed(unit.records_to))
        for unit in records.units
        if unit.in_service is None or unit.in_service <= day
    ]
    return replace(records, units=units)


def _histories(records: Records, as_of: date) -> dict[int, History]:
    by_type: dict[int, list[Unit]] = defaultdict(list)
    for unit in records.units:
        by_type[unit.type_id].append(unit)
    logs = observation.logs_of(records, as_of)
    return {
        type_id: history.build(records, units, logs, as_of, Findings(type_id))
        for type_id, units in through("Tracing the histories", sorted(by_type.items()))
    }


def _compare(
    known: Records, then: History, later: History, as_of: date, days: int, confidence: float
) -> list[Comparison]:
    last_day = as_of + timedelta(days=days)
    since, until = (np.array([u.end_of(day) for u in later.units]) for day in (as_of, last_day))
    places = np.isin([unit.id for unit in later.units], [unit.id for unit in then.units])
    now = present(then, as_of)
    units = now.active & watched_through(later, since, until)[places]
    if not units.any():
        return []
    nodes = [node for node in known.subsystems if node.type_id == then.type_id]
    predictions = learn(then, nodes, now)[0].predict(units, days)
    found = []
    for subject in (*subjects_of(later, nodes), whole_of(later)):
        observed = int(failures_between(later, subject.rows, since, until)[places][units].sum())
        name = subject.node.name if subject.node else None
        said = predictions.get(key_of(subject))
        if subject.scope == "unassigned":
            name = UNASSIGNED_LABEL
            if not (said or observed):
                continue
        row = figures(said, confidence) if said else {"reason": why_none(then, now)}
        found.append(Comparison(then.units[0].type_name, name, observed, int(units.sum()), **row))
    return found


def _span(histories: dict[int, History]) -> str:
    days = [
        unit.day_of(instant)
        for each in histories.values()
        for unit, start, end in zip(each.units, each.start, each.end, strict=True)
        if not np.isnan(start)
        for instant in (start, min(end, each.until.min() - 1))
    ]
    return f"Observation runs from {min(days)} to {max(days)}." if days else "There are no records."
