"""The forms that a subject's estimated life can take. Each answers the same questions."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from relstore.arrays import Floats
from relstore.life import Fit, Model
from relstore.life.distributions.base import Bounds
from relstore.life.prior import GammaRate


class Life(ABC):
    """A life from new, with bounds. A figure that does not exist is NaN or infinite."""

    @abstractmethod
    def cumulative_hazard(self, ages: Floats) -> Floats: ...

    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        return ages * np.nan, ages * np.nan

    @abstractmethod
    def hazard(self, ages: Floats) -> Floats: ...

    @abstractmethod
    def quantile(self, p: float) -> float: ...

    @abstractmethod
    def mttf(self) -> float: ...

    @abstractmethod
    def mttf_bounds(self) -> Bounds: ...

    def age_of_most(self, share: float) -> float:
        """By which this share has failed, of those that ever will."""
        return self.quantile(share)


@dataclass(frozen=True)
class Steady(Life):
    """A constant rate. With no failures `mean` is NaN, and only its lower bound is finite."""

    mean: float
    lower: float
    upper: float

    @classmethod
    def believed(cls, rate: GammaRate, confidence: float) -> Self:
        return cls(rate.mtbf, *rate.mtbf_bounds(confidence))

    def cumulative_hazard(self, ages: Floats) -> Floats:
        return ages / self.mean

    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        return ages / self.upper, ages / self.lower

    def hazard(self, ages: Floats) -> Floats:
        return np.full(len(ages), 1 / self.mean)

    def quantile(self, p: float) -> float:
        return float(-np.log1p(-p) * self.mean)

    def mttf(self) -> float:
        return self.mean

    def mttf_bounds(self) -> Bounds:
        return self.lower, self.upper


@dataclass(frozen=True)
class Modelled(Life):
    """A distribution with no bounds."""

    model: Model

    def cumulative_hazard(self, ages: Floats) -> Floats:
        # A normal has some lives below age 0; they fail at once.
        return np.where(ages > 0, self.model.cumulative_hazard(ages), 0.0)

    def hazard(self, ages: Floats) -> Floats:
        return self.model.hazard(ages)

    def quantile(self, p: float) -> float:
        return float(self.model.quantile(p))

    def mttf(self) -> float:
        return self.model.mean

    def mttf_bounds(self) -> Bounds:
        return np.nan, np.nan


@dataclass(frozen=True)
class Shaped(Modelled):
    """A fitted rate that changes with age."""

    fit: Fit
    confidence: float

    def cumulative_hazard_bounds(self, ages: Floats) -> tuple[Floats, Floats]:
        least, most = self.fit.cumulative_hazard_bounds(ages, self.confidence)
        return np.where(ages > 0, least, 0.0), np.where(ages > 0, most, 0.0)

    def mttf_bounds(self) -> Bounds:
        return self.fit.mttf_bounds(self.confidence)
