"""The figures that are counted, not fitted: failures, exposure, repairs, downtime and cost."""

from typing import Any

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.etl.analysis.estimating.curves import rows_of
from relstore.etl.analysis.histories.history import History
from relstore.life import mtbf_bounds
from relstore.store.records import HOUR


def by_unit(history: History, rows: Indices) -> dict[str, Floats]:
    """Sums over the events `rows`, for each unit. They can be added up over any units."""
    events, owner = history.events[rows], history.owner[rows]
    still_open, counted = history.still_open[rows], history.counted[rows]
    hours = repair_hours(history, rows)
    start, end = history.start[owner], history.end[owner]
    back = np.where(still_open, end, events.restored)
    down = (back >= start) & (events.at <= end)
    priced = events.failure & ~np.isnan(events.cost_e4)

    def total(values: Any) -> Floats:
        return np.bincount(owner, values, len(history.units)).astype(np.float64)

    lengths = np.zeros(len(rows))
    began, ended = np.maximum(events.at, start)[down], np.minimum(back, end)[down]
    lengths[down] = np.maximum(ended - uncovered_from(owner[down], began, ended), 0)
    return {
        "units": (history.exposure > 0).astype(np.float64),
        "exposure": history.exposure,
        "calendar_hours": np.nan_to_num(history.end - history.start) / HOUR,
        "failures": total(counted),
        "uncounted_failures": total(events.failure & ~counted),
        "timed_repairs": total(~np.isnan(hours)),
        "repair_hours": total(np.nan_to_num(hours)),
        "open_repairs": total(still_open),
        "known_downtimes": total(down),
        "unknown_downtimes": total(np.isnan(back) & (events.at >= start) & (events.at <= end)),
        "downtime_hours": total(lengths) / HOUR,
        "priced": total(priced),
        "cost_e4": total(np.where(priced, events.cost_e4, 0)),
    }


def repair_hours(history: History, rows: Indices) -> Floats:
    """The length of each finished repair of a failure; NaN for the other events."""
    events = history.events
    began = np.where(np.isnan(events.started[rows]), events.at[rows], events.started[rows])
    timed = events.failure[rows] & ~history.still_open[rows]
    return np.where(timed, (events.restored[rows] - began) / HOUR, np.nan)


def uncovered_from(owner: Indices, begin: Floats, end: Floats) -> Floats:
    """Where each stop passes its unit's earlier ones. They are in order of unit, then of time."""
    # Complex numbers compare by their real part first, so each unit starts afresh.
    reached = np.maximum.accumulate(owner + 1j * end).imag
    later = np.flatnonzero(owner[1:] == owner[:-1]) + 1
    begin = begin.copy()
    begin[later] = np.maximum(begin[later], reached[later - 1])
    return begin


def figures(
    history: History, sums: dict[str, Floats], group: Indices, confidence: float
) -> list[dict[str, Any]]:
    """The counted columns of an indicator, for each group. `group` numbers that of each unit."""
    totals = {name: np.bincount(group, x).astype(np.float64) for name, x in sums.items()}
    bounds = mtbf_bounds(totals["exposure"], totals["failures"], confidence)
    totals["mtbf_lower"], totals["mtbf_upper"] = bounds
    priced = sums["priced"] > 0
    return [
        _figures(total, history.currencies(priced & (group == number)))
        for number, total in enumerate(rows_of(totals))
    ]


def _figures(total: dict[str, float], currencies: list[str | None]) -> dict[str, Any]:
    exposure, failures = total["exposure"], total["failures"]
    counts = ("units", "failures", "uncounted_failures", "timed_repairs", "unknown_downtimes")
    return {
        **{name: int(total[name]) for name in counts},
        **upkeep(total),
        **{name: total[name] for name in ("mtbf_lower", "mtbf_upper", "calendar_hours")},
        "exposure": exposure,
        "failure_rate": failures / exposure if failures and exposure else None,
        "mtbf": exposure / failures if failures and exposure else None,
        "mttr_hours": total["repair_hours"] / n if (n := total["timed_repairs"]) else None,
        "cost_e4": round(total["cost_e4"]) if len(currencies) == 1 else None,
        "currency": currencies[0] if len(currencies) == 1 else None,
    }


def upkeep(total: dict[str, float]) -> dict[str, Any]:
    """Downtime that nobody recorded is unknown, not zero."""
    known = total["known_downtimes"] > 0 and total["calendar_hours"] > 0
    down = total["downtime_hours"]
    return {
        "open_repairs": int(total["open_repairs"]),
        "downtime_hours": down if known else None,
        "availability": max(1 - down / total["calendar_hours"], 0.0) if known else None,
    }
