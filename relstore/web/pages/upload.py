"""Uploading a file, previewing and importing it, and undoing an import."""

import re
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

from babel.numbers import format_decimal
from flask import Blueprint, abort, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from relstore.errors import RelstoreError
from relstore.etl import profiles
from relstore.etl.import_fields import kind_named
from relstore.language import mark, tr
from relstore.reporting.formatting import Formatter
from relstore.store import uploads
from relstore.store.background import awaited_lock
from relstore.store.browse.undoing import foresee_undo
from relstore.store.profiles import in_force
from relstore.store.uploads import Upload
from relstore.store.write import KINDS
from relstore.store.write.undo import list_imports, undo_import
from relstore.web import labels, site
from relstore.web.forms import Form
from relstore.web.site import needs
from relstore.web.uploading import BLANK, COLUMN, Attempt, Look, profile_of

blueprint = Blueprint("upload", __name__)

_PAGE = 20
_WAIT_S = 120
_KINDS = {
    "events": mark("Failures and planned work"),
    "readings": mark("Meter readings"),
    "operations": mark("Bunkering operations"),
    "inspections": mark("Inspections"),
    "equipment": mark("Equipment"),
    "subsystems": mark("Subsystems"),
    "parts": mark("Parts"),
    "fleets": mark("Fleets"),
}
# The reader names options of the command line. Each has its control here.
_SETTLED_BY = {
    "--dates": ("dates", mark("Choose whether the day or the month comes first.")),
    "--decimal": ("decimal", mark("Choose the decimal mark.")),
    "--encoding": ("encoding", mark("Choose the encoding.")),
    "--sheet": ("sheet", mark("Choose the sheet.")),
    "--create-missing": (
        "create_missing",
        mark("The file names units or subsystems that are not stored. You can have them created."),
    ),
    "--set type=": ("value_type", mark("Give the type of the new units.")),
    "--skip-bad": ("skip_bad", mark("Mend the bad rows in the file, or skip them.")),
}


@blueprint.context_processor
def _for_templates() -> dict[str, Any]:
    return {"labels": labels, "kinds": {name: tr(text) for name, text in _KINDS.items()}}


@blueprint.route("/upload", methods=["GET", "POST"])
@needs("engineer")
def start() -> ResponseReturnValue:
    form = Form.of_request(kind=request.args.get("kind", "events"))
    if form.posted and (upload := _received(form)):
        key = uploads.keep(site.store(), upload, site.who())
        return redirect(url_for(".preview", key=key), 303)
    saved = [(x.name, x.name) for x in in_force(site.store())]
    return render_template("upload/start.html", form=form, profiles=saved), form.status


def _received(form: Form) -> Upload | None:
    file, kind, profile, version = request.files.get("file"), form["kind"], None, None
    if not (file and (content := file.read())):
        form.errors["file"] = tr("Choose a file that is not empty.")
        return None
    try:
        if profile := form["profile"] or None:
            version = profiles.stored(site.store(), profile).version
            found = profiles.from_store(site.store(), profile, version)
            kind = kind_named(found.profile.kind or "").name
    except RelstoreError as error:
        form.errors["profile"] = str(error)
    if kind not in KINDS:
        form.errors["kind"] = tr("Choose one from the list.")
    last = re.split(r"[/\\]", file.filename or "")[-1]
    name = "".join(filter(str.isprintable, last))[-200:] or "upload"
    return None if form.errors else Upload(name, kind, profile, version, content)


@blueprint.route("/upload/preview", methods=["GET", "POST"])
@needs("engineer")
def preview() -> ResponseReturnValue:
    key = request.args.get("key", "")
    if (upload := uploads.find(site.store(), key, site.who())) is None:
        return render_template("upload/gone.html"), 404
    if upload.outcome and request.method == "POST":
        return redirect(url_for(".preview", key=key), 303)
    if upload.outcome:
        return render_template("upload/done.html", upload=upload, key=key, **upload.outcome)
    profile = profile_of(upload)
    creates = profile is not None and profile.profile.create_missing
    form = Form.of_request(create_missing="yes" if creates else "")
    attempt = Attempt(upload, form)
    if form["import"] == attempt.digest:
        try:
            _import_once(key, attempt)
            return redirect(url_for(".preview", key=key), 303)
        except RelstoreError as error:
            form.errors[""] = str(error)
    elif form["import"]:
        form.errors[""] = tr("You changed a choice. Check this new preview, then import.")
    seen = attempt.look()
    if seen.refusal:
        form.errors = _pointers(seen, attempt)
    page = render_template(
        "upload/preview.html",
        form=form,
        upload=upload,
        attempt=attempt,
        seen=seen,
        cell=_cell,
        blank=BLANK,
        sheets=[(name.strip(), name) for name in seen.sheets],
        optional=[f"column_{x.field}" for x in attempt.kind.attributes if not x.required],
        columns=[(COLUMN + heading, heading) for heading in seen.headings],
    )
    return page, form.status if form.posted else 200


