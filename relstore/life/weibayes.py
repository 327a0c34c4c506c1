"""A Weibull life whose shape is known from elsewhere, so that the data need only give its scale."""

from dataclasses import dataclass

import numpy as np

from relstore.life.arrays import LifeError
from relstore.life.data import LifeData
from relstore.life.distributions import model
from relstore.life.distributions.base import Model
from relstore.life.fitting import fit
from relstore.life.mtbf import mtbf_bounds
from relstore.life.nonparametric import has_intervals

LEAST_SHAPE, GREATEST_SHAPE = 0.1, 50


@dataclass(frozen=True)
class Weibayes:
    """The estimate, and the lives at the two bounds on its scale; None where there is none."""

    model: Model | None
    shortest: Model | None
    longest: Model | None


@np.errstate(all="ignore")
def weibayes(data: LifeData, shape: float, confidence: float = 0.9) -> Weibayes:
    """Ages to the power of the shape are exponential. With no failures, only `shortest` exists.

    The bounds are two-sided: chi-square, or from the likelihood if failures lie in intervals.
    """
    if not LEAST_SHAPE <= shape <= GREATEST_SHAPE:
        raise LifeError(
            f"A Weibull shape of {shape:g} is out of range. "
            f"Give {LEAST_SHAPE} to {GREATEST_SHAPE}, such as 2 for a part that wears."
        )
    used = data.count > 0
    unit = np.fmax(data.time, data.time_upper)[used].max(initial=0.0) or 1.0
    ages = np.array([data.entry, data.time, data.time_upper])[:, used]
    # An age that underflows must not turn into a failure at 0.
    entry, time, upper = np.where(ages == 0, 0, np.maximum((ages / unit) ** shape, 1e-300))
    powered = LifeData(
        time, data.failed[used], entry=entry, count=data.count[used], time_upper=upper
    )
    found = fit(powered, "exponential")
    least, most = np.array(mtbf_bounds(powered.exposure, powered.failures, confidence))
    if found.model and has_intervals(powered):
        least, most = found.mttf_bounds(confidence)
    means = np.array([found.model.mean if found.model else np.nan, least, most])
    return Weibayes(
        *(
            model("weibull", shape=shape, scale=scale) if 0 < scale < np.inf else None
            for scale in unit * means ** (1 / shape)
        )
    )
