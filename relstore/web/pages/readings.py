"""Meter readings for many units on one page."""

import re
from zoneinfo import ZoneInfo

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from relstore.errors import Fault
from relstore.etl.submission import Entry
from relstore.language import tr, trn
from relstore.store.browse import choosing
from relstore.store.browse.unit_list import Unit, types_and_fleets
from relstore.web import site
from relstore.web.forms import Form
from relstore.web.pickers import chosen_time
from relstore.web.site import needs

blueprint = Blueprint("readings", __name__)

_ON_A_PAGE = 50
_ROW = re.compile("value-([1-9][0-9]{0,8})")


@blueprint.route("/readings", methods=["GET", "POST"])
@needs("technician")
def enter() -> ResponseReturnValue:
    store, form = site.store(), Form.of_request()
    fleet, type_name = request.args.get("fleet", ""), request.args.get("type", "")
    page = request.args.get("page", 1, type=int)
    if not 0 < page < 10**6:
        abort(404)
    units, count = choosing.metered_units(
        store, fleet, type_name, _ON_A_PAGE, (page - 1) * _ON_A_PAGE
    )
    if form.posted:
        # The rows that were shown: a unit added since then would shift the page.
        ids = [int(row[1]) for row in map(_ROW.fullmatch, form.values) if row]
        units = choosing.units_numbered(store, ids[:_ON_A_PAGE]) or units
    if page > 1 and not units:
        abort(404)
    zones = {unit.zone for unit in units}
    zone = next(iter(zones)) if len(zones) == 1 else ZoneInfo(store.timezone)
    when = chosen_time(form, "read_at", zone)
    narrowed = {"fleet": fleet or None, "type": type_name or None}
    if form.posted and (stored := _store(form, units, when)):
        flash(trn("{n} reading is saved.", "{n} readings are saved.", stored))
        return redirect(
            url_for(".enter", fleet=fleet or None, type=type_name or None, page=page), 303
        )
    types, fleets = types_and_fleets(store)
    shown = render_template(
        "readings/enter.html",
        form=form,
        filters=Form({"fleet": fleet, "type": type_name}, False, ""),
        narrowed=narrowed,
        fleets=fleets,
        types=types,
        units=units,
        last=choosing.last_values(store, units),
        several_zones=len(zones) > 1,
        page=page,
        pages=-(-count // _ON_A_PAGE),
    )
    return shown, form.status


def _store(form: Form, units: list[Unit], when: dict[str, str]) -> int:
    """How many readings were stored: all that were typed, or none."""
    read = [unit for unit in units if form[f"value-{unit.id}"]]
    for unit in units:
        if form[f"new-{unit.id}"] and unit not in read:
            form.errors[f"value-{unit.id}"] = tr("Type what the new meter shows.")
    if not read and not form.errors:
        form.errors[""] = tr("Type at least one reading.")
    entries = [
        Entry(
            "readings",
            {"equipment": x.tag, "value": form[f"value-{x.id}"], "new_meter": form[f"new-{x.id}"]}
            | when,
        )
        for x in read
    ]

    def control(fault: Fault) -> str:
        return "read_at" if fault.field == "read_at" else f"value-{read[fault.index].id}"

    ids = [] if form.errors else form.submit(entries, control)
    # The summary above the form must say which row it means.
    for unit in units:
        for notes in (form.errors, form.doubts):
            if (name := f"value-{unit.id}") in notes:
                notes[name] = f"{unit.tag}: {notes[name]}"
    return len(ids)
