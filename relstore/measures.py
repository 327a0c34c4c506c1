"""Units of measure, as the reader of files and the store both know them.

This module is private: its names may change in any release.
"""

from decimal import Decimal
from typing import Self

USAGE = "usage"  # a measure that the equipment decides
ANY = "any"  # a measure that the file decides
CLOCK = "h:mm"  # hours that were written as 2:30

_SIZES = {
    "distance": {"km": "1", "mi": "1.609344"},
    "time": {
        **{"s": "1", "min": "60", "h": "3600", CLOCK: "3600", "d": "86400", "weeks": "604800"},
        **{"months": "2629800", "years": "31557600"},  # a year of 365.25 days
    },
    "mass": {"kg": "1", "t": "1000", "lb": "0.45359237"},
    "volume": {"ml": "0.001", "l": "1", "m3": "1000", "bbl": "158.987294928"},
    "thickness": {"mm": "1", "cm": "10"},
    "pressure": {"kPa": "1", "bar": "100", "MPa": "1000"},
}
_UNITS = {
    unit: (kind, Decimal(size)) for kind, sizes in _SIZES.items() for unit, size in sizes.items()
}


class Measured(float):
    """A number that was written with a unit, such as `mi` or `1000 km`."""

    __slots__ = ("unit",)
    unit: str

    def __new__(cls, value: float, unit: str = "") -> Self:
        number = super().__new__(cls, value)
        number.unit = unit
        return number


def unscaled(unit: str) -> tuple[int, str]:
    """(1000, "km") for `1000 km`."""
    scale, _, base = unit.partition(" ")
    return (int(scale), base) if scale.isdecimal() else (1, unit)


def _size(unit: str) -> tuple[str, Decimal]:
    scale, base = unscaled(unit)
    kind, size = _UNITS.get(base, (base, Decimal(1)))
    return kind, scale * size


def converted(value: float, unit: str, wanted: str) -> float | None:
    """The value in the wanted unit, or None if that is of another kind."""
    if unit == wanted:
        return float(value)
    (kind, size), (wanted_kind, wanted_size) = _size(unit), _size(wanted)
    if kind != wanted_kind:
        return None
    # In decimals, so that 1.1 thousand km is the very number that 1100 km is.
    return float(Decimal(repr(float(value))) * size / wanted_size)
