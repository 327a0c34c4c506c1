"""A life as a row of exponential phases, and the stretch of ages over which it must hold."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relstore.arrays import Floats
from relstore.life import Model


@dataclass(frozen=True, eq=False)
class Phases:
    """A Coxian distribution: it starts in the first phase, and from each moves on or ends."""

    onward: Floats  # rates to the next phase; the last is 0
    ending: Floats
    misfit: float = 0.0  # the largest weighted error of the fit

    @property
    def order(self) -> int:
        return len(self.ending)


class Window(NamedTuple):
    """Where a fit must hold. Ages are in medians of the life, so that its scale drops out."""

    earliest: float
    horizon: float  # inf for a fit that holds in the tail and keeps the mean
    least_surviving: float  # the error in P is relative down to this, and absolute below


def exact_phases(life: Model) -> Phases | None:
    """The phases of a life that is a sum of equal exponentials, or None for any other."""
    shape = life.parameters.get("shape", math.nan)
    if life.distribution == "exponential" or (life.distribution == "weibull" and shape == 1):
        order = 1
    elif life.distribution == "gamma" and shape == round(shape) and shape <= 1000:
        order = round(shape)
    else:
        return None
    last = np.arange(order) == order - 1
    rate = order / life.mean
    return Phases(rate * ~last, rate * last)
