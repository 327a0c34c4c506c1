"""Many samples, packed into the flat arrays that the likelihood sums over.

A position is `log(age / reference)`, where the reference is the sample's oldest age with
exposure. So nothing depends on the unit of time, and powers of an age cannot overflow.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.life.data import LifeData

# Ages this close to the reference differ by rounding, which must not pass for a spread of lives.
TIE = 1e-9
# Rows worked on at a time, so that the temporaries stay in the cache.
_CHUNK = 8192


@dataclass(frozen=True)
class Rows:
    """One kind of likelihood term, grouped by sample."""

    size: Indices  # rows in each sample
    count: Floats
    position: Floats
    # How far before its position a span began. None for points, and for spans from age 0.
    width: Floats | None = None

    @cached_property
    def first(self) -> Indices:
        return np.cumsum(self.size) - self.size

    def take(self, samples: Indices) -> "Rows":
        size = self.size[samples]
        if not len(self.count):
            return Rows(size, self.count, self.position, self.width)
        if len(samples) == len(self.size) and (samples == np.arange(len(samples))).all():
            return self
        rows = (self.first[samples] - (size.cumsum() - size)).repeat(size)
        rows += np.arange(len(rows))
        width = None if self.width is None else self.width[rows]
        return Rows(size, self.count[rows], self.position[rows], width)

    def chunks(self, samples: Indices) -> Iterator[tuple[slice, "Rows"]]:
        """Stretches of `samples`, each with its rows; none if there are no rows."""
        if not len(self.count) or not len(samples):
            return
        ends = self.size[samples].cumsum()
        edges = [0, len(samples)] if ends[-1] else []
        if ends[-1] >= _CHUNK:
            edges[1:1] = (np.flatnonzero(np.diff(ends // _CHUNK)) + 1).tolist()
        for start, stop in pairwise(edges):
            yield slice(start, stop), self.take(samples[start:stop])

    def spread(self, per_sample: Floats) -> Floats:
        return per_sample.repeat(self.size)

    def total(self, values: Floats | float = 1.0) -> Floats:
        """Each sample's sum of `count * values`."""
        return _reduce(np.add, self.count * values, self.size)

    def totals(self, columns: Sequence[Floats]) -> Floats:
        return _reduce(np.add, self.count * np.array(columns), self.size)

    def extent(self) -> Floats:
        """How far from the reference each sample's rows reach."""
        far = np.abs(self.position)
        if self.width is not None:
            far = np.maximum(far, np.abs(self.position - self.width))
        return _reduce(np.maximum, far, self.size)


@dataclass(frozen=True)
class Batch:
    exact: Rows  # failures at a known age
    from_new: Rows  # exposure from age 0
    from_entry: Rows  # exposure from a later age
    left_censored: Rows  # failures between age 0 and the position
    intervals: Rows  # failures in a later span
    reference: Floats  # 0 for a sample without exposure
    failures: Floats
    suspensions: Floats
    late_entry: Flags

    @property
    def terms(self) -> tuple[Rows, ...]:
        return self.exact, self.from_new, self.from_entry, self.left_censored, self.intervals

    @property
    def has_intervals(self) -> Flags:
        return self.left_censored.size + self.intervals.size > 0


def pack(samples: Sequence[LifeData]) -> Batch:
    size = np.array([len(sample.time) for sample in samples], dtype=np.intp)
    time = np.concatenate([sample.time for sample in samples])
    failed = np.concatenate([sample.failed for sample in samples])
    entry = np.concatenate([sample.entry for sample in samples])
    count = np.concatenate([sample.count for sample in samples])
    upper = np.concatenate([sample.time_upper for sample in samples])
    owner = np.repeat(np.arange(len(samples)), size)

    failed &= count > 0
    exposed = (time > entry) & (count > 0)
    reference = _reduce(np.maximum, time * exposed, size)

    def rows(index: Indices, end: Floats, start: Floats | None = None) -> Rows:
        sample, age = owner[index], end[index]
        position = np.log(age / reference[sample])
        position[np.abs(position) < TIE] = 0.0
        width = None if start is None else np.log1p((age - start) / start)
        return Rows(np.bincount(sample, minlength=len(size)), count[index], position, width)

    span, start = _join_spells(np.flatnonzero(exposed), owner, entry, time, count)
    exact = np.isnan(upper)
    interval = np.flatnonzero(failed & ~exact & (time > 0))
    failures = _reduce(np.add, count * failed, size)
    return Batch(
        exact=rows(np.flatnonzero(failed & exact), time),
        from_new=rows(span[start == 0], time),
        from_entry=rows(span[start > 0], time, start[start > 0]),
        left_censored=rows(np.flatnonzero(failed & ~exact & (time == 0)), upper),
        intervals=rows(interval, upper, time[interval]),
        reference=reference,
        failures=failures,
        suspensions=_reduce(np.add, count, size) - failures,
        late_entry=_reduce(np.maximum, entry * (failed | exposed), size) > 0,
    )


def _join_spells(
    rows: Indices, owner: Indices, entry: Floats, time: Floats, count: Floats
) -> tuple[Indices, Floats]:
    """The last row and the entry age of each run of spells that continue one another.

    A repaired unit's thousand spells are one span of exposure.
    """
    if not len(rows) or not entry.any():
        return rows, entry[rows]
    before, after = rows[:-1], rows[1:]
    ends = (
        (entry[after] != time[before])
        | (count[after] != count[before])
        | (owner[after] != owner[before])
    )
    return rows[np.append(ends, True)], entry[rows[np.append(True, ends)]]


def _reduce(operation: np.ufunc, values: Floats, size: Indices) -> Floats:
    """Reduce each sample's stretch of `values`; 0 for an empty one."""
    if values.size and size.all():
        return np.asarray(operation.reduceat(values, size.cumsum() - size, axis=-1), np.float64)
    result = np.zeros((*values.shape[:-1], len(size)))
    if values.size:
        filled = size > 0
        result[..., filled] = operation.reduceat(values, (size.cumsum() - size)[filled], axis=-1)
    return result
