"""A type's system model in plain words."""

from collections import defaultdict

from relstore.language import mark, tr
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_life
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.store.runs.results import TypeResults
from relstore.store.runs.systems import Component, Solved

_LEAST_PER_CENT = 0.01
_UNRANKED = mark(
    "No service age is advised: none is worked out where components depend on each other."
)


def _names(show: Formatter, components: list[Component], most: int = NAMED) -> str:
    return show.listed([each.component for each in components], most)


def outlook(context: Context, kind: TypeResults, system: Solved) -> str:
    show, whole = context.show, kind.whole
    if all(each.basis == "none" for each in system.components):
        return tr("The system model gives no figures until its components have estimates.")
    chance = show.chance(system.unreliability)
    if system.age is None:
        return tr(
            "By the system model, the chance that a unit has failed is {chance}.", chance=chance
        )
    said = tr(
        "By the system model, the chance that a new unit fails by {age} is {chance}.",
        age=age(show, system),
        chance=chance,
    )
    if whole.mttf is None:
        return said
    life = show.estimate(whole.mttf, whole.mttf_lower, whole.mttf_upper, system.unit)
    if not life.bounds:
        return paragraph(said, tr("Its mean life is {life}.", life=life.value))
    mean = tr(
        "Its mean life is {life} ({level} bounds: {bounds}).",
        life=life.value,
        level=context.level,
        bounds=life.bounds,
    )
    return paragraph(said, mean)


def method(show: Formatter, system: Solved) -> str:
    if not verdicts.dynamic(system):
        return ""
    if system.method == "simulation":
        said = tr(
            "What happens to one component bears on others, so the figures come from many "
            "simulated lives of the unit."
        )
    else:
        said = tr(
            "What happens to one component bears on others, so the unit is followed through the "
            "states that it can be in (a Markov chain)."
        )
    if not system.error:
        return said
    size = 100 * system.error
    if system.method == "simulation":
        error = tr(
            "Chance alone may put P(t) out by about {size} percentage points.",
            size=show.rough(size),
        )
    elif size < _LEAST_PER_CENT:
        error = tr(
            "The error of that calculation is under {size}% of each chance.",
            size=show.tick(_LEAST_PER_CENT),
        )
    else:
        error = tr(
            "The error of that calculation is about {size}% of each chance.", size=show.rough(size)
        )
    return paragraph(said, error, tr("Doubt about the components’ lives comes on top of that."))


def age(show: Formatter, system: Solved) -> str:
    return "" if system.age is None else show.total(system.age, system.unit)


def left_out(show: Formatter, system: Solved) -> str:
    unknown = [each for each in system.components if each.basis == "none"]
    if len(unknown) in (0, len(system.components)):
        return ""
    if len(unknown) == 1:
        return tr(
            "With no estimate for {name}, the model takes it as never failing, "
            "so its figures are incomplete.",
            name=unknown[0].component,
        )
    return tr(
        "With no estimate for {names}, the model takes them as never failing, "
        "so its figures are incomplete.",
        names=_names(show, unknown),
    )


def single_points(show: Formatter, system: Solved, most: int = 2 * NAMED) -> str:
    single = verdicts.single_points(system)
    if not single:
        return tr("None: in the system model, no component stops the unit by failing alone.")
    names = _names(show, single, most)
    if len(single) == 1:
        return tr("A failure of {name} alone stops the unit.", name=names)
    bare = tr("The model has no redundancy.") if len(single) == len(system.components) else ""
    return paragraph(
        bare, tr("Each of these stops the unit by failing alone: {names}.", names=names)
    )


