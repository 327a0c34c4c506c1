"""The log-likelihood and its derivatives, in coordinates that suit every sample.

The standard variable at a position y is `z = level + exp(tilt) * y`. So `level` says how far
life has gone at the reference age, and `tilt` is the logarithm of the steepness. Densities
here are per unit of log age.
"""

from typing import NamedTuple, Protocol

import numpy as np

from relstore.life.arrays import Floats, Indices
from relstore.life.batch import Batch, Rows
from relstore.life.distributions import Family

# A span over which log h changes by less is integrated; subtracting its ends would lose digits.
_NARROW = 2e-3
# Rows worked on at a time, so that the temporaries stay in the cache.
_CHUNK = 16_384


class Derivatives(NamedTuple):
    """A value, with its first and second derivatives by level and by tilt."""

    value: Floats
    level: Floats
    tilt: Floats
    level_level: Floats
    level_tilt: Floats
    tilt_tilt: Floats


class Section(Protocol):
    """The likelihood along the level, in lanes that each fix a sample and a tilt."""

    def best_level(self) -> Floats | None:
        """Each lane's most likely level, where it has a closed form."""

    def evaluate(self, level: Floats, lanes: Indices) -> tuple[Derivatives, Derivatives]:
        """The failures' term and the cumulative hazard survived: loglik is their difference."""


class Likelihood:
    def __init__(self, batch: Batch, family: Family) -> None:
        self.batch = batch
        self.family = family
        self.exact_count = batch.exact.total()
        self.exact_position = batch.exact.total(batch.exact.position)
        self._rows = np.sum([rows.size for rows in batch.terms], axis=0)

    def section(self, samples: Indices, tilt: Floats) -> Section:
        if self.family.power_law and not self.batch.has_intervals[samples].any():
            return _PowerLawSection(self, samples, tilt)
        return _GeneralSection(self, samples, tilt)

    def chunks(self, samples: Indices) -> list[slice]:
        block = np.cumsum(self._rows[samples]) // _CHUNK
        edges = [0, *(np.flatnonzero(block[1:] != block[:-1]) + 1).tolist(), len(samples)]
        return [slice(*edges[i : i + 2]) for i in range(len(edges) - 1)]


class _PowerLawSection:
    """With H = exp(z) and exact failures, one pass over the rows serves every level."""

    def __init__(self, likelihood: Likelihood, samples: Indices, tilt: Floats) -> None:
        steepness = np.exp(tilt)
        self._tilt = tilt
        self._count = likelihood.exact_count[samples]
        self._rise = steepness * likelihood.exact_position[samples]
        self._moments = np.zeros((3, len(samples)))
        for spans in (likelihood.batch.from_new, likelihood.batch.from_entry):
            if len(spans.count):
                for part in likelihood.chunks(samples):
                    self._moments[:, part] += _moments(spans.take(samples[part]), steepness[part])

    def best_level(self) -> Floats:
        return np.log(self._count) - np.log(self._moments[0, :])

    def evaluate(self, level: Floats, lanes: Indices) -> tuple[Derivatives, Derivatives]:
        count, rise, zero = self._count[lanes], self._rise[lanes], np.zeros(len(lanes))
        value = count * (level + self._tilt[lanes]) + rise
        total, first, second = np.exp(level) * self._moments[:, lanes]
        return (
            Derivatives(value, count, count + rise, zero, zero, rise),
            Derivatives(total, total, first, total, first, first + second),
        )


def _moments(rows: Rows, steepness: Floats) -> list[Floats]:
    """Sums of `u**k * exp(u)` between the ends of each span, where u = steepness * position."""
    steep = rows.spread(steepness)
    u = steep * rows.position
    end = np.exp(u)
    if rows.width is None:
        first = u * end
        return [rows.total(end), rows.total(first), rows.total(u * first)]
    width = steep * rows.width
    gain = -end * np.expm1(-width)
    start = width * np.exp(u - width)
    second = u * u * gain + (2 * u - width) * start
    return [rows.total(gain), rows.total(u * gain + start), rows.total(second)]


