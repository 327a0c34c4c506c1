"""A form that corrects a stored record, and what it shows when someone else was quicker."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from flask import abort

from relstore.etl.submission import Entry
from relstore.store.write.display import Story, find_story
from relstore.store.write.kinds import TYPED_KINDS
from relstore.web import labels, site
from relstore.web.forms import Form


def story_or_404(kind: str, record_id: int) -> Story:
    return find_story(site.store(), TYPED_KINDS[kind], record_id) or abort(404)


def number_text(value: float | Decimal) -> str:
    """Every digit, in a form that can be read in only one way."""
    text = f"{Decimal(str(value)).normalize():f}"
    # 1.125 could be a thousand and more.
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text


def form_text(field: str, value: Any) -> str:
    """A stored value as its control sends it back when nobody touches it."""
    if value is None or isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, datetime):
        return value.replace(tzinfo=None).isoformat("T", "minutes")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, list):
        return json.dumps([[line["part"], number_text(line["quantity"])] for line in value])
    if isinstance(value, str):
        lines = value.replace("\r\n", "\n").replace("\r", "\n")
        return (lines if field == "description" else lines.replace("\n", " ")).strip()
    return number_text(value)


@dataclass(frozen=True, slots=True)
class Difference:
    """A field that either of two people changed. None is for one who left it alone."""

    label: str
    before: str
    theirs: str | None
    yours: str | None


class Edit:
    """The form for `fields` of a record. Include `records/conflict.html` in it, as `edit`.

    The form carries the values that it began with, so what its user changed is known even after
    someone else has changed the record.
    """

    def __init__(self, kind: str, record_id: int, fields: Sequence[str]) -> None:
        self.kind, self.record_id, self.fields = kind, record_id, fields
        self.story = story_or_404(kind, record_id)
        self.form = Form.of_request(**self._stored(), version=str(self.story.version))
        self.before = self._carried() if self.form.posted else self._stored()
        self.differences: list[Difference] = []

    def _stored(self) -> dict[str, str]:
        return {name: form_text(name, value) for name, value in self.story.values.items()}

    def _carried(self) -> dict[str, str]:
        with suppress(ValueError, RecursionError):
            found = json.loads(self.form["before"])
            complete = isinstance(found, dict) and found.keys() == self.story.values.keys()
            if complete and all(isinstance(text, str) for text in found.values()):
                return dict(found)
        return abort(400)

    @property
    def carried(self) -> str:
        return json.dumps(self.before)

    def changes(self) -> dict[str, str]:
        return self.form.changed({name: self.before[name] for name in self.fields})

    def entry(self) -> Entry:
        values = {name: self._placed(name, text) for name, text in self.changes().items()}
        return Entry(self.kind, values, self.record_id, self.form.version)

    def _placed(self, name: str, text: str) -> str:
        """A control has neither seconds nor an offset, so a time takes them from its neighbours."""
        if not name.endswith("_at"):
            return text
        names, changes = list(self.story.values), self.changes()
        earlier = [x for x in reversed(names[: names.index(name)]) if x not in changes]
        for other in (name, *earlier):
            stored = self.story.values[other]
            if not isinstance(stored, datetime):
                continue
            if other != name and text == form_text(other, stored):
                return stored.isoformat(" ")
            with suppress(ValueError, OverflowError):
                typed = datetime.fromisoformat(text)
                second = typed.replace(tzinfo=stored.tzinfo, fold=1)
                same_day = not typed.tzinfo and typed.date() == stored.date()
                if stored.fold and same_day and second.utcoffset() == stored.utcoffset():
                    return second.isoformat(" ")
        return text

    def submit(self) -> bool:
        """Store what was changed. If not, the form is ready to be shown again."""
        if not self.form.posted:
            return False
        stored = self.form.submit([self.entry()])
        if self.form.conflict:
            self._move_to_new_version()
        return bool(stored)

    def _move_to_new_version(self) -> None:
        self.story = story_or_404(self.kind, self.record_id)
        now, yours = self._stored(), self.changes()
        self.differences = [
            Difference(
                self.label(name),
                self.in_words(name, before),
                None if now[name] == before else self.in_words(name, now[name]),
                self.in_words(name, yours[name]) if name in yours else None,
            )
            for name, before in self.before.items()
            if name in yours or now[name] != before
        ]
        self.form.values |= self.combined(now, yours) | {"version": str(self.story.version)}
        self.before = now

    def combined(self, now: Mapping[str, str], yours: Mapping[str, str]) -> dict[str, str]:
        return {**now, **yours}

    def label(self, name: str) -> str:
        return labels.field_label("voided" if name == "void" else name)

    def in_words(self, name: str, text: str) -> str:
        if isinstance(self.story.values[name], bool):
            return labels.value_label("voided", bool(text))
        if name.endswith("_at"):
            with suppress(ValueError):
                return labels.moment(datetime.fromisoformat(text))
        return labels.value_label(name, text)
