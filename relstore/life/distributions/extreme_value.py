"""The smallest extreme value distribution: the logarithm of a Weibull or exponential life."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.base import LocationScale, StandardHazard


@dataclass(frozen=True)
class LogExtremeValue(LocationScale):
    power_law: ClassVar[bool] = True

    @staticmethod
    def standard_hazard(z: Floats) -> StandardHazard:
        one = np.ones_like(z)
        return StandardHazard(z, one, np.zeros_like(z), one)

    @staticmethod
    def standard_cumulative_hazard(z: Floats) -> Floats:
        return np.exp(z)

    @staticmethod
    def standard_quantile(p: Floats) -> Floats:
        return np.log(-np.log1p(-p))

    @staticmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        return scipy.special.gammaln(1 + 1 / steepness)
