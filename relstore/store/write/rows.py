"""Rows held as whole columns, as they are given and as they are worked on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from relstore.errors import Fault
from relstore.store.vocabulary import name_key

Columns = dict[str, list[Any]]
Record = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Batch:
    """Values by field. A blank or unreadable cell is None; a field that is absent has no column."""

    size: int
    columns: Mapping[str, list[Any]]
    faults: Sequence[Fault] = ()


@dataclass(slots=True)
class Rows:
    """Values by column of the store."""

    at: list[int]  # each row's index in the batch
    ids: list[Any]  # the record that each row stands for; None while unknown
    prints: list[Any]
    values: Columns = field(default_factory=dict)
    # Index -> the indices of other rows that were folded into that row, and share its fate.
    further: dict[int, list[int]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.at)

    def take(self, places: Sequence[int]) -> Self:
        def pick(column: list[Any]) -> list[Any]:
            return list(map(column.__getitem__, places))

        values = {name: pick(column) for name, column in self.values.items()}
        return type(self)(pick(self.at), pick(self.ids), pick(self.prints), values)

    def folded(self, groups: Sequence[list[int]]) -> Self:
        """Keep the first row of each group of places."""
        surplus = {place for places in groups for place in places[1:]}
        kept = self.take([place for place in range(len(self)) if place not in surplus])
        kept.further = {self.at[first]: [self.at[p] for p in rest] for first, *rest in groups}
        return kept

    def record(self, place: int) -> Record:
        return {name: column[place] for name, column in self.values.items()}

    def column(self, name: str) -> list[Any]:
        """A column, blank if the batch lacks it."""
        return self.values[name] if name in self.values else [None] * len(self)


def name_keys(names: list[Any]) -> list[Any]:
    """`name_key` of a whole column; plain tags and refs need only their case changed."""
    if names and None not in names:
        joined = " ".join(names)
        plain = joined.isascii() and joined.isprintable() and joined.count(" ") == len(names) - 1
        if plain:
            return joined.lower().split(" ")
    return [name and name_key(name) for name in names]


def repeats(keys: Sequence[Any]) -> list[list[int]]:
    """The places of each key that occurs more than once. None is no key."""
    distinct = set(keys) - {None}
    if not distinct or len(distinct) + keys.count(None) == len(keys):
        return []
    first: dict[Any, int] = {}
    groups: dict[Any, list[int]] = {}
    for place, key in enumerate(keys):
        if key is not None and (start := first.setdefault(key, place)) != place:
            groups.setdefault(key, [start]).append(place)
    return list(groups.values())
