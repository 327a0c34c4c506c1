"""A column of whole numbers."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Self

from relstore.columns.base import Column


class Integers(Column):
    """Of 64 bits, and never blank. From bytes, it takes them as this machine holds them."""

    def __init__(self, values: Iterable[int] | bytes = ()) -> None:
        self._numbers = array("q", values)

    def extend(self, values: Iterable[int] | bytes) -> None:
        self._numbers += array("q", values)

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[int]:
        return iter(self._numbers)

    def __setitem__(self, place: int, value: int) -> None:
        self._numbers[place] = value

    def _one(self, place: int) -> int:
        return self._numbers[place]

    def _span(self, start: int, stop: int) -> list[int]:
        return self._numbers[start:stop].tolist()

    def take(self, places: Sequence[int]) -> Self:
        return type(self)(map(self._numbers.__getitem__, places))