def _service(show: Formatter, kind: TypeResults, system: Solved, most: int) -> str:
    by_age, costed = defaultdict(list), verdicts.costed(kind)
    due = verdicts.to_service(system)
    for each in (each for each in due if each.subsystem_id not in costed):
        by_age[show.at_least(each.service_before or 0, system.unit)].append(each)
    jobs = [
        tr("{names} before {age}", names=_names(show, due, most), age=before)
        for before, due in by_age.items()
    ]
    if len(jobs) > most:
        later = sum(map(len, list(by_age.values())[most:]))
        jobs[most:] = [tr("{count} more later", count=show.count(later))]
    said = [tr("Service {jobs}.", jobs="; ".join(jobs))] if jobs else []
    if weighed := [each for each in due if each.subsystem_id in costed]:
        names, section = _names(show, weighed, most), tr("Maintenance")
        said.append(
            tr("For {names}, follow the advice in “{section}”.", names=names, section=section)
        )
    return paragraph(*said)


def advice(show: Formatter, kind: TypeResults, system: Solved, most: int = NAMED) -> str:
    if all(each.basis == "none" for each in system.components):
        return tr("No service age is advised: no component has an estimate yet.")
    if system.age is None:
        return tr("No service age is advised: the model’s probabilities do not change with age.")
    unranked = verdicts.dynamic(system) and not any(c.limiting_rank for c in system.components)
    if system.decline_from is None or system.decline_to is None:
        if unranked:
            return tr(_UNRANKED)
        return tr(
            "No service age is advised: there is no range of ages in which the unit’s reliability "
            "falls faster than when new."
        )
    span = _span(show, system.decline_from, system.decline_to, system.unit)
    if unranked:
        return paragraph(tr(_UNRANKED), tr("Reliability falls fastest {span}.", span=span))
    if not (service := _service(show, kind, system, most)):
        said = tr(
            "No service age is advised. Reliability falls fastest {span}, but the log shows no "
            "real wear-out in the components that drive that fall.",
            span=span,
        )
        if not any(each.limiting_rank and each.basis == "model" for each in system.components):
            return said
        return paragraph(said, tr("Wear that is only written in the model file does not count."))
    inspect = tr(
        "Reliability falls fastest {span}, so inspect more often in that range.", span=span
    )
    due = verdicts.to_service(system)
    behind = [p for p in kind.parts if p.subsystem_id in {c.subsystem_id for c in due} - {None}]
    caution = ""
    if any(map(verdicts.fits_poorly, behind)):
        caution = tr("The ages are rough, as a life behind them fits the log poorly.")
    elif any(on_life.mark(part, system.decline_to) for part in behind):
        caution = tr("That range reaches past the ages observed.")
    return paragraph(service, inspect, caution)


def _span(show: Formatter, start: float, end: float, unit: str | None) -> str:
    last = show.rough(end, unit)
    if not start:
        return tr("from new to {end}", end=last)
    return tr("from {start} to {end}", start=show.at_least(start, unit), end=last)


def availability(show: Formatter, kind: TypeResults, system: Solved) -> str:
    if system.availability is None:
        return ""
    said = tr(
        "By the model, a unit works {share} of the time in the long run. "
        "That counts only failures that stop it, with each repair begun without delay.",
        share=show.availability(system.availability),
    )
    counts = kind.whole.counts
    if counts.availability is None:
        return said
    share = show.availability(counts.availability, upper_limit=counts.unknown_downtimes > 0)
    if counts.unknown_downtimes:
        observed = tr(
            "The observed upper limit of {share} is another measure: "
            "it takes every logged job, planned ones too, out of calendar time.",
            share=share,
        )
    else:
        observed = tr(
            "The observed {share} is another measure: "
            "it takes every logged job, planned ones too, out of calendar time.",
            share=share,
        )
    return paragraph(said, observed)


def beside_mtbf(show: Formatter, kind: TypeResults) -> str:
    counts = kind.whole.counts
    if counts.mtbf is None or kind.whole.mttf is None:
        return ""
    return tr(
        "The MTBF of {mtbf} counts every logged failure, at all ages, whether or not it stopped "
        "the unit. The mean life runs from new until the unit as a whole first fails.",
        mtbf=show.estimate(counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit).value,
    )
