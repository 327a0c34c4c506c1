"""Logging planned work, an inspection and a bunkering operation."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from relstore.etl.submission import Entry
from relstore.language import tr
from relstore.store.browse import choosing
from relstore.store.browse.unit_list import Unit
from relstore.web import site
from relstore.web.forms import Form
from relstore.web.pickers import chosen_time, chosen_unit
from relstore.web.site import needs

blueprint = Blueprint("work", __name__)

_WORK_DETAILS = ("restored_at", "part", "quantity", "cost", "description")


@blueprint.route("/log/preventive", methods=["GET", "POST"])
@needs("technician")
def preventive() -> ResponseReturnValue:
    store, unit = site.store(), chosen_unit("events", tr("Log planned work"))
    form = Form.of_request(action="repair")
    values = chosen_time(form, "occurred_at", unit.zone, "restored_at") | {"kind": "preventive"}
    values |= form.filled("subsystem", "action", "meter", *_WORK_DETAILS)
    if form.posted and "subsystem" not in form.values:
        form.errors["subsystem"] = tr("Tap a subsystem, or “The unit as a whole”.")
    elif form["action"] == "replace" and not form["subsystem"]:
        form.errors["subsystem"] = tr("Tap the subsystem that was replaced.")
    return _saved(form, unit, "events", values, tr("The planned work is saved.")) or _page(
        "work/preventive.html",
        form,
        unit,
        paths=choosing.subsystem_paths(store, unit),
        last=choosing.last_values(store, [unit]).get(unit.id),
        parts=choosing.part_names(store),
        unfolded=bool(form.filled(*_WORK_DETAILS)),
    )


@blueprint.route("/log/inspection", methods=["GET", "POST"])
@needs("technician")
def inspection() -> ResponseReturnValue:
    store, unit = site.store(), chosen_unit("inspections", tr("Log an inspection"))
    form = Form.of_request()
    values = chosen_time(form, "inspected_at", unit.zone)
    values |= form.filled("subsystem", "passed", "parameter", "value", "limit")
    if form.posted and not form["subsystem"]:
        form.errors["subsystem"] = tr("Tap the subsystem that was inspected.")
    if form.posted and not form.filled("passed", "value"):
        form.errors["passed"] = tr("Say whether it passed, or give a measured value.")
    return _saved(form, unit, "inspections", values, tr("The inspection is saved.")) or _page(
        "work/inspection.html",
        form,
        unit,
        paths=choosing.subsystem_paths(store, unit),
        before=choosing.typed_before(store, "inspections", unit, "parameter"),
    )


@blueprint.route("/log/operation", methods=["GET", "POST"])
@needs("technician")
def operation() -> ResponseReturnValue:
    unit = chosen_unit("operations", tr("Log a bunkering operation"))
    form = Form.of_request()
    values = chosen_time(form, "started_at", unit.zone, "ended_at")
    values |= form.filled("ended_at", "outcome", "cause_group", "vessel", "product")
    values |= form.filled("quantity_t", "spill_litres", "ref")
    if form.posted and "outcome" not in form.values:
        form.errors["outcome"] = tr("Tap how the operation ended.")
    return _saved(form, unit, "operations", values, tr("The operation is saved.")) or _page(
        "work/operation.html",
        form,
        unit,
        before=choosing.typed_before(site.store(), "operations", unit, "vessel", "product"),
    )


def _saved(
    form: Form, unit: Unit, kind: str, values: dict[str, str], message: str
) -> ResponseReturnValue | None:
    """Once stored, an empty form for the same unit: one visit often makes several records."""
    if not form.posted or form.errors:
        return None
    if not (ids := form.submit([Entry(kind, values | {"equipment": unit.tag})])):
        return None
    flash(message)
    return redirect(url_for(str(request.endpoint), unit=unit.tag, saved=ids[0]), 303)


def _page(template: str, form: Form, unit: Unit, **shown: object) -> ResponseReturnValue:
    saved = None if form.posted else request.args.get("saved", type=int)
    return render_template(template, form=form, unit=unit, saved=saved, **shown), form.status
