"""Choosing the unit and the time of a new record."""

from datetime import datetime, tzinfo
from urllib.parse import parse_qs

from flask import abort, make_response, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from relstore.store.browse import choosing
from relstore.store.browse.unit_list import Unit
from relstore.web import site
from relstore.web.forms import Form

_BUTTONS = 24
_RECENT = 8


def chosen_unit(kind: str, title: str) -> Unit:
    """The unit that the address names. Without one, the request ends in a page to choose it."""
    text = request.args.get("unit", "").strip()
    return choosing.unit_tagged(site.store(), text) or abort(_choice(kind, title, text))


def _choice(kind: str, title: str, text: str) -> Response:
    store = site.store()
    # A scanner that acts as a keyboard types the whole address on a label.
    if scanned := parse_qs(text.partition("?")[2]).get("unit"):
        text = scanned[0]
    recent: list[Unit] = []
    if text:
        units, certain = choosing.units_like(store, text, _BUTTONS + 1)
        unit = choosing.unit_tagged(store, text) or (units[0] if certain else None)
        if unit and request.method != "POST":
            return redirect(url_for(str(request.endpoint), unit=unit.tag))
    else:
        units = choosing.units_in_service(store, _BUTTONS + 1)
    more = len(units) > _BUTTONS
    if more and not text:
        units, recent = [], choosing.recent_units(store, kind, _RECENT)
    page = render_template(
        "pick.html",
        title=title,
        text=text,
        units=units[:_BUTTONS],
        recent=recent,
        more=more,
    )
    return make_response(page, 404 if text and not units else 200)


def chosen_time(form: Form, name: str, zone: tzinfo, end: str = "") -> dict[str, str]:
    """The time as a record's field; none if it was left as offered, which means now.

    Whoever typed the field `end` has read the start too, and it is kept.
    """
    if form[name] and (form[name] != form["offered"] or form[end]):
        return {name: form[name]}
    form.values[name] = form.values["offered"] = f"{datetime.now(zone):%Y-%m-%dT%H:%M}"
    return {}
