"""The lognormal life: `log t` is normal, with mean `mu` and standard deviation `sigma`."""

import math
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from scipy.special import log_ndtr, ndtri

from relstore.life.arrays import Floats
from relstore.life.distributions.base import Bounds, LogLocationScale, StandardHazard, exp
from relstore.life.distributions.standard_normal import normal_hazard


@dataclass(frozen=True)
class Lognormal(LogLocationScale):
    distribution: ClassVar[str] = "lognormal"
    signed_parameters: ClassVar[tuple[str, ...]] = ("mu",)

    mu: float
    sigma: float

    @property
    def mean(self) -> float:
        return exp(self.mu + self.sigma * self.sigma / 2)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.standard_cumulative_hazard((np.log(t) - self.mu) / self.sigma)

    def _log_hazard(self, t: Floats) -> Floats:
        log_t = np.log(t)
        standard = normal_hazard((log_t.ravel() - self.mu) / self.sigma).log.reshape(t.shape)
        return np.where(np.isinf(log_t), -np.inf, standard - log_t - math.log(self.sigma))

    def _quantile(self, p: Floats) -> Floats:
        return np.exp(self.mu + self.sigma * ndtri(p))

    @staticmethod
    def standard_hazard(z: Floats) -> StandardHazard:
        return normal_hazard(z)

    @staticmethod
    def standard_cumulative_hazard(z: Floats) -> Floats:
        return np.abs(log_ndtr(-z))

    @staticmethod
    def standard_quantile(p: Floats) -> Floats:
        return ndtri(p)

    @staticmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        return 0.5 / (steepness * steepness)

    @classmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        return cls(location, 1 / steepness)

    @staticmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        low, high = steepness
        return {"mu": location, "sigma": (1 / high, 1 / low if low else math.inf)}
