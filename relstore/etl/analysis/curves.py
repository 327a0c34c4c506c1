"""P(t) with its band, and λ(t), at round ages."""

import math

import numpy as np

from relstore.etl.analysis.estimates import Estimate
from relstore.store.records import Floats
from relstore.store.runs import Row

_MOST_STEPS = 60
_PAST_THE_OLDEST = 1.5
# With more hazard than this before the youngest age seen, all of P(t) rests on the model.
_UNSEEN_HAZARD = 0.1


def curve(estimate: Estimate) -> list[Row]:
    """Runs until nearly all have failed, and on to the oldest age seen, which λ(t) still needs."""
    life = estimate.life
    if life is None:
        return []
    reach = _PAST_THE_OLDEST * estimate.oldest
    if estimate.basis != "log":
        reach = np.fmax(reach, life.quantile(0.9))
    horizon = float(np.fmin(life.quantile(0.99), reach))
    if not 1e-12 < horizon < math.inf:
        return []
    ages = _round_ages(horizon)
    if estimate.oldest > ages[-1]:
        later = _round_ages(estimate.oldest)
        ages = np.concatenate([ages, later[later > ages[-1]]])
    reliability = np.exp(-life.cumulative_hazard(ages))
    least, most = life.cumulative_hazard_bounds(ages)
    columns = {
        "age": ages,
        "reliability": reliability,
        "lower": np.where(np.exp(-most) > reliability, reliability, np.exp(-most)),
        "upper": np.where(np.exp(-least) < reliability, reliability, np.exp(-least)),
        "hazard": life.hazard(ages),
        "extrapolated": ~(ages <= estimate.oldest) | (early_life_unseen(estimate) & (ages > 0)),
    }
    if estimate.model is None:
        columns["upper"] = np.full(len(ages), np.nan)
    values = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, point, strict=True)) for point in values]


def early_life_unseen(estimate: Estimate) -> bool:
    """Whether much of the life would be over before the youngest age that was observed."""
    if estimate.life is None or not estimate.youngest > 0:
        return False
    return bool(estimate.life.cumulative_hazard(np.array([estimate.youngest]))[0] > _UNSEEN_HAZARD)


def _round_ages(horizon: float) -> Floats:
    exponent = math.floor(math.log10(horizon / _MOST_STEPS))
    digit = next(d for d in (1, 2, 5, 10) if d * 10.0**exponent * _MOST_STEPS >= horizon)
    steps = math.ceil(horizon / (digit * 10.0**exponent))
    return np.array([float(f"{step * digit}e{exponent}") for step in range(steps + 1)])
