"""Profile-likelihood bounds: the extremes of a quantity over the likelihood region."""

import math

import numpy as np
from scipy.special import erfinv

from relstore.life.arrays import Flags, Floats, Indices
from relstore.life.batch import TIE, pack
from relstore.life.contour import Quantities, trace
from relstore.life.data import LifeData
from relstore.life.distributions import Family
from relstore.life.distributions.base import Bounds, exp
from relstore.life.existence import examine
from relstore.life.likelihood import Likelihood
from relstore.life.profile import FLATTEST, STEEPEST, Turns

# Quantities read off at a time, to limit the memory taken.
_BLOCK = 512


class Region:
    """The parameters that a likelihood-ratio test on one degree of freedom does not reject."""

    @np.errstate(all="ignore")
    def __init__(self, data: LifeData, family: Family, turns: Turns, confidence: float) -> None:
        likelihood = Likelihood(pack([data]), family)
        self._family = family
        self._reference = float(likelihood.batch.reference[0])
        # erfinv squared is half the chi-square quantile.
        self._pieces = trace(likelihood, turns, float(erfinv(confidence)) ** 2)
        self._open_flat = self._pieces[0].low <= FLATTEST
        self._open_steep = self._pieces[-1].high >= STEEPEST
        self._worn_from_new = self._open_flat and bool(examine(likelihood)[1].worn_from_new[0])

    @np.errstate(all="ignore")
    def parameters(self) -> dict[str, Bounds]:
        steepness = (
            0.0 if self._open_flat else math.exp(self._pieces[0].low),
            math.inf if self._open_steep else math.exp(self._pieces[-1].high),
        )
        lower, upper = self._log_ages(np.zeros(1))[:, 0].tolist()
        return self._family.name_bounds((lower, upper), steepness)

    @np.errstate(all="ignore")
    def cumulative_hazard(self, ages: Floats) -> Floats:
        position = np.log(ages.ravel() / self._reference)
        z = np.tile(position, (2, 1))
        for rows in _blocks(np.isfinite(position)):
            z[:, rows] = self._standard_values(position[rows, None])
        return self._family.standard_cumulative_hazard(z).reshape(2, *ages.shape)

    @np.errstate(all="ignore")
    def quantile(self, p: Floats) -> Floats:
        z = self._family.standard_quantile(p.ravel())
        log_age = np.tile(z, (2, 1))
        for rows in _blocks(np.isfinite(z)):
            log_age[:, rows] = self._log_ages(z[rows])
        return np.exp(log_age).reshape(2, *p.shape)

    @np.errstate(all="ignore")
    def mttf(self) -> Bounds:
        log_mean = self._family.log_standard_mean
        least, greatest = self._extremes(lambda level, steep: level / steep - log_mean(steep))[:, 0]
        log_reference = math.log(self._reference)
        return exp(log_reference - greatest), exp(log_reference - least)

    def _standard_values(self, position: Floats) -> Floats:
        z = self._extremes(lambda level, steepness: level + steepness * position)
        if self._worn_from_new:
            z[1] = np.inf
        if self._open_steep:
            z[0, position[:, 0] < -TIE] = -np.inf
            z[1, position[:, 0] > TIE] = np.inf
        return z

    def _log_ages(self, z: Floats) -> Floats:
        """Bounds on the log of the age at which the standard variable reaches each `z`."""
        position = -self._extremes(lambda level, steep: (level - z[:, None]) / steep)[::-1]
        if self._open_flat:
            # Only division by the vanishing steepness at the open end gives this much.
            position[np.abs(position) > 1e8] *= np.inf
        return position + math.log(self._reference)

    def _extremes(self, quantities: Quantities) -> Floats:
        least = np.min([piece.extreme(quantities, -1) for piece in self._pieces], axis=0)
        greatest = np.max([piece.extreme(quantities, 1) for piece in self._pieces], axis=0)
        return np.array([least, greatest])


def _blocks(chosen: Flags) -> list[Indices]:
    rows = np.flatnonzero(chosen)
    return [rows[first : first + _BLOCK] for first in range(0, len(rows), _BLOCK)]
