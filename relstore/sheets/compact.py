"""A column's texts in little memory, for when only messages and rejected rows still need them."""

from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import overload


class CompactTexts(Sequence[str]):
    """One string and the places to cut it: a short string of its own is mostly overhead."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._joined = "".join(texts)
        self._cuts = array("Q", accumulate(map(len, texts), initial=0))

    def __len__(self) -> int:
        return len(self._cuts) - 1

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> list[str]: ...

    def __getitem__(self, index: int | slice) -> str | list[str]:
        at = range(len(self))[index]
        if isinstance(at, range):
            return [self[place] for place in at]
        return self._joined[self._cuts[at] : self._cuts[at + 1]]
