"""Each period that holds the as-of day, beside the one before it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from relstore.arrays import Flags, Floats, Indices
from relstore.etl.analysis.counting import period_chance
from relstore.etl.analysis.counting.period_usage import usage_at
from relstore.etl.analysis.counting.tally import uncovered_from
from relstore.etl.analysis.histories import silence
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.tree import Subject, subjects_of, whole_of
from relstore.etl.analysis.results import Results, storable
from relstore.life import mtbf_bounds
from relstore.periods import LENGTHS, Period
from relstore.store.records import DAY, HOUR, Node, Operations, Records
from relstore.store.runs.keeping import Row
from relstore.store.tables.periods import PeriodResult

_QUIET_CHANCE = 0.01


@dataclass(frozen=True)
class _Pair:
    """Arrays have a column for each unit, and a row for the earlier period and the later."""

    periods: tuple[Period, Period]
    edges: Floats  # three rows, from the start of the earlier to the end of the as-of day
    exposure: Floats
    estimated: Floats
    hours: Floats  # of observation

    def holds(self, side: int, at: Floats, owner: Indices) -> Flags:
        inside: Flags = (at >= self.edges[side, owner]) & (at < self.edges[side + 1, owner])
        return inside


def add_periods(
    results: Results,
    records: Records,
    history: History,
    nodes: Sequence[Node],
    as_of: date,
    confidence: float,
) -> None:
    subjects = [whole_of(history), *subjects_of(history, nodes)]
    stops = [stops_of(history, subject.rows) for subject in subjects]
    operations, owner = _operations_of(records, history)
    for pair in _pairs(history, as_of):
        rows = [
            _subject_rows(history, pair, subject, own, as_of, confidence)
            for subject, own in zip(subjects, stops, strict=True)
        ]
        _judge([now for _, now in rows], _gone_quiet(history, pair), confidence)
        if len(operations):
            _add_outcomes(rows[0], pair, operations, owner, confidence)
        results[PeriodResult] += (storable(row) for both in rows for row in both)


def _pairs(history: History, as_of: date) -> list[_Pair]:
    latest = [Period.around(as_of, length) for length in LENGTHS]
    days = [day for p in latest for day in (p.previous.first, p.first, as_of + timedelta(days=1))]
    one_a_zone = {unit.zone: unit for unit in history.units}
    of_zone = {zone: [unit.start_of(day) for day in days] for zone, unit in one_a_zone.items()}
    moments = np.array([of_zone[unit.zone] for unit in history.units]).T
    hours = np.nan_to_num(np.clip(moments, history.start, history.end) - history.start) / HOUR
    edges, *totals = (
        each.reshape(len(latest), 3, -1) for each in (moments, *usage_at(history, moments), hours)
    )
    return [
        _Pair((period.previous, period), edges[i], *(np.diff(x[i], axis=0) for x in totals))
        for i, period in enumerate(latest)
    ]


def stops_of(history: History, rows: Indices) -> tuple[Indices, Floats, Floats]:
    """The unit, beginning and end of each known stop, less what an earlier stop covers."""
    owner = history.owner[rows]
    back = np.where(history.still_open[rows], history.end[owner], history.events.restored[rows])
    begin = np.maximum(history.events.at[rows], history.start[owner])
    end = np.minimum(back, history.end[owner])
    known = end >= begin
    owner, begin, end = owner[known], begin[known], end[known]
    return owner, uncovered_from(owner, begin, end), end


def _subject_rows(
    history: History,
    pair: _Pair,
    subject: Subject,
    stops: tuple[Indices, Floats, Floats],
    as_of: date,
    confidence: float,
) -> list[Row]:
    rows, failures = [], np.zeros_like(pair.exposure)
    at, owner = history.events.at[subject.rows], history.owner[subject.rows]
    for side, period in enumerate(pair.periods):
        own = subject.rows[pair.holds(side, at, owner)]
        counted = own[history.counted[own]]
        failures[side] = np.bincount(history.owner[counted], minlength=len(history.units))
        count, exposure = len(counted), float(pair.exposure[side].sum())
        lower, upper = mtbf_bounds(exposure, count, confidence)
        rows.append(
            {
                "type_id": history.type_id,
                "scope": subject.scope,
                "subsystem_id": subject.subsystem_id,
                "unit": history.unit,
                "length": period.length,
                "period": period.name,
                "latest": bool(side),
                "first_day": period.first,
                "last_day": min(period.last, as_of),
                "units": int((pair.exposure[side] > 0).sum()),
                "failures": count,
                "uncounted_failures": int(history.events.failure[own].sum()) - count,
                "exposure": exposure,
                "estimated_exposure": float(pair.estimated[side].sum()),
                "failure_rate": count / exposure if count and exposure else None,
                "mtbf": exposure / count if count and exposure else None,
                "mtbf_lower": float(lower),
                "mtbf_upper": float(upper),
                **_downtime(history, pair, side, own, stops),
                **_cost(history, own[history.events.failure[own]]),
            }
        )
    before, now = rows
    if before["exposure"] and now["exposure"]:
        now |= period_chance.compare_rates(failures, pair.exposure, confidence)._asdict()
    else:
        now["verdict"] = "cannot_tell"
        now["reason"] = "no_usage_before" if now["exposure"] else "no_usage"
    return rows


def _downtime(
    history: History, pair: _Pair, side: int, rows: Indices, stops: tuple[Indices, Floats, Floats]
) -> Row:
    """Downtime that nobody recorded is unknown, not zero."""
    owner, begin, end = stops
    first, last = pair.edges[side, owner], pair.edges[side + 1, owner]
    down = float(np.maximum(np.minimum(end, last) - np.maximum(begin, first), 0).sum()) / HOUR
    at, units = history.events.at[rows], history.owner[rows]
    untimed = np.isnan(history.events.restored[rows]) & ~history.still_open[rows]
    unknown = int((untimed & (at >= history.start[units]) & (at <= history.end[units])).sum())
    hours = float(pair.hours[side].sum())
    known = hours > 0 and len(owner) > 0 and (down > 0 or not unknown)
    return {
        "unknown_downtimes": unknown,
        "downtime_hours": down if known else None,
        "availability": max(1 - down / hours, 0.0) if known else None,
    }


def _cost(history: History, failures: Indices) -> Row:
    priced = failures[~np.isnan(history.events.cost_e4[failures])]
    currencies = history.currencies(history.owner[priced])
    if len(currencies) != 1:
        return {}
    return {"cost_e4": round(history.events.cost_e4[priced].sum()), "currency": currencies.pop()}


def _operations_of(records: Records, history: History) -> tuple[Operations, Indices]:
    """The type's operations up to the as-of day, and each one's place in `history.units`."""
    every = records.operations
    owner = pd.Index([unit.id for unit in history.units]).get_indexer(pd.Index(every.equipment_id))
    own = (owner >= 0) & (every.at < history.until[owner])
    return every[own], owner[own]


def _add_outcomes(
    rows: Sequence[Row], pair: _Pair, operations: Operations, owner: Indices, confidence: float
) -> None:
    """An operation counts on the day that it started, if its outcome is known."""
    for side, row in enumerate(rows):
        own = operations[pair.holds(side, operations.at, owner)]
        row["operations"], row["completed"] = int(own.decided.sum()), int(own.completed.sum())
        spills, blank = int((own.spill > 0).sum()), np.isnan(own.spill[own.started])
        row["spills"] = None if len(blank) and blank.all() and not spills else spills
    before, now = rows
    hits, totals = ((before[name], now[name]) for name in ("completed", "operations"))
    if not all(totals):
        now["success_verdict"] = "cannot_tell"
        return
    now["success_p_value"] = p_value = period_chance.compare_shares(hits, totals)
    worse = hits[1] / totals[1] < hits[0] / totals[0]
    now["success_verdict"] = period_chance.verdict(p_value, confidence, worse=worse)


def _gone_quiet(history: History, pair: _Pair) -> bool:
    """Whether the last days lack any record, as when the log has not been brought up to date."""
    watched = pair.exposure[1] > 0
    if all(history.units[unit].records_to for unit in np.flatnonzero(watched).tolist()):
        return False
    times = np.concatenate([history.events.at, *(usage.at for usage in history.metered)])
    days, gaps = silence.gaps(times[times >= pair.edges[0].min()])
    if not len(gaps):
        return False
    quiet = max(np.floor(history.end[watched].max() / DAY) - days[-1] - 1, 0)
    return bool((gaps.sum() / (gaps.sum() + quiet)) ** len(gaps) < _QUIET_CHANCE)


def _judge(rows: Sequence[Row], quiet: bool, confidence: float) -> None:
    """Give a verdict to each row that was compared."""
    compared = [row for row in rows if "p_value" in row]
    # A subsystem with no failure in either period has no ratio, and cannot raise an alarm.
    parts = [x for x in compared if x["scope"] != "equipment" and not np.isnan(x["rate_ratio"])]
    raised = period_chance.holm(np.array([row["p_value"] for row in parts]))
    for row, p_value in zip(parts, raised.tolist(), strict=True):
        row["p_value"] = p_value
    for row in compared:
        verdict = period_chance.verdict(row["p_value"], confidence, worse=row["rate_ratio"] > 1)
        if quiet and verdict == "better":
            verdict, row["reason"] = "cannot_tell", "log_quiet"
        row["verdict"] = verdict
