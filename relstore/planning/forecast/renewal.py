"""The failures of Weibull parts over a stretch of usage. Ages are in units of the scale."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import toeplitz
from scipy.linalg.blas import dtrsv
from scipy.special import gamma, gammainc, gammaincc

from relstore.arrays import Flags, Floats, Indices

# The table of a new part's renewals reaches over so many mean lives; after that they are linear.
_LIVES = 8
_CELLS = 256
# Steps are shortest at the start, where an old part or a long stretch has its first failure.
_MARKS = np.linspace(0, 1, 25)[:, None] ** 2
_LEFT = 1 - (_MARKS[1:] + _MARKS[:-1]) / 2
_SMALLEST = 1e-250
_MOST_RISE = 2.0


def hazard_ahead(shape: float, age: Floats, known: Flags, usage: Floats) -> Floats:
    """−log of the chance of lasting `usage` more, for each column's part.

    Where the age is not known, `age` is how long the part has been seen to last. It is taken to
    have been first met at a random moment of a long run of replacements.
    """
    before, after = age**shape, (age + usage) ** shape
    hazard = after - before
    if not known.all():
        unknown = ..., ~known
        left, later = (gammaincc(1 / shape, each[unknown]) for each in (before, after))
        with np.errstate(divide="ignore", invalid="ignore"):
            hazard[unknown] = np.where(later > _SMALLEST, np.log(left / later), hazard[unknown])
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
    chance, cell, rest = _first_failure(shape, age, known, usage)
    _, count, spread = _from_new(shape)
    total = count.at(cell, rest)
    mean = np.einsum("ij,ij->j", chance, total)
    return mean, np.einsum("ij,ij->j", chance, total**2 + spread.at(cell, rest)) - mean**2


def total_renewals(shape: float, age: Floats, known: Flags, usage: Floats) -> float:
    """The sum of the means that `renewals` gives."""
    chance, cell, rest = _first_failure(shape, age, known, usage)
    return float(np.einsum("ij,ij->", chance, _from_new(shape)[1].at(cell, rest)))


def _first_failure(
    shape: float, age: Floats, known: Flags, usage: Floats
) -> tuple[Floats, Indices, Floats]:
    """For each step (row) and part: its chance, and the table's cell for the usage then left."""
    survival = np.expm1(-hazard_ahead(shape, age, known, _MARKS * usage))
    rest = _LEFT * (usage / _from_new(shape)[0])
    return survival[:-1] - survival[1:], np.fmin(rest, _CELLS).astype(np.intp), rest


class _Table(NamedTuple):
    """A line for each cell, over an age that is counted in cells. The last has no end."""

    intercept: Floats
    slope: Floats

    @classmethod
    def of(cls, values: Floats, last_slope: float) -> "_Table":
        slope = np.append(np.diff(values), last_slope)
        return cls(values - slope * np.arange(len(values)), slope)

    def at(self, cell: Indices, age: Floats) -> Floats:
        return self.intercept.take(cell) + self.slope.take(cell) * age


@lru_cache(maxsize=256)
def _from_new(shape: float) -> tuple[float, _Table, _Table]:
    """A cell's length, and the mean and variance of one failure and the renewals after it."""
    life = gamma(1 + 1 / shape)
    ages = np.linspace(0, _LIVES * life, _CELLS + 1)
    hazard = ages**shape
    failed = -np.expm1(-hazard)
    # With M linear in each cell, the renewal equation M = F + M ∗ dF is a triangular system.
    surviving = np.diff(life * gammainc(1 / shape, hazard)) / ages[1]
    system = toeplitz(np.diff(surviving, prepend=0.0), np.zeros(_CELLS))
    # Transposed, it lies in memory as BLAS wants it.
    mean = dtrsv(system.T, failed[1:], trans=1)
    square = dtrsv(system.T, 2 * mean - failed[1:], trans=1)
    variance, lives = np.maximum(square - mean**2, 0.0), _LIVES / _CELLS
    return (
        float(ages[1]),
        _Table.of(1 + np.append(0.0, mean), lives),
        _Table.of(np.append(0.0, variance), lives * (gamma(1 + 2 / shape) / life**2 - 1)),
    )
