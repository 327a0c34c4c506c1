"""Arithmetic on independent elements. Nothing subtracts, so tiny chances keep their digits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Chance(NamedTuple):
    """The chances of working and of having failed, at each time."""

    p: Array
    q: Array


def at_least(needed: int, members: Sequence[Chance]) -> Chance:
    working = np.zeros((len(members) + 1, len(members[0].p)))  # by how many work
    working[0] = 1
    for p, q in members:
        working[1:] = working[1:] * q + working[:-1] * p
        working[0] *= q
    return Chance(np.minimum(working[needed:].sum(0), 1), np.minimum(working[:needed].sum(0), 1))


def series(members: Sequence[Chance]) -> Chance:
    return at_least(len(members), members)


def parallel(members: Sequence[Chance]) -> Chance:
    return at_least(1, members)


def weighed(key: Chance, if_working: Chance, if_failed: Chance) -> Chance:
    return Chance(
        np.minimum(key.p * if_working.p + key.q * if_failed.p, 1),
        np.minimum(key.p * if_working.q + key.q * if_failed.q, 1),
    )


def joined(direct: Chance, one: Chance, other: Chance) -> Chance:
    """Two corners of a triangle are joined by their own side, or by way of the other two."""
    return parallel([direct, series([one, other])])


def ray(one: Chance, other: Chance, opposite: Chance) -> Chance:
    """The ray of the star from the corner where the sides `one` and `other` meet."""
    first, second = joined(one, other, opposite).p, joined(other, one, opposite).p
    across = joined(opposite, one, other).p
    possible = across > 0
    divisor = np.where(possible, across, 1)
    # With the far corners never joined, at most one pair is left, and its two rays share it.
    square = np.minimum(np.where(possible, first / divisor * second, first + second), 1)
    # across − first·second, with the cancelling terms taken out.
    gap = one.q * other.q * opposite.p * (1 + one.p + other.p - one.p * other.p * opposite.p)
    p = np.sqrt(square)
    return Chance(p, np.where(possible, gap / divisor, one.q * other.q) / (1 + p))


def difference(value: Chance, exact: Chance) -> Array:
    """The error in reliability, from whichever side has the digits."""
    return np.where(exact.p < 0.5, value.p - exact.p, exact.q - value.q)
