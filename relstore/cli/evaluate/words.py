"""How `relstore evaluate` writes numbers and units."""

import math
from collections.abc import Sequence

_MOST_TIMES = 5


def number(value: float | None, digits: int = 5) -> str:
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value):
        return "infinite"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.{max(0, digits - 1 - int(f'{value:.{digits - 1}e}'.split('e')[1]))}f}"


def given(value: float) -> str:
    return f"{value:,.12g}"


def chance(value: float, rest: float = 0.0) -> str:
    """`rest` is 1 - value, where that is known with more digits."""
    if 0 < value < 1e-4:
        return f"{value:.4e}"
    if value > 0.9999995 and (value < 1 or rest > 0):
        return ">0.999999"
    return given(value) if value in (0, 1) else "-" if math.isnan(value) else f"{value:.6f}"


def spread(count: int) -> Sequence[int]:
    """The places of the few times that a narrow table has room for."""
    if count <= _MOST_TIMES:
        return range(count)
    return [round((count - 1) * part / _MOST_TIMES) for part in range(1, _MOST_TIMES + 1)]


class Units:
    def __init__(self, unit: str | None) -> None:
        self._unit = unit or ""
        self.time = f"Time, {unit}" if unit else "Time"

    def heading(self, name: str, *, rate: bool = False) -> str:
        return f"{name},{' per' * rate} {self._unit}" if self._unit else name

    def of(self, amount: str) -> str:
        # A unit such as "100000 km" is itself a quantity.
        return f"{amount} {'× ' * self._unit[:1].isdigit()}{self._unit}".strip()
