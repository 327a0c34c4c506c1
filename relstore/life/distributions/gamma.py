"""The gamma life, with a density proportional to `t ** (shape - 1) * exp(-t / scale)`.

A steepness b stands for the shape b * (1 + b). A small shape then acts like a Weibull's, and a
large one like a lognormal's 1 / sigma squared, so one range of steepness serves all three.
The location is the logarithm of `scale * (1 + shape)`.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.base import Bounds, Searchable, StandardHazard, exp
from relstore.life.distributions.standard_gamma import gamma_hazard, gamma_quantile


@dataclass(frozen=True)
class Gamma(Searchable):
    distribution: ClassVar[str] = "gamma"
    fixed_form: ClassVar[bool] = False

    shape: float
    scale: float

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    def _cumulative_hazard(self, t: Floats) -> Floats:
        hazard = self._hazard(t)
        total = np.exp(hazard.log) * hazard.reach
        return np.where(t == 0, 0.0, np.where(np.isinf(t), np.inf, total))

    def _log_hazard(self, t: Floats) -> Floats:
        at_ends = np.where(t == 0, scipy.special.xlogy(self.shape - 1, 0.0), 0.0) - math.log(
            self.scale
        )
        return np.where((t == 0) | np.isinf(t), at_ends, self._hazard(t).log - np.log(t))

    def _quantile(self, p: Floats) -> Floats:
        return np.exp(gamma_quantile(p, np.array(self.shape)) + self._log_mean)

    def _hazard(self, t: Floats) -> StandardHazard:
        return gamma_hazard(np.log(t) - self._log_mean, np.array(self.shape))

    @property
    def _log_mean(self) -> float:
        return math.log(self.shape) + math.log(self.scale)

    @staticmethod
    def stretch(steepness: Floats) -> Floats:
        return 1 + steepness

    @staticmethod
    def log_standard_scale(steepness: Floats) -> Floats:
        return -np.log1p(steepness * (1 + steepness))

    @staticmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        return -np.log1p(1 / (steepness * (1 + steepness)))

    @classmethod
    def hazard_at(cls, z: Floats, steepness: Floats) -> StandardHazard:
        stretch = 1 + steepness
        log, slope, bend, reach = gamma_hazard(
            z / stretch - cls.log_standard_mean(steepness), steepness * stretch
        )
        return StandardHazard(
            log - np.log(stretch), slope / stretch, bend / stretch**2, reach * stretch
        )

    @classmethod
    def quantile_at(cls, p: Floats, steepness: Floats) -> Floats:
        stretch = 1 + steepness
        return stretch * (gamma_quantile(p, steepness * stretch) + cls.log_standard_mean(steepness))

    @staticmethod
    def wear(z: Floats, steepness: Floats) -> Floats:
        hazard = Gamma.hazard_at(z, steepness)
        return hazard.log + np.log(hazard.reach)

    @staticmethod
    def standard_cumulative_hazard(z: Floats) -> Floats:
        return np.exp(z)

    @classmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        return cls(steepness * (1 + steepness), math.exp(location))

    @staticmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        low, high = steepness
        shape = low * (1 + low), high * (1 + high)
        # As the shape grows without limit the mean stays put, so the scale vanishes.
        least = 0.0 if math.isinf(high) else exp(location[0])
        return {"shape": shape, "scale": (least, exp(location[1]))}
