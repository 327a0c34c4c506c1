"""What the data sheets say of each subsystem's own rate of failure."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from relstore.etl.analysis.estimating.estimates import Estimate
from relstore.etl.analysis.estimating.lives import Steady
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.tree import Subject
from relstore.etl.findings import Findings
from relstore.life.prior import GammaRate

# The chances of the log's failures, were the sheet right, at which it is doubted and dropped.
DOUBTED, DROPPED = 0.05, 0.01


def sheet_mtbfs(
    history: History, parts: Sequence[Subject], findings: Findings
) -> list[float | None]:
    """A parent's sheet covers its children, so its own rate is what they leave of it."""
    exposure, counted = float(history.exposure.sum()), history.counted
    # The first unit's, since the commonest unit can change after the sheets are entered.
    factor = float(history.factor[0])
    below: dict[int | None, float] = {}
    mtbfs: dict[int | None, float] = {}
    for part in sorted(parts, key=lambda part: -len(part.above)):
        if part.node is None:
            continue
        children = below.get(part.node.id, 0.0)
        own = int(counted[part.rows].sum()) / exposure if exposure else 0.0
        if part.node.mtbf:
            stated = 1 / (part.node.mtbf * factor)
            if stated > children * (1 + 1e-9):
                own = stated - children
                mtbfs[part.node.id] = 1 / own if children else part.node.mtbf * factor
            elif stated < children * (1 - 1e-9):
                findings.add("data_sheet_exceeded", subsystem_id=part.node.id)
        below[part.node.parent_id] = below.get(part.node.parent_id, 0.0) + own + children
    return [mtbfs.get(part.subsystem_id) for part in parts]


def contradicted(sheet: GammaRate, failures: int, exposure: float) -> bool:
    """A hopeful sheet brings so much exposure that it would outweigh a bad log for years.

    One early failure is not enough to drop it, since that would then set the whole estimate.
    """
    return failures > 1 and exposure > 0 and sheet.chance_of(failures, exposure) < DROPPED


def weigh(
    logged: Estimate,
    mtbf: float,
    history: History,
    subject: Subject,
    confidence: float,
    findings: Findings,
) -> Estimate:
    """The sheet is the prior of a steady rate. A log that shows a shape stands alone."""
    exposure, prior = float(history.exposure.sum()), GammaRate.from_sheet(mtbf)
    logged = replace(logged, sheet_mtbf=mtbf)
    if logged.model not in (None, "exponential"):
        return logged

    def note(code: str) -> None:
        sizes: dict[str, Any] = {
            "mtbf": float(f"{mtbf:.6g}"),
            "failures": logged.failures,
            "exposure": exposure,
        }
        findings.add(code, subsystem_id=subject.subsystem_id, unit=history.unit, **sizes)

    if contradicted(prior, logged.failures, exposure):
        note("data_sheet_dropped")
        return logged
    doubted = prior.chance_of(logged.failures, exposure) < DOUBTED
    note("data_sheet_doubted" if doubted else "data_sheet")
    belief = prior.after(logged.failures, exposure)
    return replace(
        logged,
        life=Steady.believed(belief, confidence),
        model="exponential",
        basis="both" if exposure or logged.failures else "data_sheet",
        reason=None,
        belief=belief,
    )