def _import_once(key: str, attempt: Attempt) -> None:
    store = site.store()
    with awaited_lock(store, "upload", _WAIT_S) as ours:
        if not ours:
            raise RelstoreError(tr("Another file is being imported. Try again in a few minutes."))
        upload = uploads.find(store, key, site.who())
        if upload is None or upload.outcome:
            return
        done = attempt.run(dry_run=False)
        told = ("number", "added", "updated", "unchanged", "rejected", "warnings", "created")
        suffix = done.rejects.suffix if done.rejects else ""
        outcome = {"done": {name: getattr(done, name) for name in told}, "suffix": suffix}
        uploads.settle(store, key, outcome, done.rejects.content(suffix) if done.rejects else b"")


def _pointers(seen: Look, attempt: Attempt) -> dict[str, str]:
    """The controls that may settle a refusal."""
    offered = {"sheet": len(seen.sheets) > 1, "create_missing": bool(attempt.kind.for_creation)}
    offered["value_type"] = attempt.creates
    found = {
        control: tr(text)
        for option, (control, text) in _SETTLED_BY.items()
        if option in seen.refusal and offered.get(control, True)
    }
    missing = seen.preview.missing if seen.preview else []
    for name in (x.field for x in attempt.kind.attributes):
        if name in missing or f"--map {name}=" in seen.refusal.replace('"', ""):
            label = labels.field_label(name)
            found[f"column_{name}"] = tr("Choose the column for: {field}", field=label)
    if len(seen.sheets) > 1 and not (seen.preview or attempt.options.sheets):
        found["sheet"] = tr("Choose the sheet.")
    return found


def _cell(field: str, value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(f"{_cell('', line['quantity'])} × {line['part']}" for line in value)
    if isinstance(value, datetime):
        return labels.moment(value)
    if isinstance(value, date):
        return Formatter().day(value)
    if isinstance(value, str | bool):
        return labels.value_label(field, value)[:200]
    if isinstance(value, int | float | Decimal):
        return format_decimal(value, "#,##0.######", locale=Formatter().locale)
    return "" if value is None else str(value)


@blueprint.get("/upload/rejected")
@needs("engineer")
def rejected() -> ResponseReturnValue:
    upload = uploads.find(site.store(), request.args.get("key", ""), site.who())
    if not (upload and upload.outcome and upload.content):
        return render_template("upload/gone.html"), 404
    name = f"import-{upload.outcome['done']['number']}.rejected{upload.outcome['suffix']}"
    return send_file(BytesIO(upload.content), "application/octet-stream", True, name)


@blueprint.get("/imports")
@needs("engineer")
def imports() -> str:
    page, found = request.args.get("page", 1, int), list_imports(site.store())[::-1]
    if page < 1 or (page - 1) * _PAGE > len(found):
        abort(404)
    rows, more = found[(page - 1) * _PAGE : page * _PAGE], len(found) > page * _PAGE
    return render_template("upload/imports.html", rows=rows, page=page, more=more)


@blueprint.route("/imports/undo", methods=["GET", "POST"])
@needs("engineer")
def undo() -> ResponseReturnValue:
    store, number = site.store(), request.args.get("number", 0, int)
    target = next((x for x in list_imports(store) if x.id == number), None) or abort(404)
    form, effect, refusal = Form.of_request(), None, ""
    try:
        if form.posted:
            undo_import(store, number, by=site.who(), reason=form["reason"] or None)
        elif not target.undone_at:
            effect = foresee_undo(store, target)
    except RelstoreError as error:
        refusal = str(error)
    # Also if the form was sent twice, and the first has undone it.
    if any(x.id == number and x.undone_at for x in list_imports(store)):
        flash(tr("Import {number} is undone.", number=number))
        return redirect(url_for(".imports"), 303)
    page = render_template(
        "upload/undo.html", form=form, target=target, effect=effect, refusal=refusal
    )
    return page, 409 if form.posted else 200
