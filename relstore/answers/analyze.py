"""What `relstore analyze` asks of a run, and says of it."""

from collections.abc import Iterator
from typing import Any

from relstore.answers.analysis_options import checked_goal, checked_transfer
from relstore.etl.analysis.lines.transfers import Transfer
from relstore.etl.analysis.plans.spares import Goal
from relstore.etl.analysis.settings import Settings
from relstore.etl.findings import KINDS
from relstore.store.runs.results import RunResults

_COUNTED = (
    "unit",
    "failures",
    "exposure",
    "mtbf",
    "mtbf_lower",
    "mtbf_upper",
    "mttr_hours",
    "availability",
)
_FITTED = ("model", "basis", "mttf", "mttf_lower", "mttf_upper", "reason")


def settings_of(
    confidence: float,
    *,
    target: float | None,
    budget: float | None,
    review_days: float | None,
    transfer_hours: float | None,
    transfer_limit: float | None,
) -> Settings:
    goal = Goal().but(*checked_goal(target, budget, review_days))
    hours, limit = checked_transfer(transfer_hours, transfer_limit)
    return Settings(confidence, goal, Transfer(hours) if limit is None else Transfer(hours, limit))


def summary(results: RunResults) -> dict[str, Any]:
    indicators = [
        {
            "equipment_type": kind.name,
            "subsystem": None if subject is kind.whole else subject.name,
            **{name: getattr(subject.counts, name) for name in _COUNTED},
            **{name: getattr(subject, name) for name in _FITTED},
        }
        for kind in results.types
        for subject in (kind.whole, *kind.parts)
    ]
    about = {"run_id": results.run_id, "as_of": results.as_of, "confidence": results.confidence}
    return {**about, "indicators": indicators, "findings": _counts(results)}


def cautions(results: RunResults) -> Iterator[str]:
    counts = _counts(results)
    if uncounted := sum(each.whole.counts.uncounted_failures for each in results.types):
        code = "start_at_first_record"
        advice = f"\n{KINDS[code].advice}" if code in counts else ""
        yield f"Failures that count in no rate: {uncounted:,}.{advice}"
    for code, kind in KINDS.items():
        if code in counts and kind.level == "warning":
            yield f"{kind.title}: {counts[code]:,}."


def _counts(results: RunResults) -> dict[str, int]:
    return {group.code: group.count for group in results.findings}
