"""The leading cause of failure, and where in a sweep the lead changes hands."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from relstore.errors import RelstoreError

Causes = Mapping[str, float]
_CLOSE = 2e-3
# Equal causes differ by their rounding.
_TIE = 1 - 1e-9


def at_last(found: Mapping[str, Any]) -> dict[str, float]:
    index = found["times"].index(max(found["times"]))
    return {name: values[index] for name, values in found["causes"].items()}


def dominant(causes: Causes, *, named: bool) -> str | None:
    """Unless the model names the causes, "other" is only the sum of many small ones."""
    rivals = {name: each for name, each in causes.items() if named or name != "other"}
    most = max(rivals.values(), default=0.0)
    return min((name for name in rivals if rivals[name] >= most * _TIE > 0), default=None)


def lead_changes(
    values: Sequence[float],
    results: Sequence[Mapping[str, Any]],
    solve_at: Callable[[float], Causes],
) -> list[dict[str, Any]]:
    changes = []
    for (start, before), (end, after) in pairwise(zip(values, results, strict=True)):
        old, new = before["dominant_cause"], after["dominant_cause"]
        if old is None or new is None or old == new:
            continue
        # More solves would only chase a simulation's noise.
        noisy = "simulation" in (before["method"], after["method"])
        ends = [(start, at_last(before)), (end, at_last(after))]
        value = _crossing(old, new, ends, None if noisy else solve_at)
        changes.append({"value": value, "from": old, "to": new, "between": [start, end]})
    return changes


def _crossing(
    old: str,
    new: str,
    ends: Sequence[tuple[float, Causes]],
    solve_at: Callable[[float], Causes] | None,
) -> float:
    """Where the two are equal. Without more solves, on the straight line between the ends."""
    from scipy.optimize import brentq

    known = dict(ends)

    def lead(value: float) -> float:
        causes = known[value] if value in known or solve_at is None else solve_at(value)
        first, second = causes.get(old, 0.0), causes.get(new, 0.0)
        return (first - second) / (first + second or 1.0)

    start, end = known
    if lead(start) * lead(end) >= 0:  # level at one end
        return min(known, key=lambda value: abs(lead(value)))
    if solve_at:
        # A parameter that must be whole cannot be solved between the ends.
        with suppress(RelstoreError):
            return float(brentq(lead, start, end, xtol=1e-6 * abs(end - start), rtol=_CLOSE))
    return start + (end - start) * lead(start) / (lead(start) - lead(end))
