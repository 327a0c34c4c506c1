"""The rows that a run stores for one equipment type."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relstore.arrays import Indices
from relstore.etl.analysis.counting import tally
from relstore.etl.analysis.counting.unit_results import unit_results
from relstore.etl.analysis.estimating import curves, fleets, systems, trends
from relstore.etl.analysis.estimating.estimates import Estimate
from relstore.etl.analysis.estimating.probability import probability_points
from relstore.etl.analysis.estimating.repairs import repair_times
from relstore.etl.analysis.estimating.study import Studied, study
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.spells import Spells
from relstore.etl.findings import Findings
from relstore.language import mark
from relstore.phrases import Phrase, join
from relstore.store.attached import Version
from relstore.store.records import Node
from relstore.store.runs.keeping import Row
from relstore.store.tables.base import Base
from relstore.store.tables.life_results import CountPoint, ProbabilityPoint, RepairTime, Trend
from relstore.store.tables.results import CurvePoint, FleetIndicator, Indicator, LifeFit, UnitResult
from relstore.store.tables.spells import Spell
from relstore.store.tables.systems import CausePoint, ComponentResult, SystemResult

Results = defaultdict[type[Base], list[Row]]


def add_type(
    results: Results,
    history: History,
    nodes: Sequence[Node],
    version: Version | None,
    confidence: float,
    findings: Findings,
) -> list[Studied]:
    studied = study(history, nodes, confidence, findings)
    repairs = repair_times(history, [each.subject.rows for each in studied])
    compared = fleets.compare(history, studied)
    drawn = [curves.curve(each.estimate) for each in studied[1:]]
    if version and version.file:
        solved = systems.solve(history, studied, repairs, version.file, confidence, findings)
        studied[0] = replace(studied[0], estimate=solved.whole, spells=None)
        compared[0] = fleets.by_model(solved, studied, compared)
        of_type = {"type_id": history.type_id}
        if solved.result:
            results[SystemResult].append(
                storable(solved.result | of_type | {"model_id": version.id})
            )
        results[ComponentResult] += (storable(row | of_type) for row in solved.components)
        results[CausePoint] += (row | of_type for row in solved.causes)
        drawn.insert(0, list(solved.curve))
    else:
        drawn.insert(0, curves.curve(studied[0].estimate))
    ids = np.array([unit.id for unit in history.units])
    for each, by_fleet, times, curve in zip(studied, compared, repairs, drawn, strict=True):
        subject = each.subject
        branch = [subject, *filter(subject.contains, (other.subject for other in studied))]
        in_branch = sum(int(history.counted[node.rows].sum()) for node in branch)
        tables = _subject_rows(history, each, in_branch, by_fleet, confidence)
        tables |= {RepairTime: times, CurvePoint: curve}
        about = {"type_id": history.type_id, "scope": subject.scope, "unit": history.unit}
        about["subsystem_id"] = subject.subsystem_id
        for table, rows in tables.items():
            results[table] += (storable({**about, **row}) for row in rows)
        if each.spells:
            named = {"subject": (history.type_id, subject.scope, subject.subsystem_id)}
            results[Spell].append(named | _spell_columns(ids, each.spells))
    sums = tally.by_unit(history, studied[0].subject.rows)
    results[UnitResult] += map(storable, unit_results(history, sums, studied[0].expected))
    currencies = history.currencies(sums["priced"] > 0)
    if len(currencies) > 1:
        *first, last = sorted(name or Phrase(mark("an unnamed currency")) for name in currencies)
        both = Phrase(mark("{first} and {last}"), first=join(first, ", "), last=last)
        findings.add("mixed_currencies", currencies=both)
    return studied


def _spell_columns(equipment_ids: Indices, spells: Spells) -> Row:
    return {
        "equipment_id": equipment_ids[spells.owner],
        "entry_age": spells.entry,
        "exit_age": spells.exit,
        "failed": spells.failed,
        "age_known": spells.age_known,
        "failed_by": np.ma.masked_invalid(spells.exit_by),
    }


def _subject_rows(
    history: History,
    studied: Studied,
    branch_failures: int,
    by_fleet: fleets.ByFleet,
    confidence: float,
) -> dict[type[Base], list[Row]]:
    estimate, rows = studied.estimate, studied.subject.rows
    sums = tally.by_unit(history, rows)
    trend, counts = trends.trend(history, rows, confidence)
    indicator = {
        **tally.figures(history, sums, np.zeros_like(history.fleet), confidence)[0],
        **_life_figures(estimate),
        "branch_failures": branch_failures,
        "usual_action": studied.subject.node and studied.subject.node.usual_action,
        "parent_id": studied.subject.node and studied.subject.node.parent_id,
        "wear": trends.wear_within_units(history, studied, trend["trend"]),
        "fleets_p_value": by_fleet.p_value,
    }
    counted = tally.figures(history, sums, history.fleet, confidence)
    of_fleets = [
        {
            **counted[i],
            "fleet_id": fleet_id,
            "expected_failures": by_fleet.expected[i],
            "rate_ratio": by_fleet.ratio[i],
            "mttf": life.mttf() if (life := by_fleet.lives[i]) else None,
        }
        for i, fleet_id in enumerate(history.fleet_ids)
    ]
    return {
        Indicator: [indicator],
        FleetIndicator: of_fleets,
        LifeFit: estimate.fits,
        ProbabilityPoint: probability_points(studied),
        Trend: [trend],
        CountPoint: counts,
    }


def _life_figures(estimate: Estimate) -> Row:
    row: Row = {
        "model": estimate.model,
        "basis": estimate.basis,
        "reason": estimate.reason,
        "youngest_age": estimate.youngest,
        "oldest_age": estimate.oldest,
        "fit_p_value": estimate.fit_p_value,
        "sheet_mtbf": estimate.sheet_mtbf,
    }
    if life := estimate.life:
        row["mttf_lower"], row["mttf_upper"] = life.mttf_bounds()
        row["mttf"], row["b10"] = life.mttf(), life.quantile(0.1)
        if estimate.model and not math.isfinite(row["mttf"]):
            row["reason"] = Phrase(
                mark("The model has no mean life: some lives never end, or are too long.")
            )
    return row


def storable(row: Row) -> Row:
    """A figure that does not exist is stored as NULL."""
    return {
        name: (float(value) if math.isfinite(value) else None)
        if isinstance(value, float)
        else value
        for name, value in row.items()
    }
