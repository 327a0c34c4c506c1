"""Uploading a file, previewing and importing it, and undoing an import."""

import re
from io import BytesIO
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from relstore.errors import RelstoreError
from relstore.etl.importing import profiles
from relstore.etl.importing.fields import kind_named
from relstore.language import tr
from relstore.store import uploads
from relstore.store.background import awaited_lock
from relstore.store.browse.undoing import foresee_undo
from relstore.store.profiles import in_force
from relstore.store.uploads import Upload
from relstore.store.write import KINDS
from relstore.store.write.undo import list_imports, undo_import
from relstore.web import site, upload_advice
from relstore.web.forms import Form
from relstore.web.listing import paged
from relstore.web.site import needs
from relstore.web.uploading import BLANK, COLUMN, Attempt, profile_of

blueprint = Blueprint("upload", __name__)

_PAGE = 20
_WAIT_S = 120


@blueprint.context_processor
def _for_templates() -> dict[str, Any]:
    return {"kinds": upload_advice.kinds(), "for_the_page": upload_advice.for_the_page}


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
            form.errors[""] = upload_advice.for_the_page(str(error))
    elif form["import"]:
        form.errors[""] = tr("You changed a choice. Check this new preview, then import.")
    seen = attempt.look()
    if seen.refusal:
        form.errors = upload_advice.pointers(seen, attempt)
    page = render_template(
        "upload/preview.html",
        form=form,
        upload=upload,
        attempt=attempt,
        seen=seen,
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
    found = list_imports(site.store())[::-1]
    page = paged(lambda skip, most: found[skip : skip + most], _PAGE)
    return render_template("upload/imports.html", page=page)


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
