"""The failures of Weibull parts over a stretch of usage. Ages are in units of the scale."""

from functools import lru_cache

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.special import gamma, gammainc, gammaincc

from relstore.life.arrays import Flags, Floats

# The table of a new part's renewals reaches over so many mean lives; after that they are linear.
_LIVES = 8
_CELLS = 256
_STEPS = 24
_SMALLEST = 1e-250
_MOST_RISE = 2.0


def hazard_ahead(shape: float, age: Floats, known: Flags, usage: Floats) -> Floats:
    """−log of the chance of lasting `usage` more, for each row's part.

    Where the age is not known, `age` is how long the part has been seen to last. It is taken to
    have been first met at a random moment of a long run of replacements.
    """
    before, after = age**shape, (age + usage) ** shape
    hazard = after - before
    if not known.all():
        left, later = (gammaincc(1 / shape, each[~known]) for each in (before, after))
        with np.errstate(divide="ignore", invalid="ignore"):
            hazard[~known] = np.where(later > _SMALLEST, np.log(left / later), hazard[~known])
    return np.maximum(hazard, 0.0)


def repairs(shape: float, age: Floats, usage: Floats, oldest: Floats) -> Floats:
    """The mean of each part's failures, if a repair leaves its age as it is.

    Past the oldest age seen the rate may double, and no more: a short log that ends in a burst
    would otherwise promise millions.
    """
    end = age + usage
    if shape <= 1:
        return end**shape - age**shape
    most = _MOST_RISE * shape * oldest ** (shape - 1)
    with np.errstate(over="ignore"):
        knee = np.clip(oldest * np.float64(_MOST_RISE) ** (1 / (shape - 1)), age, end)
    return np.asarray(knee**shape - age**shape + most * (end - knee))


def renewals(shape: float, age: Floats, known: Flags, usage: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of each part's failures, if every failure brings a new part."""
    ages, first, second = _from_new(shape)
    # Steps are shortest at the start, where an old part or a long stretch has its first failure.
    marks = usage[:, None] * np.linspace(0, 1, _STEPS + 1) ** 2
    failed = -np.expm1(-hazard_ahead(shape, age[:, None], known, marks))
    chance = np.diff(failed, axis=1)
    rest = usage[:, None] - (marks[:, 1:] + marks[:, :-1]) / 2
    life = gamma(1 + 1 / shape)
    beyond = np.maximum(rest - ages[-1], 0.0) / life
    more = np.interp(rest, ages, first) + beyond
    spread = np.interp(rest, ages, second) + beyond * (gamma(1 + 2 / shape) / life**2 - 1)
    mean = (chance * (1 + more)).sum(axis=1)
    return mean, (chance * ((1 + more) ** 2 + spread)).sum(axis=1) - mean**2


@lru_cache(maxsize=256)
def _from_new(shape: float) -> tuple[Floats, Floats, Floats]:
    """Ages, and the mean and variance of the renewals by each."""
    life = gamma(1 + 1 / shape)
    ages = np.linspace(0, _LIVES * life, _CELLS + 1)
    failed = -np.expm1(-(ages**shape))
    # With M linear in each cell, the renewal equation M = F + M ∗ dF is a triangular system.
    surviving = np.diff(life * gammainc(1 / shape, ages**shape)) / ages[1]
    system = toeplitz(np.diff(surviving, prepend=0.0), np.zeros(_CELLS))
    mean = solve_triangular(system, failed[1:], lower=True, check_finite=False)
    square = solve_triangular(system, 2 * mean - failed[1:], lower=True, check_finite=False)
    return ages, np.append(0.0, mean), np.append(0.0, np.maximum(square - mean**2, 0.0))
