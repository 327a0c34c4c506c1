"""How much each component matters, and how many are down at once."""

from dataclasses import dataclass

import numpy as np

from relstore.arrays import Floats
from relstore.systems.model import ModelError
from relstore.systems.structure import Structure


@dataclass(frozen=True)
class Importance:
    """Each runs over the times. A ratio to Q(t) is NaN or infinite where that is 0."""

    birnbaum: Floats
    criticality: Floats
    fussell_vesely: Floats
    raw: Floats
    rrw: Floats


@np.errstate(all="ignore")
def importance(structure: Structure, q: Floats, p: Floats) -> dict[str, Importance]:
    found = structure.sensitivity(q, p)
    try:
        in_a_cut = structure.fussell_vesely(q, p)
    except ModelError:  # past its own limit of size, which the other four do not have
        in_a_cut = np.full_like(q, np.nan)
    measures = (
        found.birnbaum,
        found.birnbaum * q / found.Q,
        in_a_cut,
        found.if_failed / found.Q,
        found.Q / found.if_working,
    )
    return {
        name: Importance(*(measure[row] for measure in measures))
        for row, name in enumerate(structure.components)
    }


def failed_count(q: Floats, p: Floats) -> Floats:
    """The Poisson-binomial distribution, as [times, 0 to all components failed]."""
    chances = np.zeros((len(q) + 1, q.shape[1]))
    chances[0] = 1
    for seen, (down, up) in enumerate(zip(q, p, strict=True), 1):
        one_more = chances[:seen] * down
        chances[:seen] *= up
        chances[1 : seen + 1] += one_more
    return chances.T
