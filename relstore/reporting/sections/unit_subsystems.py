"""The age of each of one unit's subsystems, and its chance of failing."""

from relstore.language import mark, tr, trn
from relstore.reporting import one_unit, tables
from relstore.reporting.context import Context
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import Subject
from relstore.store.runs.unit import Outlook

TITLE = mark("Subsystems: age and risk")


def build(context: Context) -> Table | None:
    parts = one_unit.by_risk(context)
    if not parts:
        return None
    spans = sorted({days for x in one_unit.unit_of(context).outlooks for days in x.chances})
    columns = [
        Column(tr("Subsystem"), words=True),
        Column(tr("Failures"), tr("and the latest")),
        Column(tr("Age"), if_empty=""),
        Column(tr("Mean life"), tr("for its type"), if_empty=""),
        *(Column(trn("Risk in {n} day", "Risk in {n} days", days)) for days in spans),
    ]
    rows = [_row(context, *pair, spans) for pair in parts[: context.limits.subsystems]]
    notes = []
    if len(rows) < len(parts):
        shown, total = context.show.count(len(rows)), context.show.count(len(parts))
        notes.append(tr("Shown: the {shown} at most risk, of {total}.", shown=shown, total=total))
    return tables.table(columns, rows, notes)


def _row(context: Context, part: Subject, outlook: Outlook | None, spans: list[int]) -> Row:
    show, unit = context.show, one_unit.unit_of(context).unit
    factor, unknown = one_unit.to_own_unit(context), tables.missing(tr("not known"))
    failures = [
        entry
        for entry in one_unit.history_of(context)
        if entry.kind == "failure" and entry.subsystem == part.name
    ]
    latest = show.short_day(failures[0].at.date()) if failures else None
    age = life = unknown
    if outlook and outlook.age is not None:
        age = Cell(show.total(outlook.age * factor, unit))
    if part.mttf:
        source = tr("data sheet") if part.basis == "data_sheet" else None
        life = Cell(show.rough(part.mttf * factor, unit), source)
    chances = outlook.chances if outlook else {}
    risks = (Cell(show.share(chances[days])) if days in chances else unknown for days in spans)
    return Row([Cell(part.name), Cell(show.count(len(failures)), latest), age, life, *risks])
