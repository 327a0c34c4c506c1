"""What a run forecasts for one equipment type, and the rows that it stores."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import compress

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.estimates import NO_EXPOSURE
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.forecasting.method import (
    HORIZONS,
    Forecaster,
    Key,
    Prediction,
    learn,
)
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present, present
from relstore.etl.analysis.results import Results, storable
from relstore.etl.findings import Findings
from relstore.language import mark
from relstore.phrases import Phrase
from relstore.store.runs.keeping import Row
from relstore.store.tables.base import Base
from relstore.store.tables.forecasts import Forecast, Risk, TrackPoint

NO_UNITS = Phrase(mark("No unit is in service: all are retired, or their records have stopped."))
NO_PACE = Phrase(mark("No unit has four weeks of meter values, so the usage ahead is not known."))
NO_RATE = Phrase(mark("No failure has been observed, and there is no data sheet."))
# Past this a rate was mistyped, and the chances of every count would not fit in memory.
_MOST_FAILURES = 1e5


@dataclass(frozen=True)
class Outlook:
    now: Present
    rows: dict[type[Base], list[Row]]
    _forecaster: Forecaster

    def demand(self, subsystem_id: int, days: float) -> Floats | None:
        """The chances of 0, 1, 2, … failures within `days`; None if there is no forecast."""
        found = self._forecaster.one(("subsystem", subsystem_id), self.now.active, days)
        return found.count.pmf() if found and found.count.mean < _MOST_FAILURES else None

    def add_to(self, results: Results) -> None:
        for table, rows in self.rows.items():
            results[table] += rows


def forecast(
    history: History,
    studied: Sequence[Studied],
    as_of: date,
    confidence: float,
    findings: Findings,
) -> Outlook:
    now = present(history, as_of)
    nodes = [each.subject.node for each in studied if each.subject.node]
    forecaster, tried = learn(history, nodes, now)
    ids = [unit.id for unit in compress(history.units, now.active)]
    if now.trail is not None:
        own = now.trail.last(history.start, history.until)[2]
        assumed = now.active & np.isnan(own) & ~np.isnan(now.daily)
        if assumed.any():
            findings.add("pace_assumed", count=int(assumed.sum()))

    def about(key: Key, days: int) -> Row:
        subject = {"type_id": history.type_id, "scope": key[0], "subsystem_id": key[1]}
        return {**subject, "unit": history.unit, "days": days}

    rows: dict[type[Base], list[Row]] = {Forecast: [], Risk: [], TrackPoint: []}
    for days in HORIZONS:
        predictions = forecaster.predict(now.active, days)
        risks = forecaster.risks(predictions)
        basis = {"units": len(ids), "usage": float(np.nansum(now.daily[now.active])) * days}
        for key in forecaster.subjects:
            row = about(key, days)
            if said := predictions.get(key):
                rows[Forecast].append(storable(row | basis | figures(said, confidence)))
                ages = forecaster.ages(key)[now.active]
                known = np.where(np.isnan(ages), np.array(None), ages).tolist()
                rows[Risk] += (
                    {**row, "equipment_id": unit, "age": age, "probability": risk}
                    for unit, age, risk in zip(ids, known, risks[key].tolist(), strict=True)
                )
            else:
                rows[Forecast].append(row | basis | {"reason": why_none(history, now)})
    for each in tried:
        then = {"made_on": as_of - timedelta(days=each.days_ago), "observed": each.observed}
        rows[TrackPoint].append(
            about(each.key, each.days) | then | figures(each.prediction, confidence)
        )
    return Outlook(now, rows, forecaster)


def figures(prediction: Prediction, confidence: float) -> Row:
    lower, upper = prediction.count.interval(confidence)
    expected = prediction.count.mean
    return {"expected": expected, "lower": lower, "upper": upper, "mtbf_rule": prediction.mtbf_rule}


def why_none(history: History, now: Present) -> str:
    if not now.active.any():
        return NO_UNITS
    if np.isnan(now.daily[now.active]).any():
        return NO_PACE
    return NO_RATE if history.exposure.any() else NO_EXPOSURE
