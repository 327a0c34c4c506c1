"""P(t) with its band, and λ(t), at round ages."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relstore.arrays import Floats
from relstore.etl.analysis.estimating.estimates import Estimate
from relstore.grids import round_grid
from relstore.store.runs.keeping import Row

_MOST_STEPS = 60
_PAST_THE_OLDEST = 1.5


def curve(estimate: Estimate) -> list[Row]:
    """Runs until nearly all have failed, and on to the oldest age seen, which λ(t) still needs."""
    life = estimate.life
    if life is None:
        return []
    reach = _PAST_THE_OLDEST * estimate.oldest
    if estimate.basis != "log":
        reach = np.fmax(reach, life.age_of_most(0.9))
    horizon = float(np.fmin(life.age_of_most(0.99), reach))
    if not 1e-12 < horizon < math.inf:
        return []
    ages = round_ages(horizon)
    if estimate.oldest > ages[-1] and estimate.model != "system":
        later = round_ages(estimate.oldest)
        ages = np.concatenate([ages, later[later > ages[-1]]])
    reliability = np.exp(-life.cumulative_hazard(ages))
    least, most = life.cumulative_hazard_bounds(ages)
    columns: dict[str, NDArray[Any]] = {
        "age": ages,
        "reliability": reliability,
        "lower": np.where(np.exp(-most) > reliability, reliability, np.exp(-most)),
        "upper": np.where(np.exp(-least) < reliability, reliability, np.exp(-least)),
        "hazard": life.hazard(ages),
        "extrapolated": ~(ages <= estimate.oldest) | (estimate.early_life_unseen & (ages > 0)),
    }
    if estimate.model is None:
        columns["upper"] = np.full(len(ages), np.nan)
    return rows_of(columns)


def rows_of(columns: Mapping[str, NDArray[Any]]) -> list[Row]:
    values = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, point, strict=True)) for point in values]


def round_ages(horizon: float) -> Floats:
    return round_grid(horizon, _MOST_STEPS)
