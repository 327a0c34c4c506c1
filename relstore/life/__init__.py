"""Private: life data, distributions, fits and their bounds."""

from relstore.life.arrays import LifeError
from relstore.life.data import LifeData
from relstore.life.distributions import DISTRIBUTIONS, model
from relstore.life.distributions.base import Model
from relstore.life.fitting import Fit, fit, fit_many
from relstore.life.mtbf import mtbf_bounds
from relstore.life.selection import select

__all__ = [
    "DISTRIBUTIONS",
    "Fit",
    "LifeData",
    "LifeError",
    "Model",
    "fit",
    "fit_many",
    "model",
    "mtbf_bounds",
    "select",
]
