"""A column of texts. A short string of its own is mostly overhead, so they are kept joined."""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import islice
from typing import Any, Self

from relstore.columns.base import Column

_PAGE = 128  # texts; reading one of them splits them all
_GAP = "\0"


class Texts(Column):
    def __init__(self, texts: Iterable[str] = ()) -> None:
        self._pages: list[str | tuple[str, ...]] = []
        self._rest: list[str] = []  # too few for a page
        self._blank: str | None = ""
        self._open: tuple[int, list[str]] = -1, []
        remaining = iter(texts)
        while part := list(islice(remaining, 64 * _PAGE)):
            self.extend(part)

    def extend(self, texts: Iterable[str]) -> None:
        rest = self._rest
        rest += texts
        whole = len(rest) - len(rest) % _PAGE
        self._pages += [_joined(rest[at : at + _PAGE]) for at in range(0, whole, _PAGE)]
        del rest[:whole]

    def with_none(self) -> Self:
        """A copy, at little cost, in which an empty text reads as None."""
        other = copy(self)
        other._pages, other._rest, other._blank = list(self._pages), list(self._rest), None
        other._open = -1, []
        return other

    def __len__(self) -> int:
        return len(self._pages) * _PAGE + len(self._rest)

    def _page(self, number: int) -> list[str]:
        if number == len(self._pages):
            return self._rest
        page = self._pages[number]
        return page.split(_GAP) if isinstance(page, str) else list(page)

    def _one(self, place: int) -> str | None:
        number, at = divmod(place, _PAGE)
        if number == len(self._pages):
            return self._rest[at] or self._blank
        opened = self._open
        if opened[0] != number:
            opened = self._open = number, self._page(number)
        return opened[1][at] or self._blank

    def __setitem__(self, place: int, text: str) -> None:
        number, at = divmod(range(len(self))[place], _PAGE)
        page = self._page(number)
        page[at] = text
        if number < len(self._pages):
            self._pages[number], self._open = _joined(page), (number, page)

    def _span(self, start: int, stop: int) -> list[Any]:
        found: list[str] = []
        for number in range(start // _PAGE, (stop - 1) // _PAGE + 1):
            found += self._page(number)
        del found[: start % _PAGE], found[stop - start :]
        return [text or None for text in found] if self._blank is None and not all(found) else found

    def take(self, places: Sequence[int]) -> Self:
        taken = type(self)(self._one(place) or "" for place in places)
        taken._blank = self._blank
        return taken


def _joined(texts: list[str]) -> str | tuple[str, ...]:
    joined = _GAP.join(texts)
    return joined if joined.count(_GAP) < len(texts) else tuple(texts)
