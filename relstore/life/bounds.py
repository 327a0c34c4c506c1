"""Profile-likelihood bounds: the extremes of a quantity over the likelihood region."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from relstore.arrays import Flags, Floats, Indices
from relstore.life.batch import TIE, pack
from relstore.life.contour import trace
from relstore.life.data import LifeData
from relstore.life.distributions import Family
from relstore.life.distributions.base import Bounds
from relstore.life.edge import Quantities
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
        self._pieces = trace(likelihood, turns, float(scipy.special.erfinv(confidence)) ** 2)
        self._open_flat = self._pieces[0].low <= FLATTEST
        self._open_steep = self._pieces[-1].high >= STEEPEST
        self._worn_from_new = self._open_flat and bool(examine(likelihood)[1].worn_from_new[0])

    @np.errstate(all="ignore")
    def parameters(self) -> dict[str, Bounds]:
        unit = 1.0 if self._family.logarithmic else self._reference
        steepness = (
            0.0 if self._open_flat else math.exp(self._pieces[0].low) / unit,
            math.inf if self._open_steep else math.exp(self._pieces[-1].high) / unit,
        )
        lower, upper = self._locations(self._family.log_standard_scale)[:, 0].tolist()
        return self._family.name_bounds((lower, upper), steepness)

    @np.errstate(all="ignore")
    def cumulative_hazard(self, ages: Floats) -> Floats:
        ratio = ages.ravel() / self._reference
        position = np.log(ratio) if self._family.logarithmic else ratio - 1
        wear = np.tile(position, (2, 1))
        for rows in _blocks(np.isfinite(position)):
            wear[:, rows] = self._wear(position[rows, None])
        return self._family.standard_cumulative_hazard(wear).reshape(2, *ages.shape)

    @np.errstate(all="ignore")
    def quantile(self, p: Floats) -> Floats:
        shares = p.ravel()
        location = np.tile(np.where(shares > 0, np.inf, -np.inf), (2, 1))
        for rows in _blocks((shares > 0) & (shares < 1)):
            location[:, rows] = self._quantile_locations(shares[rows, None])
        return self._ages(location).reshape(2, *p.shape)

    @np.errstate(all="ignore")
    def mttf(self) -> Bounds:
        lower, upper = self._ages(self._locations(self._family.log_standard_mean))[:, 0].tolist()
        # A gamma's mean vanishes only as fast as its shape, so the end of the search leaves some.
        return 0.0 if self._worn_from_new and not self._family.fixed_form else lower, upper

    def _wear(self, position: Floats) -> Floats:
        family = self._family
        wear = self._extremes(
            lambda level, steep: family.wear(level + family.stretch(steep) * position, steep)
        )
        if self._worn_from_new:
            wear[1] = np.inf
        if self._open_steep:
            wear[0, position[:, 0] < -TIE] = -np.inf
            wear[1, position[:, 0] > TIE] = np.inf
        return wear

    def _quantile_locations(self, p: Floats) -> Floats:
        family = self._family
        return self._locations(lambda steep: family.quantile_at(p, steep) / family.stretch(steep))

    def _locations(self, standard: Callable[[Floats], Floats]) -> Floats:
        """Bounds on figures that move with the location, from their values at location 0."""

        def depth(level: Floats, steepness: Floats) -> Floats:
            offset = standard(steepness)
            # An infinite mean stays so, however high the level.
            return np.where(
                offset == np.inf, -np.inf, level / self._family.stretch(steepness) - offset
            )

        position = -self._extremes(depth)[::-1]
        if self._open_flat:
            # Only division by the vanishing steepness at the open end gives this much.
            position[np.abs(position) > 1e8] *= np.inf
        if self._family.logarithmic:
            return position + math.log(self._reference)
        return (1 + position) * self._reference

    def _ages(self, location: Floats) -> Floats:
        return np.exp(location) if self._family.logarithmic else location

    def _extremes(self, quantities: Quantities) -> Floats:
        least = np.min([piece.extreme(quantities, -1) for piece in self._pieces], axis=0)
        greatest = np.max([piece.extreme(quantities, 1) for piece in self._pieces], axis=0)
        return np.array([least, greatest])


def _blocks(chosen: Flags) -> list[Indices]:
    rows = np.flatnonzero(chosen)
    return [rows[first : first + _BLOCK] for first in range(0, len(rows), _BLOCK)]
