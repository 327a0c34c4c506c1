"""When a lack of records is too long to be chance."""

import numpy as np

from relstore.arrays import Floats
from relstore.store.records import DAY

CHANCE = 0.001
SHORTEST_DAYS = 30.0
# Records come in bursts, which the chance under a steady rate does not allow for.
TIMES_A_LONG_GAP = 3.0
FEWEST_DAYS_OF_A_UNIT = 5
FEWEST_DAYS_OF_A_FLEET = 20


def gaps(instants: Floats) -> tuple[Floats, Floats]:
    """The days that have a record, and the number of days from each to the next."""
    days = np.unique(np.floor(instants / DAY))
    return days, np.diff(days)


def too_long(silence: float, usual: Floats, fewest_days: int, tries: int = 1) -> bool:
    """Whether `silence` days are incredible after the gaps `usual`, in so many `tries`."""
    if silence <= SHORTEST_DAYS or len(usual) + 1 < fewest_days:
        return False
    span = float(usual.sum())
    # The chance of so long a wait at a steady rate that is known only from these gaps.
    chance = tries * (span / (span + silence)) ** len(usual)
    return chance < CHANCE and silence > TIMES_A_LONG_GAP * float(np.quantile(usual, 0.95))
