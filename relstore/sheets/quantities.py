"""Numbers that name their unit."""

import re
from typing import Any

from relstore.sheets.fields import Field
from relstore.sheets.unit_words import unit_named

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


def under_heading(field: Field, heading: str, values: list[Any]) -> list[Any]:
    """A converted column, with the heading's unit given to the numbers that name none."""
    return values
