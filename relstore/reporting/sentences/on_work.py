"""The work that is due, and the ages at which to replace."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from relstore.language import tr, trn
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.store.runs.plans import Due, Replacement
from relstore.store.runs.results import TypeResults

SOON_DAYS = 30


def overdue(work: Due, as_of: date) -> bool:
    return work.due_on is not None and work.due_on <= as_of


def soon(context: Context) -> list[Due]:
    """The work that is overdue, or due within `SOON_DAYS`."""
    end = context.run.as_of + timedelta(days=SOON_DAYS)
    return [work for work in context.run.due if work.due_on and work.due_on <= end]


def work_due(context: Context) -> str:
    show, due, near = context.show, context.run.due, soon(context)
    dated = [work.due_on for work in due if work.due_on]
    late = [work for work in near if overdue(work, context.run.as_of)]
    said, days = [], show.total(SOON_DAYS, "d")
    if late:
        said.append(tr("Due now or overdue: {jobs}.", jobs=_jobs(show, late)))
    if coming := near[len(late) :]:
        said.append(tr("Due within {days}: {jobs}.", days=days, jobs=_jobs(show, coming)))
    if dated and not near:
        day = show.day(dated[0])
        said.append(tr("Nothing is due within {days}; the next is on {day}.", days=days, day=day))
    if undated := len(due) - len(dated):
        said.append(
            trn(
                "No day can be put to {n}\u00a0job.", "No day can be put to {n}\u00a0jobs.", undated
            )
        )
        if not dated:
            said.append(tr("Enter the units’ in_service dates, and their meter readings."))
    return paragraph(*said)


def _jobs(show: Formatter, jobs: list[Due]) -> str:
    if len(jobs) < NAMED:
        each = (tr("{subsystem} of {unit}", subsystem=j.subsystem, unit=j.equipment) for j in jobs)
        return show.listed(list(dict.fromkeys(each)))
    counts = Counter(job.subsystem for job in jobs).most_common()
    if len(counts) == 1:
        return trn(
            "{n}\u00a0job on {name}", "{n}\u00a0jobs on {name}", len(jobs), name=counts[0][0]
        )
    names = show.listed([f"{name} ({show.count(count)})" for name, count in counts[:NAMED]])
    if len(counts) > NAMED:
        return trn(
            "{n}\u00a0job, most on {names}",
            "{n}\u00a0jobs, most on {names}",
            len(jobs),
            names=names,
        )
    return trn("{n}\u00a0job, on {names}", "{n}\u00a0jobs, on {names}", len(jobs), names=names)


def replacement_age(show: Formatter, plan: Replacement) -> str:
    return "" if plan.age is None else show.rough(plan.age, plan.unit)


def yearly_saving(show: Formatter, plan: Replacement) -> str:
    if not plan.yearly_saving:
        return ""
    return show.money(Decimal(f"{plan.yearly_saving:.2g}"), plan.currency)


def replace(show: Formatter, kind: TypeResults) -> str:
    said = []
    if jobs := [_replacement(show, plan) for plan in verdicts.to_replace(kind)]:
        said.append(tr("Replace {parts}.", parts=show.listed(jobs, NAMED - 1)))
    if left := [plan.subsystem for plan in kind.plans.replacements if plan.run_to_failure]:
        names = show.listed(left, NAMED - 1)
        said.append(tr("On cost alone, run {names} to failure.", names=names))
    return paragraph(*said)


def _replacement(show: Formatter, plan: Replacement) -> str:
    name, age = plan.subsystem, replacement_age(show, plan)
    gains = [show.share(plan.saving)] if plan.saving else []
    if money := yearly_saving(show, plan):
        gains.append(tr("about {money} a year", money=money))
    if not gains:
        return tr("{name} at {age}", name=name, age=age)
    return tr("{name} at {age} (saves {gains})", name=name, age=age, gains=", ".join(gains))
