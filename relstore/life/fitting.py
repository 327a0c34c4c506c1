"""Fit a distribution to life data, and ask the fit for its bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.life.arrays import LifeError, as_ages, as_probabilities, check_confidence
from relstore.life.batch import pack
from relstore.life.bounds import Region
from relstore.life.condense import Condensed
from relstore.life.data import LifeData
from relstore.life.distributions import family_named
from relstore.life.distributions.base import Bounds, Model
from relstore.life.estimate import estimate
from relstore.life.existence import REASONS, Obstacle
from relstore.life.likelihood import Likelihood
from relstore.life.profile import Turns


@dataclass(frozen=True, eq=False)
class Fit:
    """A maximum-likelihood fit, or the reason why there is none.

    Bounds are two-sided, from the profile likelihood. One that does not exist is 0 or infinite.
    """

    distribution: str
    failures: int
    suspensions: int
    model: Model | None
    loglik: float | None
    reason: str | None
    reason_code: str | None
    data: LifeData = field(repr=False)
    # The turns of the whole batch, and which of them are this fit's.
    _turns: tuple[Turns, slice] = field(repr=False)
    _regions: dict[float, Region] = field(default_factory=dict, init=False, repr=False)

    @property
    def status(self) -> Literal["ok", "not_estimable"]:
        return "not_estimable" if self.model is None else "ok"

    @property
    def parameters(self) -> dict[str, float]:
        return {} if self.model is None else self.model.parameters

    @property
    def aicc(self) -> float | None:
        """None without an estimate, or with too few failures for the correction to be defined."""
        k = len(self.parameters)
        if self.loglik is None or self.failures <= k + 1:
            return None
        return -2 * self.loglik + 2 * k * self.failures / (self.failures - k - 1)

    def parameter_bounds(self, confidence: float = 0.9) -> dict[str, Bounds]:
        return self._region(confidence).parameters()

    def cumulative_hazard_bounds(
        self, ages: ArrayLike, confidence: float = 0.9
    ) -> tuple[Floats, Floats]:
        lower, upper = self._region(confidence).cumulative_hazard(as_ages(ages))
        return lower, upper

    @np.errstate(under="ignore")
    def reliability_bounds(self, ages: ArrayLike, confidence: float = 0.9) -> tuple[Floats, Floats]:
        least, most = self.cumulative_hazard_bounds(ages, confidence)
        return np.exp(-most), np.exp(-least)

    def mttf_bounds(self, confidence: float = 0.9) -> Bounds:
        return self._region(confidence).mttf()

    @overload
    def quantile_bounds(self, p: float, confidence: float = 0.9) -> Bounds: ...
    @overload
    def quantile_bounds(
        self, p: Floats | Sequence[float], confidence: float = 0.9
    ) -> tuple[Floats, Floats]: ...
    def quantile_bounds(
        self, p: ArrayLike, confidence: float = 0.9
    ) -> Bounds | tuple[Floats, Floats]:
        """Bounds on the age by which the share `p` has failed."""
        lower, upper = self._region(confidence).quantile(as_probabilities(p))
        return lower, upper

    def _region(self, confidence: float) -> Region:
        check_confidence(confidence)
        if self.model is None:
            raise LifeError(
                f"The {self.distribution} fit has no estimate, and so no bounds. {self.reason} "
                "Check its status first; mtbf_bounds needs no estimate."
            )
        if confidence not in self._regions:
            batch, own = self._turns
            turns = Turns(batch.sample[own], batch.tilt[own], batch.level[own], batch.loglik[own])
            family = family_named(self.distribution)
            self._regions[confidence] = Region(self.data, family, turns, confidence)
        return self._regions[confidence]


def fit(data: LifeData, distribution: str) -> Fit:
    return fit_many([data], distribution)[0]


def fit_many(samples: Sequence[LifeData], distribution: str) -> Sequence[Fit]:
    """Fit each of `samples`, which may differ in size and in kind, in one vectorised search."""
    return [fits[0] for fits in fit_each(samples, [distribution])]


def fit_each(samples: Sequence[LifeData], distributions: Sequence[str]) -> list[tuple[Fit, ...]]:
    """For each sample, its fit of each distribution. The rows are prepared only once."""
    families = [family_named(name) for name in distributions]
    if not all(isinstance(sample, LifeData) for sample in samples):
        raise LifeError("A fit needs life data. Wrap the ages as LifeData(time, failed).")
    if not len(samples):
        return []
    # Overflow and underflow are routine in the tails; the search itself refuses a NaN.
    with np.errstate(all="ignore"):
        batch = pack(samples)
        shared = Condensed(batch) if len(families) > 1 else None
        fits = [_fits(samples, Likelihood(batch, family, shared)) for family in families]
    return list(zip(*fits, strict=True))


def _fits(samples: Sequence[LifeData], likelihood: Likelihood) -> list[Fit]:
    batch, family, found = likelihood.batch, likelihood.family, estimate(likelihood)
    edges = np.searchsorted(found.turns.sample, np.arange(len(samples) + 1)).tolist()
    columns = (batch.failures, batch.suspensions, found.location, found.steepness, found.loglik)
    rows = zip(samples, found.obstacle.tolist(), np.column_stack(columns).tolist(), strict=True)
    fits = []
    for i, (data, obstacle, (failures, suspensions, location, steepness, loglik)) in enumerate(
        rows
    ):
        fits.append(
            Fit(
                distribution=family.distribution,
                failures=int(failures),
                suspensions=int(suspensions),
                model=None if obstacle else family.from_location(location, steepness),
                loglik=None if obstacle else loglik,
                reason=REASONS.get(obstacle),
                reason_code=Obstacle(obstacle).name.lower() if obstacle else None,
                data=data,
                _turns=(found.turns, slice(edges[i], edges[i + 1])),
            )
        )
    return fits
