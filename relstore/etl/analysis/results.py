"""The rows that a run stores for one equipment type."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import compress

import numpy as np

from relstore.etl.analysis import curves, estimates, spells, tally
from relstore.etl.analysis.data_sheets import sheet_mtbfs
from relstore.etl.analysis.estimates import Estimate
from relstore.etl.analysis.history import History
from relstore.etl.analysis.tree import Subject, subjects_of, whole_of
from relstore.etl.analysis.unit_results import unit_results
from relstore.etl.findings import Findings
from relstore.store.base import Base
from relstore.store.records import Node
from relstore.store.results import CurvePoint, FleetIndicator, Indicator, LifeFit, UnitResult
from relstore.store.runs import Row

Results = defaultdict[type[Base], list[Row]]


def add_type(
    results: Results, history: History, nodes: Sequence[Node], confidence: float, findings: Findings
) -> None:
    exposure = float(history.exposure.sum())
    whole, parts = whole_of(history), subjects_of(history, nodes)
    found = [
        estimates.estimate(spells.cut(history, subject, findings), exposure, confidence)
        for subject in parts or [whole]
    ]
    if parts:
        in_series = _with_data_sheets(history, parts, found, confidence, findings)
        found.insert(0, estimates.in_series(in_series, exposure, confidence))
    for subject, estimate in zip([whole, *parts], found, strict=True):
        branch = [subject, *filter(subject.contains, parts)]
        in_branch = sum(int(history.counted[each.rows].sum()) for each in branch)
        _add_subject(results, history, subject, estimate, in_branch, confidence)
    sums = tally.by_unit(history, whole.rows)
    results[UnitResult] += map(_storable, unit_results(history, sums))
    currencies = {unit.currency for unit in compress(history.units, sums["priced"])}
    if len(currencies) > 1:
        names = sorted(currency or "an unnamed currency" for currency in currencies)
        findings.add("mixed_currencies", currencies=" and ".join(names))


def _with_data_sheets(
    history: History,
    parts: Sequence[Subject],
    found: list[Estimate],
    confidence: float,
    findings: Findings,
) -> list[Estimate]:
    """Put data sheets into `found` where nothing has failed; return what the whole is made of."""
    exposure = float(history.exposure.sum())
    sheets = sheet_mtbfs(history, parts)
    in_series = []
    for i, (part, mtbf) in enumerate(zip(parts, sheets, strict=True)):
        if part.node and found[i].model is None:
            if mtbf:
                found[i] = estimates.from_data_sheet(found[i], mtbf, exposure, confidence)
                findings.add("data_sheet", subsystem_id=part.node.id, mtbf=mtbf, unit=history.unit)
            elif any(map(part.contains, parts)):
                continue
            else:
                findings.add("never_failed", subsystem_id=part.node.id)
        in_series.append(found[i])
    return in_series


def _add_subject(
    results: Results,
    history: History,
    subject: Subject,
    estimate: Estimate,
    branch_failures: int,
    confidence: float,
) -> None:
    def add(table: type[Base], *rows: Row) -> None:
        about = {"type_id": history.type_id, "scope": subject.scope, "unit": history.unit}
        about["subsystem_id"] = subject.subsystem_id
        results[table] += (_storable({**about, **row}) for row in rows)

    sums = tally.by_unit(history, subject.rows)
    life = _life_figures(estimate)
    counted = tally.figures(history, sums, np.arange(len(history.units)), confidence)
    add(Indicator, {**counted, **life, "branch_failures": branch_failures})
    add(LifeFit, *estimate.fits)
    add(CurvePoint, *curves.curve(estimate))
    fleets: dict[int | None, list[int]] = defaultdict(list)
    for place, unit in enumerate(history.units):
        fleets[unit.fleet_id].append(place)
    for fleet_id, places in fleets.items():
        counted = tally.figures(history, sums, np.array(places), confidence)
        mttf = life.get("mttf") if len(fleets) == 1 else None
        add(FleetIndicator, {**counted, "fleet_id": fleet_id, "mttf": mttf})


def _life_figures(estimate: Estimate) -> Row:
    row: Row = {
        "model": estimate.model,
        "basis": estimate.basis,
        "reason": estimate.reason,
        "youngest_age": estimate.youngest,
        "oldest_age": estimate.oldest,
    }
    if life := estimate.life:
        row["mttf_lower"], row["mttf_upper"] = life.mttf_bounds()
        row["mttf"], row["b10"] = life.mttf(), life.quantile(0.1)
        if estimate.model and not math.isfinite(row["mttf"]):
            row["reason"] = "The model's mean life is too long to be stated."
    return row


def _storable(row: Row) -> Row:
    """A figure that does not exist is stored as NULL."""
    return {
        name: (float(value) if math.isfinite(value) else None)
        if isinstance(value, float)
        else value
        for name, value in row.items()
    }
