"""Open repairs, and closing one."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from flask import Blueprint, abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from relstore.etl.log import NOW
from relstore.etl.submission import Entry
from relstore.language import tr
from relstore.store.browse.events import Search, find_events
from relstore.store.browse.surroundings import surroundings_of
from relstore.web import site
from relstore.web.event_editing import EventEdit, Lines
from relstore.web.listing import paged
from relstore.web.site import needs

blueprint = Blueprint("repairs", __name__)

_FIELDS = ("repair_started_at", "restored_at", "action", "cost", "cause", "description")


@blueprint.get("/repairs")
@needs("viewer")
def index() -> str:
    read = partial(find_events, site.store(), Search(only_open=True), oldest_first=True)
    return render_template("repairs/index.html", listing=paged(read))


class _Closing(EventEdit):
    def __init__(self, record_id: int) -> None:
        super().__init__(record_id, _FIELDS)
        values, form = self.story.values, self.form
        self.around = surroundings_of(site.store(), values["equipment"]) or abort(404)
        usual, part = self.around.usual.get(values["subsystem"], ("repair", None))
        self._part = part
        self._usual = usual if values["kind"] == "failure" else "repair"
        if not form.posted:
            form.values["action"] = form["action"] or self._usual
            if self.offered:
                self.put_lines([(self.offered, "")])

    @property
    def offered(self) -> str | None:
        return None if self.before["part"] else self._part

    @property
    def is_over(self) -> bool:
        return bool(self.story.values["restored_at"] or self.story.values["void"])

    def lines_meant(self) -> Lines:
        """The part that was offered leaves the stock unasked only for a replacement."""
        lines = super().lines_meant()
        if lines[:1] == [(self.offered, "")] and self.form["action"] != "replace":
            lines[0] = ("", "")
        return lines

    def combined(self, now: Mapping[str, str], yours: Mapping[str, str]) -> dict[str, str]:
        """What the form merely offered gives way to what someone else has entered."""
        chosen = dict(yours)
        if now["action"] and not self.before["action"] and yours.get("action") == self._usual:
            del chosen["action"]
        if now["part"] and (lines := self.lines())[:1] == [(self.offered, "")]:
            chosen["part"] = json.dumps([line for line in lines[1:] if any(line)])
        return super().combined(now, chosen)

    def entry(self) -> Entry:
        entry = super().entry()
        return replace(entry, values={"restored_at": NOW, **entry.values})

    def submit(self) -> bool:
        # An older form goes on: it is either sent twice or in conflict.
        return not (self.is_over and self.form.version == self.story.version) and super().submit()


@blueprint.route("/repairs/<int:record_id>", methods=["GET", "POST"])
@needs("technician")
def close(record_id: int) -> ResponseReturnValue:
    edit = _Closing(record_id)
    story = edit.story
    if edit.submit():
        flash(tr("The repair is closed: {unit}.", unit=story.values["equipment"]))
        return redirect(url_for("records.show", kind="events", record_id=record_id), 303)
    if edit.is_over:
        field = "void" if edit.story.values["void"] else "restored_at"
        history = edit.story.history
        writes = [x for x in history if any(change.field == field for change in x.changes)]
        page = render_template("repairs/over.html", edit=edit, last=(writes or history[:1])[-1])
        return page, 409 if edit.form.posted else 200
    return render_template("repairs/close.html", edit=edit, form=edit.form), edit.form.status
