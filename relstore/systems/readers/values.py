"""Checks of names and numbers that hold in every format."""

import math
import re
from collections.abc import Collection, Mapping
from decimal import Decimal

from relstore.systems.model import Fixed
from relstore.systems.readers import limits
from relstore.systems.readers.messages import Place, nearest, shown

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def check_count(nodes: int, place: Place) -> None:
    if nodes > limits.NODES:
        raise place.error(
            f"The model is over the limit of {limits.NODES:,} components, blocks and gates. "
            "Split it into parts."
        )


def checked_name(name: str, place: Place) -> str:
    if not name.strip() or len(name) > limits.NAME_LENGTH or _CONTROL.search(name):
        raise place.error(
            f"{shown(name)} cannot be a name. "
            f"Give 1 to {limits.NAME_LENGTH} printable characters on one line."
        )
    return name


def finite(value: float, place: Place) -> float:
    if not math.isfinite(value):
        raise place.error(f"The value is {value}. Give a finite number.")
    return value


def positive(value: float, what: str, place: Place) -> float:
    if not 0 < value < math.inf:
        raise place.error(f"The {what} is {value:g}. Give a finite number above 0.")
    return value


def failing_with(chance: float, place: Place) -> Fixed:
    return Fixed(reliability=_complement(chance, place), unreliability=chance)


def working_with(chance: float, place: Place) -> Fixed:
    return Fixed(reliability=chance, unreliability=_complement(chance, place))


def _complement(chance: float, place: Place) -> float:
    if not 0 <= chance <= 1:
        raise place.error(
            f"The probability {chance:.15g} is outside [0, 1]. "
            "Give a fraction from 0 to 1, such as 0.95 for 95 %."
        )
    # In decimal, as it was written: 1 - 0.999999999999 in binary is wrong in the fifth digit.
    return float(1 - Decimal(repr(chance)))


def checked_settings(
    settings: Mapping[str, float], known: Collection[str], source: str
) -> dict[str, float]:
    checked = {}
    for name, value in settings.items():
        if name not in known:
            mend = nearest(name, known) if known else "The model has none: define it there first."
            raise Place(source).error(f"There is no parameter {shown(name)} to set. {mend}")
        checked[name] = finite(float(value), Place(source, f"the setting of {shown(name)}"))
    return checked
