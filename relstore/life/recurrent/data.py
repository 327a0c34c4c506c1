"""The histories of repaired units: when each was watched, and when it failed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Flags, Floats, Indices
from relstore.life.arrays import LifeError, as_floats

# A smaller step between ages, relative to the oldest, is taken for rounding noise.
_FINEST_STEP = 1e-6


@dataclass(frozen=True, init=False, eq=False, slots=True)
class Recurrences:
    """Units watched from the age `start` to the age `end`, and their events.

    An event has its unit's index in `owner`, and stands for `count` events at that `age`.
    Events are kept sorted by unit and age, with those of one unit at one age merged.
    `failure_truncated` marks the units that were watched only until their last event.
    A single value in place of a column holds for every row.
    """

    start: Floats
    end: Floats
    owner: Indices
    age: Floats
    count: Floats
    failure_truncated: Flags

    def __init__(
        self,
        start: ArrayLike,
        end: ArrayLike,
        owner: ArrayLike,
        age: ArrayLike,
        count: ArrayLike | None = None,
        *,
        failure_truncated: ArrayLike = False,
    ) -> None:
        ends, ages = _column(end, "end", np.size(end)), _column(age, "age", np.size(age))
        starts, owners = _column(start, "start", len(ends)), _column(owner, "owner", len(ages))
        counts = _column(1 if count is None else count, "count", len(ages))
        truncated = _column(failure_truncated, "failure_truncated", len(ends)) != 0
        _require(np.isfinite(ends) & (ends >= 0), "Unit", "end", ends, "an age of 0 or more")
        _require((starts >= 0) & (starts <= ends), "Unit", "start", starts, "an age from 0 to end")
        known = _whole(owners) & (owners < len(ends))
        _require(known, "Event", "owner", owners, f"the index of one of the {len(ends)} units")
        _require(_whole(counts), "Event", "count", counts, "a whole number, 0 or more")
        units = owners.astype(np.intp)
        watched = (ages >= starts[units]) & (ages <= ends[units])
        _require(watched, "Event", "age", ages, "an age from its unit's start to its end")

        step = np.diff(units)
        in_order = ((step > 0) | ((step == 0) & (ages[1:] >= ages[:-1]))).all()
        order = np.arange(len(ages)) if in_order else np.lexsort((ages, units))
        order = order[counts[order] > 0]
        units, ages = units[order], ages[order]
        firsts = np.flatnonzero((np.diff(units, prepend=-1) != 0) | (np.diff(ages, prepend=0) != 0))
        columns = {
            "start": starts,
            "end": ends,
            "owner": units[firsts],
            "age": ages[firsts],
            "count": np.add.reduceat(counts[order], firsts),
            "failure_truncated": truncated,
        }
        for name, column in columns.items():
            column.flags.writeable = False
            object.__setattr__(self, name, column)

    @property
    def units(self) -> int:
        return len(self.end)

    @property
    def events(self) -> int:
        return int(self.count.sum())

    @property
    def oldest_age(self) -> float:
        return float(self.end.max(initial=0.0))

    @property
    def youngest_age(self) -> float:
        return float(self.start.min(initial=self.oldest_age))

    @property
    def resolution(self) -> float:
        """The least step between the ages on record, 0 among them; 1 if all are 0."""
        steps = np.diff(np.unique(np.concatenate([[0.0], self.age, self.end])))
        return max(float(steps.min()), _FINEST_STEP * self.oldest_age) if len(steps) else 1.0

    def by_unit(self, values: Floats) -> Floats:
        """For each unit, the sum of `values` over its events."""
        return sums(self.owner, values, self.units)


def sums(groups: Indices, values: Floats, size: int) -> Floats:
    return np.bincount(groups, values, size).astype(np.float64)


def running(values: Floats) -> Floats:
    """Item k is the sum of the first k values."""
    return np.concatenate([[0.0], np.cumsum(values)])


def _whole(values: Floats) -> Flags:
    return np.asarray(np.isfinite(values) & (values >= 0) & (values == np.floor(values)))


def _column(values: ArrayLike, name: str, size: int) -> Floats:
    column = as_floats(values, name)
    if column.ndim == 0:
        return np.full(size, column)
    if column.shape != (size,):
        raise LifeError(f"{name} has the shape {column.shape}. Give one flat list of {size}.")
    return column


def _require(valid: Flags, row: str, name: str, column: Floats, wanted: str) -> None:
    if not valid.all():
        first = int(np.argmin(valid))
        raise LifeError(f"{row} {first + 1}: {name} is {column[first]:.15g}. Give {wanted}.")
