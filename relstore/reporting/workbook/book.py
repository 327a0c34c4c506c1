"""Puts a report's workbook together: a sheet about it, then the rows behind each section."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relstore.language import tr
from relstore.reporting import one_unit
from relstore.reporting.context import Context
from relstore.reporting.sentences.on_changes import period_name
from relstore.reporting.workbook import fields, history
from relstore.reporting.workbook.contents import LISTINGS
from relstore.reporting.workbook.layout import Field, Listing
from relstore.sheets.output.writing import Column, Sheet, Value, to_xlsx
from relstore.store.runs.phrases import read_translator
from relstore.store.runs.views import Selection, read_rows, read_tally


@dataclass(frozen=True)
class _Entry:
    sheet: Sheet
    holds: str


def render(title: str, sections: Sequence[str], context: Context) -> bytes:
    """The workbook of these sections, in the current language. No sheet is left empty."""
    listings = {each.name: each for name in sections for each in LISTINGS.get(name, ())}
    entries = [entry for each in listings.values() if (entry := _entry(each, context))]
    if "unit_history" in sections and one_unit.history_of(context):
        entries.insert(0, _history(context))
    columns = Column(tr("Report")), Column(title)
    about = Sheet(tr("About this report"), columns, _about(context, entries), filtered=False)
    sheets = [about, *(entry.sheet for entry in entries)]
    head = f"{tr('Simulated data')} · {title}" if context.simulated else title
    return to_xlsx(sheets, title=head, day=context.run.as_of)


def _about(context: Context, entries: Sequence[_Entry]) -> Iterator[tuple[Value, Value]]:
    if context.simulated:
        yield tr("Simulated data"), tr("These figures describe no real equipment.")
    if context.equipment is not None:
        yield tr("Unit"), context.equipment
    yield tr("Records up to"), context.run.as_of
    if context.period:
        yield tr("Period"), period_name(context.show, context.period)
    yield tr("Confidence of the bounds"), context.level
    yield (
        tr("How to read it"),
        tr(
            "An empty cell means that there is no figure, not that it is zero. Rows marked "
            "(whole unit) include their subsystems: leave them out before you add up."
        ),
    )
    if context.period:
        yield None, tr("A sheet with no Period column rests on all the records up to that day.")
    yield None, None
    for entry in entries:
        yield entry.sheet.name, entry.holds
    if not entries:
        yield None, tr("This report has no rows to list.")


def _entry(listing: Listing, context: Context) -> _Entry | None:
    where = dict(listing.where)
    if context.equipment is not None:
        if "equipment" not in listing.columns:
            return None
        where["equipment"] = context.equipment
    if listing.view == "v_periods":
        if context.period is None:
            return None
        where["length"] = context.period.length
    assert context.store
    chosen = context.store, context.run.run_id, Selection(listing.view, where)
    measures: list[str] = [name for name in ("unit", "currency") if name in listing.columns]
    tally = read_tally(*chosen, measures)
    if not tally:
        return None
    common = {name: _common(name, [row[i] for row in tally]) for i, name in enumerate(measures)}
    if listing.view == "v_spares" and context.run.kit:
        common["currency"] = context.run.kit.currency
    rows = read_rows(*chosen, listing.columns, listing.order, listing.most)
    holds, total = tr(listing.holds), sum(row[-1] for row in tally)
    if listing.most and total > listing.most:
        holds += " " + tr(
            "Only the first {most} rows of {total} are here; the SQL view {view} has them all.",
            most=context.show.count(listing.most),
            total=context.show.count(total),
            view=listing.view,
        )
    return _Entry(_sheet(listing.name, listing.fields, common, rows, context), holds)


def _history(context: Context) -> _Entry:
    unit, entries = one_unit.unit_of(context), one_unit.history_of(context)
    common = {"unit": _common("unit", [unit.unit]), "currency": unit.currency}
    filled = history.filled(entries)
    sheet = _sheet(history.NAME, filled, common, history.rows(entries, filled), context)
    return _Entry(sheet, tr(history.HOLDS))


def _sheet(
    name: str,
    listed: Sequence[Field],
    common: Mapping[str, str | None],
    rows: Iterable[Sequence[Any]],
    context: Context,
) -> Sheet:
    say = context.read(read_translator)
    ways = [say if each.sentence else each.shown for each in listed]
    shown = ([way(x) if way else x for way, x in zip(ways, row, strict=True)] for row in rows)
    return Sheet(tr(name), [Column(_heading(x, common), x.style) for x in listed], shown)


def _common(measure: str, values: Sequence[str | None]) -> str | None:
    """The unit or the currency, if every row has the same."""
    value = values[0]
    if value is None or len(set(values)) > 1:
        return None
    return tr(fields.UNITS.get(value, value)) if measure == "unit" else value


def _heading(field: Field, common: Mapping[str, str | None]) -> str:
    measure = field.measure and common.get(field.measure)
    return f"{tr(field.heading)}, {measure}" if measure else tr(field.heading)
