"""The distribution of repair times, with its median and 90th percentile."""

from collections.abc import Sequence

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.etl.analysis.counting.tally import repair_hours
from relstore.etl.analysis.histories.history import History
from relstore.life import Fit, LifeData, Model, model, select
from relstore.life.fitting import fit_each
from relstore.life.goodness import check
from relstore.life.selection import FEWEST_FAILURES_FOR_A_SHAPE
from relstore.store.runs.keeping import Row

_DISTRIBUTIONS = ("exponential", "weibull", "lognormal")
_MISFIT = 0.05
_MOST_ZEROS = 0.1


def repair_times(history: History, subjects: Sequence[Indices]) -> list[list[Row]]:
    """For each subject's events: one row, or none if no repair was timed."""
    timed = [repair_hours(history, rows) for rows in subjects]
    timed = [hours[~np.isnan(hours)] for hours in timed]
    shaped = {place: _as_lives(hours) for place, hours in enumerate(timed) if _has_shape(hours)}
    fits = dict(zip(shaped, fit_each(list(shaped.values()), _DISTRIBUTIONS), strict=True))
    return [_rows(hours, fits.get(place, ())) for place, hours in enumerate(timed)]


def _has_shape(hours: Floats) -> bool:
    # Times that are all alike have no shape, and are no exponential either. Many zeros are
    # dates without a time, which say too little for a model.
    enough = len(hours) >= FEWEST_FAILURES_FOR_A_SHAPE
    return bool(enough and np.ptp(hours) > 0 and np.mean(hours == 0) <= _MOST_ZEROS)


def _rows(hours: Floats, fits: Sequence[Fit]) -> list[Row]:
    if not len(hours):
        return []
    row: Row = {"repairs": len(hours), "basis": "observed", "median_hours": np.median(hours)}
    if len(hours) >= FEWEST_FAILURES_FOR_A_SHAPE:
        row["p90_hours"] = np.quantile(hours, 0.9)
    best = select(fits)
    if best is None or best.model is None:
        return [row]
    parameters = {("scale" if key == "mean" else key): x for key, x in best.parameters.items()}
    row |= {"distribution": best.distribution, **parameters}
    # Few repairs cannot show a misfit, and then their own quantiles are the safer.
    if (check(best) or 0.0) >= _MISFIT:
        row["median_hours"], row["p90_hours"] = best.model.quantile([0.5, 0.9]).tolist()
        row["basis"] = "model"
    return [row]


def repair_model(row: Row, mean: float | None) -> Model | None:
    """From a row of repair times if its model passed the check; else an exponential."""
    name = row.get("distribution")
    if row.get("basis") == "model" and name != "exponential":
        keys = ("shape", "scale") if name == "weibull" else ("mu", "sigma")
        return model(str(name), **{key: row[key] for key in keys})
    return model("exponential", mean=mean) if mean else None


def _as_lives(hours: Floats) -> LifeData:
    """A repair logged as taking no time took less than the shortest that shows."""
    hours, count = np.unique(hours, return_counts=True)
    shortest = hours[hours > 0].min()
    return LifeData(hours, count=count, time_upper=np.where(hours == 0, shortest, np.nan))
