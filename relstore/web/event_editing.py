"""Editing an event, whose parts take several lines of the form."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, takewhile

from flask import abort

from relstore.etl.submission import Entry
from relstore.store.vocabulary import name_key
from relstore.web.editing import Edit
from relstore.web.labels import field_label

Lines = list[tuple[str, str]]
_SPARE_LINES = 2


class EventEdit(Edit):
    """Line 1 has the controls `part-1` and `quantity-1`. All lines are the field `part`."""

    def __init__(self, record_id: int, fields: Sequence[str]) -> None:
        super().__init__("events", record_id, fields)
        self._lines_before = _read(self.before["part"])
        if not self.form.posted:
            self.put_lines(self._lines_before)
        elif self.form["more"]:
            self.put_lines(self.lines())

    def lines(self) -> Lines:
        """As the form has them, the blank ones too."""
        form = self.form
        numbers = takewhile(lambda n: f"part-{n}" in form.values, count(1))
        return [(form[f"part-{n}"], form[f"quantity-{n}"]) for n in numbers]

    def lines_meant(self) -> Lines:
        """Clearing a stored part's name removes its line."""
        stored = len(self._lines_before)
        return [
            ("", "") if place < stored and not name else (name, quantity)
            for place, (name, quantity) in enumerate(self.lines())
        ]

    def put_lines(self, lines: Lines) -> None:
        values = self.form.values
        for number in range(1, len(self.lines()) + 1):
            del values[f"part-{number}"]
        for number, line in enumerate(lines + [("", "")] * _SPARE_LINES, 1):
            values[f"part-{number}"], values[f"quantity-{number}"] = line

    def changes(self) -> dict[str, str]:
        lines = [line for line in self.lines_meant() if any(line)]
        changed = {} if lines == self._lines_before else {"part": json.dumps(lines)}
        return super().changes() | changed

    def entry(self) -> Entry:
        entry = super().entry()
        if "part" not in entry.values:
            return entry
        values = {name: text for name, text in entry.values.items() if name != "part"}
        return replace(entry, values=values, parts=self.lines_meant())

    def submit(self) -> bool:
        return not self.form["more"] and super().submit()

    def combined(self, now: Mapping[str, str], yours: Mapping[str, str]) -> dict[str, str]:
        """Lines are combined part by part, so that two people can each add one."""
        before, lines = _by_part(self._lines_before), _by_part(_read(now["part"]))
        mine = _by_part(_read(yours["part"])) if "part" in yours else before
        lines = {key: line for key, line in lines.items() if key in mine or key not in before}
        lines |= {key: line for key, line in mine.items() if line != before.get(key)}
        self.put_lines(list(lines.values()))
        return super().combined(now, yours)

    def label(self, name: str) -> str:
        return field_label("parts") if name == "part" else super().label(name)

    def in_words(self, name: str, text: str) -> str:
        if name == "part":
            return "; ".join(f"{part} \u00d7 {quantity or 1}" for part, quantity in _read(text))
        return super().in_words(name, text)


def _read(text: str) -> Lines:
    with suppress(ValueError, TypeError, RecursionError):
        return [(str(part), str(quantity)) for part, quantity in json.loads(text or "[]")]
    return abort(400)


def _by_part(lines: Lines) -> dict[tuple[str, int], tuple[str, str]]:
    """A job may list one part twice."""
    seen: Counter[str] = Counter()
    found = {}
    for line in lines:
        key = name_key(line[0])
        seen[key] += 1
        found[key, seen[key]] = line
    return found
