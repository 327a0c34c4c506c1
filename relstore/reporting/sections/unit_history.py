"""One unit's records, on a timeline and in a table."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from relstore.language import mark, tr
from relstore.reporting import one_unit, tables
from relstore.reporting.charts import canvas, timeline
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import RECORD_KINDS, RESULTS
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.unit import Entry

TITLE = mark("History")
_LONGEST_REMARK = 160
_CAUSES = {
    "equipment": mark("Cause: equipment"),
    "human": mark("Cause: human error"),
    "fuel_quality": mark("Cause: fuel quality"),
    "incompatible": mark("Cause: equipment does not suit the ship"),
    "no_fuel": mark("Cause: no fuel"),
    "weather": mark("Cause: weather"),
    "other": mark("Cause: other"),
}


@dataclass(frozen=True)
class History:
    whole: str
    of_period: str | None
    charts: list[str]  # wide, then for a phone; none if nothing is on record
    table: Table | None


def build(context: Context) -> History:
    everything, asked = one_unit.history_of(context), one_unit.in_period(context)
    lanes = _lanes(everything, context.limits.bars)
    return History(
        one_unit.tally(context, everything),
        one_unit.tally(context, asked) if context.period else None,
        [
            timeline.draw(lanes, context.run.as_of, context.period, context.show, width)
            for width in (canvas.FULL_WIDTH, canvas.HALF_WIDTH)
            if lanes
        ],
        _table(context, asked) if asked else None,
    )


def _stopped(entry: Entry) -> bool:
    return entry.outcome in ("aborted", "cancelled")


def _lanes(entries: Sequence[Entry], most: int) -> list[timeline.Lane]:
    failures: Counter[str] = Counter()
    for entry in entries:
        if entry.subsystem:
            failures[entry.subsystem] += entry.kind == "failure"
    names = [name for name, _ in failures.most_common(most)]
    marks: defaultdict[int, defaultdict[str, set[date]]] = defaultdict(lambda: defaultdict(set))
    for entry in entries:
        rest = len(names) + (entry.kind == "operation")
        lane = names.index(entry.subsystem) if entry.subsystem in names else rest
        marks[lane]["stopped" if _stopped(entry) else entry.kind].add(entry.at.date())
    labels = [*names, tr("Other or not named") if names else tr("Unit"), tr("Operations")]
    return [(labels[lane], marks[lane]) for lane in sorted(marks)]


def _table(context: Context, entries: list[Entry]) -> Table:
    show, most, unit = context.show, context.limits.records, one_unit.unit_of(context)
    notes, listed = [], entries
    # A busy line's transfers would push every failure off the page.
    notable = [x for x in entries if x.kind != "operation" or _stopped(x) or x.spill_litres]
    if len(entries) > most and 0 < len(notable) < len(entries):
        listed = notable
        notes.append(tr("Operations are listed only if they were stopped or had a spill."))
    listed = listed[:most]
    if len(listed) < len(entries):
        notes.append(
            tr(
                "Records shown: {shown} of {total}, the newest first. The workbook has them all.",
                shown=show.count(len(listed)),
                total=show.count(len(entries)),
            )
        )
    columns = [
        Column(tr("Date"), words=True),
        Column(tr("Record"), words=True),
        Column(tr("Details"), words=True, if_empty=""),
        Column(tr("Meter"), if_empty=""),
        Column(tr("Duration"), if_empty=""),
        Column(tr("Cost"), if_empty=""),
    ]
    rows = [
        Row(
            [
                Cell(show.short_day(x.at.date()), x.ref),
                Cell(
                    tr(RECORD_KINDS[x.kind]), _result(x), strong=x.kind == "failure" or _stopped(x)
                ),
                _details(show, x),
                tables.NOTHING if x.meter is None else Cell(show.total(x.meter, unit.unit)),
                tables.NOTHING if x.hours is None else Cell(show.total(x.hours, "h")),
                tables.NOTHING if x.cost is None else Cell(show.money(x.cost, unit.currency)),
            ]
        )
        for x in listed
    ]
    return tables.table(columns, rows, notes)


def _result(entry: Entry) -> str | None:
    if entry.is_open:
        return tr("still open")
    if entry.passed is not None:
        return tr("passed") if entry.passed else tr("not passed")
    if entry.kind == "preventive" and entry.action == "repair":
        return None
    code = entry.action or entry.outcome
    return tr(RESULTS[code]) if code else None


def _details(show: Formatter, entry: Entry) -> Cell:
    remarks = [entry.mode, entry.cause, entry.description, entry.product]
    if entry.value is None:
        remarks.append(entry.parameter)
    else:
        remarks.append(": ".join(filter(None, (entry.parameter, show.tick(entry.value)))))
    if entry.limit is not None:
        remarks.append(tr("limit {value}", value=show.tick(entry.limit)))
    if entry.quantity_t:
        remarks.append(tr("{amount} t", amount=show.total(entry.quantity_t)))
    if entry.spill_litres:
        remarks.insert(0, tr("Spill: {amount} l", amount=show.total(entry.spill_litres)))
    if entry.kind == "operation" and entry.cause_group:
        remarks.append(tr(_CAUSES[entry.cause_group]))
    remark = " · ".join(filter(None, remarks))
    if len(remark) > _LONGEST_REMARK:
        remark = textwrap.wrap(remark, _LONGEST_REMARK)[0] + "…"
    name = entry.subsystem or entry.vessel
    return Cell(name or "", remark) if name or remark else tables.NOTHING
