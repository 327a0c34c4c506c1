"""The power-law (Crow-AMSAA) process: (age / scale) ** shape events are expected by an age."""

import numpy as np

from relstore.life.data import LifeData
from relstore.life.fitting import Fit, fit
from relstore.life.recurrent.data import Recurrences


def power_law(data: Recurrences) -> Fit:
    """An event at age 0 is taken to lie within the data's resolution."""
    at_zero = data.age == 0
    step = data.resolution if at_zero.any() else np.nan
    entry = data.start.copy()
    early = data.owner[at_zero]
    entry[early] = np.minimum(step, data.end[early])
    # A unit's spells join up, so one row holds all its exposure, and its events need none.
    spells = LifeData(
        np.concatenate([data.age, data.end]),
        np.arange(len(data.age) + data.units) < len(data.age),
        entry=np.concatenate([data.age, entry]),
        count=np.concatenate([data.count, np.ones(data.units)]),
        time_upper=np.concatenate([np.where(at_zero, step, np.nan), np.full(data.units, np.nan)]),
    )
    return fit(spells, "weibull")
