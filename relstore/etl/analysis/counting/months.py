"""Each fleet's figures, month by month. They are counted as those of a period are."""

from datetime import date, timedelta

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.etl.analysis.counting.period_usage import usage_at
from relstore.etl.analysis.counting.periods import stops_of
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.tree import whole_of
from relstore.etl.analysis.results import Results
from relstore.store.records import DAY, HOUR
from relstore.store.runs.keeping import Row
from relstore.store.tables.spells import MonthResult


def add_months(results: Results, history: History, as_of: date) -> None:
    rows = whole_of(history).rows
    times = np.concatenate([history.start, history.events.at[rows]])
    if not len(times := times[np.isfinite(times)]):
        return
    # A day early, for the zones in which the month had not yet turned.
    first = np.datetime64(int(times.min() - DAY), "s").astype("datetime64[M]")
    months = np.arange(first, np.datetime64(as_of, "M") + 1).astype("datetime64[D]")
    days = [*months.tolist(), as_of + timedelta(days=1)]
    one_a_zone = {unit.zone: unit for unit in history.units}
    of_zone = {zone: np.array([x.start_of(day) for day in days]) for zone, x in one_a_zone.items()}
    moments = np.array([of_zone[unit.zone] for unit in history.units]).T
    hours = np.nan_to_num(np.clip(moments, history.start, history.end) - history.start) / HOUR
    exposure, estimated, hours = (np.diff(x, axis=0) for x in (*usage_at(history, moments), hours))
    owner, begin, end = stops_of(history, rows)
    fleet_of_row, fleet_of_stop = history.fleet[history.owner[rows]], history.fleet[owner]
    for number, fleet_id in enumerate(history.fleet_ids):
        units, stops = np.flatnonzero(history.fleet == number), fleet_of_stop == number
        edges, watched = moments[:, units[0]], hours[:, units].sum(axis=1)
        counts = _counts(history, rows[fleet_of_row == number], edges)
        down = _hours_down(begin[stops], end[stops], edges)
        known = (watched > 0) & stops.any() & ((down > 0) | (counts["unknown_downtimes"] == 0))
        block = {
            **counts,
            "type_id": np.full(len(months), history.type_id),
            "fleet_id": np.full(len(months), fleet_id),
            "first_day": months,
            "unit": np.full(len(months), history.unit),
            "units": (exposure[:, units] > 0).sum(axis=1),
            "exposure": exposure[:, units].sum(axis=1),
            "estimated_exposure": estimated[:, units].sum(axis=1),
            "calendar_hours": watched,
            "downtime_hours": np.ma.array(down, mask=~known),
            "currency": np.full(len(months), history.units[units[0]].currency),
        }
        shown = (watched > 0) | (counts["failures"] + counts["uncounted_failures"] > 0)
        results[MonthResult].append({name: column[shown] for name, column in block.items()})


def _counts(history: History, rows: Indices, edges: Floats) -> Row:
    events = history.events
    rows = rows[events.at[rows] < edges[-1]]
    at, owner, cost = events.at[rows], history.owner[rows], events.cost_e4[rows]
    month, size = edges.searchsorted(at, "right") - 1, len(edges) - 1
    failure, counted = events.failure[rows], history.counted[rows]
    untimed = np.isnan(events.restored[rows]) & ~history.still_open[rows]
    untimed &= (at >= history.start[owner]) & (at <= history.end[owner])
    priced = failure & ~np.isnan(cost)
    spent = np.bincount(month[priced], cost[priced], size).astype(np.int64)
    return {
        "failures": np.bincount(month[counted], minlength=size),
        "uncounted_failures": np.bincount(month[failure & ~counted], minlength=size),
        "unknown_downtimes": np.bincount(month[untimed], minlength=size),
        "cost_e4": np.ma.array(spent, mask=np.bincount(month[priced], minlength=size) == 0),
    }


def _hours_down(begin: Floats, end: Floats, edges: Floats) -> Floats:
    """The hours of these stops between each edge and the next."""

    def since(times: Floats) -> Floats:
        times, upto = np.sort(times) - edges[0], edges - edges[0]
        passed = times.searchsorted(upto)
        total: Floats = passed * upto - np.append(0, times.cumsum())[passed]
        return total

    return np.diff(since(np.minimum(begin, end)) - since(end)) / HOUR
