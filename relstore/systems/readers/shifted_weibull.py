"""The three-parameter Weibull life of Open-PSA, which `fit` does not offer."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from relstore.arrays import Floats
from relstore.life import Model
from relstore.life.distributions.weibull import Weibull


@dataclass(frozen=True)
class ShiftedWeibull(Model):
    """Cannot fail before the age `shift`, and is a Weibull life from then on."""

    distribution: ClassVar[str] = "shifted_weibull"
    shape: float
    scale: float
    shift: float

    @property
    def _later(self) -> Weibull:
        return Weibull(self.shape, self.scale)

    @property
    def mean(self) -> float:
        return self.shift + self._later.mean

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self._later._cumulative_hazard(np.maximum(t - self.shift, 0))

    def _log_hazard(self, t: Floats) -> Floats:
        return np.where(t < self.shift, -np.inf, self._later._log_hazard(t - self.shift))

    def _quantile(self, p: Floats) -> Floats:
        return self.shift + self._later._quantile(p)
