"""Numbers for the calculators, which may be in any unit, and infinite or missing."""

import math

from relstore.reporting.formatting import Formatter

MISSING = "-"
show = Formatter()
_SMALLEST, _LARGEST = 1e-4, 1e9
_NEARLY_CERTAIN = 0.99999


def _extreme(value: float) -> bool:
    return value != 0 and not _SMALLEST <= abs(value) < _LARGEST


def given(value: float) -> str:
    """A number from the file or the command line."""
    return f"{value:.6g}" if _extreme(value) else f"{value:,.10g}"


def rough(value: float) -> str:
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else "infinite"
    return f"{value:.1e}" if _extreme(value) else show.rough(value)


def at_least(value: float) -> str:
    """A lower bound, rounded down so that it stays one."""
    if _extreme(value) and math.isfinite(value):
        digits, power = f"{value:.11e}".split("e")
        return f"{digits[:3]}e{power}"
    return show.at_least(value) if math.isfinite(value) else MISSING


def estimate(value: float, lower: float, upper: float) -> tuple[str, str]:
    """The value and its bounds, with the digits that those support."""
    if upper == math.inf:
        known = lower != 0 and math.isfinite(lower)
        return rough(value), f"{at_least(lower)} or more" if known else "none"
    if lower == -math.inf:
        return rough(value), f"{rough(upper)} or less"
    if any(map(_extreme, (value, lower, upper))):
        return rough(value), f"{rough(lower)} to {rough(upper)}"
    written = show.estimate(value, lower, upper)
    return written.value, written.bounds or MISSING


def chance(p: float) -> str:
    if math.isnan(p):
        return MISSING
    if _NEARLY_CERTAIN < p < 1:
        return f">{show.level(_NEARLY_CERTAIN)}"
    return show.availability(p) if p > 0.9 else show.share(p)


def chances(lower: float, upper: float) -> str:
    return " to ".join(dict.fromkeys((chance(lower), chance(upper))))


def p_value(p: float | None) -> str:
    if p is None:
        return MISSING
    return "<0.001" if p < 0.001 else f"{p:.3f}" if p < 0.1 else f"{p:.2f}"
