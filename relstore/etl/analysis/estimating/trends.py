"""Failures against the unit's own age: the mean cumulative count, and whether its slope changes."""

import numpy as np

from relstore.arrays import Indices
from relstore.etl.analysis.estimating.curves import round_ages, rows_of
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.histories.history import History
from relstore.life.recurrent import (
    Recurrences,
    count_curves,
    mean_cumulative,
    power_law,
    trend_test,
)
from relstore.store.runs.keeping import Row

# A run tests every subsystem, so one false trend in ten would be too many.
_LEAST_CONFIDENCE = 0.95
_FAILURES_FOR_EACH_UNIT = 10
_MILD_SHAPES = (2 / 3, 1.5)


def trend(history: History, rows: Indices, confidence: float) -> tuple[Row, list[Row]]:
    """The trend's row, and the points of the count."""
    aged = (history.exposure > 0) & history.since_new
    rows = rows[history.counted[rows] & aged[history.owner[rows]]]
    if not len(rows):
        return {"trend": "too_few"}, []
    owner = (np.cumsum(aged) - 1)[history.owner[rows]]
    first, last = history.first_usage[aged], history.last_usage[aged]
    data = Recurrences(first, last, owner, history.usage[rows])
    test = trend_test(data, max(confidence, _LEAST_CONFIDENCE))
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


def wear_within_units(history: History, studied: Studied, trend: str) -> str | None:
    """The verdict on wear, unless units that were only ever repaired fail to bear it out.

    A bad unit that is watched for longest passes for wear in a pooled fit.
    """
    subject, wear = studied.subject, studied.estimate.wear
    rows = np.concatenate([subject.rows, subject.rows_above])
    renewed = subject.node is not None and history.events.replaced[rows].any()
    telling = studied.estimate.failures >= _FAILURES_FOR_EACH_UNIT * (history.exposure > 0).sum()
    agrees = {"wears_out": "worsening", "early": "improving"}.get(wear or "", trend) == trend
    if renewed or not telling or agrees:
        return wear
    shape = studied.estimate.weibull_shape or 1.0
    return "random" if _MILD_SHAPES[0] <= shape <= _MILD_SHAPES[1] else wear
