"""How a sheet is described. Every text here is a message, translated when it is written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal, Self

from relstore.language import tr
from relstore.sheets.output.writing import Style, Value


@dataclass(frozen=True)
class Field:
    column: str  # of the view
    heading: str
    style: Style = "number"
    # The column that names what it is measured in.
    measure: Literal["unit", "currency"] | None = None
    shown: Callable[[Any], Value] | None = None
    sentence: bool = False  # one that the run stored in English

    def headed(self, heading: str) -> Self:
        return replace(self, heading=heading)


@dataclass(frozen=True)
class Listing:
    name: str
    holds: str
    view: str
    fields: Sequence[Field]
    order: Sequence[str]  # as `read_rows` takes it
    where: Mapping[str, object] = field(default_factory=dict)
    most: int | None = None

    @property
    def columns(self) -> list[str]:
        return [each.column for each in self.fields]


def words(column: str, heading: str) -> Field:
    return Field(column, heading, "text")


def sentence(column: str, heading: str) -> Field:
    return Field(column, heading, "text", sentence=True)


def usage(column: str, heading: str) -> Field:
    return Field(column, heading, measure="unit")


def money(column: str, heading: str) -> Field:
    return Field(column, heading, "money", "currency")


def share(column: str, heading: str) -> Field:
    return Field(column, heading, "share")


def day(column: str, heading: str) -> Field:
    # SQLite gives days as text.
    return Field(column, heading, "day", shown=lambda x: x and date.fromisoformat(str(x)))


def coded(column: str, heading: str, names: Mapping[Any, str]) -> Field:
    """A value that is not among the `names` is shown as it is stored."""
    return Field(column, heading, "text", shown=lambda x: tr(names[x]) if x in names else x)


def flag(column: str, heading: str) -> Field:
    return Field(column, heading, "text", shown=yes_or_no)


def yes_or_no(value: object) -> str | None:
    return None if value is None else tr("yes") if value else tr("no")
