"""One record of the log: its values and history, correcting it, voiding it."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import partial
from pathlib import PureWindowsPath
from typing import Any

from babel.numbers import format_decimal
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from relstore.etl.submission import Entry
from relstore.language import mark, tr
from relstore.reporting.formatting import Formatter
from relstore.sheets.layout.joining import sheet_and_row
from relstore.store.browse.surroundings import Surroundings, surroundings_of
from relstore.store.vocabulary import CALENDAR_UNIT
from relstore.store.write.display import Story
from relstore.store.write.kinds import TYPED_KINDS
from relstore.web import labels, site
from relstore.web.editing import Edit, story_or_404
from relstore.web.event_editing import EventEdit
from relstore.web.forms import Form
from relstore.web.site import needs

blueprint = Blueprint("records", __name__)

_RECORD = "/records/<any(events, readings, inspections, operations):kind>/<int:record_id>"
_TITLES = {
    "failure": mark("Failure: {unit}"),
    "preventive": mark("Planned work: {unit}"),
    "readings": mark("Meter reading: {unit}"),
    "inspections": mark("Inspection: {unit}"),
    "operations": mark("Bunkering operation: {unit}"),
}


@dataclass(frozen=True, slots=True)
class _Shown:
    """A record in the reader's words."""

    kind: str
    id: int
    story: Story
    around: Surroundings

    @classmethod
    def of(cls, kind: str, record_id: int, story: Story) -> "_Shown":
        around = surroundings_of(site.store(), story.values["equipment"]) or abort(404)
        return cls(kind, record_id, story, around)

    @property
    def title(self) -> str:
        values = self.story.values
        return tr(_TITLES[values.get("kind", self.kind)], unit=values["equipment"])

    def url(self, view: str = "show") -> str:
        return url_for(f"records.{view}", kind=self.kind, record_id=self.id)

    def label(self, field: str) -> str:
        label = labels.field_label({"void": "voided", "part": "parts"}.get(field, field))
        metered = field == "meter" or (self.kind, field) == ("readings", "value")
        if metered and self.around.unit != CALENDAR_UNIT:
            return f"{label}, {Formatter().unit(self.around.unit)}"
        currency = self.around.currency
        return f"{label}, {currency}" if field == "cost" and currency else label

    def origin(self, file: str, row: int | None) -> str:
        # The server's folders are nothing to those who read the pages.
        file = PureWindowsPath(file).name
        if not row:
            return tr("From the file {file}", file=file)
        sheet, line = sheet_and_row(file, row)
        if sheet:
            return tr(
                "From the file {file}, sheet {sheet}, row {row}",
                file=file,
                sheet=sheet,
                row=line,
            )
        return tr("From the file {file}, row {row}", file=file, row=line)

    def text(self, field: str, value: Any) -> str:
        if value is None:
            return ""
        if isinstance(value, bool):
            return labels.value_label("voided", value)
        if isinstance(value, str):
            return labels.value_label(field, value)
        if isinstance(value, datetime):
            return labels.moment(value)
        if isinstance(value, list):
            return "\n".join(f"{x['part']} \u00d7 {_exact(x['quantity'])}" for x in value)
        return _exact(value, "#,##0.00" if field == "cost" else "#,##0.#")


def _exact(value: float | Decimal, pattern: str = "#,##0.#") -> str:
    return format_decimal(value, pattern, locale=Formatter().locale, decimal_quantization=False)


@blueprint.get(_RECORD)
@needs("viewer")
def show(kind: str, record_id: int) -> str:
    record = _Shown.of(kind, record_id, story_or_404(kind, record_id))
    return render_template("records/show.html", record=record)


@blueprint.route(f"{_RECORD}/correct", methods=["GET", "POST"])
@needs("technician")
def correct(kind: str, record_id: int) -> ResponseReturnValue:
    controls = {
        x.field: x.kind
        for x in TYPED_KINDS[kind].attributes
        if x.kind not in ("time", "duration") and x.column != "parts"
    }
    make = EventEdit if kind == "events" else partial(Edit, kind)
    edit = make(record_id, list(controls))
    if edit.submit():
        flash(tr("The correction is saved.") if edit.changes() else tr("You changed nothing."))
        return redirect(url_for(".show", kind=kind, record_id=record_id), 303)
    record = _Shown.of(kind, record_id, edit.story)
    page = render_template(
        "records/correct.html", record=record, edit=edit, form=edit.form, controls=controls
    )
    return page, edit.form.status


@blueprint.route(f"{_RECORD}/void", methods=["GET", "POST"])
@blueprint.route(f"{_RECORD}/bring-back", methods=["GET", "POST"], endpoint="bring_back")
@needs("technician")
def void(kind: str, record_id: int) -> ResponseReturnValue:
    voiding = request.endpoint == "records.void"
    record = _Shown.of(kind, record_id, story_or_404(kind, record_id))
    form = Form.of_request(version=str(record.story.version))
    if form.posted:
        if form.submit([Entry(kind, {}, record_id, form.version, voided=voiding)]):
            flash(tr("The record is voided.") if voiding else tr("The record counts again."))
            return redirect(record.url(), 303)
        record = _Shown.of(kind, record_id, story_or_404(kind, record_id))
        form.values["version"] = str(record.story.version)
    page = render_template("records/void.html", record=record, form=form, voiding=voiding)
    return page, form.status
