"""From a column of text to a column of values, parsing each distinct text once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import not_
from typing import Any

from relstore.columns import Coded, Texts, blocks, each, places_where
from relstore.errors import Fault
from relstore.language import mark
from relstore.measures import ANY
from relstore.sheets.fields import DATED, NUMERIC, Field
from relstore.sheets.options import Request
from relstore.sheets.values import amounts, bystanders, dates, numbers, words
from relstore.sheets.values.conventions import DATES, DECIMAL, Column, settle
from relstore.sheets.values.parsed import Bad
from relstore.sheets.values.serials import serial
from relstore.sheets.values.times_of_day import parse_times
from relstore.spelling import shown

_BLANK = Bad(mark("blank, but a value is required"), mark("fill it in"))
_MISSING = Bad(mark("stands for a blank, but a value is required"), mark("fill it in"))


@dataclass(frozen=True, slots=True)
class Context:
    """What the rest of the file can tell about a column."""

    request: Request
    warnings: list[str]
    # Heading, kind and cells of every column in use, before --where.
    columns: Sequence[tuple[str, str, Sequence[str]]] = ()
    comma_separated: bool = False
    unused: Callable[[], bystanders.Columns] = tuple  # seldom needed, so gathered on demand

    def witnesses(self, kinds: Sequence[str]) -> Iterator[tuple[str, Sequence[str]]]:
        return ((name, _distinct(cells)) for name, kind, cells in self.columns if kind in kinds)


def convert(
    wanted: Field, cells: Sequence[str], place: Callable[[str], str], context: Context
) -> tuple[Sequence[Any], list[Fault]]:
    if (plain := _plain(wanted, cells, context)) is not None:
        blanks = places_where(not_, cells) if wanted.required and None in plain else ()
        return plain, [Fault(index, wanted.name, _BLANK.cause, _BLANK.mend) for index in blanks]
    days = None
    if wanted.kind == "instant" and len(cells) > 1:
        from relstore.sheets.values.instants import by_day  # typed values do not wait for NumPy

        days = by_day(cells)
    coded = days.stand_ins if days else Coded.of(cells)
    parsed = _read(wanted, Column(cells, list(filter(None, coded.values)), place), context)
    values = each(parsed.get, coded)
    if wanted.required:
        values = each(lambda value: _BLANK if value is None else value, values)
    bad = places_where(lambda value: type(value) is Bad, values)
    faults = [Fault(index, wanted.name, values[index].cause, values[index].mend) for index in bad]
    if faults:
        values = each(lambda value: None if type(value) is Bad else value, values)
    return days.timed(values) if days else values, faults


def _plain(wanted: Field, cells: Sequence[str], context: Context) -> Sequence[Any] | None:
    """The values of a column that seldom repeats itself, and leaves nothing to tidy or warn of."""
    if wanted.kind == "number":
        return numbers.plain_numbers(cells, context.request.decimal)
    if wanted.kind == "text" and isinstance(cells, Texts) and _seldom_alike(cells):
        return cells.with_none() if all(map(words.is_tidy, blocks(cells))) else None
    return None


def _seldom_alike(cells: Sequence[str]) -> bool:
    """Judged by the first quarter. It bears only on time and memory."""
    seen: set[str] = set()
    for number, block in enumerate(blocks(cells), 1):
        seen.update(block)
        if len(seen) * 8 > len(cells) or number * len(block) * 4 > len(cells):
            break
    return len(seen) * 8 > len(cells) > 0


def _read(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    """The value of each distinct text, except those that count as blank."""
    marks = words.blank_marks(wanted.kind).intersection(column.texts)
    if not marks:
        return _parse(wanted, column, context)
    if not wanted.required:
        first = next(text for text in column.texts if text in marks)
        said = f"{shown(first)} and its like count as blank."
        context.warnings.append(f"{column.place(first)}: {said}")
    texts = [text for text in column.texts if text not in marks]
    parsed = _parse(wanted, replace(column, texts=texts), context)
    missing = numbers.NOT_A_NUMBER if wanted.kind in NUMERIC else _MISSING
    return {**parsed, **dict.fromkeys(marks, missing)} if wanted.required else parsed


def _distinct(cells: Sequence[str]) -> list[str]:
    return list(filter(None, dict.fromkeys(cells)))


def _parse(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    if wanted.kind in NUMERIC:
        return _parse_numbers(wanted, column, context)
    if wanted.kind in DATED:
        return _parse_dates(wanted, column, context)
    if wanted.kind == "flag":
        return words.parse_flags(column.texts)
    if wanted.kind == "choice":
        return words.parse_choices(column.texts, wanted.choices)
    if wanted.kind == "time":
        return _parse_times(column, context)
    if words.is_tidy(column.texts):
        return {text: text for text in column.texts}
    return {text: words.parse_text(text) for text in column.texts}


def _parse_times(column: Column, context: Context) -> Mapping[str, Any]:
    times, doubt = parse_times(column.texts)
    if doubt:
        context.warnings.append(
            f"{column.place(doubt)}: {shown(doubt)} was read as a fraction of a day, that is "
            f"{times[doubt]}. If it is hours and minutes, write it with a colon."
        )
    return times


def _parse_numbers(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    def presumed(doubts: Sequence[str]) -> str | None:
        plain = context.comma_separated and not any("," in text for text in doubts)
        return "point" if plain else None

    def last_resort(_: Sequence[str]) -> bystanders.Proofs:
        usual = "point" if context.comma_separated else "comma"
        return bystanders.decimal_proofs(context.unused(), usual)

    way = context.request.decimal or settle(
        DECIMAL, column, context.witnesses(NUMERIC), presumed, last_resort, context.warnings
    )
    exact, priced = wanted.kind == "money", wanted.measure in ("", ANY)
    return amounts.with_units(
        wanted, column.texts, lambda texts: numbers.parse_numbers(texts, way, exact, priced)
    )


def _parse_dates(wanted: Field, column: Column, context: Context) -> Mapping[str, Any]:
    way = context.request.dates or settle(
        DATES,
        column,
        context.witnesses(DATED),
        lambda _: None,
        lambda doubts: bystanders.date_proofs(context.unused(), doubts),
        context.warnings,
    )
    values: Mapping[str, Any]
    if wanted.kind == "instant":
        values = dates.parse_instants(column.texts, way)
    else:
        values = {text: dates.parse_day(text, way) for text in column.texts}
    for text in dates.with_short_years(column.texts):
        if not isinstance(values[text], Bad):
            context.warnings.append(
                f"{column.place(text)}: the year has two digits, and {shown(text)} was read as "
                f"{values[text]:%Y-%m-%d}. If that is wrong, write the years in full."
            )
            break
    if counted := next(filter(serial, column.texts), None):
        context.warnings.append(
            f"{column.place(counted)}: {shown(counted)} was read as a spreadsheet's date, "
            f"{values[counted]:%Y-%m-%d}. If that is wrong, give the column a date format."
        )
    return values
