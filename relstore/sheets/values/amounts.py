"""Cells that hold a number with its unit, or a duration."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from relstore.errors import Reworded
from relstore.language import mark
from relstore.measures import ANY, CLOCK, USAGE, Measured, converted, unscaled
from relstore.phrases import Phrase
from relstore.sheets.fields import Field
from relstore.sheets.values.numbers import (
    NOT_A_NUMBER,
    TOO_LARGE,
    Priced,
    possible_values,
    survey_numbers,
)
from relstore.sheets.values.parsed import Bad, Survey
from relstore.sheets.values.unit_words import CURRENCIES, HOUR_OR_YEAR, unit_named

_LETTER = re.compile(r"[^\W\d_]")
_WITH_UNIT = re.compile(r"(?P<number>.*?\d)\s?(?![eE][-+]?\d)(?P<unit>[^\W\d_].{0,30})")
_TERM = re.compile(r"(\d{1,9}(?:[.,]\d{1,2}|[.,]\d{4,20})?) ?([^\W\d_]+)\.?,? ?(?:(?:and|і|и) )?")
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)?(?: ?([^\W\d_]+)\.?)?")
_ISO = re.compile(r"p(\d+d)?t((?:[\d.]+[hms])+)|p(\d+d)")
_SECONDS = {"s": 1, "min": 60, "m": 60, "h": 3600, "d": 86400, "weeks": 604800}
_RUSSIAN_YEARS = re.compile(r"\d\s?(?:года|лет)\b", re.IGNORECASE)
_LONGEST = 100

NOT_A_DURATION = Bad(mark("not a duration"), mark("write it as 2.5 (hours), 2:30, 90 min or 1d 4h"))
_HOUR_OR_YEAR = Bad(
    Reworded(
        f'"{HOUR_OR_YEAR}" is an hour in Ukrainian and a year in Russian',
        Phrase(mark('"{word}" may mean an hour or a year'), word=HOUR_OR_YEAR),
    ),
    Reworded("write h or years", mark("write only the number")),
)
_VARIES = Bad(mark("months and years vary in length"), mark("give it in days or hours"))

# The number in a cell, its unit, and whether the unit is spelt as an hour or a year.
Parts = tuple[str, str, bool]


class ScaledNumber(float):
    """Its cell said "thousand" or the like, so its heading must not."""


class ScaledMoney(Decimal):
    """Likewise."""


def _split(texts: Sequence[str]) -> dict[str, Parts]:
    """The texts that end in a unit. A plain currency stays with its number."""
    found = {}
    for text in filter(_LETTER.search, texts if _LETTER.search("".join(texts)) else ()):
        match = _WITH_UNIT.fullmatch(text) if len(text) < _LONGEST else None
        if match and (unit := unit_named(match["unit"])) and unit not in CURRENCIES:
            found[text] = match["number"], unit, match["unit"].lower().rstrip(".") == HOUR_OR_YEAR
    return found


def survey_amounts(texts: Sequence[str]) -> Survey:
    """What the numbers say of the decimal mark, whatever units follow them."""
    parts = _split(texts)
    survey = survey_numbers(_bare(texts, parts))
    if parts:
        whole = {_number(parts[text]) if text in parts else text: text for text in reversed(texts)}
        survey.doubts = [whole[number] for number in survey.doubts]
        survey.proofs = {way: [whole[x] for x in found] for way, found in survey.proofs.items()}
    return survey


def all_amounts(texts: Sequence[str]) -> bool:
    return all(map(possible_values, _bare(texts, _split(texts))))


def _bare(texts: Sequence[str], parts: Mapping[str, Parts]) -> Sequence[str]:
    if not parts:
        return texts
    return list(dict.fromkeys(_number(parts[text]) if text in parts else text for text in texts))


def _number(parts: Parts) -> str:
    """The number, with its currency if that followed a word such as "thousand"."""
    base = unscaled(parts[1])[1]
    return f"{parts[0]} {base}" if base in CURRENCIES else parts[0]


def with_units(
    field: Field,
    texts: Sequence[str],
    parse: Callable[[Sequence[str]], dict[str, Any]],
) -> dict[str, Any]:
    """Each text's value, in the field's unit if it has a fixed one. `parse` reads bare numbers."""
    parts = _split(texts)
    numbers = parse(_bare(texts, parts))
    values = dict(numbers) if parts else numbers
    years = any(map(_RUSSIAN_YEARS.search, parts))
    # Russian has this word only after 1, 21 and so on.
    hours = any(either and not number.endswith("1") for number, _, either in parts.values())
    alone = field.measure in (USAGE, ANY) and not hours
    for text, (_, unit, either) in parts.items():
        number = numbers[_number(parts[text])]
        if isinstance(number, Bad):
            values[text] = number
        elif either and years and number % 10 == 1:
            values[text] = _measured(field, number, "years")
        elif either and (field.measure == "d" or (number == 1 and alone)):
            values[text] = _HOUR_OR_YEAR
        else:
            values[text] = _measured(field, number, unit)
    if field.measure == "h":
        for text in [text for text in texts if values[text] is NOT_A_NUMBER]:
            values[text] = _duration(text)
    return values


def _measured(field: Field, number: Any, unit: str) -> Any:
    scale, base = unscaled(unit)
    if not base and field.measure == ANY and field.table:
        return NOT_A_NUMBER  # a measurement of 300 K is not 300,000
    if not base or (base in CURRENCIES and field.measure in ("", ANY)):
        product = scaled(number, scale)
        if not math.isfinite(product):
            return TOO_LARGE
        marked = {float: ScaledNumber, Decimal: ScaledMoney}.get(type(product))
        return marked(product) if marked and scale > 1 else product
    if field.measure in (USAGE, ANY):
        return Measured(number, unit)
    if not field.measure:
        return NOT_A_NUMBER
    value = in_measure(field, number, "min" if (unit, field.measure) == ("m", "h") else unit)
    return value if isinstance(value, Bad) else Measured(value, field.measure)


def in_measure(field: Field, number: float, unit: str) -> float | Bad:
    if field.kind == "duration" and unit in ("months", "years"):
        return _VARIES
    value = converted(number, unit, field.measure)
    if value is None:
        cause = f"in {unit}, which cannot be converted to {field.measure}"
        return Bad(
            Reworded(cause, mark("this unit of measure does not suit here")),
            Reworded(_mend(field), mark("write only the number")),
        )
    return value


def _mend(field: Field) -> str:
    if field.measure == "pcs":
        return "give a count, with no unit"
    return f"give it in {field.measure}"


def scaled(number: Any, scale: int) -> Any:
    if not isinstance(number, Decimal):
        return float(Decimal(repr(number)) * scale)
    if not isinstance(number, Priced):
        return number * scale
    product = Priced(number * scale)
    product.currencies = number.currencies
    return product


def _duration(text: str) -> Measured | Bad:
    """Hours, from such texts as "1d 4h", "26:15:00", "1 day, 2:15:00" and "PT2H30M"."""
    rest = " ".join(text.lower().split())
    if iso := _ISO.fullmatch(rest):
        rest = "".join(filter(None, iso.groups()))
    seconds, last = Decimal(0), math.inf
    while term := _TERM.match(rest):
        size = _SECONDS.get("h" if term[2] == "г" and term.end() < len(rest) else _unit(term[2]))
        if not size or size >= last:
            return NOT_A_DURATION
        seconds += Decimal(term[1].replace(",", ".")) * size
        rest, last = rest[term.end() :], size
    if not rest:
        return Measured(float(seconds / 3600), "h")
    clock = _CLOCK.fullmatch(rest)
    if not clock or last <= 3600 or (clock[4] and _unit(clock[4]) != "h"):
        return NOT_A_DURATION
    seconds += int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
    return Measured(float(seconds / 3600), "h" if clock[3] or clock[4] else CLOCK)


def _unit(word: str) -> str:
    return unit_named(word) or ""
