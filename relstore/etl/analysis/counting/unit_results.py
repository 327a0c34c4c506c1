"""What was observed of each unit, beside what its type's rate would give."""

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.counting import tally
from relstore.etl.analysis.histories.history import History
from relstore.life import outliers
from relstore.store.records import HOUR
from relstore.store.runs.keeping import Row


def unit_results(history: History, sums: dict[str, Floats], expected: Floats) -> list[Row]:
    failures = sums["failures"]
    chance = outliers.chances(failures, expected, _burst(history))
    named = outliers.standing_out(chance)
    rows = []
    for i, unit in enumerate(history.units):
        total = {name: float(column[i]) for name, column in sums.items()}
        start, end = history.start[i], history.end[i]
        own_exposure = total["exposure"] / history.factor[i]
        observed = not np.isnan(start)
        rows.append(
            {
                "equipment_id": unit.id,
                "fleet_id": unit.fleet_id,
                "type_id": unit.type_id,
                "unit": unit.unit,
                "first_day": unit.day_of(start) if observed else None,
                "last_day": unit.day_of(min(end, history.until[i] - 1)) if observed else None,
                "usage": history.last_usage[i] / history.factor[i],
                "exposure": own_exposure,
                "failures": int(failures[i]),
                "uncounted_failures": int(total["uncounted_failures"]),
                "expected_failures": expected[i] if own_exposure else None,
                "mtbf": own_exposure / failures[i] if failures[i] and own_exposure else None,
                "chance": chance[i],
                "stands_out": bool(named[i]),
                **tally.upkeep(total),
                "cost_e4": round(total["cost_e4"]) if total["priced"] else None,
                "currency": unit.currency,
            }
        )
    return rows


def _burst(history: History) -> float:
    """How many failures share a failure's unit and hour, on average: one breakdown, many jobs."""
    owner, at = history.owner[history.counted], history.events.at[history.counted]
    if not len(at):
        return 1.0
    apart = (np.diff(owner) != 0) | (np.diff(at) > HOUR)
    sizes = np.diff(np.flatnonzero(np.concatenate([[True], apart, [True]])))
    return float((sizes**2).sum() / sizes.sum())
