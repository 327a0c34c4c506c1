"""Values written so that the reader takes them for exactly what they are."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import TextIO

from relstore.errors import RelstoreError
from relstore.sheets.fields import WORDED, Field
from relstore.sheets.guard import guarded
from relstore.sheets.output.writing import LONGEST_TEXT, Column, Sheet, Value, to_xlsx
from relstore.spelling import shown

Rows = Iterable[Sequence[Value]]

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def write_csv(stream: TextIO, fields: Sequence[Field], rows: Rows) -> None:
    writer = csv.writer(stream)
    writer.writerow(field.name for field in fields)
    writer.writerows([None if x is None else _text(x) for x in row] for row in rows)


def as_workbook(name: str, fields: Sequence[Field], rows: Rows, title: str) -> bytes:
    columns = [Column(x.name, "text" if x.kind in WORDED else "exact") for x in fields]
    cells = ([None if x is None else _cell(x) for x in row] for row in rows)
    return to_xlsx([Sheet(name, columns, cells)], title=title, day=date.today())


def _text(value: Value) -> str:
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return _unmistakable(value).isoformat(" ")
    if isinstance(value, date):
        return value.isoformat()
    digits = str(value)
    digits = f"{Decimal(digits):f}" if "e" in digits.lower() else digits.removesuffix(".0")
    return digits + "0" if _LIKE_THOUSANDS.fullmatch(digits) else digits


def _cell(value: Value) -> Value:
    if isinstance(value, str):
        text = guarded(value, workbook=True)
        if len(text) * 2 > LONGEST_TEXT and len(text.encode("utf-16-le")) > 2 * LONGEST_TEXT:
            raise RelstoreError(
                f"{shown(text)} is longer than the {LONGEST_TEXT:,} characters that a cell of a "
                "workbook holds. Export as CSV instead."
            )
        return text
    if isinstance(value, datetime):
        moment = _unmistakable(value)
        return _text(value) if moment.tzinfo else moment
    if isinstance(value, bool):
        return _text(value)
    # A spreadsheet keeps 15 digits of a number.
    if isinstance(value, float | Decimal) and type(value)(f"{value:.15g}") != value:
        return _text(value)
    return value


def _unmistakable(local: datetime) -> datetime:
    """The time on the clock, with its offset only where the clock shows that time twice."""
    offset = local.utcoffset()
    if offset is None or offset == local.replace(fold=1 - local.fold).utcoffset():
        return local.replace(tzinfo=None)
    # Before standard time, offsets had seconds.
    return local.astimezone(UTC) if offset.seconds % 60 else local
