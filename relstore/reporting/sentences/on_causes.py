"""The causes of a system's failure: their shares, which of them leads, and that in plain words."""

from dataclasses import dataclass
from itertools import pairwise

from relstore.language import tr, trc
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import wording
from relstore.reporting.sentences.wording import FEW_FAILURES, NAMED
from relstore.store.runs.results import TypeResults
from relstore.store.runs.systems import CausesAt, Solved

OTHER = "other"
# A cause within this share of the largest is level with it, or close behind it.
_LEVEL, _CLOSE = 0.02, 0.2


@dataclass(frozen=True)
class Share:
    cause: str
    probability: float
    share: float


def telling(system: Solved) -> CausesAt | None:
    """The causes at the stored age nearest to that of the system's other figures."""
    failed = (point for point in system.causes if any(point.probabilities.values()))
    return min(failed, key=lambda point: abs(point.age - (system.age or 0)), default=None)


def shares(point: CausesAt) -> list[Share]:
    """The largest first. Equals differ in their last bits, and stay in the order of their names."""
    total = sum(point.probabilities.values())
    found = [Share(cause, p, p / total) for cause, p in point.probabilities.items()]
    return sorted(found, key=lambda each: (-round(each.share, 9), each.cause))


def by_age(show: Formatter, system: Solved, point: CausesAt) -> str:
    if system.age is None:
        return ""
    return trc("age", "by {age}", age=show.rough(point.age, system.unit))


def _leaders(system: Solved, point: CausesAt) -> list[Share]:
    """The causes that the solution's own error cannot tell from the largest."""
    ranked = shares(point)
    most, error = ranked[0].probability, system.error or 0
    doubt = max(_LEVEL * most, error if system.method == "simulation" else error * most)
    return [each for each in ranked if each.probability and most - each.probability <= doubt]


def _name(cause: str) -> str:
    if cause == OTHER:
        return tr("one that the model does not name")
    return tr("“{name}”", name=cause)


def dominant(show: Formatter, kind: TypeResults, system: Solved) -> str:
    if not (point := telling(system)):
        return ""
    first, *rest = (each for each in shares(point) if each.probability)
    age = "" if system.age is None else show.rough(point.age, system.unit)
    if len(level := _leaders(system, point)) > 1:
        said = [_level(show, level, age)]
    else:
        said = [_main(show, first, age)]
        if rest and rest[0].share >= (1 - _CLOSE) * first.share:
            cause, share = _name(rest[0].cause), show.share(rest[0].share)
            said.append(
                tr(
                    "In second place, {cause} is close behind, with {share}.",
                    cause=cause,
                    share=share,
                )
            )
    doubt = _doubt(show, kind, system) if rest else ""
    return wording.paragraph(*said, _lead_with_age(show, system), doubt)


def _main(show: Formatter, first: Share, age: str) -> str:
    cause, share = _name(first.cause), show.share(first.share)
    if not age:
        return tr(
            "The main cause is {cause}, with {share} of the failures that stop a unit.",
            cause=cause,
            share=share,
        )
    return tr(
        "The main cause is {cause}, with {share} of the failures that stop a unit by {age}.",
        cause=cause,
        share=share,
        age=age,
    )


def _level(show: Formatter, level: list[Share], age: str) -> str:
    names = show.listed([f"{_name(c.cause)} ({show.share(c.share)})" for c in level], NAMED)
    if not age:
        return tr(
            "Of the failures that stop a unit, no one cause leads: {causes} are about level.",
            causes=names,
        )
    return tr(
        "Of the failures that stop a unit by {age}, no one cause leads: {causes} are about level.",
        age=age,
        causes=names,
    )


def _doubt(show: Formatter, kind: TypeResults, system: Solved) -> str:
    """The shares have no bounds, so their weakest evidence is named instead."""
    logged = {each.subsystem_id for each in system.components if each.basis in ("log", "both")}
    few = [
        f"{part.name} ({wording.failures(part.branch_failures)})"
        for part in kind.parts
        if part.subsystem_id in logged and part.branch_failures < FEW_FAILURES
    ]
    if not few:
        return ""
    names = show.listed(few, NAMED)
    return tr("The order is uncertain, as the log says little of {names}.", names=names)


def _lead_with_age(show: Formatter, system: Solved) -> str:
    spells: list[list[tuple[str, CausesAt]]] = []
    points = [point for point in system.causes if any(point.probabilities.values())]
    for point in points:
        first, *level = _leaders(system, point)
        if not level:
            if not spells or spells[-1][0][0] != first.cause:
                spells.append([])
            spells[-1].append((first.cause, point))
    if len(spells) < 2:
        return ""
    turns = [tr("{cause} leads at first", cause=_name(spells[0][0][0]))]
    for before, after in pairwise(spells[:NAMED]):
        (old, since), (new, _) = before[-1], after[0]
        age = _crossing([point for point in points if point.age >= since.age], old, new)
        turns.append(
            tr("then {cause} from about {age}", cause=_name(new), age=show.rough(age, system.unit))
        )
    if len(spells) > NAMED:
        return tr(
            "The lead changes hands with age: {turns}, and it changes again later.",
            turns=", ".join(turns),
        )
    return tr("The lead changes hands with age: {turns}.", turns=", ".join(turns))


def _crossing(points: list[CausesAt], old: str, new: str) -> float:
    """Where the two curves cross, as drawn. `old` is ahead at the first point, and `new` later."""
    gaps = [p.probabilities.get(new, 0) - p.probabilities.get(old, 0) for p in points]
    past = next(index for index, gap in enumerate(gaps) if gap > 0)
    start, end = points[past - 1].age, points[past].age
    return start + (end - start) * gaps[past - 1] / (gaps[past - 1] - gaps[past])
