"""What every life model offers, and what the likelihood needs from a distribution."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.life.arrays import LifeError, as_ages, as_probabilities

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Model(ABC):
    """A life distribution with its parameters. Ages may be one number or an array."""

    distribution: ClassVar[str]
    signed_parameters: ClassVar[tuple[str, ...]] = ()

    if TYPE_CHECKING:
        # A parameter of the exponential, so it cannot be a property here at run time.
        @property
        def mean(self) -> float: ...

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            signed = name in self.signed_parameters
            if not (math.isfinite(value) and (signed or value > 0)):
                raise LifeError(
                    f"The {self.distribution} {name} is {value:g}. "
                    f"Give a finite number{'' if signed else ' above 0'}."
                )

    @classmethod
    def parameter_names(cls) -> tuple[str, ...]:
        return tuple(field.name for field in fields(cls))

    @property
    def parameters(self) -> dict[str, float]:
        return dict(vars(self))

    @np.errstate(all="ignore")
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self._cumulative_hazard(as_ages(t))[()]

    @np.errstate(all="ignore")
    def reliability(self, t: ArrayLike) -> Floats:
        return np.exp(-self.cumulative_hazard(t))

    @np.errstate(all="ignore")
    def hazard(self, t: ArrayLike) -> Floats:
        return np.exp(self._log_hazard(as_ages(t)))

    @np.errstate(all="ignore")
    def density(self, t: ArrayLike) -> Floats:
        ages = as_ages(t)
        total = self._cumulative_hazard(ages)
        return np.exp(np.where(np.isinf(total), -np.inf, self._log_hazard(ages) - total))

    @np.errstate(all="ignore")
    def quantile(self, p: ArrayLike) -> Floats:
        """The age by which the share `p` has failed: B10 is `quantile(0.1)`."""
        return self._quantile(as_probabilities(p))[()]

    @abstractmethod
    def _cumulative_hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _log_hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, p: Floats) -> Floats: ...


class StandardHazard(NamedTuple):
    """The hazard h of a standard distribution at z, in forms that last far into both tails."""

    log: Floats
    slope: Floats  # of log h
    bend: Floats  # the slope's own derivative
    reach: Floats  # H / h


@dataclass(frozen=True)
class Searchable(Model):
    """A life for which `z = stretch * (log t - location)` has a standard distribution.

    The stretch depends on the steepness alone, and the standard distribution may too.
    """

    # False if the steepness is fixed at 1.
    has_shape: ClassVar[bool] = True
    # True if H = exp(z), which puts the best location for each steepness in closed form.
    power_law: ClassVar[bool] = False
    # False if z is linear in t itself.
    logarithmic: ClassVar[bool] = True
    # True if the standard hazard levels off, so that late entry makes the likelihood non-concave.
    bounded_hazard: ClassVar[bool] = False
    # False if the standard distribution changes with the steepness.
    fixed_form: ClassVar[bool] = True

    @staticmethod
    def stretch(steepness: Floats) -> Floats:
        return steepness

    @staticmethod
    def log_standard_scale(steepness: Floats) -> Floats:
        """The logarithm of the scale parameter at location 0."""
        return np.zeros_like(steepness)

    @staticmethod
    @abstractmethod
    def log_standard_mean(steepness: Floats) -> Floats:
        """The mean life at location 0, on the axis of the location."""

    @classmethod
    @abstractmethod
    def hazard_at(cls, z: Floats, steepness: Floats) -> StandardHazard: ...

    @classmethod
    @abstractmethod
    def quantile_at(cls, p: Floats, steepness: Floats) -> Floats:
        """The z by which the share `p` has failed."""

    @staticmethod
    @abstractmethod
    def wear(z: Floats, steepness: Floats) -> Floats:
        """A smooth measure, from -inf to inf, that alone fixes the cumulative hazard."""

    @staticmethod
    @abstractmethod
    def standard_cumulative_hazard(z: Floats) -> Floats:
        """The cumulative hazard at a wear of `z`."""

    @classmethod
    @abstractmethod
    def from_location(cls, location: float, steepness: float) -> Self:
        """The model whose scale, or mean if it has no scale, lies at `location`."""

    @staticmethod
    @abstractmethod
    def name_bounds(location: Bounds, steepness: Bounds) -> dict[str, Bounds]:
        """The same bounds, on the distribution's own parameters."""


@dataclass(frozen=True)
class LocationScale(Searchable):
    """A life with one standard distribution for every steepness."""

    @staticmethod
    @abstractmethod
    def standard_hazard(z: Floats) -> StandardHazard: ...

    @staticmethod
    @abstractmethod
    def standard_quantile(p: Floats) -> Floats: ...

    @classmethod
    def hazard_at(cls, z: Floats, steepness: Floats) -> StandardHazard:
        return cls.standard_hazard(z)

    @classmethod
    def quantile_at(cls, p: Floats, steepness: Floats) -> Floats:
        return cls.standard_quantile(p)

    @staticmethod
    def wear(z: Floats, steepness: Floats) -> Floats:
        return z


@np.errstate(all="ignore")
def exp(x: float) -> float:
    """Like `math.exp`, but inf where that raises."""
    return float(np.exp(x))
