"""A type's system model in plain words. An empty string means there is nothing to say."""

from collections import defaultdict

from relstore.reporting import life_sentences, verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.store.run_results import TypeResults
from relstore.store.run_systems import Component, Solved

_NAMED = 3
_UNRANKED = "No service age is advised: none is worked out where components depend on each other."


def _names(show: Formatter, components: list[Component], most: int = _NAMED) -> str:
    return show.listed([each.component for each in components], most)


def outlook(context: Context, kind: TypeResults, system: Solved) -> str:
    show = context.show
    if all(each.basis == "none" for each in system.components):
        return "The system model gives no figures until its components have estimates."
    chance = show.chance(system.unreliability)
    if system.age is None:
        return f"By the system model, the chance that a unit has failed is {chance}."
    said = (
        f"By the system model, the chance that a new unit fails by {age(show, system)} is {chance}."
    )
    whole = kind.whole
    if whole.mttf is not None:
        life = show.estimate(whole.mttf, whole.mttf_lower, whole.mttf_upper, system.unit)
        bounds = f" ({context.level} bounds: {life.bounds})" if life.bounds else ""
        said += f" Its mean life is {life.value}{bounds}."
    return said


def method(show: Formatter, system: Solved) -> str:
    if not verdicts.dynamic(system):
        return ""
    said = "What happens to one component bears on others, so "
    if system.method == "simulation":
        said += "the figures come from many simulated lives of the unit."
        if system.error:
            points = show.rough(100 * system.error)
            said += f" Chance alone may put P(t) out by about {points} percentage points."
    else:
        said += "the unit is followed through the states that it can be in (a Markov chain)."
        if system.error:
            size = (
                "under 0.01" if system.error < 1e-4 else f"about {show.rough(100 * system.error)}"
            )
            said += f" The error of that calculation is {size}% of each chance."
    return said + " Doubt about the components’ lives comes on top of that." * bool(system.error)


def age(show: Formatter, system: Solved) -> str:
    return "" if system.age is None else show.total(system.age, system.unit)


def left_out(show: Formatter, system: Solved) -> str:
    unknown = [each for each in system.components if each.basis == "none"]
    if len(unknown) in (0, len(system.components)):
        return ""
    return (
        f"With no estimate for {_names(show, unknown)}, the model takes "
        f"{'it' if len(unknown) == 1 else 'them'} as never failing, so its figures are incomplete."
    )


def single_points(show: Formatter, system: Solved, most: int = 2 * _NAMED) -> str:
    single = verdicts.single_points(system)
    if not single:
        return "None: in the system model, no component stops the unit by failing alone."
    names = _names(show, single, most)
    if len(single) == 1:
        return f"A failure of {names} alone stops the unit."
    bare = "The model has no redundancy. " * (len(single) == len(system.components))
    return f"{bare}Each of these stops the unit by failing alone: {names}."


def _service(show: Formatter, kind: TypeResults, system: Solved, most: int) -> str:
    by_age, costed = defaultdict(list), verdicts.costed(kind)
    due = verdicts.to_service(system)
    for each in (each for each in due if each.subsystem_id not in costed):
        by_age[show.at_least(each.service_before or 0, system.unit)].append(each)
    jobs = [f"{_names(show, due, most)} before {before}" for before, due in by_age.items()]
    if len(jobs) > most:
        later = sum(map(len, list(by_age.values())[most:]))
        jobs[most:] = [f"{show.count(later)} more later"]
    said = [f"Service {'; '.join(jobs)}."] if jobs else []
    if weighed := [each for each in due if each.subsystem_id in costed]:
        said.append(f"For {_names(show, weighed, most)}, follow the advice in “Maintenance”.")
    return " ".join(said)


def advice(show: Formatter, kind: TypeResults, system: Solved, most: int = _NAMED) -> str:
    if all(each.basis == "none" for each in system.components):
        return "No service age is advised: no component has an estimate yet."
    if system.age is None:
        return "No service age is advised: the model’s probabilities do not change with age."
    unranked = verdicts.dynamic(system) and not any(c.limiting_rank for c in system.components)
    if system.decline_from is None or system.decline_to is None:
        if unranked:
            return _UNRANKED
        return (
            "No service age is advised: there is no range of ages in which the unit’s reliability "
            "falls faster than when new."
        )
    start = show.at_least(system.decline_from, system.unit) if system.decline_from else "new"
    span = f"from {start} to {show.rough(system.decline_to, system.unit)}"
    if unranked:
        return f"{_UNRANKED} Reliability falls fastest {span}."
    if not (service := _service(show, kind, system, most)):
        written = any(each.limiting_rank and each.basis == "model" for each in system.components)
        return (
            f"No service age is advised. Reliability falls fastest {span}, but the log shows no "
            "real wear-out in the components that drive that fall."
        ) + " Wear that is only written in the model file does not count." * written
    due = verdicts.to_service(system)
    said = f"{service} Reliability falls fastest {span}, so inspect more often in that range."
    behind = [p for p in kind.parts if p.subsystem_id in {c.subsystem_id for c in due} - {None}]
    if any(map(verdicts.fits_poorly, behind)):
        said += " The ages are rough, as a life behind them fits the log poorly."
    elif any(life_sentences.mark(part, system.decline_to) for part in behind):
        said += " That range reaches past the ages observed."
    return said


def availability(show: Formatter, kind: TypeResults, system: Solved) -> str:
    if system.availability is None:
        return ""
    said = (
        f"By the model, a unit works {show.availability(system.availability)} of the time in the "
        "long run. That counts only failures that stop it, with each repair begun without delay."
    )
    counts = kind.whole.counts
    if counts.availability is not None:
        limit = counts.unknown_downtimes > 0
        said += (
            f" The observed {'upper limit of ' * limit}"
            f"{show.availability(counts.availability, upper_limit=limit)} is another measure: "
            "it takes every logged job, planned ones too, out of calendar time."
        )
    return said


def beside_mtbf(show: Formatter, kind: TypeResults) -> str:
    counts = kind.whole.counts
    if counts.mtbf is None or kind.whole.mttf is None:
        return ""
    mtbf = show.estimate(counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit).value
    return (
        f"The MTBF of {mtbf} counts every logged failure, at all ages, whether or not it stopped "
        "the unit. The mean life runs from new until the unit as a whole first fails."
    )
