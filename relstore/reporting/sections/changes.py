"""The period beside the one before it, and whether a change is more than chance."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from relstore.language import mark, tr, trc, trn
from relstore.periods import Period
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_changes
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.periods import Change, Figures, TypeChanges

TITLE = mark("Changes since the period before")

_LEAST_ESTIMATED = 0.05


@dataclass(frozen=True)
class Block:
    name: str
    sentence: str
    figures: Table | None
    parts: Table | None


def build(context: Context) -> list[Block]:
    if (period := context.period) is None:
        return []
    show, blocks = context.show, []
    for kind in context.types[: context.limits.types]:
        if changes := on_changes.changes_of(context, kind):
            sentences = (
                on_changes.headline(context, kind),
                on_changes.operations_sentence(show, changes.whole),
            )
            figures = _figures(context, period, changes.whole)
            parts = _parts(context, period, changes)
            blocks.append(Block(kind.name, paragraph(*sentences), figures, parts))
    return blocks


def _period_columns(show: Formatter, period: Period, change: Change) -> list[Column]:
    before, now = (on_changes.period_name(show, each) for each in (period.previous, period))
    if change.now.last_day < period.last:
        now = tr("up to {day}", day=show.short_day(change.now.last_day))
    return [Column(trc("change", "Period before"), before), Column(tr("This period"), now)]


def _comparison_columns(context: Context) -> list[Column]:
    return [
        Column(trc("change", "Rate ratio"), tr("{level} bounds", level=context.level), if_empty=""),
        Column(tr("Verdict"), words=True, if_empty=""),
    ]


def _figures(context: Context, period: Period, change: Change) -> Table | None:
    show, both, now = context.show, (change.before, change.now), change.now
    if not any(each.exposure or each.logged or each.operations for each in both):
        return None
    rows = []

    def add(name: str, cell: Callable[[Figures], Cell], *comparison: Cell) -> None:
        cells = [cell(each) for each in both]
        if not all(each.missing for each in cells):
            blank = tables.missing("")
            rows.append(Row([Cell(name), *cells, *(comparison or (blank, blank))]))

    failed = any(each.logged for each in both)
    judged = _verdict(now.verdict) if failed else tables.missing("")
    add(tr("Failures"), lambda x: _failures(show, x), _ratio(show, now), judged)
    add(tr("Usage"), lambda x: _usage(show, x))
    add(tr("MTBF"), lambda x: _mtbf(show, x))
    add(tr("Downtime"), lambda x: tables.downtime(show, x.downtime_hours))
    add(
        tr("Availability"),
        lambda x: tables.uptime(show, x.availability, at_most=x.unknown_downtimes > 0),
    )
    add(tr("Repair cost"), lambda x: _cost(show, x))
    if now.operations is not None:
        success = tables.missing(""), _verdict(now.success_verdict)
        add(tr("Operations completed"), lambda x: _completed(show, x), *success)
        add(tr("Spills"), lambda x: _spills(show, x))
    columns = [
        Column(trc("quantity", "Figure"), words=True),
        *_period_columns(show, period, change),
    ]
    return tables.table([*columns, *_comparison_columns(context)], rows, list(_notes(change)))


def _notes(change: Change) -> Iterator[str]:
    both = (change.before, change.now)
    if any(map(_partly_estimated, both)):
        yield tr(
            "After a unit’s last meter reading, its usage is estimated from its recent pace. If "
            "the pace has changed, so has the true rate. A reading on the last day of each "
            "period avoids this."
        )
    if any(each.uncounted_failures for each in both):
        yield tr("A failure at a time when the unit’s usage is not known is left out of the rate.")


def _parts(context: Context, period: Period, changes: TypeChanges) -> Table | None:
    show = context.show
    failed = [part for part in changes.parts if part.before.logged or part.now.logged]
    if not failed:
        return None
    shown = sorted(failed, key=_weight, reverse=True)[: context.limits.changes]
    rows = [
        Row(
            [
                Cell(on_changes.part_name(part)),
                *(_failures(show, each) for each in (part.before, part.now)),
                _ratio(show, part.now),
                _verdict(part.now.verdict),
            ]
        )
        for part in shown
    ]
    notes = [tr("Failures by subsystem, the clearest changes first.")]
    if len(shown) < len(failed):
        rest = trn("{n} more had failures.", "{n} more had failures.", len(failed) - len(shown))
        notes = [tables.cut(paragraph(*notes, rest))]
    columns = [Column(tr("Subsystem"), words=True), *_period_columns(show, period, changes.whole)]
    return tables.table([*columns, *_comparison_columns(context)], rows, notes)


def _weight(part: Change) -> tuple[bool, float, int]:
    """Verdicts first, then the distance from the failures expected, in standard deviations."""
    before, now = part.before, part.now
    count, distance = before.failures + now.failures, 0.0
    if count and before.exposure and now.exposure:
        share = now.exposure / (before.exposure + now.exposure)
        distance = abs(now.failures - share * count) / math.sqrt(count)
    return now.verdict in ("worse", "better"), distance, now.logged


def _failures(show: Formatter, figures: Figures) -> Cell:
    left_out = figures.uncounted_failures
    note = tr("{count} not in the rate", count=show.count(left_out)) if left_out else None
    return Cell(show.count(figures.logged), note)


def _partly_estimated(figures: Figures) -> bool:
    return figures.estimated_exposure > _LEAST_ESTIMATED * figures.exposure


def _usage(show: Formatter, figures: Figures) -> Cell:
    if not figures.exposure:
        return tables.missing(tr("usage not known"))
    notes = [trn("{n} unit", "{n} units", figures.units)]
    if _partly_estimated(figures):
        share = show.share(min(round(figures.estimated_exposure / figures.exposure, 6), 1))
        notes.append(tr("{share} estimated", share=share))
    return Cell(show.total(figures.exposure, figures.unit), "; ".join(notes))


def _mtbf(show: Formatter, figures: Figures) -> Cell:
    if figures.mtbf is not None:
        return tables.estimate(
            show, figures.mtbf, figures.mtbf_lower, figures.mtbf_upper, figures.unit
        )
    if figures.mtbf_lower:
        return Cell(tr("over {value}", value=show.at_least(figures.mtbf_lower, figures.unit)))
    return tables.missing(tr("usage not known"))


def _cost(show: Formatter, figures: Figures) -> Cell:
    if not figures.logged:
        return tables.missing(tr("no repairs"))
    return tables.cost(show, figures.cost, figures.currency)


def _completed(show: Formatter, figures: Figures) -> Cell:
    completed, total = (show.count(x or 0) for x in (figures.completed, figures.operations))
    return Cell(tr("{part} of {whole}", part=completed, whole=total))


def _spills(show: Formatter, figures: Figures) -> Cell:
    if figures.spills is None:
        return tables.missing(tr("not recorded"))
    return Cell(show.count(figures.spills))


def _ratio(show: Formatter, now: Figures) -> Cell:
    ratio, lower, upper = now.rate_ratio, now.rate_ratio_lower, now.rate_ratio_upper
    if ratio is None:
        return Cell(tr("over {value}", value=show.at_least(lower))) if lower else tables.missing("")
    bounds = tr("{lower} to {upper}", lower=show.rough(lower or 0), upper=show.rough(upper or 0))
    return Cell(show.rough(ratio), bounds if upper else None)


def _verdict(verdict: str | None) -> Cell:
    if verdict == "worse":
        return Cell(trc("change", "Worse"), strong=True)
    if verdict == "better":
        return Cell(trc("change", "Better"), strong=True)
    if verdict == "could_be_chance":
        return Cell(trc("change", "Could be chance"))
    return tables.missing(trc("change", "cannot tell"))
