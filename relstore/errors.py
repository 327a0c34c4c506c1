"""The errors that users can cause."""

from dataclasses import dataclass


class RelstoreError(Exception):
    """Refused input. The message gives the cause, the place and the mend."""


@dataclass(frozen=True, slots=True)
class Fault:
    """One bad cell of a table. Faults are gathered, so that a refusal can list them all."""

    index: int  # position in the table's columns
    field: str  # empty for the row as a whole
    cause: str
    mend: str
