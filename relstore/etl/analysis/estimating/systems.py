"""Solving a type by the system model that is attached to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from relstore.errors import RelstoreError
from relstore.etl import models
from relstore.etl.analysis.counting import tally
from relstore.etl.analysis.estimating import binding, curves, estimates
from relstore.etl.analysis.estimating.binding import Source
from relstore.etl.analysis.estimating.estimates import Estimate
from relstore.etl.analysis.estimating.repairs import repair_model
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.estimating.system_life import SystemLife
from relstore.etl.analysis.histories.history import History
from relstore.etl.findings import Findings
from relstore.language import mark
from relstore.phrases import Phrase, listed
from relstore.store.attached import ModelFile
from relstore.store.records import HOUR
from relstore.store.runs.keeping import Row
from relstore.systems.decline import Decline
from relstore.systems.model import Stored
from relstore.systems.readers import unused
from relstore.systems.solve import static_reading
from relstore.systems.structure import Structure

Branches = Mapping[str, Sequence[Source]]  # component -> the subsystems behind its life

_UNUSABLE = Phrase(mark("Its system model cannot be solved."))


@dataclass(frozen=True)
class Solved:
    whole: Estimate
    life: SystemLife | None = None
    result: Row | None = None
    components: Sequence[Row] = ()
    curve: Sequence[Row] = ()
    causes: Sequence[Row] = ()


def solve(
    history: History,
    studied: Sequence[Studied],
    repairs: Sequence[Sequence[Row]],
    file: ModelFile,
    confidence: float,
    findings: Findings,
) -> Solved:
    """`repairs` are the repair times of each of `studied`, whose first is the whole."""
    try:
        life, branches = _life(history, _sources(history, studied, repairs), file, confidence)
        solved = _solved(life, branches, studied, history.unit)
    except RelstoreError as error:
        findings.add("model_unusable", cause=error.args[0])
        return Solved(Estimate(None, reason=_UNUSABLE, failures=studied[0].estimate.failures))
    used = {source.node.id for branch in branches.values() for source in branch}
    for each in studied[1:] or studied:
        if each.estimate.failures and each.subject.subsystem_id not in used:
            count = each.estimate.failures
            findings.add("not_in_model", subsystem_id=each.subject.subsystem_id, count=count)
    for caution in _cautions(life):
        findings.add("model_caution", cause=caution)
    return solved


def _sources(
    history: History, studied: Sequence[Studied], repairs: Sequence[Sequence[Row]]
) -> list[Source]:
    sources = []
    for each, times in zip(studied, repairs, strict=True):
        if node := each.subject.node:
            hours = tally.repair_hours(history, each.subject.rows)
            hours = hours[~np.isnan(hours)]
            mean = hours.mean() if len(hours) else node.mttr
            life = each.estimate.life if each.estimate.model else None
            sources.append(Source(node, life, repair_model(times[0] if times else {}, mean)))
    return sources


def _life(
    history: History, sources: Sequence[Source], file: ModelFile, confidence: float
) -> tuple[SystemLife, Branches]:
    system = models.parsed(file)
    names = {source.node.name: source.node.id for source in sources}
    models.check(system, history.units[0].type_name, history.unit, names)
    idle = unused(system)
    branches = {
        name: binding.branch(sources, component.life.subsystem)
        for name, component in system.components.items()
        if isinstance(component.life, Stored) and name not in idle
    }
    used = {source.node.id for branch in branches.values() for source in branch}
    exposure, calendar = history.exposure.sum(), np.nansum(history.end - history.start) / HOUR
    life = SystemLife(
        system,
        Structure(static_reading(system)),
        [x if x.node.id in used else replace(x, life=None) for x in sources],
        binding.usage_in_an_hour(history.unit, float(exposure), float(calendar)),
        confidence,
        estimates.steady(float(exposure), 0, confidence) if exposure else None,
        [x.node.id for x in sources if x.node.id in used and _unfailed(x, sources)],
    )
    return life, branches


def _solved(life: SystemLife, branches: Branches, studied: Sequence[Studied], unit: str) -> Solved:
    """Everything that needs the model solved, since any of it may be past a limit."""
    parts = {x.subject.node.id: x.estimate for x in studied if x.subject.node}
    estimated = [parts[source.node.id] for source in life.sources if source.life]
    written = len(branches) < len(life.system.components) - len(unused(life.system))
    whole = _whole(studied[0].estimate, life, estimated, written)
    result, components = _rows(life, branches, parts, unit)
    if whole.life is None:
        return Solved(whole, life, result | {"method": life.solution.method}, components)
    curve = curves.curve(whole)
    life.mttf_bounds()
    ages = np.array([point["age"] for point in curve] or [0.0])
    causes = [
        {"cause": cause, "unit": unit, "age": age, "probability": probability}
        for cause, chances in life.solution.causes(ages).items()
        for age, probability in zip(ages.tolist(), chances.tolist(), strict=True)
    ]
    result |= {"error": life.solution.error(ages), "method": life.solution.method}
    return Solved(whole, life, result, components, curve, causes)


def _cautions(life: SystemLife) -> Iterator[str]:
    solution = life.solution
    yield from solution.warnings
    if idle := unused(life.system):
        yield Phrase(
            mark("These components have no effect on the system: {names}."), names=listed(idle)
        )
    lacking = [
        name
        for name, component in life.system.components.items()
        if component.repair and not solution.system.components[name].repair
    ]
    if lacking:
        yield Phrase(
            mark("No repair time is known for {names}, so a failure there stays."),
            names=listed(lacking),
        )
    if start := solution.lower_bound_from(np.inf):
        yield Phrase(
            mark("Past the age {age:,.10g}, P(t) is a lower bound: there are too many renewals."),
            age=start,
        )
    if not solution.never_recovers:
        yield Phrase(
            mark(
                "A failure can bring this system up, so P(t) is its chance of being up at that age."
            )
        )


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
    branches: Branches,
    parts: Mapping[int, Estimate],
    unit: str,
) -> tuple[Row, list[Row]]:
    solution = life.solution
    age = _telling_age(life)
    # Just before a renewal that falls on that age, when nothing is new.
    at = np.array([(age or 0.0) * (1 - 1e-11)])
    measures: dict[str, Row] = {}
    if solution.independent:
        failed = dict(zip(solution.laws, solution.chances(at)[0][:, 0].tolist(), strict=True))
        for name, found in solution.importance(at).items():
            measures[name] = {key: float(values[0]) for key, values in vars(found).items()}
            measures[name]["unreliability"] = failed[name]
    # Under scheduled renewals the steepest range is one tooth of a saw, and no ground for advice.
    decline = (
        solution.steepest_decline() if solution.independent and not solution.has_renewals else None
    )
    # What counts as never failing would make the system look always available.
    rated = not life.unfailed_ids
    limiting = list(decline.limiting) if decline else []
    components = []
    for name in solution.laws:
        own = [parts[x.node.id] for x in branches.get(name, ()) if x.life]
        bases = {part.basis for part in own} if name in branches else {"model"}
        components.append(
            {
                "component": name,
                "subsystem_id": branches[name][0].node.id if name in branches else None,
                "basis": "both" if len(bases) > 1 else next(iter(bases), "none"),
                **measures.get(name, {}),
                "single_point": name in solution.single_points,
                "limiting_rank": limiting.index(name) + 1 if name in limiting else None,
                "service_before": _service_age(own, decline) if name in limiting else None,
            }
        )
    result = {
        "unit": unit,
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
