"""From a column of text to a column of values, parsing each distinct text once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from relstore.errors import Fault
from relstore.sheets import dates, numbers, words
from relstore.sheets.conventions import DATES, DECIMAL, Column, settle
from relstore.sheets.fields import Field
from relstore.sheets.options import Request
from relstore.sheets.parsed import Bad
from relstore.sheets.spelling import shown

_NUMERIC = ("number", "money")
_DATED = ("instant", "day")
_BLANK = Bad("blank, but a value is required", "fill it in")


@dataclass(frozen=True, slots=True)
class Context:
    """What the rest of the file can tell about a column."""

    request: Request
    warnings: list[str]
    # Heading, kind (None if unused) and cells of every column, before --where.
    columns: Sequence[tuple[str, str | None, Sequence[str]]] = field(default=())
    comma_separated: bool = False


def convert(
    wanted: Field, cells: Sequence[str], place: Callable[[str], str], context: Context
) -> tuple[list[Any], list[Fault]]:
    values: list[Any]
    if wanted.kind == "text" and words.is_tidy(cells):
        if not wanted.required or "" not in cells:
            return [cell or None for cell in cells], []
        values = [cell or _BLANK for cell in cells]
    else:
        parsed = _parse(wanted, Column(cells, _distinct(cells), place), context)
        values = list(map(parsed.get, cells))
        kinds = set(map(type, values))
        if wanted.required and type(None) in kinds:
            values = [_BLANK if value is None else value for value in values]
        elif Bad not in kinds:
            return values, []
    faults = [
        Fault(index, wanted.name, value.cause, value.mend)
        for index, value in enumerate(values)
        if type(value) is Bad
    ]
    for fault in faults:
        values[fault.index] = None
    return values, faults


def _distinct(cells: Sequence[str]) -> list[str]:
    return list(filter(None, dict.fromkeys(cells)))


def _parse(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    if wanted.kind in _NUMERIC:
        return _parse_numbers(wanted, column, context)
    if wanted.kind in _DATED:
        return _parse_dates(wanted, column, context)
    if wanted.kind == "flag":
        return words.parse_flags(column.texts)
    if wanted.kind == "choice":
        return words.parse_choices(column.texts, wanted.choices)
    parse = dates.parse_time if wanted.kind == "time" else words.parse_text
    return {text: parse(text) for text in column.texts}


def _parse_numbers(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    def witnesses() -> Iterator[tuple[str, Sequence[str]]]:
        for heading, kind, cells in context.columns:
            if kind in _NUMERIC:
                yield heading, _distinct(cells)
            elif kind is None:
                sample = list(islice(filter(None, cells), 2000))
                if all(map(numbers.possible_values, sample)):
                    yield heading, sample

    def presumed(doubts: Sequence[str]) -> str | None:
        plain = context.comma_separated and not any("," in text for text in doubts)
        return "point" if plain else None

    way = context.request.decimal or settle(
        DECIMAL, column, witnesses(), presumed, context.warnings
    )
    return numbers.parse_numbers(column.texts, way, exact=wanted.kind == "money")


def _parse_dates(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    witnesses = (
        (heading, _distinct(cells)) for heading, kind, cells in context.columns if kind in _DATED
    )
    way = context.request.dates or settle(
        DATES, column, witnesses, lambda _: None, context.warnings
    )
    values: Mapping[str, Any]
    if wanted.kind == "instant":
        values = dates.parse_instants(column.texts, way)
    else:
        values = {text: dates.parse_day(text, way) for text in column.texts}
    for text in filter(dates.has_short_year, column.texts[:1000]):
        if not isinstance(values[text], Bad):
            context.warnings.append(
                f"{column.place(text)}: the year has two digits, and {shown(text)} was read as "
                f"{values[text]:%Y-%m-%d}. If that is wrong, write the years in full."
            )
            break
    return values
