"""The life distributions, by name."""

from relstore.life.arrays import LifeError
from relstore.life.distributions.base import Model, Searchable
from relstore.life.distributions.exponential import Exponential
from relstore.life.distributions.gamma import Gamma
from relstore.life.distributions.loglogistic import Loglogistic
from relstore.life.distributions.lognormal import Lognormal
from relstore.life.distributions.normal import Normal
from relstore.life.distributions.weibull import Weibull

Family = type[Searchable]

_FAMILIES: tuple[Family, ...] = (Exponential, Weibull, Lognormal, Loglogistic, Gamma, Normal)
DISTRIBUTIONS = tuple(family.distribution for family in _FAMILIES)


def family_named(distribution: str) -> Family:
    if distribution not in DISTRIBUTIONS:
        raise LifeError(
            f"There is no distribution {distribution!r}. Choose from {', '.join(DISTRIBUTIONS)}."
        )
    return _FAMILIES[DISTRIBUTIONS.index(distribution)]


def model(distribution: str, **parameters: float) -> Model:
    """A life model with known parameters, such as `model("weibull", shape=2, scale=9000)`."""
    family = family_named(distribution)
    names = family.parameter_names()
    if set(parameters) != set(names):
        raise LifeError(
            f"The {distribution} model was given {', '.join(parameters) or 'no parameters'}. "
            f"Give {' and '.join(names)}."
        )
    try:
        values = {name: float(parameters[name]) for name in names}
    except (TypeError, ValueError) as error:
        raise LifeError(f"Give each {distribution} parameter as one number ({error}).") from error
    return family(**values)
