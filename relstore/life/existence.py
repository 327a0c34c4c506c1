"""What the data alone say about whether the likelihood has a maximum."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from relstore.arrays import Flags, Indices
from relstore.language import mark
from relstore.life.batch import TIE
from relstore.life.likelihood import Likelihood


class Obstacle(IntEnum):
    """Why there is no estimate. The name, in lower case, is a fit's `reason_code`."""

    NONE = 0
    NO_FAILURES = 1
    NO_EXPOSURE = 2
    NO_SPREAD = 3
    FALLING_HAZARD = 4
    OUT_OF_RANGE = 5


REASONS = {
    Obstacle.NO_FAILURES: mark("There are no failures, so the data set no upper limit to life."),
    Obstacle.NO_EXPOSURE: (
        mark("No unit is known to have survived any usage, so the data set no lower limit to life.")
    ),
    Obstacle.NO_SPREAD: (
        mark(
            "The failures fit best at one single age that no unit outlived, "
            "so the data do not show how much lives vary."
        )
    ),
    Obstacle.FALLING_HAZARD: (
        mark(
            "The failure rate falls with age as fast as this distribution allows, or faster, "
            "so no finite parameters fit best."
        )
    ),
    Obstacle.OUT_OF_RANGE: (
        mark(
            "The best fit puts the typical life hundreds of orders of magnitude "
            "from the ages observed, too far to compute with."
        )
    ),
}


class Ends(NamedTuple):
    """Whether the profile has a finite limit at either end. Elsewhere it falls to -inf."""

    flat: Flags
    steep: Flags
    # At the flat end, the cumulative hazard from new grows without limit.
    worn_from_new: Flags


def examine(likelihood: Likelihood) -> tuple[Indices, Ends]:
    """Each sample's obstacle, and the limits that a peak must beat if it has none."""
    batch = likelihood.batch
    obstacle = np.full(len(batch.reference), Obstacle.NONE, dtype=np.intp)
    exact = batch.exact.size > 0

    # As the steepness grows, all failures are drawn to the reference age, position 0.
    censored = (batch.left_censored, batch.intervals)
    shortfall = sum(rows.total(np.minimum(rows.position, 0.0)) for rows in censored)
    touching = sum(rows.total(1.0 * (rows.position == 0)) for rows in censored) > 0
    if likelihood.family.power_law:
        # log h is linear, so a failure past the reference makes up for one before it.
        shortfall += likelihood.exact_position
    else:
        shortfall += batch.exact.total(np.minimum(batch.exact.position, 0.0))
    collapses = np.greater(shortfall, -TIE / 2)
    # Then the limit is the supremum, unless it is finite and late entry leaves room above it.
    steep = collapses & ~exact & touching & batch.late_entry

    # As it shrinks, the hazard becomes c / t, which no unit survives from new. With finite H,
    # c is 0, and only a failure counted from new stays possible.
    later_failures = exact | (batch.intervals.size > 0)
    flat = ~later_failures
    # A bounded hazard reaches c / t at a steepness of c instead, as the level grows.
    if not likelihood.family.bounded_hazard:
        flat |= batch.from_new.size == 0

    if likelihood.family.has_shape:
        obstacle[collapses & ~steep] = Obstacle.NO_SPREAD
    obstacle[batch.reference == 0] = Obstacle.NO_EXPOSURE
    obstacle[batch.failures == 0] = Obstacle.NO_FAILURES
    return obstacle, Ends(flat, steep, later_failures)
