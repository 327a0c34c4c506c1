"""Checks of the options that many commands take, and values as JSON holds them."""

import math
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from relstore.errors import RelstoreError


def fraction(chance: float | None) -> float | None:
    """A chance of 50 or more is a percentage."""
    return round(chance / 100, 12) if chance is not None and chance >= 50 else chance


def confidence_level(given: float) -> float:
    level = given / 100 if given >= 50 else given
    if not 0.5 <= level < 1:
        raise RelstoreError(f"--confidence {given:g} is out of range. Give 0.5 to 0.999, as 0.9.")
    return level


def as_of_day(given: str | None) -> date | None:
    if given is None:
        return None
    try:
        return date.fromisoformat(given.strip())
    except ValueError:
        raise RelstoreError(f"--as-of {given!r} is not a date. Write it as 2025-03-31.") from None


def ages_of(given: list[str]) -> list[float]:
    ages = []
    for text in (part.strip() for each in given for part in each.split(",")):
        try:
            age = float(text)
        except ValueError:
            age = math.nan
        # "10,000" would otherwise be the ages 10 and 0.
        if not 0 <= age < math.inf or (text[:1] == "0" and text[1:2].isdigit()):
            raise RelstoreError(
                f"--at: {text!r} is not an age. Give numbers of 0 or more with commas between "
                "them and none inside, as --at 0.5,10000."
            )
        ages.append(age)
    return ages


def plain(value: Any) -> Any:
    """A value as JSON can hold it."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, datetime):
        return value.isoformat(" ")
    if isinstance(value, bytes):
        return value.hex()
    return value if value is None or isinstance(value, int | str) else str(value)
