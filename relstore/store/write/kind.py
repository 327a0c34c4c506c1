"""How a kind of record describes itself to the merge."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import Any, ClassVar

import numpy as np

from relstore.columns import each, values_in
from relstore.columns.moments import BLANK, Moments
from relstore.errors import Reworded
from relstore.language import mark
from relstore.measures import USAGE
from relstore.phrases import Phrase
from relstore.shell import quoted
from relstore.store.tables.base import MONEY_SCALE, Base
from relstore.store.write import tables
from relstore.store.write.catalog import Names
from relstore.store.write.draft import Draft
from relstore.store.write.rows import Columns, Record, Rows, repeats
from relstore.store.write.usage import names_units

_LARGEST = 10**13  # leaves a 64-bit sum of money some room


@dataclass(frozen=True, slots=True)
class Attribute:
    """A field as users know it, and the column that holds it."""

    field: str
    # name, text, number, money, instant, day, time, duration, flag or choice
    kind: str = "text"
    stored_as: str = ""  # where the column's name is not the field's
    required: bool = False
    choices: tuple[str, ...] = ()
    default: Any = None
    zero: bool = True
    negative: bool = False
    measure: str = ""  # a unit such as `h`, or `usage` for the equipment's own

    @property
    def column(self) -> str:
        return self.stored_as or self.field + ("_e4" if self.kind == "money" else "")


class Kind:
    """The merge calls these steps in the order in which they stand."""

    name: ClassVar[str]
    noun: ClassVar[str]
    model: ClassVar[type[Base]]
    attributes: ClassVar[tuple[Attribute, ...]]
    # Fields that only describe equipment which a row creates.
    for_creation: ClassVar[tuple[Attribute, ...]] = ()
    # With the unit, this column places a record that has no key.
    when: ClassVar[str | None] = None
    # A row of a file stands for the same record while these fields come from the same columns.
    identity: ClassVar[tuple[str, ...]] = ()
    # Likewise, except that a later load may be the first to supply them.
    refinements: ClassVar[tuple[str, ...]] = ()
    # Columns that follow from others, and so have no history.
    derived: ClassVar[tuple[str, ...]] = ()

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.catalog = draft.catalog
        self.connection = draft.connection

    def tidy(self, given: Columns, at: Sequence[int]) -> None:
        """Check each value alone, and bring it to the form in which it is fingerprinted."""
        for attribute in self.attributes:
            if attribute.field in given and attribute.kind in ("number", "money", "duration"):
                given[attribute.field] = self._amounts(attribute, given[attribute.field], at)
            elif attribute.field in given and attribute.kind == "time":
                self._join_time(attribute, given, at)

    def ready(self, given: Columns) -> Columns:
        """The tidied values that need no resolving, by column."""
        return {
            x.column: given[x.field]
            for x in self.attributes
            if x.field in given and x.kind not in ("name", "instant") and x.column != "parts"
        }

    def resolve(self, given: Columns, rows: Rows) -> Rows:
        """Turn names into ids and times into instants; find the record that each key names."""
        raise NotImplementedError

    def load(self, ids: Iterable[int]) -> dict[int, Record]:
        return tables.load(self.connection, self.model, ids)

    def reconcile(self, stored: Record, given: Record) -> None:
        """Adjust what a row gives to the record that it matched."""

    def blanks(self, index: int, row: Record, stored: Record) -> set[str]:
        """The columns on which a row is silent."""
        return {column for column, value in row.items() if value is None}

    def finish(self, rows: Rows, stored: Mapping[int, Record]) -> None:
        """Complete and check whole records, as they would be stored."""

    def insert(self, columns: Columns) -> None:
        tables.insert_numbered(self.connection, self.model, columns)

    def update(self, changes: Mapping[int, Record]) -> None:
        tables.update(self.connection, self.model, changes)

    def address(self, record: Record) -> str:
        """How `relstore log` names a record."""
        return f"{self.noun}:{record['id']}"

    def quoted(self, record: Record) -> str:
        """The address, safe to paste into a shell."""
        return quoted(self.address(record))

    def find(self, address: str) -> int | None:
        """The record at the part of an address that follows the colon."""
        wanted = [int(address)] if re.fullmatch("[0-9]{1,9}", address) else []
        return next(iter(self.load(wanted)), None)

    def warn_of_rival(self, index: int, record: Record) -> None:
        cause = "added beside a stored record of the same unit and time"
        mend = f"if they are one, use `relstore log void {self.quoted(record)}`"
        self.draft.warn(index, "", cause, mend)

    def in_order(self, rows: Rows, earlier: str, later: str, mend: str) -> None:
        if earlier in rows.values and later in rows.values:
            on_form = Phrase(mark('must not be earlier than "{field}"'), field=earlier)
            cause = Reworded(f"earlier than {earlier}", on_form)
            for place in _out_of_order(rows.values[earlier], rows.values[later]):
                self.draft.fault(rows.at[place], later, cause, mend)

    def _join_time(self, attribute: Attribute, given: Columns, at: Sequence[int]) -> None:
        """Put a column of times of day into the column of their dates."""
        times, dated = given.pop(attribute.field), attribute.column in given
        days = given[attribute.column if dated else str(self.when)]
        joined = []
        for index, day, time in zip(at, days, times, strict=True):
            if day and time is not None:
                moment = day.replace(hour=0, minute=0, second=0) + time
                joined.append(moment if dated or moment >= day else moment + timedelta(days=1))
                continue
            joined.append(day if dated else None)
            if time and dated and (index, attribute.column) not in self.draft.faults:
                self.draft.warn(index, attribute.field, "not stored, because its date is blank")
        given[attribute.column] = Moments.of(joined)
        if not dated and any(joined):
            cause = f"no column gives its date, so each is taken within a day after {self.when}"
            mend = f"if some are later, name the date with --map {attribute.column}=HEADING"
            first = next(index for index, moment in zip(at, joined, strict=True) if moment)
            self.draft.warn(first, attribute.field, cause, mend)

    def _amounts(
        self, attribute: Attribute, values: Sequence[Any], at: Sequence[int]
    ) -> Sequence[Any]:
        filled = [value for value in values_in(values) if value is not None]
        if filled and any(_out_of_range(attribute, end) for end in (min(filled), max(filled))):
            values = list(values)
            for place, value in enumerate(values):
                if value is not None and (why := _out_of_range(attribute, value)):
                    self.draft.fault(at[place], attribute.field, *why)
                    values[place] = None
        if attribute.kind != "money":
            if attribute.measure != USAGE and names_units(filled):
                return each(lambda value: None if value is None else float(value), values)
            return values
        scale = Decimal(MONEY_SCALE)
        return each(lambda value: None if value is None else round(value * scale), values)


def _out_of_order(earlier: Sequence[Any], later: Sequence[Any]) -> Iterable[int]:
    if isinstance(earlier, Moments) and isinstance(later, Moments):
        seconds = later.in_utc()
        return map(int, np.flatnonzero((seconds < earlier.in_utc()) & (seconds != BLANK)))
    pairs = enumerate(zip(earlier, later, strict=True))
    return (place for place, (first, second) in pairs if first and second and second < first)


def _out_of_range(attribute: Attribute, value: float | Decimal) -> tuple[str, str] | None:
    if not -_LARGEST < value < _LARGEST:
        return mark("too large a number"), mark("check its digits")
    if value <= 0 and not attribute.zero:
        return mark("not above zero"), mark("give a positive number, or leave it blank")
    if value < 0 and not attribute.negative:
        return Reworded("negative", mark("must not be negative")), mark("give zero or more")
    return None


class NamedKind(Kind):
    """Records whose name is their key."""

    derived: ClassVar[tuple[str, ...]] = ("key",)
    to_rename: ClassVar[str] = "import a new one instead"

    @property
    def names(self) -> Names:
        names: Names = getattr(self.catalog, self.name)
        return names

    def address(self, record: Record) -> str:
        return f"{self.noun}:{record['name']}"

    def find(self, address: str) -> int | None:
        return self.names.find(address)

    def identify(
        self, given: Sequence[Any], rows: Rows, scopes: Sequence[Any] | None = None
    ) -> None:
        names = self.names
        for place, (index, name) in enumerate(zip(rows.at, given, strict=True)):
            details = {"type_id": scopes[place]} if scopes else {}
            if name is None or None in details.values():
                continue
            found = names.find(name, details.get("type_id"))
            if rows.ids[place] not in (None, found):
                self.draft.fault(
                    index,
                    self.noun,
                    mark("a record cannot be renamed"),
                    Reworded(self.to_rename, mark("add a new one instead")),
                )
            else:
                rows.ids[place] = found or self.draft.reserve(
                    names, name, index, self.noun, **details
                )
        for column in ("name", "key"):
            rows.values[column] = [x and names.records[x][column] for x in rows.ids]

    def once_each(self, rows: Rows) -> Rows:
        """Rows with one name must say the same, and then count once."""
        groups = repeats(rows.ids)
        for places in groups:
            if len({rows.prints[place] for place in places}) == 1:
                for place in places[1:]:
                    self.draft.warn(rows.at[place], self.noun, "listed twice, and counted once")
                continue
            for place in places:
                other = self.draft.row(rows.at[places[1] if place == places[0] else places[0]])
                self.draft.fault(
                    rows.at[place],
                    self.noun,
                    "listed more than once, with different values",
                    f"compare it with row {other}, and keep one",
                )
        return rows.folded(groups)
