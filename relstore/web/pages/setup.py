"""Adding and editing fleets, equipment, subsystems and parts, and counting the stock."""

import zoneinfo
from dataclasses import replace
from functools import cache, partial

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from relstore.etl.submission import Entry
from relstore.language import tr
from relstore.store.background import awaited_lock
from relstore.store.browse import setup as stored
from relstore.store.write import KINDS
from relstore.web import labels, site
from relstore.web.editing import Edit, form_text, story_or_404
from relstore.web.forms import Form
from relstore.web.listing import argument, paged
from relstore.web.site import needs

blueprint = Blueprint("setup", __name__)

_PAGE = 50
_WAIT_S = 60
# The fields that name a record. They cannot be changed.
_NAMING = {
    "fleets": ("fleet",),
    "equipment": ("equipment",),
    "subsystems": ("type", "subsystem"),
    "parts": ("part",),
}
_OF_A_COUNT = ("on_hand", "counted_at")


@blueprint.get("/setup")
@needs("engineer")
def index() -> str:
    store, kind = site.store(), request.args.get("list", "equipment")
    text = argument("q")
    if kind not in _NAMING:
        abort(404)
    page = paged(partial(stored.listed, store, kind, text), _PAGE)
    if kind == "parts":
        held = stored.in_stock(store)
        page = replace(page, rows=[row | {"on_hand": held.get(row["id"])} for row in page.rows])
    return render_template(
        "setup/index.html",
        kind=kind,
        counts=stored.counts(store),
        text=text,
        page=page,
        address=_address,
    )


@blueprint.route("/setup/fleet", methods=["GET", "POST"])
@needs("engineer")
def fleet() -> ResponseReturnValue:
    return _record("fleets", request.args.get("name"))


@blueprint.route("/setup/equipment", methods=["GET", "POST"])
@needs("engineer")
def equipment() -> ResponseReturnValue:
    return _record("equipment", request.args.get("tag"))


@blueprint.route("/setup/subsystem", methods=["GET", "POST"])
@needs("engineer")
def subsystem() -> ResponseReturnValue:
    return _record("subsystems", request.args.get("name"))


@blueprint.route("/setup/part", methods=["GET", "POST"])
@needs("engineer")
def part() -> ResponseReturnValue:
    return _record("parts", request.args.get("name"))


@blueprint.route("/setup/stock", methods=["GET", "POST"])
@needs("engineer")
def stock() -> ResponseReturnValue:
    part_id = stored.id_of(site.store(), "parts", request.args.get("part", "")) or abort(404)
    name, form = story_or_404("parts", part_id).values["part"], Form.of_request()
    if form.posted and form["move"] not in ("counts", "receipts"):
        form.errors["move"] = tr("Choose a count or a receipt.")
    elif form.posted:
        entry = Entry(form["move"], {"part": name} | form.filled("quantity", "moved_at"))
        if form.submit([entry]):
            flash(tr("Saved: {name}", name=name))
            return redirect(url_for(".stock", part=name), 303)
    held = labels.any_value("on_hand", stored.in_stock(site.store()).get(part_id))
    zone = site.store().timezone
    page = render_template("setup/stock.html", form=form, name=name, held=held, zone=zone)
    return page, form.status


def _record(kind: str, name: str | None) -> ResponseReturnValue:
    """The form that edits the record of this name, or without one adds a record."""
    store, of_type, edit, rival = site.store(), request.args.get("type", ""), None, None
    fields = [x.field for x in KINDS[kind].attributes if x.field not in _OF_A_COUNT]
    if name is None:
        form = Form.of_request(type=of_type, usual_action="repair")
        if form.posted:
            name, of_type = form[_NAMING[kind][-1]], form["type"]
            # Two who add one name at once take turns, so that the second is told.
            with awaited_lock(store, "setup", _WAIT_S):
                rival = stored.id_of(store, kind, name, of_type)
                if not rival and _add(kind, form, fields):
                    return _saved(kind, name, of_type)
            if rival and _says_the_same(kind, rival, form.filled(*fields)):
                flash(tr("Already stored, and left as it is: {name}", name=name))
                return redirect(url_for(".index", list=kind), 303)
            if rival:
                taken = tr("This name exists already. Give another, or edit that one.")
                form.errors[_NAMING[kind][-1]] = taken
    else:
        record_id = stored.id_of(store, kind, name, of_type) or abort(404)
        fields = [x for x in fields if x not in _NAMING[kind]]
        edit = Edit(kind, record_id, fields)
        form, name = edit.form, edit.story.values[_NAMING[kind][-1]]
        if edit.submit():
            return _saved(kind, name, of_type)
    page = render_template(
        f"setup/{kind}.html",
        kind=kind,
        form=form,
        edit=edit,
        name=name,
        of_type=of_type,
        rival=_address(kind, name or "", of_type) if rival else None,
        names=lambda what: stored.names(store, what, of_type),
        measures=stored.units_of_type(store, of_type),
        zones=_zones,
        zone=store.timezone,
    )
    return page, form.status


def _add(kind: str, form: Form, fields: list[str]) -> bool:
    unmeasured = kind == "equipment" and form["type"] and not form["unit"]
    # A file's default, calendar days, would pass unnoticed here.
    if unmeasured and not stored.units_of_type(site.store(), form["type"]):
        form.errors["unit"] = tr("This is the first unit of its type. Choose how to measure usage.")
        return False
    return bool(form.submit([Entry(kind, form.filled(*fields))]))


def _says_the_same(kind: str, record_id: int, typed: dict[str, str]) -> bool:
    """As after a double tap."""
    values = story_or_404(kind, record_id).values
    return all(form_text(name, values[name]) == text for name, text in typed.items())


def _saved(kind: str, name: str, of_type: str) -> ResponseReturnValue:
    flash(tr("Saved: {name}", name=name))
    return redirect(url_for(".index", list=kind, type=of_type or None), 303)


def _address(kind: str, name: str | None = None, of_type: str | None = None) -> str:
    """Of a record's form; without a name, of the form that adds one."""
    if kind == "equipment":
        return url_for(".equipment", tag=name, type=None if name else of_type)
    if kind == "subsystems":
        return url_for(".subsystem", type=of_type, name=name)
    return url_for(".fleet" if kind == "fleets" else ".part", name=name)


@cache
def _zones() -> list[str]:
    return sorted(x for x in zoneinfo.available_timezones() if "/" in x or x == "UTC")
