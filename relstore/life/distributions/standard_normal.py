"""The standard normal distribution, with a hazard of full precision in both tails."""

import math
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
import scipy

from relstore.arrays import Floats
from relstore.life.distributions.base import Bounds, LocationScale, StandardHazard

_LOG_ROOT_2PI = math.log(2 * math.pi) / 2
_FAR = 20.0


@dataclass(frozen=True)
class Gaussian(LocationScale):
    signed_parameters: ClassVar[tuple[str, ...]] = ("mu",)

    mu: float
    sigma: float

    @staticmethod
    def standard_hazard(z: Floats) -> StandardHazard:
        return normal_hazard(z)

    @staticmethod
    def standard_cumulative_hazard(z: Floats) -> Floats:
        return np.abs(scipy.special.log_ndtr(-z))

    @staticmethod
    def standard_quantile(p: Floats) -> Floats:
        return scipy.special.ndtri(p)

    @classmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        return cls(location, 1 / steepness)

    @staticmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        low, high = steepness
        return {"mu": location, "sigma": (1 / high, 1 / low if low else math.inf)}


def normal_hazard(z: Floats) -> StandardHazard:
    mills = math.sqrt(math.pi / 2) * scipy.special.erfcx(np.abs(z) * math.sqrt(0.5))
    log_density = -0.5 * z * z - _LOG_ROOT_2PI
    # The floor keeps H / tail at 1 where both underflow.
    tail = np.maximum(np.exp(log_density) * mills, 1e-300)
    left = z < 0
    log_mills = np.log(mills)
    left_total = -np.log1p(-tail)
    log = np.where(left, log_density + left_total, -log_mills)
    reach = mills * np.where(left, left_total / tail * (1 - tail), -log_density - log_mills)
    hazard = np.exp(log)
    slope = hazard - z
    bend = hazard * slope - 1
    if (far := z > _FAR).any():
        # There h - z cancels; Laplace's continued fraction gives the difference itself.
        x = z[far]
        rest = np.zeros_like(x)
        for k in range(10, 1, -1):
            rest = k / (x + rest)
        slope[far] = excess = 1 / (x + rest)
        bend[far] = excess * (excess - rest)
    return StandardHazard(log, slope, bend, reach)
