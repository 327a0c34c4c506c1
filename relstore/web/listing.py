"""Long lists a page at a time, and the arguments that choose from them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar
from urllib.parse import urlencode

from flask import abort, request

_T = TypeVar("_T")
_LONGEST_ARGUMENT = 2000


@dataclass(frozen=True)
class Listing(Generic[_T]):
    rows: list[_T]
    number: int
    more: bool

    def url(self, number: int) -> str:
        return "?" + urlencode({**request.args.to_dict(), "page": number})


def argument(name: str) -> str:
    """Text that either database will take in a search."""
    return request.args.get(name, "").replace("\0", "").strip()[:_LONGEST_ARGUMENT]


def paged(read: Callable[[int, int], list[_T]], size: int = 30) -> Listing[_T]:
    """The page that was asked for. `read` is told how many rows to skip, and how many to give."""
    text = request.args.get("page", "1")
    number = int(text) if re.fullmatch("[1-9][0-9]{0,5}", text) else abort(404)
    rows = read((number - 1) * size, size + 1)
    if number > 1 and not rows:
        abort(404)
    return Listing(rows[:size], number, len(rows) > size)
