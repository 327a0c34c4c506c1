"""What became of a type's operations. Each counts on the day that it started."""

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.operation_checks import check_mentions, check_operations
from relstore.etl.analysis.histories.running_hours import lengths, usual_length
from relstore.etl.analysis.results import Results, storable
from relstore.etl.findings import Findings
from relstore.life import mtbf_bounds
from relstore.store.records import Operations, Records
from relstore.store.runs.keeping import Row
from relstore.store.tables.operations import OperationCause, OperationResult
from relstore.store.vocabulary import CAUSE_GROUPS, UNKNOWN_CAUSE

_PER = 1000


def add_operations(
    results: Results, records: Records, history: History, confidence: float, findings: Findings
) -> None:
    of_units = []
    for unit, until in zip(history.units, history.until, strict=True):
        if len(records.operations):  # a store with none may use the field for refs of its own
            check_mentions(unit, records.mentions[records.mentions.of(unit, until)], findings)
        rows = records.operations.of(unit, until)
        if rows.stop > rows.start:
            of_units.append((unit, rows))
    if not of_units:
        return
    every = records.operations[np.concatenate([np.arange(x.start, x.stop) for _, x in of_units])]
    usual, days = usual_length(lengths(every)), []
    for unit, rows in of_units:
        own = records.operations[rows]
        check_operations(unit, own, usual, findings)
        days += [unit.day_of(own.at[0]), unit.day_of(own.at[-1])]
    of_type = {"type_id": history.type_id}
    row: Row = of_type | {"first_day": min(days), "last_day": max(days)}
    row |= _outcomes(every, confidence) | _spills(every, confidence)
    results[OperationResult].append(storable(row))
    results[OperationCause] += (storable(of_type | cause) for cause in _causes(every))
    if row["unknown_outcomes"]:
        findings.add("operation_no_outcome", count=row["unknown_outcomes"])
    if row["unknown_spills"]:
        findings.add("spills_unknown", count=row["unknown_spills"])
    if row["unknown_quantities"] and not np.isnan(row["spills_per_1000_t"]):
        findings.add("quantities_unknown", count=row["unknown_quantities"])


def _share(count: int, total: int, confidence: float) -> tuple[float, float, float]:
    """With its two-sided Clopper-Pearson bounds."""
    if not total:
        return np.nan, np.nan, np.nan
    tail, beta = (1 - confidence) / 2, scipy.special.betaincinv
    lower = float(beta(count, total - count + 1, tail)) if count else 0.0
    upper = float(beta(count + 1, total - count, 1 - tail)) if count < total else 1.0
    return count / total, lower, upper


def _outcomes(every: Operations, confidence: float) -> Row:
    completed, aborted, cancelled = (
        int(flags.sum()) for flags in (every.completed, every.aborted, every.cancelled)
    )
    started = completed + aborted
    row: Row = {
        "operations": len(every),
        "completed": completed,
        "aborted": aborted,
        "cancelled": cancelled,
        "unknown_outcomes": len(every) - started - cancelled,
        "started": started,
    }
    for name, total in (("success", started + cancelled), ("started", started)):
        names = (f"{name}_rate", f"{name}_lower", f"{name}_upper")
        row.update(zip(names, _share(completed, total, confidence), strict=True))
    return row


def _total(values: Floats) -> float:
    return np.nan if np.isnan(values).all() else float(np.nansum(values))


def _spills(every: Operations, confidence: float) -> Row:
    """A blank may hide a spill: the rates count those recorded, the upper bounds blanks too."""
    spills, litres = int((every.spill > 0).sum()), _total(every.spill)
    blanks = int((every.started & np.isnan(every.spill)).sum())
    quantities = every.quantity[every.started]
    tonnes, unweighed = _total(quantities), int(np.isnan(quantities).sum())
    by_operation = by_tonne = (np.nan, np.nan, np.nan)
    if blanks and blanks == len(quantities) and not spills:
        litres = np.nan  # zeros on cancelled operations say nothing of the others
    if not np.isnan(litres):
        rate, lower, _ = _share(spills, len(every), confidence)
        by_operation = (rate, lower, _share(spills + blanks, len(every), confidence)[2])
        if tonnes > 0:
            moved = tonnes * len(quantities) / (len(quantities) - unweighed)
            least, most = mtbf_bounds(moved, [spills + blanks, spills], confidence)
            by_tonne = (spills / moved, float(1 / most[1]), float(1 / least[0]))
    row: Row = {
        "quantity_t": tonnes,
        "unknown_quantities": unweighed,
        "spills": spills,
        "spill_litres": litres,
        "unknown_spills": blanks,
    }
    for base, figures in (("operations", by_operation), ("t", by_tonne)):
        for end, figure in zip(("", "_lower", "_upper"), figures, strict=True):
            row[f"spills_per_1000_{base}{end}"] = figure * _PER
    return row


def _causes(every: Operations) -> list[Row]:
    """The commonest first."""
    lost = every[every.aborted | every.cancelled]
    rows: list[Row] = [
        {
            "cause_group": group or UNKNOWN_CAUSE,
            "operations": len(own),
            "aborted": int(own.aborted.sum()),
            "cancelled": int(own.cancelled.sum()),
            "share": len(own) / len(lost),
            "spills": int((own.spill > 0).sum()),
            "spill_litres": _total(own.spill),
        }
        for group in (*CAUSE_GROUPS, "")
        if len(own := lost[lost.cause_group == group])
    ]
    return sorted(rows, key=lambda row: (-row["operations"], -row["spills"]))
