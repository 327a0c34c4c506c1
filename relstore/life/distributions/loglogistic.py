"""The log-logistic life: the odds of having failed are `(t / scale) ** shape`."""

import math
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.base import Bounds, LocationScale, StandardHazard, exp


@dataclass(frozen=True)
class Loglogistic(LocationScale):
    distribution: ClassVar[str] = "loglogistic"
    bounded_hazard: ClassVar[bool] = True

    shape: float
    scale: float

    @property
    def mean(self) -> float:
        return exp(math.log(self.scale) + float(self.log_standard_mean(np.array(self.shape))))

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.standard_cumulative_hazard(self.shape * (np.log(t) - math.log(self.scale)))

    def _log_hazard(self, t: Floats) -> Floats:
        log_ratio = np.log(t) - math.log(self.scale)
        growth = np.zeros_like(t) if self.shape == 1 else (1 - self.shape) * log_ratio
        return math.log(self.shape) - math.log(self.scale) - np.logaddexp(growth, log_ratio)

    def _quantile(self, p: Floats) -> Floats:
        return np.exp(math.log(self.scale) + scipy.special.logit(p) / self.shape)

    @staticmethod
    def standard_hazard(z: Floats) -> StandardHazard:
        # The floor keeps H / h at 1 where both underflow.
        odds = np.exp(-np.minimum(np.abs(z), 600.0))
        rest, left, likelier = np.log1p(odds), z < 0, 1 / (1 + odds)
        rarer = odds * likelier
        reach = (np.maximum(z, 0.0) + rest) / np.where(left, rarer, likelier)
        slope = np.where(left, likelier, rarer)
        return StandardHazard(np.minimum(z, 0.0) - rest, slope, -rarer * likelier, reach)

    @staticmethod
    def standard_cumulative_hazard(z: Floats) -> Floats:
        return np.logaddexp(0.0, z)

    @staticmethod
    def standard_quantile(p: Floats) -> Floats:
        return scipy.special.logit(p)

    @staticmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        return np.where(steepness > 1, -np.log(np.sinc(1 / np.maximum(steepness, 1.0))), np.inf)

    @classmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        return cls(steepness, math.exp(location))

    @staticmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        return {"shape": steepness, "scale": (exp(location[0]), exp(location[1]))}
