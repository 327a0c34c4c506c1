"""Telling, from a table's first texts and their values, the way each column was read."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from relstore.sheets.fields import DATED, NUMERIC, Field
from relstore.sheets.table import Part
from relstore.sheets.values.dates import WAYS, parse_day
from relstore.sheets.values.numbers import possible_values
from relstore.spelling import listed, shown

_LOOKED_AT = 500  # rows of each sheet
_LABELS = dict.fromkeys(DATED, "Order of dates") | dict.fromkeys(NUMERIC, "Decimal mark")


def ways_read(
    fields: Sequence[Field], parts: Sequence[Part], columns: Sequence[Mapping[str, Sequence[Any]]]
) -> Iterator[tuple[str, str]]:
    found: dict[str, dict[str, list[str]]] = {label: {} for label in _LABELS.values()}
    for part, own in zip(parts, columns, strict=True):
        for field in fields:
            if field.kind in _LABELS and field.name in part.headings:
                heading = part.headings[field.name]
                if way := _way(part, part.grid.headings.index(heading), own[field.name]):
                    found[_LABELS[field.kind]].setdefault(way, []).append(shown(heading))
    for label, ways in found.items():
        if len(ways) == 1:
            yield label, next(iter(ways))
        elif ways:
            yield label, "; ".join(f"{x} in {listed(sorted(set(ways[x])))}" for x in ways)


def _way(part: Part, at: int, values: Sequence[Any]) -> str | None:
    grid = part.grid
    for row, text, value in zip(grid.rows[:_LOOKED_AT], part.columns[at], values, strict=False):
        if grid.sheet and not isinstance(grid.sheet.cell(row - 1, at), str):
            continue
        fitting = []
        if isinstance(value, date):
            day = date(value.year, value.month, value.day)
            fitting = [words for way, words in WAYS.items() if parse_day(text, way) == day]
        elif isinstance(value, float | Decimal) and ("." in text or "," in text):
            fitting = [way for way, x in possible_values(text).items() if math.isclose(x, value)]
        if len(fitting) == 1:
            return fitting[0]
    return None
