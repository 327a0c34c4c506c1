"""A column whose values repeat, so that work on it is done once for each value."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import compress, count
from typing import Any, Self

from relstore.columns.base import Column, spans

_SEARCHED_AT_ONCE = 1 << 16
_REMEMBERED = 1 << 18  # values that failed a test


class Coded(Column):
    """Row `n` holds `values[codes[n]]`.

    Every value is in use, and they stand in order of first appearance. Some may be equal.
    """

    def __init__(self, values: Iterable[Any], codes: Sequence[int]) -> None:
        self.values, self.codes = list(values), codes

    @classmethod
    def of(cls, column: Iterable[Hashable]) -> Self:
        """Equal values become one."""
        if isinstance(column, Coded):
            merged = cls.of(column.values)
            if len(merged.values) == len(column.values):
                return cls(column.values, column.codes)
            codes = map(list(merged.codes).__getitem__, column.codes)
            return cls(merged.values, _narrow(codes, len(merged.values)))
        numbers: dict[Hashable, int] = defaultdict(count().__next__)
        wide = array("I", map(numbers.__getitem__, column))
        return cls(numbers, _narrow(wide, len(numbers)))

    @classmethod
    def picked(cls, values: Sequence[Any], codes: Iterable[int]) -> Self:
        """From values in any order, some of which no code may name."""
        used = cls.of(codes)
        return cls(map(values.__getitem__, used.values), used.codes)

    @classmethod
    def filled(cls, value: Any, size: int) -> Self:
        return cls([value] if size else [], array("B", bytes(size)))

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[Any]:
        return map(self.values.__getitem__, self.codes)

    def __contains__(self, value: object) -> bool:
        return value in self.values

    def _one(self, place: int) -> Any:
        return self.values[self.codes[place]]

    def _span(self, start: int, stop: int) -> list[Any]:
        values = self.values
        return [values[code] for code in self.codes[start:stop]]

    def take(self, places: Sequence[int]) -> Self:
        return self.picked(self.values, map(self.codes.__getitem__, places))

    def firsts(self) -> Iterator[tuple[int, Any]]:
        """Each value, after the place in which it first appears."""
        place = 0
        for code, value in enumerate(self.values):
            place = self.codes.index(code, place)
            yield place, value


def _narrow(codes: Iterable[int], size: int) -> Sequence[int]:
    return array("B" if size <= 1 << 8 else "H" if size <= 1 << 16 else "I", codes)


def values_in(column: Sequence[Any]) -> Sequence[Any]:
    """Every value at least once, in order of first appearance."""
    return column.values if isinstance(column, Coded) else column


def each(function: Callable[[Any], Any], column: Sequence[Any]) -> Sequence[Any]:
    """The function of every value. Rows that share a value may share one call."""
    results = map(function, values_in(column))
    return Coded(results, column.codes) if isinstance(column, Coded) else list(results)


def places_where(test: Callable[[Any], object], column: Sequence[Any]) -> list[int]:
    """The places of the values that pass a test. Equal values may share one call."""
    if isinstance(column, Coded):
        passed = each(test, column)
        return list(compress(count(), passed)) if any(values_in(passed)) else []
    found: list[int] = []
    failed: set[Any] = set()
    for span in spans(len(column), _SEARCHED_AT_ONCE):
        part = column[span]
        untried = set(part) - failed
        hits = set(filter(test, untried))
        if len(failed) < _REMEMBERED:
            failed |= untried - hits
        if hits:
            found += compress(count(span.start), map(hits.__contains__, part))
    return found
