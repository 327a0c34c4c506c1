"""What `relstore evaluate` finds, as it goes into JSON."""

import math
from collections.abc import Sequence
from typing import Any

from relstore.cli.evaluate_options import Asked
from relstore.systems import carried
from relstore.systems.laws import Distributed, Renewed, memoryless, unrenewed
from relstore.systems.solution import Solution
from relstore.systems.structure import Sets

Found = dict[str, Any]
_MOST_NAMED = 5


def results(solution: Solution, times: list[float], asked: Asked) -> Found:
    curves, long_run = solution.curves(times), solution.long_run
    found: Found = {
        "name": solution.system.name,
        "unit": solution.system.unit,
        "parameters": dict(solution.system.parameters),
        "method": "exact",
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
        "causes": {},
        "steepest_decline": _decline(solution),
    }
    if asked.between:
        start, end = asked.between
        chance, conditional = solution.between(start, end)
        span = {"from": start, "to": end}
        found["between"] = span | {"probability": chance, "conditional": conditional}
    if asked.cuts or asked.paths:
        q, p = (side[:, 0] for side in solution.chances(max(times)))
        if asked.cuts:
            found["minimal_cuts"] = _sets(solution.structure.minimal_cuts(q, asked.most))
        if asked.paths:
            found["minimal_paths"] = _sets(solution.structure.minimal_paths(p, asked.most))
    if asked.importance:
        found["importance"] = {
            name: {measure: values.tolist() for measure, values in vars(measures).items()}
            for name, measures in solution.importance(times).items()
        }
    if asked.failed_count:
        found["failed_count"] = solution.failed_count(times).tolist()
    if asked.failed_count or solution.has_renewals:
        found["since_renewal"] = solution.since_renewal(times).tolist()
    latest = max(*times, *(asked.between or (0,)))
    return found | {"warnings": _warnings(solution, latest, asked) + _left_out(found)}


def _decline(solution: Solution) -> Found | None:
    if (decline := solution.steepest_decline()) is None:
        return None
    return {
        "from": decline.start,
        "to": decline.end,
        "limiting": decline.limiting,
        "shares": decline.shares,
    }


def _sets(found: Sets) -> Found:
    return {"count": found.count, "sets": found.sets, "probabilities": found.probabilities}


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
    if not solution.structure.coherent and (asked.cuts or asked.paths):
        said.append(
            "With a not or xor gate, a minimal cut is a least set that fails the system while all "
            "other components work, and a minimal path the reverse."
        )
    if repaired := solution.repairs_left_out():
        said.append(
            f"P(t), λ(t) and MTTF are without repair. Repairing {listed(repaired)} while the "
            "system runs would change them; only the long-run figures allow for repair."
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
    for each in found.get("importance", {}).values():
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
