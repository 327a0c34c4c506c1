"""What `relstore evaluate` finds, as it goes into JSON."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from relstore.answers.evaluate_causes import at_last, dominant
from relstore.answers.evaluate_options import Asked
from relstore.systems import carried
from relstore.systems.laws import Distributed, Renewed, memoryless, unrenewed
from relstore.systems.readers import unused
from relstore.systems.reading import ordering
from relstore.systems.solution import Solution
from relstore.systems.structure import Sets

Found = dict[str, Any]
_MOST_NAMED = 5


def results(solution: Solution, times: list[float], asked: Asked) -> Found:
    curves, long_run = solution.curves(times), solution.long_run
    causes = solution.causes(times)
    found: Found = {
        "name": solution.system.name,
        "unit": solution.system.unit,
        "parameters": dict(solution.system.parameters),
        "method": solution.method,
        "error": solution.error(times),
        "times": times,
        "reliability": curves.reliability.tolist(),
        "unreliability": curves.unreliability.tolist(),
        "density": curves.density.tolist(),
        "hazard": curves.hazard.tolist(),
        "mttf": solution.mttf(),
        "availability": solution.availability(),
        "unavailability": long_run.unavailability if long_run else None,
        "failure_frequency": solution.failure_frequency(),
        "causes": {name: each.tolist() for name, each in causes.items()},
        "steepest_decline": _decline(solution),
    }
    found["dominant_cause"] = dominant(at_last(found), named=bool(solution.system.causes))
    if bounds := solution.bounds(times):
        found |= {"lower": bounds[0].tolist(), "upper": bounds[1].tolist()}
        found |= {"histories": solution.histories, "confidence": asked.confidence}
    if span := solution.mttf_bounds():
        found |= {"mttf_lower": span[0], "mttf_upper": span[1]}
    if asked.between:
        start, end = asked.between
        chance, conditional = solution.between(start, end)
        ends = {"from": start, "to": end}
        found["between"] = ends | {"probability": chance, "conditional": conditional}
    if asked.cuts or asked.paths:
        found |= _minimal_sets(solution, max(times), asked)
    if solution.independent:
        found |= _on_components(solution, times, asked)
    else:
        found |= {key: None for key in ("importance", "failed_count") if getattr(asked, key)}
    latest = max(*times, *(asked.between or (0,)))
    warnings = _warnings(solution, latest, asked) + _left_out(found)
    return found | {"warnings": solution.warnings + warnings + _not_given(solution, asked)}


def _minimal_sets(solution: Solution, time: float, asked: Asked) -> Found:
    if solution.independent:
        q, p = (side[:, 0] for side in solution.chances(time))
    else:
        # With equal chances, the most probable sets are the smallest.
        q = p = np.full(len(solution.structure.components), 0.5)
    found = {}
    if asked.cuts:
        found["minimal_cuts"] = _sets(solution, solution.structure.minimal_cuts(q, asked.most))
    if asked.paths:
        found["minimal_paths"] = _sets(solution, solution.structure.minimal_paths(p, asked.most))
    return found


def _on_components(solution: Solution, times: list[float], asked: Asked) -> Found:
    found: Found = {}
    if asked.importance:
        found["importance"] = {
            name: {measure: values.tolist() for measure, values in vars(measures).items()}
            for name, measures in solution.importance(times).items()
        }
    if asked.failed_count:
        found["failed_count"] = solution.failed_count(times).tolist()
    if asked.failed_count or solution.has_renewals:
        found["since_renewal"] = solution.since_renewal(times).tolist()
    return found


def _not_given(solution: Solution, asked: Asked) -> list[str]:
    if solution.independent:
        return []
    said, order = [], ordering(solution.system)
    options = {
        "--importance": asked.importance,
        "--failed-count": asked.failed_count,
        "--explain": asked.explain,
    }
    if wanted := [option for option, given in options.items() if given]:
        said.append(
            f"Nothing is given for {listed(wanted)}, which would need components that fail "
            "independently and stay failed. This model has "
            f"{order or 'repair while the system runs'}. --causes shows what makes it fail."
        )
    if order and (asked.cuts or asked.paths):
        said.append(
            "Minimal cuts and paths ignore the order of events, and the sharing of spares: "
            "standby, pand and seq are read as and, por as its first input, and a dependent as "
            "down with its trigger."
        )
    if order and any(solution.system.components[name].repair for name in solution.laws):
        said.append(
            "There is no availability or failure frequency: those are worked out for independent "
            f"components, and this model has {order}."
        )
    return said


def _decline(solution: Solution) -> Found | None:
    if (decline := solution.steepest_decline()) is None:
        return None
    return {
        "from": decline.start,
        "to": decline.end,
        "limiting": decline.limiting,
        "shares": decline.shares,
    }


def _sets(solution: Solution, found: Sets) -> Found:
    chances = found.probabilities if solution.independent else None
    return {"count": found.count, "sets": found.sets, "probabilities": chances}


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _warnings(solution: Solution, latest: float, asked: Asked) -> list[str]:
    said = []
    if not solution.never_recovers:
        said.append(
            "Through a not or xor gate, a failure can bring this system back up. So P(t) is the "
            "chance of being up at t, and there is no density, λ(t) or MTTF."
        )
    if (asked.cuts or asked.paths) and not solution.structure.coherent:
        said.append(
            "With a not or xor gate, a minimal cut is a least set that fails the system while all "
            "other components work, and a minimal path the reverse."
        )
    if idle := unused(solution.system) if asked.whole else ():
        said.append(
            f"Nothing links {listed(idle)} to the top, so there is no effect on the system."
        )
    if (start := solution.lower_bound_from(latest)) is not None:
        said.append(
            f"From t = {start:g} on, P(t) is a lower bound, and so is the MTTF: a renewal is not "
            "counted as restoring a part that has failed. That is solved for redundant groups of "
            f"up to {carried.MOST_COMPONENTS} components, over a limited number of renewals; or "
            "for any group whose components all have the same renew_every."
        )
    return said + _warnings_on_lives(solution)


def _left_out(found: Found) -> list[str]:
    for each in (found.get("importance") or {}).values():
        pairs = zip(each["fussell_vesely"], each["criticality"], strict=True)
        if any(math.isnan(share) and not math.isnan(other) for share, other in pairs):
            return ["This model is too large for the exact Fussell-Vesely measure: it is left out."]
    return []


def _warnings_on_lives(solution: Solution) -> list[str]:
    said = []
    lives = {name: unrenewed(each) for name, each in solution.laws.items()}
    if solution.horizon is not None:
        said.append(
            "A count curve gives the share of its horizon's failures that have happened, not the "
            "chance of a first failure. P(t), the MTTF and the steepest decline move with the "
            "horizon chosen, and are no ground for advice."
        )
    early = [
        name
        for name, each in lives.items()
        if isinstance(each, Distributed) and each.unreliability(0) > 1e-6
    ]
    if early:
        said.append(
            f"Part of the normal life of {listed(early)} lies below age 0, and counts as failed "
            "from the start."
        )
    if solution.long_run:
        renewed = [name for name, each in solution.laws.items() if isinstance(each, Renewed)]
        if wearing := [name for name in renewed if not memoryless(lives[name])]:
            said.append(
                f"The long-run figures count renew_every of {listed(wearing)} from the last "
                "repair or renewal, and allow no downtime for a renewal."
            )
    return said
