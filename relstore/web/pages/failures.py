"""Finding failures and planned work."""

from contextlib import suppress
from datetime import date
from functools import partial

from flask import Blueprint, render_template

from relstore.language import tr
from relstore.store.browse.events import Search, find_events
from relstore.store.browse.surroundings import surroundings_of
from relstore.web import site
from relstore.web.forms import Form
from relstore.web.listing import Listing, argument, paged
from relstore.web.site import needs

blueprint = Blueprint("failures", __name__)

_ARGUMENTS = ("q", "unit", "from", "to", "open", "show")
_KINDS = {"": "failure", "preventive": "preventive", "all": None, "voided": None}
_MOST_WORDS, _MOST_LETTERS = 10, 200


@blueprint.get("/failures")
@needs("viewer")
def index() -> tuple[str, int]:
    form = Form.of_request(**{name: argument(name) for name in _ARGUMENTS})
    read = partial(find_events, site.store(), _search(form))
    listing = Listing([], 1, False) if form.errors else paged(read)
    asked = form.filled(*_ARGUMENTS)
    page = render_template("failures/index.html", form=form, asked=asked, listing=listing)
    return page, form.status


def _search(form: Form) -> Search:
    words = tuple(form["q"].split())
    if len(words) > _MOST_WORDS or len(form["q"]) > _MOST_LETTERS:
        form.errors["q"] = tr("That is too long. Search for a few words.")
    if form["unit"] and not surroundings_of(site.store(), form["unit"]):
        form.errors["unit"] = tr("No unit has this tag. Put a part of a tag among the words.")
    if form["show"] not in _KINDS:
        form.errors["show"] = tr("Choose from the list.")
    first, last = _day(form, "from"), _day(form, "to")
    if first and last and last < first:
        form.errors["to"] = tr("The last day is before the first.")
    return Search(
        words,
        form["unit"],
        first,
        last,
        kind=_KINDS.get(form["show"]),
        only_open=form["open"] == "yes",
        voided=form["show"] == "voided",
    )


def _day(form: Form, name: str) -> date | None:
    if form[name]:
        with suppress(ValueError):
            if 1000 < (day := date.fromisoformat(form[name])).year < 9999:
                return day
        form.errors[name] = tr("Write the date as 2025-03-31.")
    return None
