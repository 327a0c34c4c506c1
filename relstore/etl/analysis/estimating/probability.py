"""The points of a probability plot: the log's own estimate beside the model's."""

import numpy as np

from relstore.etl.analysis.estimating.curves import rows_of
from relstore.etl.analysis.estimating.lives import Modelled
from relstore.etl.analysis.estimating.study import Studied
from relstore.life import model
from relstore.life.nonparametric import plot_positions
from relstore.store.runs.keeping import Row

_FEWEST_FAILURES = 3
_MOST_POINTS = 60
# A repaired subsystem goes on failing long after every first failure has happened.
_LAST_SHARE = 0.995


def probability_points(studied: Studied) -> list[Row]:
    estimate, life = studied.estimate, studied.estimate.life
    if studied.spells is None or life is None or estimate.model is None:
        return []
    data = studied.spells.life_data()
    if data.failures < _FEWEST_FAILURES:
        return []
    known = life.model if isinstance(life, Modelled) else model("exponential", mean=life.mttf())
    ages, observed = plot_positions(data, data.failures, known)
    shown = np.flatnonzero((observed <= _LAST_SHARE) & (ages > 0))
    if len(shown) < _FEWEST_FAILURES:
        return []
    if len(shown) > _MOST_POINTS:
        # Closer together among the first failures, which the paper spreads out.
        shown = shown[
            np.unique(np.linspace(0, 1, _MOST_POINTS) ** 2 * (len(shown) - 1) // 1).astype(int)
        ]
    ages = ages[shown]
    hazards = (life.cumulative_hazard(ages), *life.cumulative_hazard_bounds(ages))
    shares = dict(zip(("fitted", "lower", "upper"), -np.expm1(-np.array(hazards)), strict=True))
    return rows_of({"age": ages, "observed": observed[shown], **shares})
