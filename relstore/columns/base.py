"""What all packed columns share."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import countOf, eq, indexOf
from typing import Any

BLOCK = 1 << 13  # values; as Python objects, they still fit in the processor's cache


class Column(Sequence[Any]):
    """Its values become Python objects a block at a time. A slice is a list."""

    @abstractmethod
    def _one(self, place: int) -> Any: ...

    @abstractmethod
    def _span(self, start: int, stop: int) -> list[Any]: ...

    @abstractmethod
    def take(self, places: Sequence[int]) -> Sequence[Any]: ...

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, int) and 0 <= index < len(self):
            return self._one(index)
        at = range(len(self))[index]
        if isinstance(at, int):
            return self._one(at)
        return self._span(at.start, at.stop) if at and at.step == 1 else list(map(self._one, at))

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(blocks(self))

    def __contains__(self, value: object) -> bool:
        return value in iter(self)

    def count(self, value: Any) -> int:
        return countOf(iter(self), value)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        if start or stop is not None:
            return super().index(value, start, len(self) if stop is None else stop)
        return indexOf(iter(self), value)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Column | list):
            return NotImplemented
        return len(self) == len(other) and all(map(eq, self, other))

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self[:20]}, {len(self)} in all)"


def spans(count: int, size: int = BLOCK) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))


def blocks(column: Sequence[Any], size: int = BLOCK) -> Iterator[Sequence[Any]]:
    return map(column.__getitem__, spans(len(column), size))


def take(column: Sequence[Any], places: Sequence[int]) -> Sequence[Any]:
    if isinstance(column, Column):
        return column.take(places)
    return list(map(column.__getitem__, places))
