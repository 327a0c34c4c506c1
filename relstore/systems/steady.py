"""The long run of a system whose components are each repaired on their own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstore.systems.laws import NEVER_FAILS, Law, law_of_life
from relstore.systems.model import Component
from relstore.systems.structure import Structure


@dataclass(frozen=True)
class LongRun:
    availability: float
    unavailability: float
    # None with `not` or `xor`, where a repair can also bring the system down.
    failure_frequency: float | None


@np.errstate(all="ignore")
def long_run(
    structure: Structure, components: Sequence[Component], laws: Sequence[Law]
) -> LongRun | None:
    """None unless every component that matters has a mean life and a mean repair."""
    if all(each.repair is None for each in components):
        return None
    means = [_means(*pair) for pair in zip(components, laws, strict=True)]
    up, down = np.array(means).T[:, :, None]
    q, p, flow = 1 / (1 + up / down), 1 / (1 + down / up), 1 / (up + down)
    # What has no figures does not matter if the answer is the same with it up, down or between.
    unknown, trials = np.isnan(q), np.array([0.0, 1.0, 0.3])
    found = structure.sensitivity(np.where(unknown, trials, q), np.where(unknown, 1 - trials, p))
    if not all(np.allclose(each, each[0], rtol=1e-12, atol=0) for each in (found.Q, found.P)):
        return None
    frequency = float(found.birnbaum[:, 0] @ np.where(unknown, 0.0, flow)[:, 0])
    return LongRun(float(found.P[0]), float(found.Q[0]), frequency if structure.coherent else None)


def _means(component: Component, law: Law) -> tuple[float, float]:
    if law == NEVER_FAILS:
        return math.inf, 1.0
    if component.repair is None:
        return math.nan, math.nan
    return law.mean, law_of_life(component.repair).mean
