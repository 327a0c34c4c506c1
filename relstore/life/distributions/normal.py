"""The normal life. It is not truncated, so some of its lives lie below age 0."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.standard_normal import Gaussian, normal_hazard


@dataclass(frozen=True)
class Normal(Gaussian):
    distribution: ClassVar[str] = "normal"
    logarithmic: ClassVar[bool] = False

    @property
    def mean(self) -> float:
        return self.mu

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.standard_cumulative_hazard((t - self.mu) / self.sigma)

    def _log_hazard(self, t: Floats) -> Floats:
        standard = normal_hazard((t.ravel() - self.mu) / self.sigma).log.reshape(t.shape)
        return standard - math.log(self.sigma)

    def _quantile(self, p: Floats) -> Floats:
        return self.mu + self.sigma * scipy.special.ndtri(p)

    @staticmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        return np.zeros_like(steepness)
