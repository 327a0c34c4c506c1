"""The replacement ages that cost least, and the work that is due."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from relstore.language import mark, tr
from relstore.reporting import tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import DUE_REASONS
from relstore.reporting.sentences import on_work
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.plans import Due, Replacement
from relstore.store.runs.results import TypeResults

TITLE = mark("Maintenance")
_AT_LEAST = 5  # jobs listed, however far off


@dataclass(frozen=True)
class Maintenance:
    ages: list[tuple[str, Table]]  # by type
    any_age: bool
    outlook: str
    due: Table | None


def build(context: Context) -> Maintenance | None:
    if not context.detailed and not context.run.due:
        return None
    return Maintenance(
        [(kind.name, _ages(context, kind)) for kind in context.detailed if kind.plans.replacements],
        any(map(verdicts.to_replace, context.detailed)),
        on_work.work_due(context),
        work_table(context) if context.run.due else None,
    )


def _ages(context: Context, kind: TypeResults) -> Table:
    show = context.show
    rows = [Row(_age(show, plan)) for plan in verdicts.to_replace(kind)]
    alike: dict[tuple[bool, str], list[str]] = {}
    for plan in sorted(kind.plans.replacements, key=lambda plan: not plan.run_to_failure):
        if plan.age is None:
            alike.setdefault((plan.run_to_failure, plan.reason or ""), []).append(plan.subsystem)
    rows += (Row(_no_age(show, names, *advice)) for advice, names in alike.items())
    shown = rows[: context.limits.plans]
    columns = [
        Column(tr("Subsystem"), words=True),
        Column(tr("Advice"), words=True),
        Column(tr("Saving"), tr("of its cost"), if_empty=""),
        Column(tr("Saving a year"), tr("all units"), if_empty=""),
    ]
    cut = tables.cut(
        tr(
            "The first {shown} of {total} rows, by saving.",
            shown=show.count(len(shown)),
            total=show.count(len(rows)),
        )
    )
    return tables.table(columns, shown, [cut * (len(shown) < len(rows))])


def _no_age(show: Formatter, names: list[str], run_to_failure: bool, reason: str) -> list[Cell]:
    advice = tr("Run to failure") if run_to_failure else tr("No advice yet")
    why = tables.sentence(reason) if reason else None
    return [Cell(show.listed(names, 5)), Cell(advice, why), tables.NOTHING, tables.NOTHING]


def _age(show: Formatter, plan: Replacement) -> list[Cell]:
    money = on_work.yearly_saving(show, plan)
    advice = tr("Replace at {age}", age=on_work.replacement_age(show, plan))
    return [
        Cell(plan.subsystem),
        Cell(advice, plan.reason, strong=True),
        tables.NOTHING if plan.saving is None else Cell(show.share(plan.saving)),
        Cell(money) if money else tables.NOTHING,
    ]


def work_table(context: Context) -> Table:
    show, due = context.show, context.run.due
    near = due[: max(_AT_LEAST, len(on_work.soon(context)))]
    # Each reason takes its turn, so that a backlog of one kind hides no failed inspection.
    turns: defaultdict[str, Iterator[int]] = defaultdict(count)
    ranked = sorted((next(turns[work.reason]), place) for place, work in enumerate(near))
    shown = [near[place] for place in sorted(place for _, place in ranked[: context.limits.jobs])]
    columns = [
        Column(name, words=True) for name in (tr("Unit"), tr("Subsystem"), tr("Due"), tr("Why"))
    ]
    cut = tables.cut(
        tr(
            "{shown} of {total} jobs, the earliest of each kind.",
            shown=show.count(len(shown)),
            total=show.count(len(due)),
        )
    )
    rows = [Row(_job(context, work)) for work in shown]
    return tables.table(columns, rows, [cut * (len(shown) < len(due))])


def _job(context: Context, work: Due) -> list[Cell]:
    day = tables.missing(tr("no day"))
    if work.due_on:
        late = on_work.overdue(work, context.run.as_of)
        day = Cell(context.show.short_day(work.due_on), strong=late)
    detail = _without_age(context.run.say(work.detail))
    why = Cell(tr(DUE_REASONS[work.reason]), tables.sentence(detail))
    return [Cell(work.equipment), Cell(work.subsystem), day, why]


def _without_age(detail: str) -> str:
    """The table above gives a replacement age rounded, and it must not seem to be two."""
    opening, _, _ = tr("Replace at an age of {interval}.").partition("{")
    return re.sub(rf"^{re.escape(opening)}[\d\s.,]+\w+[,.] ", "", detail)
