"""The question and its answer.

A reliability P is held as its loss, -ln P. Losses add up in series, and keep the digits of a
tiny unreliability as well as those of a tiny reliability.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.life import Model
from relstore.systems.structure import Structure

# A sum may pass its limit by this share, so that 0.1 + 0.2 fits in 0.3.
ROUNDING = 1e-13
# The loss of a group that is sure to fail: exp(-800) is 0, yet sums stay finite.
HOPELESS = 800.0
LOSS, COST = 0, 1  # the first columns of a table of amounts; the other resources follow


@dataclass(frozen=True)
class Choice:
    """A kind of unit. `life` is in the mission's unit, or is the loss over the mission."""

    name: str
    life: Model | float
    uses: tuple[float, ...]  # of each resource


@dataclass(frozen=True)
class Subsystem:
    name: str
    choices: tuple[Choice, ...]
    cold: bool
    max_spares: int


@dataclass(frozen=True)
class Problem:
    """The subsystems are in series, or are the components of `structure` in its order."""

    subsystems: tuple[Subsystem, ...]
    resources: tuple[str, ...]  # cost first
    mission: float = 1.0
    mix: bool = False
    structure: Structure | None = None


@dataclass(frozen=True)
class Design:
    units: tuple[tuple[int, ...], ...]  # of each choice in each subsystem, the main unit included
    losses: tuple[float, ...]
    loss: float
    totals: Mapping[str, float]
    spares_cost: float
    optimal: bool
    # The share of the cost, or else of the unreliability, that a better design might save.
    gap: float


@dataclass(frozen=True)
class Found:
    """What a search ends with. With no `picks`, `proved` means that no design fits."""

    picks: Indices | None  # a row of each subsystem's table
    proved: bool
    bound: float = 0.0  # where not proved, no design has a smaller objective


def loss_of(reliability: float) -> float:
    """Of the decimal as written: in floats, 1 - 0.999999999 has only seven good digits."""
    if reliability < 0.5:
        return -math.log(reliability) if reliability else HOPELESS
    return -math.log1p(-float(1 - Decimal(str(reliability))))


def losses_of(failed: Floats, works: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.minimum(np.where(failed < 0.5, -np.log1p(-failed), -np.log(works)), HOPELESS)


def summed(tables: list[Floats], picks: Indices) -> Floats:
    rows = np.array([table[pick] for table, pick in zip(tables, picks, strict=True)])
    return np.array([math.fsum(column) for column in rows.T])
