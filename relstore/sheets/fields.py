"""What a caller wants from a table."""

from collections.abc import Mapping
from dataclasses import dataclass

KINDS = ("text", "number", "money", "instant", "day", "time", "duration", "flag", "choice")
NUMERIC = ("number", "money", "duration")
DATED = ("instant", "day")
WORDED = ("text", "flag", "choice")


@dataclass(frozen=True, slots=True)
class Field:
    """One column to read. `choices` lists canonical words, or maps spellings to them."""

    name: str
    kind: str = "text"
    required: bool = False
    choices: tuple[str, ...] | Mapping[str, str] = ()
    # What a number counts: a unit such as `h`, or `usage` where the equipment decides that.
    measure: str = ""
    # The kind of table, where one heading means different fields in different tables.
    table: str = ""

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise ValueError(f"field {self.name}: unknown kind {self.kind!r}")
        if self.kind == "choice" and not self.choices:
            raise ValueError(f"field {self.name}: a choice needs choices")

    def __hash__(self) -> int:
        return hash((self.name, self.kind, self.required))  # a mapping has no hash
