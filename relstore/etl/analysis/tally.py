"""The figures that are counted, not fitted: failures, exposure, repairs, downtime and cost."""

from typing import Any

import numpy as np
import pandas as pd

from relstore.etl.analysis.history import History
from relstore.life import mtbf_bounds
from relstore.store.records import HOUR, Floats, Indices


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
    lengths[down] = _added_time(
        owner[down], np.maximum(events.at, start)[down], np.minimum(back, end)[down]
    )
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


def _added_time(owner: Indices, begin: Floats, end: Floats) -> Floats:
    """What each stop, in order of its beginning, adds to the union of its unit's stops."""
    reached = pd.Series(end).groupby(owner).cummax().groupby(owner).shift().to_numpy()
    added: Floats = np.maximum(end - np.fmax(begin, reached), 0)
    return added


def figures(
    history: History, sums: dict[str, Floats], units: Indices, confidence: float
) -> dict[str, Any]:
    """The counted columns of an indicator, over `units`."""
    total = {name: float(column[units].sum()) for name, column in sums.items()}
    exposure, failures = total["exposure"], total["failures"]
    lower, upper = mtbf_bounds(exposure, failures, confidence)
    currencies = {history.units[unit].currency for unit in units[sums["priced"][units] > 0]}
    counts = ("units", "failures", "uncounted_failures", "timed_repairs", "unknown_downtimes")
    return {
        **{name: int(total[name]) for name in counts},
        **upkeep(total),
        "exposure": exposure,
        "failure_rate": failures / exposure if failures and exposure else None,
        "mtbf": exposure / failures if failures and exposure else None,
        "mtbf_lower": float(lower),
        "mtbf_upper": float(upper),
        "mttr_hours": total["repair_hours"] / n if (n := total["timed_repairs"]) else None,
        "calendar_hours": total["calendar_hours"],
        "cost_e4": round(total["cost_e4"]) if len(currencies) == 1 else None,
        "currency": next(iter(currencies)) if len(currencies) == 1 else None,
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
