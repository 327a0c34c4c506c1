"""The Weibull life: `H(t) = (t / scale) ** shape`."""

import math
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from relstore.arrays import Floats
from relstore.life.distributions.base import Bounds, exp
from relstore.life.distributions.extreme_value import LogExtremeValue


@dataclass(frozen=True)
class Weibull(LogExtremeValue):
    distribution: ClassVar[str] = "weibull"

    shape: float
    scale: float

    @property
    def mean(self) -> float:
        return exp(math.log(self.scale) + math.lgamma(1 + 1 / self.shape))

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return np.exp(self.shape * self._log_ratio(t))

    def _log_hazard(self, t: Floats) -> Floats:
        growth = np.zeros_like(t) if self.shape == 1 else (self.shape - 1) * self._log_ratio(t)
        return growth + (math.log(self.shape) - math.log(self.scale))

    def _quantile(self, p: Floats) -> Floats:
        return np.exp(math.log(self.scale) + self.standard_quantile(p) / self.shape)

    def _log_ratio(self, t: Floats) -> Floats:
        # A small shape comes with a scale so extreme that t / scale can overflow.
        return np.log(t) - math.log(self.scale)

    @classmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        return cls(steepness, math.exp(location))

    @staticmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        return {"shape": steepness, "scale": (exp(location[0]), exp(location[1]))}
