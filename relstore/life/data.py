"""The one form of life data that every estimator takes."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Flags, Floats
from relstore.life.arrays import LifeError, as_floats

# Samples up to this size share their default columns, as making them slows a fit of many.
_SHARED = 1000


@dataclass(frozen=True, init=False, eq=False, slots=True)
class LifeData:
    """Spells of life, one a row, each watched from the age `entry` to the age `time`.

    A spell ends in a failure, or in a suspension where `failed` is false. Where `time_upper`
    is not NaN, the failure lies in (time, time_upper]. A row stands for `count` like spells.
    A single value in place of a column holds for every row.
    """

    time: Floats
    failed: Flags
    entry: Floats
    count: Floats
    time_upper: Floats

    def __init__(
        self,
        time: ArrayLike,
        failed: ArrayLike | None = None,
        *,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        time_upper: ArrayLike | None = None,
    ) -> None:
        ages = np.atleast_1d(as_floats(time, "time"))
        if ages.ndim != 1:
            raise LifeError(f"time has the shape {ages.shape}. Give one flat list of ages.")
        # These find a NaN if there is one, and are far quicker than min and max on few rows.
        ordinary = not len(ages) or (ages[ages.argmin()] > 0 and ages[ages.argmax()] < np.inf)
        if not ordinary:
            _require(np.isfinite(ages) & (ages >= 0), "time", ages, "Give an age of 0 or more.")
        flags = _failed(failed, ages)
        columns = {
            "time": ages,
            "failed": flags,
            "entry": _entry(entry, ages),
            "count": _count(count, ages),
            "time_upper": (upper := _time_upper(time_upper, ages, flags)),
        }
        if not ordinary:
            _require(
                (ages > 0) | ~flags | (upper > 0),
                "the time of a failure",
                ages,
                "Give time_upper, the age by which it had happened, such as one day or meter step.",
            )
        for name, column in columns.items():
            column.setflags(write=False)
            object.__setattr__(self, name, column)

    def __len__(self) -> int:
        return len(self.time)

    @property
    def failures(self) -> int:
        return int((self.count * self.failed).sum())

    @property
    def suspensions(self) -> int:
        return int(self.count[~self.failed].sum())

    @property
    def exposure(self) -> float:
        """The usage known to have been survived: up to its start, for a failure in an interval."""
        return float((self.count * (self.time - self.entry)).sum())

    @property
    def oldest_age(self) -> float:
        """The highest age that a unit is known to have reached; 0 with no data."""
        return float(self.time[self.count > 0].max(initial=0.0))


def _failed(values: ArrayLike | None, time: Floats) -> Flags:
    if values is None:
        return np.ones(len(time), dtype=np.bool_)
    if type(values) is np.ndarray and values.dtype == np.bool_ and values.shape == time.shape:
        return values.copy()
    failed = _column(values, "failed", time)
    _require(
        (failed == 0) | (failed == 1), "failed", failed, "Give 1 for a failure, 0 for a suspension."
    )
    return failed.astype(np.bool_)


def _entry(values: ArrayLike | None, time: Floats) -> Floats:
    if values is None:
        return _default(0.0, len(time))
    entry = _column(values, "entry", time)
    _require(
        (entry >= 0) & (entry <= time),
        "entry",
        entry,
        "Give the age at which observation began, from 0 up to the row's time.",
    )
    return entry


def _count(values: ArrayLike | None, time: Floats) -> Floats:
    if values is None:
        return _default(1.0, len(time))
    count = _column(values, "count", time)
    whole = np.isfinite(count) & (count >= 0) & (count == np.floor(count))
    _require(whole, "count", count, "Give a whole number of units, 0 or more.")
    return count


def _time_upper(values: ArrayLike | None, time: Floats, failed: Flags) -> Floats:
    if values is None:
        return _default(np.nan, len(time))
    upper = _column(values, "time_upper", time)
    absent = np.isnan(upper)
    _require(
        absent | failed,
        "the time_upper of a suspension",
        upper,
        "Leave it empty, or mark the row as a failure.",
    )
    _require(
        absent | (np.isfinite(upper) & (upper >= time)),
        "time_upper",
        upper,
        "Give the age by which the unit had failed, at least the row's time, or leave it empty.",
    )
    # An interval of no length is an exact age.
    upper[upper == time] = np.nan
    return upper


def _default(value: float, rows: int) -> Floats:
    return _shared(rows, value) if rows <= _SHARED else np.full(rows, value)


@lru_cache(maxsize=512)
def _shared(rows: int, value: float) -> Floats:
    # Held in bytes, so that nobody can make it writeable again.
    return np.frombuffer(np.full(rows, value).tobytes())


def _column(values: ArrayLike, name: str, time: Floats) -> Floats:
    column = as_floats(values, name)
    if column.ndim == 0:
        return np.full(len(time), column)
    if column.shape != time.shape:
        raise LifeError(
            f"{name} has the shape {column.shape}, but time has {len(time)} rows. "
            "Give one value for each row."
        )
    return column


def _require(valid: Flags, name: str, column: Floats, mend: str) -> None:
    if valid.all():
        return
    rows = np.flatnonzero(~valid)
    others = f" (the first of {len(rows)} such rows)" if len(rows) > 1 else ""
    raise LifeError(f"Row {rows[0] + 1}: {name} is {column[rows[0]]:.15g}{others}. {mend}")
