"""A table of Python values, such as a DataFrame's. Its numbers and times have one reading."""

import hashlib
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from relstore.columns import Integers, Texts
from relstore.errors import RelstoreError
from relstore.sheets.formats.cells import Cell, Exact, Sheet, text_of
from relstore.sheets.formats.limits import check_length
from relstore.sheets.layout.grid import Grid
from relstore.spelling import shown

_HALF_A_LETTER = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class InMemory:
    name: str  # what messages call it
    headings: Sequence[str]
    columns: Sequence[Sequence[object]]


Readable = str | os.PathLike[str] | InMemory


def cell_of(value: object, place: str) -> Cell:
    """A number keeps all its digits; anything else becomes text that has one reading."""
    if value is None or (isinstance(value, float | Decimal) and Decimal(value).is_nan()):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        if not math.isfinite(Decimal(value)):
            raise RelstoreError(f"{place}: the number is infinite or too large. Check its source.")
        number = Exact(value)
        number.text = (
            repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)
        )
        return number
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str) and not value.isascii() and _HALF_A_LETTER.search(value):
        raise RelstoreError(f"{place}: a text is not valid Unicode. Decode its source again.")
    if isinstance(value, str | time | timedelta):
        return text_of(value).strip()
    raise RelstoreError(
        f"{place}: a value of type {type(value).__name__} cannot be read. "
        "Give text, a number, a bool, a date, a time or a timedelta."
    )


def grid_of(table: InMemory) -> tuple[Grid, str]:
    """The grid, with rows counted from 1, and a digest of its contents."""
    cells = []
    texts = []
    digest = hashlib.sha256()
    for heading, column in zip(table.headings, table.columns, strict=True):
        place = f"{table.name}, column {shown(heading)}"
        cells.append([cell_of(value, place) for value in column])
        texts.append(list(map(text_of, cells[-1])))
        check_length(max(map(len, texts[-1]), default=0), place)
        digest.update(ascii((heading, texts[-1])).encode())
    sheet = Sheet([list(row) for row in zip(*cells, strict=True)])
    rows = Integers(range(1, len(sheet.rows) + 1))
    grid = Grid(
        table.name, list(table.headings), list(map(Texts, texts)), rows, header=0, sheet=sheet
    )
    return grid, digest.hexdigest()
