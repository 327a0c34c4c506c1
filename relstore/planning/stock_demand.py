"""From the number of jobs to the number of parts. Each array holds P(0), P(1), ..."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from numpy.typing import NDArray
from scipy import fft, special, stats

from relstore.arrays import Floats

_TAIL = 1e-12
_NOISE = 1e-15  # of a Fourier transform
_NOTHING = 1e-20
_NODES, _WEIGHTS = hermite_e.hermegauss(15)


@dataclass(frozen=True)
class Use:
    """Jobs to come, and what earlier ones took of a part."""

    jobs: Floats
    quantities: Sequence[int]  # one for each earlier job that took the part
    without: int = 0  # earlier jobs that did not

    @property
    def most(self) -> int:
        return (len(self.jobs) - 1) * max(self.quantities)


def jobs_at_rate(seen: int, exposure: float, ahead: float) -> Floats:
    """The jobs in `ahead`, after `seen` in `exposure`: Poisson, with a rate that is uncertain."""
    if not ahead:
        return np.ones(1)
    chance = exposure / (exposure + ahead)
    top = stats.nbinom.isf(_TAIL, seen, chance)
    return np.asarray(stats.nbinom.pmf(np.arange(top + 1), seen, chance), dtype=np.float64)


def demand(uses: Sequence[Use]) -> Floats:
    """The total that independent uses take."""
    size = sum(use.most for use in uses) + 1
    length = fft.next_fast_len(size, real=True)
    total = np.ones(length // 2 + 1, dtype=np.complex128)
    for use in uses:
        total *= _transform(use, length)
    found = fft.irfft(total, length)[:size]
    found = np.trim_zeros(np.where(found > _NOISE, found, 0.0), "b")
    return np.asarray(found / found.sum(), dtype=np.float64)


def mean(probabilities: Floats) -> float:
    return float(probabilities @ np.arange(len(probabilities)))


def _transform(use: Use, length: int) -> NDArray[np.complex128]:
    """The Fourier transform of the chances of what one use takes."""
    quantities = np.bincount(use.quantities) / len(use.quantities)
    if not use.without and quantities[-1] == 1 and (each := len(quantities) - 1):
        pieces = np.zeros(use.most + 1)
        pieces[::each] = use.jobs
        return np.asarray(fft.rfft(pieces, length))
    shares, weights = _shares(len(use.quantities), use.without)
    one_job = 1 + np.outer(shares, fft.rfft(quantities, length) - 1)
    # Where many jobs are sure to come, they leave nothing of most frequencies.
    sure = int(np.searchsorted(use.jobs.cumsum(), _NOTHING))
    left = np.abs(one_job) ** sure > _NOTHING
    of_all = np.zeros_like(one_job)
    of_all[left] = one_job[left] ** sure * polynomial.polyval(one_job[left], use.jobs[sure:])
    return np.asarray(weights @ of_all)


def _shares(took: int, without: int) -> tuple[Floats, Floats]:
    """The share of jobs that take the part has a beta distribution: its nodes and weights."""
    if not without:
        return np.ones(1), np.ones(1)
    return special.betaincinv(took, without, special.ndtr(_NODES)), _WEIGHTS / _WEIGHTS.sum()
