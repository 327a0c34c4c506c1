"""Numbers that name their unit."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from relstore.columns import each, values_in
from relstore.errors import RelstoreError
from relstore.measures import ANY, CLOCK, USAGE, Measured, unscaled
from relstore.sheets.fields import Field
from relstore.sheets.values.amounts import ScaledMoney, ScaledNumber, in_measure, scaled
from relstore.sheets.values.numbers import Priced, currency_codes
from relstore.sheets.values.parsed import Bad
from relstore.sheets.values.unit_words import CURRENCIES, HOUR_OR_YEAR, unit_named
from relstore.spelling import shown

_BRACKETS = re.compile(r"(?P<before>.*?)[(\[](?:in |[ву] )?(?P<unit>[^()\[\]]+)[)\]](?P<after>.*)")
_BREAK = re.compile(r",? (?:in|[ву]) |, ?|[ _]", re.IGNORECASE)
_RATE = re.compile(r"(?:^|[ _])(?:per|a|за|на)$", re.IGNORECASE)
# After a mere space these are more often something else: "час" is Ukrainian for time.
_WORDS = frozenset(("s", "d", "m", "w", "y", "k", "с", "д", "м", "час", "day", "year", "000"))
_LEADING = re.compile(
    r"(?:miles|minutes|mins|hours|days|weeks|хвилини?|минуты?|дні|днів|дни|дней)\b", re.IGNORECASE
)
_LONGEST = 200


def unit_in_heading(heading: str) -> tuple[str, str | None]:
    """The heading without its unit, and that unit: ("Пробіг", "km") for "Пробіг, км".

    A heading that is a unit or starts with one, such as "Days down", comes back whole.
    """
    text = " ".join(heading.split())
    if len(text) > _LONGEST:
        return heading, None
    if text.lower() not in _WORDS and (unit := unit_named(text)):
        return heading, unit
    if (match := _BRACKETS.fullmatch(text)) and (unit := unit_named(match["unit"])):
        return " ".join((match["before"] + match["after"]).split()).strip(",") or heading, unit
    for gap in _BREAK.finditer(text):
        name, rest = text[: gap.start()], text[gap.end() :].replace("_", " ")
        if _RATE.search(name):
            return heading, None
        doubtful = gap[0] in " _" and rest.lower() in _WORDS
        if name and not doubtful and (unit := unit_named(rest)):
            return name, unit
    leading = _LEADING.match(text.replace("_", " "))
    return heading, unit_named(leading[0]) if leading else None


def under_heading(field: Field, heading: str, values: Sequence[Any]) -> Sequence[Any]:
    """A converted column, with the heading's unit given to the numbers that name none."""
    unit = unit_in_heading(heading)[1]
    if unit is None or not (field.measure or field.kind == "money"):
        return values
    scale, base = unscaled(unit)
    plain = {ScaledNumber: float, ScaledMoney: Decimal}
    if plain.keys() & set(map(type, values_in(values))):
        if scale > 1:
            cause = "both the heading and some cells count in thousands or millions"
            raise _refusal(heading, cause, "Say so in the heading or in the cells only")
        values = each(lambda x: plain[type(x)](x) if type(x) in plain else x, values)
    if field.kind == "money":
        return _priced(heading, values, scale, base) if base in {"", *CURRENCIES} else values
    if not base and field.measure == ANY:
        return values  # the file's own unit, be it thousands or kelvins
    if base and field.measure in (USAGE, ANY):
        return each(lambda x: Measured(x, unit) if type(x) is float else x, values)
    if base in ("min", "s") and any(type(x) is Measured and x.unit == CLOCK for x in values):
        raise _refusal(
            heading,
            "a value such as 2:30 may be hours and minutes, or minutes and seconds",
            "Write it as 2:30:00 or 0:02:30",
        )
    bare = {x for x in values_in(values) if type(x) is float}
    if bare and field.measure == "d" and HOUR_OR_YEAR in re.findall(r"\w+", heading.lower()):
        cause = f'"{HOUR_OR_YEAR}" is an hour in Ukrainian and a year in Russian'
        raise _refusal(heading, cause, "Write h or years in the heading")
    found = {x: in_measure(field, x, unit) if base else scaled(x, scale) for x in bare}
    if bad := next((x for x in found.values() if isinstance(x, Bad)), None):
        mend = f"Correct the heading, or name another column with --map {field.name}=HEADING"
        raise _refusal(heading, f"{field.name} is read from it, but it is {bad.cause}", mend)
    return each(lambda x: found[x] if type(x) is float else x, values)


def _priced(heading: str, values: Sequence[Any], scale: int, currency: str) -> Sequence[Any]:
    if scale > 1 and Priced in set(map(type, values_in(values))):
        cause = f"its amounts with a currency of their own may or may not be in {scale:,}s"
        raise _refusal(heading, cause, "Name the currency in the heading or in the cells only")
    found = {x: x * scale for x in values_in(values) if type(x) is Decimal}
    for amount, product in found.items() if currency else ():
        found[amount] = priced = Priced(product)
        priced.currencies = currency_codes(currency)
    return each(lambda x: found[x] if type(x) is Decimal else x, values)


def _refusal(heading: str, cause: str, mend: str) -> RelstoreError:
    return RelstoreError(f"Column {shown(heading)}: {cause}. {mend}.")
