"""The chance that each line finishes its next transfer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from relstore.arrays import Flags, Floats
from relstore.etl.analysis.estimating import estimates
from relstore.etl.analysis.estimating.lives import Life
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.estimating.system_life import SystemLife
from relstore.etl.analysis.histories import running_hours
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present
from relstore.etl.analysis.lines import layout as line_layout
from relstore.etl.analysis.lines.chances import Lines
from relstore.etl.analysis.lines.curves import line_rows
from relstore.etl.analysis.lines.layout import Layout
from relstore.etl.analysis.lines.sheets import sheet_rows
from relstore.etl.analysis.results import Results, storable
from relstore.etl.findings import Findings
from relstore.store.records import Records
from relstore.store.runs.keeping import Row
from relstore.store.tables.base import Base
from relstore.store.tables.transfers import LineResult, SheetCheck, TransferResult
from relstore.store.vocabulary import name_key

DEFAULT_HOURS = 4.0
# A replacement that takes away less of the risk than this is not worth naming.
_LEAST_GAIN = 0.01


@dataclass(frozen=True)
class Transfer:
    """What the user asks of a line."""

    hours: float | None = None  # None: the usual length of the type's completed operations
    limit: float = 0.95


def add_transfers(
    results: Results,
    records: Records,
    history: History,
    studied: Sequence[Studied],
    now: Present,
    asked: Transfer,
    confidence: float,
    findings: Findings,
) -> None:
    hours, hours_basis = _length(records, history, asked)
    now = replace(now, active=now.active | _just_listed(history))
    layout = _layout(records, history, studied)
    tables: dict[type[Base], list[Row]] = {LineResult: [{"constant_rates": False}]}
    units = list(compress(history.units, now.active))
    if isinstance(layout, Layout):
        _check_sheets(layout, studied, findings)
        tables = line_rows(layout)
        figures = _figures(layout, history, now, hours, asked.limit) if units else []
    else:
        figures = [{"reason": layout}] * len(units)
    if history.unit == running_hours.HOURS:
        tables[SheetCheck] = list(sheet_rows(history, studied, confidence))
    common = {
        "hours": hours,
        "hours_basis": hours_basis,
        "chance_limit": asked.limit,
        "basis": _basis(layout, studied),
        "unrated": layout.unrated if isinstance(layout, Layout) else 0,
        "unknown_ages": 0,
    }
    open_repairs = np.bincount(history.owner[history.still_open], minlength=len(history.units))
    tables[TransferResult] = [
        common | own | {"equipment_id": unit.id, "open_repairs": count}
        for unit, own, count in zip(units, figures, open_repairs[now.active].tolist(), strict=True)
    ]
    for table, rows in tables.items():
        results[table] += (storable(row | {"type_id": history.type_id}) for row in rows)


def _check_sheets(layout: Layout, studied: Sequence[Studied], findings: Findings) -> None:
    """A subsystem that is added after the model was attached changes no figure of the line."""
    used = {x.subject.subsystem_id for parts in layout.behind.values() for x in parts}
    written = {name_key(name) for name, parts in layout.behind.items() if not parts}
    for part in studied:
        # One that has failed is a finding of the model's already.
        node = part.subject.node if part.estimate.belief and not part.estimate.failures else None
        if node and node.id not in used and name_key(node.name) not in written:
            findings.add("sheet_not_in_model", subsystem_id=node.id)


def _just_listed(history: History) -> Flags:
    """On the first day a line has no date and no record, and yet is about to be used."""
    undated = [not (x.in_service or x.retired or x.records_to) for x in history.units]
    return np.where(np.isnan(history.start), undated, False)


def _length(records: Records, history: History, asked: Transfer) -> tuple[float, str]:
    if asked.hours is not None:
        return asked.hours, "given"
    every = records.operations
    spans = [every.of(*each) for each in zip(history.units, history.until, strict=True)]
    own = every[np.concatenate([np.arange(span.start, span.stop) for span in spans])]
    usual = running_hours.usual_length(running_hours.lengths(own[own.completed]))
    return (DEFAULT_HOURS, "default") if np.isnan(usual) else (usual, "usual")


def _layout(records: Records, history: History, studied: Sequence[Studied]) -> Layout | str:
    """Or the reason why there is none."""
    whole, version = studied[0].estimate, records.models.get(history.type_id)
    if history.unit != running_hours.HOURS:
        return "not_in_hours"
    if isinstance(whole.life, SystemLife):
        return line_layout.by_model(history, studied, whole.life)
    if version and version.file:
        lacking = whole.reason in (estimates.NO_FAILURES, estimates.NO_EXPOSURE)
        return "no_estimate" if lacking else "model_unusable"
    return line_layout.in_series(history, studied)


def _basis(layout: Layout | str, studied: Sequence[Studied]) -> str | None:
    if isinstance(layout, str) or layout.life is None:
        return None
    basis = studied[0].estimate.basis
    logged = any(x.estimate.failures for parts in layout.behind.values() for x in parts)
    return "both" if basis == "data_sheet" and logged else basis


def _figures(
    layout: Layout, history: History, now: Present, hours: float, limit: float
) -> list[Row]:
    count = int(now.active.sum())
    if not layout.structure.coherent:
        return [{"reason": "not_coherent"}] * count
    if layout.dynamic:
        if layout.life and layout.constant_rates:
            return [_as_new(layout.life, hours, limit)] * count
        return [{"reason": "dynamic"}] * count
    lines = Lines(layout, history, now)
    chance, lower = lines.chance(hours), lines.lower(hours)
    if layout.unrated and (chance == 1).all():
        return [{"reason": "no_estimate", "chance_lower": x} for x in lower.tolist()]
    longest, until = lines.longest(limit), lines.until_below(hours, limit)
    first, then = _greatest(lines.if_replaced(hours), chance + _LEAST_GAIN * (1 - chance))
    risk, share = _greatest(lines.shares(hours), chance * 0)
    unknown = lines.unknown_ages
    return [
        {
            "chance": chance[i],
            "chance_lower": lower[i],
            "longest_hours": longest[i],
            "below_limit": _when(chance[i], limit, until[i]),
            "hours_to_limit": until[i],
            "replace_first": first[i],
            "chance_if_replaced": then[i],
            "main_risk": risk[i],
            "main_risk_share": share[i],
            "unknown_ages": int(unknown[i]),
        }
        for i in range(count)
    ]


def _when(chance: float, limit: float, until: float) -> str:
    return "already" if chance < limit else "later" if np.isfinite(until) else "never"


def _greatest(values: dict[str, Floats], floor: Floats) -> tuple[list[str | None], Floats]:
    """For each line, the name whose value is greatest, if it is above `floor`, and that value."""
    names, stacked = [None, *values], np.array([floor, *values.values()])
    best = stacked.argmax(axis=0)
    return [names[i] for i in best], np.where(best > 0, stacked.max(axis=0), np.nan)


def _as_new(life: Life, hours: float, limit: float) -> Row:
    """At constant rates, a line whose elements all work is as good as new."""
    at = np.array([hours])
    chance = float(np.exp(-life.cumulative_hazard(at))[0])
    if chance == 1:  # a simulation that saw no failure so early, or an element with no estimate
        return {"reason": "dynamic"}
    return {
        "chance": chance,
        "chance_lower": float(np.exp(-life.cumulative_hazard_bounds(at)[1])[0]),
        "longest_hours": life.quantile(1 - limit),
        "below_limit": _when(chance, limit, np.inf),
        "hours_to_limit": 0.0 if chance < limit else None,
    }
