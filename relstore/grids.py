"""Round ages at which to tabulate a curve."""

import math

import numpy as np

from relstore.arrays import Floats

_ROUNDING = 1e-9


def round_grid(end: float, most_steps: int) -> Floats:
    """From 0 to `end` or just past it, in steps of 1, 2 or 5 times a power of ten."""
    if end == 0:
        return np.zeros(1)
    power = math.floor(math.log10(end / most_steps))
    digit = next(d for d in (1, 2, 5, 10) if end / 10.0**power <= d * most_steps * (1 + _ROUNDING))
    count = math.ceil(end / 10.0**power / digit - _ROUNDING)
    return np.array([float(f"{digit * step}e{power}") for step in range(count + 1)])
