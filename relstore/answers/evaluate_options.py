"""The options of `relstore evaluate`, checked before any model is read."""

import math
from dataclasses import dataclass
from decimal import Decimal

from relstore.answers.values import ages_of
from relstore.errors import RelstoreError

MOST_VALUES = 201
SETS_IN_JSON = 1000
MOST_SETS, MOST_HISTORIES = 100_000, 1_000_000_000


@dataclass(frozen=True)
class Asked:
    cuts: bool
    paths: bool
    most: int
    importance: bool
    failed_count: bool
    between: tuple[float, float] | None
    explain: bool
    confidence: float
    whole: bool  # the model's own top is the system


@dataclass(frozen=True)
class Sweep:
    name: str
    values: list[float]


def method_of(given: str) -> str:
    if given.lower() not in ("auto", "exact", "markov", "simulation"):
        raise RelstoreError(
            f"The method {given!r} is not offered. Give --method exact, markov or simulation, or "
            "leave it out."
        )
    return given.lower()


def _number(text: str) -> float | None:
    try:
        return value if math.isfinite(value := float(text)) else None
    except ValueError:
        return None


def sweep_of(given: list[str]) -> Sweep | None:
    if not given:
        return None
    if len(given) > 1:
        raise RelstoreError("--sweep varies one parameter. Give it once, and the rest with --set.")
    name, _, text = (part.strip() for part in given[0].rpartition("="))
    numbers = [_number(part) for part in text.split(":")]
    if not name or len(numbers) != 3 or None in numbers:
        raise RelstoreError(
            f"--sweep {given[0]!r} is not NAME=FROM:TO:STEP. Write it as --sweep k=0:1:0.2."
        )
    # In decimals, three steps of 0.1 are 0.3.
    first, last, step = (Decimal(repr(number)) for number in numbers)
    if step == 0 or (steps := (last - first) / step) < 0:
        raise RelstoreError(
            f"--sweep {given[0]!r} never gets from FROM to TO. Give a STEP that leads there."
        )
    if (count := int(steps + Decimal("1e-9")) + 1) > MOST_VALUES:
        raise RelstoreError(
            f"--sweep {given[0]!r} has more than {MOST_VALUES} values. Take a longer STEP."
        )
    return Sweep(name, [float(first + index * step) for index in range(count)])


def span_of(given: str | None) -> tuple[float, float] | None:
    if given is None:
        return None
    try:
        times = ages_of([given])
    except RelstoreError:
        times = []
    if len(times) != 2 or times[0] > times[1]:
        raise RelstoreError(
            f"--between {given!r} is not a span of time. Give two times of 0 or more, the earlier "
            "first, as --between 500,1000."
        )
    return times[0], times[1]
