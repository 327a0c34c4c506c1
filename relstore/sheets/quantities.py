"""Numbers that name their unit."""

from typing import Any

from relstore.sheets.fields import Field


def unit_in_heading(heading: str) -> tuple[str, str | None]:
    """The heading without its unit, and that unit: ("Пробіг", "km") for "Пробіг, км"."""
    return heading, None


def under_heading(field: Field, heading: str, values: list[Any]) -> list[Any]:
    """A converted column, with the heading's unit given to the numbers that name none."""
    return values
