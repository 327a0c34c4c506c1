"""What was observed of each unit, beside what its type's rate would give."""

import numpy as np
from scipy.stats import binom

from relstore.etl.analysis import tally
from relstore.etl.analysis.history import History
from relstore.store.records import Floats
from relstore.store.runs import Row


def unit_results(history: History, sums: dict[str, Floats]) -> list[Row]:
    exposure, failures = sums["exposure"], sums["failures"]
    share = exposure / (exposure.sum() or np.nan)
    # Given the type's total, each failure falls to a unit in proportion to its exposure.
    chance = np.asarray(binom.sf(failures - 1, int(failures.sum()), share))
    comparable = (exposure > 0) & (np.count_nonzero(exposure) > 1)
    rows = []
    for i, unit in enumerate(history.units):
        total = {name: float(column[i]) for name, column in sums.items()}
        start, end = history.start[i], history.end[i]
        own_exposure = total["exposure"] / history.factor[i]
        observed = not np.isnan(start)
        rows.append(
            {
                "equipment_id": unit.id,
                "type_id": unit.type_id,
                "unit": unit.unit,
                "first_day": unit.day_of(start) if observed else None,
                "last_day": unit.day_of(min(end, history.until[i] - 1)) if observed else None,
                "usage": history.last_usage[i] / history.factor[i],
                "exposure": own_exposure,
                "failures": int(failures[i]),
                "uncounted_failures": int(total["uncounted_failures"]),
                "expected_failures": failures.sum() * share[i] if own_exposure else None,
                "mtbf": own_exposure / failures[i] if failures[i] and own_exposure else None,
                "chance": chance[i] if comparable[i] else None,
                "stands_out": False,
                **tally.upkeep(total),
                "cost_e4": round(total["cost_e4"]) if total["priced"] else None,
                "currency": unit.currency,
            }
        )
    return rows