class _GeneralSection:
    def __init__(self, likelihood: Likelihood, samples: Indices, tilt: Floats) -> None:
        self._likelihood, self._samples, self._tilt = likelihood, samples, tilt

    def best_level(self) -> None:
        return None

    def evaluate(self, level: Floats, lanes: Indices) -> tuple[Derivatives, Derivatives]:
        batch, family = self._likelihood.batch, self._likelihood.family
        samples, tilt = self._samples[lanes], self._tilt[lanes]
        failures, survived = np.zeros((2, 6, len(lanes)))
        chunks = self._likelihood.chunks(samples)
        for sums, term, source in (
            (failures, _exact_failure, batch.exact),
            (failures, _interval_failure, batch.left_censored),
            (failures, _interval_failure, batch.intervals),
            (survived, _exposure, batch.from_new),
            (survived, _exposure, batch.from_entry),
        ):
            for part in chunks if len(source.count) else ():
                rows = source.take(samples[part])
                steepness = rows.spread(np.exp(tilt[part]))
                width = None if rows.width is None else steepness * rows.width
                values = term(family, rows.spread(level[part]), steepness * rows.position, width)
                sums[:, part] += rows.totals(values)
        count = self._likelihood.exact_count[samples]
        failures[0] += count * tilt
        failures[2] += count
        return Derivatives(*failures), Derivatives(*survived)


def _exact_failure(family: Family, level: Floats, u: Floats, width: Floats | None) -> Derivatives:
    log, slope, bend, _ = family.standard_hazard(level + u)
    return Derivatives(log, slope, u * slope, bend, u * bend, u * (slope + u * bend))


def _exposure(family: Family, level: Floats, u: Floats, width: Floats | None) -> Derivatives:
    log_hazard, span = _span(family, level, u, width)
    # The cap keeps sums finite at a trial level that is hopeless anyway.
    hazard = np.exp(np.minimum(log_hazard, 400.0))
    return Derivatives(*(hazard * part for part in span))


def _interval_failure(
    family: Family, level: Floats, u: Floats, width: Floats | None
) -> Derivatives:
    """`log(1 - exp(-D))`, for the cumulative hazard D over the interval."""
    log_hazard, span = _span(family, level, u, width)
    log_total = log_hazard + np.log(span.value)
    total = np.exp(np.clip(log_total, -600.0, 6.5))
    chance = -np.expm1(-total)
    first = total * np.exp(-total) / chance
    second = -first * total / chance
    by_level, by_tilt = span.level / span.value, span.tilt / span.value
    return Derivatives(
        np.where(log_total < -600, log_total, np.log(chance)),
        first * by_level,
        first * by_tilt,
        first * span.level_level / span.value + second * by_level * by_level,
        first * span.level_tilt / span.value + second * by_level * by_tilt,
        first * span.tilt_tilt / span.value + second * by_tilt * by_tilt,
    )


def _span(
    family: Family, level: Floats, u: Floats, width: Floats | None
) -> tuple[Floats, Derivatives]:
    """log h at a span's end, and the cumulative hazard over the span in units of that h."""
    end = family.standard_hazard(level + u)
    if width is None:
        mixed = u * end.slope
        return end.log, Derivatives(end.reach, np.ones_like(u), u, end.slope, mixed, u + u * mixed)
    start = family.standard_hazard(level + u - width)
    ratio = np.exp(np.minimum(start.log - end.log, 0.0))
    start_slope = ratio * start.slope
    total, gain, slope_gain = end.reach - ratio * start.reach, 1 - ratio, end.slope - start_slope
    if (narrow := width * start.slope < _NARROW).any():
        # The trapezoid rule with its end correction.
        half, correction = width / 2, width * width / 12
        end_bend = end.slope**2 + end.bend
        start_bend = ratio * (start.slope**2 + start.bend)
        slope_gain = np.where(narrow, half * (end_bend + start_bend), slope_gain)
        total = np.where(narrow, half * (1 + ratio) - correction * slope_gain, total)
        gain = np.where(
            narrow, half * (end.slope + start_slope) + correction * (start_bend - end_bend), gain
        )
    by_tilt = u * gain + width * ratio
    return end.log, Derivatives(
        total,
        gain,
        by_tilt,
        slope_gain,
        u * slope_gain + width * start_slope,
        by_tilt + u * u * slope_gain + (2 * u - width) * width * start_slope,
    )
