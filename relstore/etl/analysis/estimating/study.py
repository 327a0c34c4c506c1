"""One type's subjects, each with its spells and its estimate, and the whole that they make."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.estimating import data_sheets, estimates
from relstore.etl.analysis.estimating.estimates import Estimate
from relstore.etl.analysis.histories import spells
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.spells import Spells
from relstore.etl.analysis.histories.tree import Subject, subjects_of, whole_of
from relstore.etl.findings import Findings
from relstore.life.selection import FEWEST_FAILURES_FOR_A_SHAPE
from relstore.life.verdict import far_past
from relstore.store.records import Node

POOR_FIT = 0.01


@dataclass(frozen=True)
class Studied:
    subject: Subject
    estimate: Estimate
    spells: Spells | None  # None for equipment of several subsystems
    expected: Floats  # each unit's failures, were it like the rest


def study(
    history: History, nodes: Sequence[Node], confidence: float, findings: Findings
) -> list[Studied]:
    """The whole, then its parts if it has any."""
    exposure = float(history.exposure.sum())
    whole, parts = whole_of(history), subjects_of(history, nodes)
    studied, in_series = [], []
    sheets = data_sheets.sheet_mtbfs(history, parts, findings) or [None]
    subjects = parts or [whole]
    notes = [Findings(history.type_id) for _ in subjects]
    cuts = [spells.cut(history, *each) for each in zip(subjects, notes, strict=True)]
    fitted = estimates.estimate_each(cuts, exposure, history.fleet, confidence)
    for subject, mtbf, cut, own, found in zip(subjects, sheets, cuts, notes, fitted, strict=True):
        findings.rows += own.rows
        if mtbf:
            found = data_sheets.weigh(found, mtbf, history, subject, confidence, findings)
        _note(history, subject, found, findings)
        studied.append(Studied(subject, found, cut, _expected(history, cut, found)))
        # A parent that only groups its children is no further way to fail.
        if found.model or not any(map(subject.contains, parts)):
            in_series.append(found)
            if subject.node and not found.model:
                findings.add("never_failed", subsystem_id=subject.node.id)
    if not parts:
        return studied
    expected = np.sum([each.expected for each in studied], axis=0)
    joined = estimates.in_series(in_series, exposure, confidence)
    return [Studied(whole, joined, None, expected), *studied]


def _expected(history: History, cut: Spells, found: Estimate) -> Floats:
    """The cumulative hazard that each unit's parts went through, scaled to the failures seen."""
    exposure, units = history.exposure.sum(), len(history.units)
    if not (found.failures and exposure and found.life):
        return np.zeros(units)
    hazard = (cut.exit - cut.entry) * found.failures / exposure
    if found.model != "exponential":
        aged = found.life.cumulative_hazard(cut.exit) - found.life.cumulative_hazard(cut.entry)
        hazard = np.where(cut.age_known, aged, hazard)
    return np.bincount(cut.owner, hazard * found.failures / hazard.sum(), units).astype(np.float64)


def _note(history: History, subject: Subject, found: Estimate, findings: Findings) -> None:
    def note(code: str, **details: Any) -> None:
        findings.add(code, subsystem_id=subject.subsystem_id, unit=history.unit, **details)

    if found.fit_p_value is not None and found.fit_p_value < POOR_FIT:
        note("poor_fit")
    weibull = next(row for row in found.fits if row["distribution"] == "weibull")
    enough = weibull["failures"] >= FEWEST_FAILURES_FOR_A_SHAPE
    if (
        found.model == "exponential"
        and enough
        and found.wear != "random"
        and weibull.get("shape_lower", 0) > 1
    ):
        note("wear_hinted", shape=weibull["shape"], b10=float(f"{weibull['b10']:.2g}"))
    if found.life is None or found.basis != "log" or not found.model:
        return
    if found.early_life_unseen:
        note("early_life_unseen", age=found.youngest)
    elif far_past(found.life.mttf(), found.oldest):
        note("mttf_extrapolated", age=found.oldest)
