"""Solving a type by the system model that is attached to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from relstore.etl import models
from relstore.etl.analysis import binding, estimates, tally
from relstore.etl.analysis.binding import Source
from relstore.etl.analysis.estimates import Estimate
from relstore.etl.analysis.history import History
from relstore.etl.analysis.repairs import repair_model
from relstore.etl.analysis.study import Studied
from relstore.etl.analysis.system_life import SystemLife
from relstore.etl.findings import Findings
from relstore.sheets.spelling import listed
from relstore.store.attached import ModelFile
from relstore.store.runs import Row
from relstore.systems.decline import Decline
from relstore.systems.model import ModelError, Stored
from relstore.systems.solution import Solution
from relstore.systems.structure import Structure

_UNUSABLE = "Its system model cannot be solved."


@dataclass(frozen=True)
class Solved:
    whole: Estimate
    life: SystemLife | None = None
    result: Row | None = None
    components: Sequence[Row] = ()


def solve(
    history: History,
    studied: Sequence[Studied],
    repairs: Sequence[Sequence[Row]],
    file: ModelFile,
    confidence: float,
    findings: Findings,
) -> Solved:
    """`repairs` are the repair times of each of `studied`, whose first is the whole."""
    whole, exposure = studied[0].estimate, float(history.exposure.sum())
    parts = {x.subject.node.id: x.estimate for x in studied if x.subject.node}
    sources = []
    for each, times in zip(studied, repairs, strict=True):
        if node := each.subject.node:
            hours = tally.repair_hours(history, each.subject.rows)
            hours = hours[~np.isnan(hours)]
            repair = repair_model(
                times[0] if times else {}, hours.mean() if len(hours) else node.mttr
            )
            sources.append(
                Source(node, each.estimate.life if each.estimate.model else None, repair)
            )
    try:
        system = models.parsed(file)
        names = {source.node.name: source.node.id for source in sources}
        models.check(system, history.units[0].type_name, history.unit, names)
        structure = Structure(system)
        lives = {name: system.components[name].life for name in structure.components}
        branches = {
            name: binding.branch(sources, life.subsystem)
            for name, life in lives.items()
            if isinstance(life, Stored)
        }
        used = {source.node.id for branch in branches.values() for source in branch}
        calendar = float(np.nansum(history.end - history.start)) / 3600
        life = SystemLife(
            system,
            structure,
            [x if x.node.id in used else replace(x, life=None) for x in sources],
            binding.usage_in_an_hour(history.unit, exposure, calendar),
            estimates.steady(exposure, 0, confidence) if exposure else None,
            [x.node.id for x in sources if x.node.id in used and _unfailed(x, sources)],
        )
        result, components = _rows(life, branches, parts, history.unit)
    except ModelError as error:
        findings.add("model_unusable", cause=str(error))
        return Solved(Estimate(None, reason=_UNUSABLE, failures=whole.failures))
    for each in studied[1:] or studied:
        if each.estimate.failures and each.subject.subsystem_id not in used:
            count = each.estimate.failures
            findings.add("not_in_model", subsystem_id=each.subject.subsystem_id, count=count)
    for caution in _cautions(life.solution):
        findings.add("model_caution", cause=caution)
    estimated = [parts[key] for key in used if parts[key].model]
    return Solved(
        _whole(whole, life, estimated, len(branches) < len(lives)), life, result, components
    )


def _cautions(solution: Solution) -> Iterator[str]:
    if names := solution.repairs_left_out():
        yield f"Repairing {listed(names)} while the system runs is left out, so P(t) is too low."
    if start := solution.lower_bound_from(np.inf):
        yield f"Past the age {start:,.10g}, P(t) is a lower bound: there are too many renewals."
    if not solution.never_recovers:
        yield "A failure can bring this system up, so P(t) is its chance of being up at that age."


def _unfailed(source: Source, sources: Sequence[Source]) -> bool:
    """A parent that only groups its children is no further way to fail."""
    return source.life is None and len(binding.branch(sources, source.node.name)) == 1


def _whole(
    logged: Estimate, life: SystemLife, parts: Sequence[Estimate], written: bool
) -> Estimate:
    """A life that is `written` in the model's file counts as a data sheet's."""
    bases = {part.basis for part in parts} | ({"data_sheet"} if written else set())
    if not bases:
        reason = estimates.NO_FAILURES if life.unfailed else estimates.NO_EXPOSURE
        return Estimate(None, reason=reason, failures=logged.failures)
    return Estimate(
        life=life,
        model="system",
        basis=bases.pop() if len(bases) == 1 else "both",
        failures=logged.failures,
        youngest=float(np.fmax.reduce([np.nan, *(part.youngest for part in parts)])),
        oldest=float(np.fmin.reduce([np.nan, *(part.oldest for part in parts)])),
        fits=[{**row, "selected": False} for row in logged.fits],
    )


def _rows(
    life: SystemLife,
    branches: Mapping[str, Sequence[Source]],
    parts: Mapping[int, Estimate],
    unit: str,
) -> tuple[Row, list[Row]]:
    solution, structure = life.solution, life.structure
    age = _telling_age(life)
    # Just before a renewal that falls on that age, when nothing is new.
    at = np.array([(age or 0.0) * (1 - 1e-11)])
    importance = solution.importance(at)
    # Under scheduled renewals the steepest range is one tooth of a saw, and no ground for advice.
    decline = None if solution.has_renewals else solution.steepest_decline()
    # What counts as never failing would make the system look always available.
    rated = not life.unfailed_ids
    limiting = list(decline.limiting) if decline else []
    failed = solution.chances(at)[0][:, 0]
    components = []
    for name, unreliability in zip(structure.components, failed.tolist(), strict=True):
        own = [parts[x.node.id] for x in branches.get(name, ()) if x.life]
        bases = {part.basis for part in own} if name in branches else {"model"}
        components.append(
            {
                "component": name,
                "subsystem_id": branches[name][0].node.id if name in branches else None,
                "basis": "both" if len(bases) > 1 else next(iter(bases), "none"),
                "unreliability": unreliability,
                **{key: float(values[0]) for key, values in vars(importance[name]).items()},
                "single_point": name in solution.single_points,
                "limiting_rank": limiting.index(name) + 1 if name in limiting else None,
                "service_before": _service_age(own, decline) if name in limiting else None,
            }
        )
    result = {
        "unit": unit,
        "method": "exact",
        "availability": solution.availability() if rated else None,
        "failure_frequency": solution.failure_frequency() if rated else None,
        "age": age,
        "unreliability": float(solution.curves(at).unreliability[0]),
        "decline_from": decline.start if decline else None,
        "decline_to": decline.end if decline else None,
    }
    return result, components


def _service_age(parts: Sequence[Estimate], decline: Decline | None) -> float | None:
    """Before the range; but random failures elsewhere can open it long before this part wears."""
    worn = [x.life for x in parts if x.life and x.wear == "wears_out" and x.model != "exponential"]
    if decline is None or not worn:
        return None
    return max(decline.start, min(decline.end, *(life.quantile(0.1) for life in worn)))


def _telling_age(life: SystemLife) -> float | None:
    """By which a quarter have failed, rounded: late enough for wear, and before all is failed."""
    age = life.age_of_most(0.25)
    return float(f"{age:.2g}") if np.isfinite(age) else None
