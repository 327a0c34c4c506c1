"""A column that names, row by row, the unit or the currency of another column's numbers."""

import re
from collections.abc import Mapping, Sequence

from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.guessing import heading_key
from relstore.sheets.options import Request
from relstore.sheets.synonyms.notation import keys_of
from relstore.sheets.values.quantities import unit_in_heading
from relstore.sheets.values.unit_words import CURRENCIES, unit_named

_UNIT = """unit, units, unit of measure/measurement, UOM, одиниця/од виміру/вим?,
    единица/ед измерения/изм?"""
_OF_DOWNTIME = "MAUEH, downtime/duration unit/units, breakdown duration/dur unit"
_CURRENCY = "currency, crcy, curr, WAERS, валюта"
_TIMES = ("s", "min", "h", "d")
_BARE = re.compile(r"[-+]?[\d\s.,']*\d")


def companions(grid: Grid, request: Request, chosen: Mapping[str, int]) -> dict[str, int]:
    """Field -> the column of its units. A heading that names a unit itself needs none."""
    found: dict[str, int] = {}
    mapped = {chosen[name] for name in request.maps if name in chosen}
    keys = {at: heading_key(text) for at, text in enumerate(grid.headings) if at not in mapped}
    for field in request.fields:
        own = chosen.get(field.name)
        if own is None or field.name in request.sets or unit_in_heading(grid.headings[own])[1]:
            continue
        for at, key in keys.items():
            if field.kind == "money" and key in keys_of(_CURRENCY):
                fits = _units(grid.columns[at]) <= CURRENCIES
            elif field.kind == "duration":
                beside = at == own + 1 and key in keys_of(_UNIT)
                fits = key in keys_of(_OF_DOWNTIME) or (
                    beside and not _units(grid.columns[at]).isdisjoint(_TIMES)
                )
            else:
                continue
            if fits:
                found.setdefault(field.name, at)
    return found


def with_units(texts: Sequence[str], units: Sequence[str]) -> list[str]:
    """A cell that has a unit of its own keeps it."""
    return [
        f"{text} {unit}" if unit and _BARE.fullmatch(text) else text
        for text, unit in zip(texts, units, strict=True)
    ]


def _units(cells: Sequence[str]) -> set[str | None]:
    return {unit_named(text) for text in set(cells) if text}
