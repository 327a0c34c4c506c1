"""Rows held as whole columns, as they are given and as they are worked on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, Self

import numpy as np

from relstore.columns import Coded, Integers, Texts, blocks, take
from relstore.errors import Fault
from relstore.store.vocabulary import name_key

Columns = dict[str, Sequence[Any]]
Record = dict[str, Any]

_FEW = 1000


@dataclass(frozen=True, slots=True)
class Batch:
    """Values by field. A blank or unreadable cell is None; a field that is absent has no column."""

    size: int
    columns: Mapping[str, Sequence[Any]]
    faults: Sequence[Fault] = ()


@dataclass(slots=True)
class Rows:
    """Values by column of the store."""

    at: Sequence[int]  # each row's index in the batch
    ids: Any  # the record that each row stands for; None while unknown
    prints: Any
    values: Columns = field(default_factory=dict)
    # Index -> the indices of other rows that were folded into that row, and share its fate.
    further: dict[int, list[int]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.at)

    def take(self, places: Sequence[int]) -> Self:
        values = {name: take(column, places) for name, column in self.values.items()}
        at = Integers(map(self.at.__getitem__, places))
        return type(self)(at, take(self.ids, places), take(self.prints, places), values)

    def without(self, places: Iterable[int]) -> Self:
        kept = bytearray([True]) * len(self)
        for place in places:
            kept[place] = False
        return self.take(Integers(compress(range(len(self)), kept)))

    def folded(self, groups: Sequence[list[int]]) -> Self:
        """Keep the first row of each group of places."""
        kept = self.without(place for places in groups for place in places[1:])
        kept.further = {self.at[first]: [self.at[p] for p in rest] for first, *rest in groups}
        return kept

    def record(self, place: int) -> Record:
        return {name: column[place] for name, column in self.values.items()}

    def column(self, name: str) -> Sequence[Any]:
        """A column, blank if the batch lacks it."""
        return self.values[name] if name in self.values else [None] * len(self)


def name_keys(names: Sequence[Any]) -> Sequence[Any]:
    """`name_key` of a whole column; plain tags and refs need only their case changed."""
    if isinstance(names, Coded):
        return Coded(name_keys(names.values), names.codes)
    if isinstance(names, Texts):
        keys = Texts()
        for block in blocks(names):
            keys.extend(_keys(block if all(block) else [name or "" for name in block]))
        return keys.with_none()
    return _keys(names)


def _keys(names: Sequence[Any]) -> list[Any]:
    if names and None not in names:
        joined = " ".join(names)
        plain = joined.isascii() and joined.isprintable() and joined.count(" ") == len(names) - 1
        if plain:
            return joined.lower().split(" ")
    return [name and name_key(name) for name in names]


def repeats(keys: Sequence[Any]) -> list[list[int]]:
    """The places of each key that occurs more than once. None is no key."""
    first: dict[Any, int] = {}
    groups: dict[Any, list[int]] = {}
    for place, key in _suspects(keys) if len(keys) > _FEW else enumerate(keys):
        if key is not None and (start := first.setdefault(key, place)) != place:
            groups.setdefault(key, [start]).append(place)
    return list(groups.values())


def _suspects(keys: Sequence[Any]) -> Iterable[tuple[int, Any]]:
    """The keys that share a hash. Sorting finds them in a fraction of the memory of a set."""
    hashes = np.fromiter(map(hash, keys), np.int64, len(keys))
    ordered = np.sort(hashes)
    twice = np.unique(ordered[1:][ordered[1:] == ordered[:-1]])
    return compress(enumerate(keys), np.isin(hashes, twice).tobytes()) if len(twice) else ()
