"""The exponential life: a constant hazard."""

import math
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from relstore.arrays import Floats
from relstore.life.distributions.base import Bounds, exp
from relstore.life.distributions.extreme_value import LogExtremeValue


@dataclass(frozen=True)
class Exponential(LogExtremeValue):
    distribution: ClassVar[str] = "exponential"
    has_shape: ClassVar[bool] = False

    mean: float

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return t / self.mean

    def _log_hazard(self, t: Floats) -> Floats:
        return np.full_like(t, -math.log(self.mean))

    def _quantile(self, p: Floats) -> Floats:
        return -np.log1p(-p) * self.mean

    @classmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        return cls(math.exp(location))

    @staticmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        return {"mean": (exp(location[0]), exp(location[1]))}
