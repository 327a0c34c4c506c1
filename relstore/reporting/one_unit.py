"""What the sections of a report on one unit share."""

from collections import Counter
from collections.abc import Sequence

from relstore.language import tr, trn
from relstore.reporting.context import Context
from relstore.store.runs.results import Subject, TypeResults
from relstore.store.runs.unit import Entry, OneUnit, Outlook, read_unit, read_unit_history
from relstore.store.vocabulary import KM_PER_UNIT


def unit_of(context: Context) -> OneUnit:
    return context.read(read_unit, context.equipment)


def history_of(context: Context) -> tuple[Entry, ...]:
    return context.read(read_unit_history, context.equipment)


def in_period(context: Context) -> list[Entry]:
    """Without a period, the whole history."""
    period = context.period
    return [x for x in history_of(context) if not period or x.at.date() >= period.first]


def type_of(context: Context) -> TypeResults:
    return next(kind for kind in context.run.types if kind.name == unit_of(context).type_name)


def to_own_unit(context: Context) -> float:
    """A unit may count miles in a type that counts kilometres."""
    theirs, its = type_of(context).whole.counts.unit, unit_of(context).unit
    return KM_PER_UNIT.get(theirs, 1) / KM_PER_UNIT.get(its, 1)


def by_risk(context: Context) -> list[tuple[Subject, Outlook | None]]:
    """The type's subsystems, the likeliest to fail on this unit first."""
    outlooks = {x.subsystem_id: x for x in unit_of(context).outlooks if x.scope == "subsystem"}
    pairs = [
        (part, outlooks.get(part.subsystem_id))
        for part in type_of(context).parts
        if part.scope == "subsystem"
    ]
    return sorted(pairs, key=lambda pair: -min(pair[1].chances.values()) if pair[1] else 1)


def tally(context: Context, entries: Sequence[Entry]) -> str:
    counts = Counter(entry.kind for entry in entries)
    phrases = {
        "failure": trn("{n} failure", "{n} failures", counts["failure"]),
        "preventive": trn("{n} planned job", "{n} planned jobs", counts["preventive"]),
        "inspection": trn("{n} inspection", "{n} inspections", counts["inspection"]),
        "operation": trn("{n} operation", "{n} operations", counts["operation"]),
    }
    return context.show.listed([x for kind, x in phrases.items() if counts[kind]]) or tr("nothing")
