"""The checks on numbers that callers pass in."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.errors import RelstoreError


class LifeError(RelstoreError):
    """Life data, or a question about a life model, that makes no sense."""


def as_floats(values: ArrayLike, name: str) -> Floats:
    """A copy of `values` as floats."""
    try:
        given = np.asarray(values)
        # NumPy would turn dates and durations into ticks of a unit nobody chose.
        if given.dtype.kind not in "mMc":
            return given.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise LifeError(f"{name} must be numbers ({error}). Convert it first.") from error
    raise LifeError(f"{name} must be plain numbers, not {given.dtype}. Convert it first.")


def as_ages(values: ArrayLike) -> Floats:
    ages = as_floats(values, "An age")
    if not (valid := ages >= 0).all():
        raise LifeError(f"An age of {ages[~valid][0]:g} makes no sense. Give ages of 0 or more.")
    return ages


def as_probabilities(values: ArrayLike) -> Floats:
    p = as_floats(values, "A probability")
    if not (valid := (p >= 0) & (p <= 1)).all():
        raise LifeError(f"{p[~valid][0]:g} is no probability. Give 0 to 1, such as 0.1 for B10.")
    return p


def check_confidence(confidence: float) -> None:
    if not 0 < confidence < 1:
        raise LifeError(
            f"A confidence of {confidence:g} makes no sense. "
            "Give a fraction between 0 and 1, such as 0.9 for 90 %."
        )


def power_gain(start: Floats, end: Floats) -> Callable[[float], Floats]:
    """`end**power - start**power` for positive powers. Most starts are 0, and cost nothing."""
    late = np.flatnonzero(start)
    starts = start[late]

    def gained(power: float) -> Floats:
        gain = end**power
        gain[late] -= starts**power
        return gain

    return gained
