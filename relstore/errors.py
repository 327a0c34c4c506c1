"""The errors that users can cause."""

from dataclasses import dataclass
from typing import Self


class RelstoreError(Exception):
    """Refused input. The message gives the cause, the place and the mend."""


class UnconfirmedError(RelstoreError):
    """The store failed during a commit, so the change may or may not be in it."""


class RelstoreWarning(UserWarning):
    """Something was assumed or left out, and the figures may depend on it."""


@dataclass(frozen=True, slots=True)
class Fault:
    """One bad cell of a table. Faults are gathered, so that a refusal can list them all."""

    index: int  # position in the table's columns
    field: str  # empty for the row as a whole
    cause: str
    mend: str


class Reworded(str):
    """A cause or mend that speaks of files, options or field names, with other words for a form."""

    on_form: str  # marked, or a phrase

    def __new__(cls, text: str, on_form: str = "") -> Self:
        reworded = super().__new__(cls, text)
        reworded.on_form = on_form
        return reworded
