"""A form's state between showing it and storing it. The write path does the checking."""

import hashlib
import json
import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field

from flask import request

from relstore.errors import Fault
from relstore.etl.submission import Entry, submit
from relstore.web import site
from relstore.web.messages import in_words


@dataclass
class Form:
    """`values` are what was typed, or at first the defaults. The macros in `forms.html` show it."""

    values: dict[str, str]
    posted: bool
    token: str
    errors: dict[str, str] = field(default_factory=dict)  # by control; "" is the form as a whole
    doubts: dict[str, str] = field(default_factory=dict)
    confirmation: str = ""
    conflict: bool = False

    @classmethod
    def of_request(cls, **defaults: str) -> "Form":
        if request.method != "POST":
            return cls(defaults, False, secrets.token_urlsafe(16))
        typed = {name: text.replace("\r\n", "\n").strip() for name, text in request.form.items()}
        return cls(typed, True, typed.get("token") or secrets.token_urlsafe(16))

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")

    def filled(self, *names: str) -> dict[str, str]:
        return {name: self[name] for name in names if self[name]}

    def changed(self, before: Mapping[str, str]) -> dict[str, str]:
        """Untouched fields are left alone: a control may show less than is stored."""
        return {name: self[name] for name, text in before.items() if self[name] != text}

    @property
    def version(self) -> int | None:
        text = self["version"]
        return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None

    @property
    def status(self) -> int:
        return 409 if self.conflict else 422 if self.errors else 200

    def submit(
        self,
        entries: Sequence[Entry],
        control: Callable[[Fault], str] = lambda fault: fault.field,
    ) -> list[int]:
        """The ids of the stored records; none if the form must be shown again.

        `control` names the control that a fault belongs to.
        """
        # A confirmation holds only for the values that were questioned.
        seen = hashlib.sha256(json.dumps(list(map(asdict, entries))).encode()).hexdigest()
        done = submit(
            site.store(),
            entries,
            self.token,
            by=site.who(),
            reason=self["reason"] or None,
            confirmed=self["confirmed"] == seen,
        )
        self.conflict = done.conflict
        for fault in done.faults:
            self.errors.setdefault(control(fault), in_words(fault))
        for doubt in () if done.faults else done.doubts:
            name = control(doubt)
            if (said := in_words(doubt)) not in self.doubts.get(name, ""):
                self.doubts[name] = f"{self.doubts.get(name, '')} {said}".lstrip()
            self.confirmation = seen
        return done.record_ids
