"""Puts a report's workbook together: a sheet about it, then the rows behind each section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from relstore.language import tr
from relstore.reporting.change_sentences import period_name
from relstore.reporting.context import Context
from relstore.reporting.workbook import fields
from relstore.reporting.workbook.contents import LISTINGS
from relstore.reporting.workbook.layout import Field, Listing
from relstore.sheets.writing import Column, Sheet, Value, to_xlsx
from relstore.store.run_views import Selection, read_rows, read_tally


@dataclass(frozen=True)
class _Entry:
    sheet: Sheet
    holds: str


def render(title: str, sections: Sequence[str], context: Context) -> bytes:
    """The workbook of these sections, in the current language. No sheet is left empty."""
    listings = {each.name: each for name in sections for each in LISTINGS.get(name, ())}
    entries = [entry for each in listings.values() if (entry := _entry(each, context))]
    columns = Column(tr("Report")), Column(title)
    about = Sheet(tr("About this report"), columns, _about(context, entries), filtered=False)
    sheets = [about, *(entry.sheet for entry in entries)]
    return to_xlsx(sheets, title=title, day=context.run.as_of)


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
    measures = [name for name in ("unit", "currency") if name in listing.columns]
    tally = read_tally(*chosen, measures)
    if not tally:
        return None
    common = {name: _common(name, [row[i] for row in tally]) for i, name in enumerate(measures)}
    if listing.view == "v_spares" and context.run.kit:
        common["currency"] = context.run.kit.currency
    columns = [Column(_heading(each, common), each.style) for each in listing.fields]
    rows = read_rows(*chosen, listing.columns, listing.order, listing.most)
    holds, total = tr(listing.holds), sum(row[-1] for row in tally)
    if listing.most and total > listing.most:
        holds += " " + tr(
            "Only the first {most} rows of {total} are here; the SQL view {view} has them all.",
            most=context.show.count(listing.most),
            total=context.show.count(total),
            view=listing.view,
        )
    shown = (_shown(listing.fields, row) for row in rows)
    return _Entry(Sheet(tr(listing.name), columns, shown), holds)


def _common(measure: str, values: Sequence[str | None]) -> str | None:
    """The unit or the currency, if every row has the same."""
    value = values[0]
    if value is None or len(set(values)) > 1:
        return None
    return tr(fields.UNITS.get(value, value)) if measure == "unit" else value


def _heading(field: Field, common: dict[str, str | None]) -> str:
    measure = field.measure and common.get(field.measure)
    return f"{tr(field.heading)}, {measure}" if measure else tr(field.heading)


def _shown(columns: Sequence[Field], row: Sequence[Any]) -> list[Value]:
    return [
        x if each.shown is None else each.shown(x) for each, x in zip(columns, row, strict=True)
    ]
