"""Failures against the unit's own age: the mean cumulative count, and whether its slope changes."""

import numpy as np

from relstore.etl.analysis.curves import round_ages, rows_of
from relstore.etl.analysis.history import History
from relstore.life.recurrent import (
    Recurrences,
    count_curves,
    mean_cumulative,
    power_law,
    trend_test,
)
from relstore.store.records import Indices
from relstore.store.runs import Row


def trend(history: History, rows: Indices, confidence: float) -> tuple[Row, list[Row]]:
    """The trend's row, and the points of the count."""
    aged = (history.exposure > 0) & history.since_new
    rows = rows[history.counted[rows] & aged[history.owner[rows]]]
    if not len(rows):
        return {"trend": "too_few"}, []
    owner = (np.cumsum(aged) - 1)[history.owner[rows]]
    first, last = history.first_usage[aged], history.last_usage[aged]
    data = Recurrences(first, last, owner, history.usage[rows])
    test = trend_test(data, confidence)
    row: Row = {"trend": "too_few" if test.too_few else test.verdict, "laplace": test.laplace}

    youngest, oldest = data.youngest_age, data.oldest_age
    grid = round_ages(oldest - youngest)
    grid += np.floor(youngest / grid[1]) * grid[1]
    ages = np.array([youngest, *grid[(grid > youngest) & (grid < oldest)], oldest])
    mean = mean_cumulative(data, ages, confidence)
    points = {"age": ages, "mean_failures": mean.value, "lower": mean.lower, "upper": mean.upper}
    if test.too_few:
        return row, rows_of({**points, "units": mean.at_risk})
    row["p_value"] = test.p_value
    if process := power_law(data).model:
        row |= process.parameters
        points["power_law"] = process.cumulative_hazard(ages) - process.cumulative_hazard(youngest)
    if curve := max(count_curves(data), key=lambda each: each.r_squared, default=None):
        row |= {"count_form": curve.form, "count_a": curve.a, "count_b": curve.b}
        row["horizon"] = curve.horizon
        points |= {"count_curve": curve.count(ages), "horizon_share": curve.share(ages)}
    return row, rows_of({**points, "units": mean.at_risk})
