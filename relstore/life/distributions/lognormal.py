"""The lognormal life: `log t` is normal, with mean `mu` and standard deviation `sigma`."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.base import exp
from relstore.life.distributions.standard_normal import Gaussian, normal_hazard


@dataclass(frozen=True)
class Lognormal(Gaussian):
    distribution: ClassVar[str] = "lognormal"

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
        return np.exp(self.mu + self.sigma * scipy.special.ndtri(p))

    @staticmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        return 0.5 / (steepness * steepness)
