"""What the fits of one sample say about wear, and how far they can be trusted."""

from collections.abc import Sequence
from typing import Literal

from relstore.life.fitting import Fit
from relstore.life.selection import FEWEST_FAILURES_FOR_A_SHAPE

Wear = Literal["wears_out", "random", "early", "too_few"]

# A Weibull shape outside these is strong early failure, or strong wear.
_MILD_SHAPES = (0.5, 2.0)
_FAR = 2


def wear(fits: Sequence[Fit], selected: Fit | None, confidence: float = 0.9) -> Wear:
    """`random` needs evidence too: bounds on the Weibull shape that rule out a strong trend."""
    weibull = next((fit for fit in fits if fit.distribution == "weibull" and fit.model), None)
    if selected is None or weibull is None or weibull.failures < FEWEST_FAILURES_FOR_A_SHAPE:
        return "too_few"
    lower, upper = weibull.parameter_bounds(confidence)["shape"]
    if selected.distribution != "exponential":
        if lower > 1:
            return "wears_out"
        if upper < 1:
            return "early"
    return "random" if _MILD_SHAPES[0] <= lower and upper <= _MILD_SHAPES[1] else "too_few"


def far_past(age: float, oldest_age: float) -> bool:
    """Whether a figure at this age rests on the model's form, more than on the data."""
    return age > _FAR * oldest_age
