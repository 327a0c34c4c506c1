"""A data sheet's MTBF as a gamma prior on a steady rate of failure."""

from dataclasses import dataclass

from scipy.special import betainc, gammainccinv, gammaincinv

# In failures: the sheet counts as one failure in one stated MTBF of usage.
SHEET_WEIGHT = 1.0


@dataclass(frozen=True)
class GammaRate:
    """What is believed of a rate: as much as from `failures` in `exposure`."""

    failures: float
    exposure: float

    @classmethod
    def from_sheet(cls, mtbf: float, weight: float = SHEET_WEIGHT) -> "GammaRate":
        return cls(weight, weight * mtbf)

    @property
    def mtbf(self) -> float:
        """The inverse of the mean rate."""
        return self.exposure / self.failures

    def after(self, failures: float, exposure: float) -> "GammaRate":
        return GammaRate(self.failures + failures, self.exposure + exposure)

    def chance_of(self, failures: int, exposure: float) -> float:
        """Of so many failures or more in `exposure`: the negative binomial's tail."""
        if not failures:
            return 1.0
        return float(betainc(failures, self.failures, exposure / (exposure + self.exposure)))

    def mtbf_bounds(self, confidence: float) -> tuple[float, float]:
        tail = (1 - confidence) / 2
        most, fewest = gammainccinv(self.failures, tail), gammaincinv(self.failures, tail)
        return self.exposure / float(most), self.exposure / float(fewest)

    def __add__(self, other: "GammaRate") -> "GammaRate":
        """The sum of two rates, as the gamma of the same mean and variance."""
        mean = self.failures / self.exposure + other.failures / other.exposure
        variance = self.failures / self.exposure**2 + other.failures / other.exposure**2
        return GammaRate(mean**2 / variance, mean / variance)
