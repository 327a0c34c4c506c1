"""Logging a failure."""

from flask import Blueprint, abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from relstore.etl.submission import Entry
from relstore.language import tr
from relstore.store.browse import choosing
from relstore.web import site
from relstore.web.forms import Form
from relstore.web.pickers import chosen_time, chosen_unit
from relstore.web.site import needs

blueprint = Blueprint("failure", __name__)

_DETAILS = ("mode", "cause", "severity", "description", "action", "cause_group", "operation")


@blueprint.route("/log", methods=["GET", "POST"])
@needs("technician")
def new() -> ResponseReturnValue:
    store, unit = site.store(), chosen_unit("events", tr("Log a failure"))
    paths = choosing.subsystem_paths(store, unit)
    form = Form.of_request(open="yes", **({} if paths else {"subsystem": ""}))
    values = {"equipment": unit.tag} | chosen_time(form, "occurred_at", unit.zone)
    if form.posted and "subsystem" not in form.values:
        form.errors["subsystem"] = tr("Tap the subsystem that failed, or “Not known”.")
    elif form.posted:
        values |= form.filled("subsystem", "meter", "open", *_DETAILS)
        if ids := form.submit([Entry("events", values)]):
            flash(tr("The failure is saved."))
            return redirect(url_for(".saved", record_id=ids[0]), 303)
    page = render_template(
        "failure/new.html",
        form=form,
        unit=unit,
        paths=paths,
        last=choosing.last_values(store, [unit]).get(unit.id),
        before=choosing.typed_before(store, "events", unit, "mode", "cause"),
        operations=choosing.recent_operations(store, unit),
        unfolded=bool(form.filled(*_DETAILS)),
    )
    return page, form.status


@blueprint.get("/log/saved/<int(max=2147483647):record_id>")
@needs("technician")
def saved(record_id: int) -> str:
    failure = choosing.logged_failure(site.store(), record_id) or abort(404)
    return render_template("failure/saved.html", failure=failure, record_id=record_id)
