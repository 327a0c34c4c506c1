"""The leading cause of failure, and where in a sweep the lead changes hands."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from relstore.errors import RelstoreError

Causes = Mapping[str, float]
_MORE_SOLVES = 2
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
        value = _crossing(old, new, ends, solve_at, 0 if noisy else _MORE_SOLVES)
        changes.append({"value": value, "from": old, "to": new, "between": [start, end]})
    return changes


def _crossing(
    old: str,
    new: str,
    ends: Sequence[tuple[float, Causes]],
    solve_at: Callable[[float], Causes],
    solves: int,
) -> float:
    """Where the two are equal: by the secant, kept between values on either side."""

    def lead(causes: Causes) -> float:
        return causes.get(old, 0.0) - causes.get(new, 0.0)

    def secant(points: list[tuple[float, float]]) -> float:
        (a, at_a), (b, at_b) = points[-2:]
        return a + (b - a) * at_a / (at_a - at_b) if at_a != at_b else (a + b) / 2

    bracket = [(value, lead(causes)) for value, causes in ends]
    tried, value = list(bracket), secant(bracket)
    for _ in range(solves):
        try:
            tried.append((value, lead(solve_at(value))))
        except RelstoreError:  # a parameter that must be whole
            break
        bracket[tried[-1][1] <= 0] = tried[-1]
        value = secant(tried)
        if (value - bracket[0][0]) * (value - bracket[1][0]) > 0:
            value = secant(bracket)
    return value
