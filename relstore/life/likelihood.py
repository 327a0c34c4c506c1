"""The log-likelihood and its derivatives, in coordinates that suit every sample.

The standard variable at a position y is `z = level + exp(tilt) * y`. So `level` says how far
life has gone at the reference age, and `tilt` is the logarithm of the steepness. Densities
here are per unit of position. For the normal, a position is `age / reference - 1`; for the gamma,
the steepness in z gives way to its `stretch`.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.life.batch import Batch, Rows
from relstore.life.condense import Condensed
from relstore.life.distributions import Family
from relstore.life.distributions.base import StandardHazard

# A span over which log h changes by less is integrated; subtracting its ends would lose digits.
_NARROW = 2e-3

Hazard = Callable[[Floats], StandardHazard]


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
        """The failures' term and the cumulative hazard survived: loglik is their difference.

        The derivatives by tilt hold only for a family of fixed form.
        """


class Likelihood:
    def __init__(self, batch: Batch, family: Family, condensed: Condensed | None = None) -> None:
        """`condensed` is that of `batch`, for the families that share it."""
        self.batch = batch = batch if family.logarithmic else _linear(batch)
        self.family = family
        self._shared = condensed if family.logarithmic else None
        self.exact_count = batch.exact.total()
        self.exact_position = batch.exact.total(batch.exact.position)

    @cached_property
    def condensed(self) -> Condensed:
        return self._shared or Condensed(self.batch)

    @cached_property
    def extent(self) -> Floats:
        """How far from the reference each sample's rows reach."""
        extent: Floats = np.max([rows.extent() for rows in self.batch.terms], axis=0)
        return extent

    def section(self, samples: Indices, tilt: Floats) -> Section:
        kind = _PowerLawSection if self.family.power_law else _GeneralSection
        section = kind(self, samples, tilt)
        if self.batch.has_intervals[samples].any():
            return _IntervalSection(section, self, samples, tilt)
        return section


def _linear(batch: Batch) -> Batch:
    def convert(rows: Rows) -> Rows:
        width = None if rows.width is None else -np.exp(rows.position) * np.expm1(-rows.width)
        return replace(rows, position=np.expm1(rows.position), width=width)

    return replace(
        batch,
        exact=convert(batch.exact),
        from_new=convert(batch.from_new),
        from_entry=convert(batch.from_entry),
        left_censored=convert(batch.left_censored),
        intervals=convert(batch.intervals),
    )


class _PowerLawSection:
    """With H = exp(z) and exact failures, one pass over the rows serves every level."""

    def __init__(self, likelihood: Likelihood, samples: Indices, tilt: Floats) -> None:
        steepness = np.exp(tilt)
        self._tilt = tilt
        self._count = likelihood.exact_count[samples]
        self._rise = steepness * likelihood.exact_position[samples]
        self._moments = np.zeros((3, len(samples)))
        for spans in (likelihood.batch.from_new, likelihood.batch.from_entry):
            for part, rows in spans.chunks(samples):
                self._moments[:, part] += _moments(rows, steepness[part])

    def best_level(self) -> Floats:
        return np.log(self._count) - np.log(self._moments[0, :])

    def evaluate(self, level: Floats, lanes: Indices) -> tuple[Derivatives, Derivatives]:
        count, rise, zero = self._count[lanes], self._rise[lanes], np.zeros(len(lanes))
        value = count * (level + self._tilt[lanes]) + rise
        total, first, second = _capped_exp(level) * self._moments[:, lanes]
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
    """Exact failures and exposure, summed over the rows again for each level."""

    def __init__(self, likelihood: Likelihood, samples: Indices, tilt: Floats) -> None:
        self._likelihood, self._tilt = likelihood, tilt
        self._count = likelihood.exact_count[samples]
        self._log_stretch = np.log(likelihood.family.stretch(np.exp(tilt)))
        self._samples = likelihood.condensed.choose(samples, self._log_stretch)

    def best_level(self) -> None:
        return None

    def evaluate(self, level: Floats, lanes: Indices) -> tuple[Derivatives, Derivatives]:
        rows, tilt = self._likelihood.condensed.terms, self._tilt[lanes]
        point = self._likelihood.family, self._samples[lanes], level, tilt
        failures = _sums(_exact_failure, [rows.exact], *point)
        failures[0] += self._count[lanes] * self._log_stretch[lanes]
        failures[2] += self._count[lanes]
        survived = _sums(_exposure, [rows.from_new, rows.from_entry], *point)
        return Derivatives(*failures), Derivatives(*survived)


class _IntervalSection:
    """Adds the failures known only to an interval to a section of all the other terms."""

    def __init__(
        self, rest: Section, likelihood: Likelihood, samples: Indices, tilt: Floats
    ) -> None:
        self._rest, self._likelihood, self._samples, self._tilt = rest, likelihood, samples, tilt

    def best_level(self) -> None:
        return None

    def evaluate(self, level: Floats, lanes: Indices) -> tuple[Derivatives, Derivatives]:
        batch = self._likelihood.batch
        point = self._likelihood.family, self._samples[lanes], level, self._tilt[lanes]
        failures = _sums(_interval_failure, [batch.left_censored, batch.intervals], *point)
        exact, survived = self._rest.evaluate(level, lanes)
        return Derivatives(*(failures + exact)), survived


def _sums(
    term: Callable[[Hazard, Floats, Floats, Floats | None], Derivatives],
    sources: list[Rows],
    family: Family,
    samples: Indices,
    level: Floats,
    tilt: Floats,
) -> Floats:
    """Each lane's total of a term and of its derivatives."""
    sums = np.zeros((len(Derivatives._fields), len(samples)))
    for source in sources:
        for part, rows in source.chunks(samples):
            steepness = rows.spread(np.exp(tilt[part]))
            stretch, hazard = (
                family.stretch(steepness),
                partial(family.hazard_at, steepness=steepness),
            )
            width = None if rows.width is None else stretch * rows.width
            values = term(hazard, rows.spread(level[part]), stretch * rows.position, width)
            sums[:, part] += rows.totals(values)
    return sums


def _exact_failure(standard: Hazard, level: Floats, u: Floats, width: Floats | None) -> Derivatives:
    log, slope, bend, _ = standard(level + u)
    return Derivatives(log, slope, u * slope, bend, u * bend, u * (slope + u * bend))


def _exposure(standard: Hazard, level: Floats, u: Floats, width: Floats | None) -> Derivatives:
    log_hazard, span = _span(standard, level, u, width)
    hazard = _capped_exp(log_hazard)
    return Derivatives(*(hazard * part for part in span))


def _capped_exp(log_hazard: Floats) -> Floats:
    # The cap keeps sums finite at a trial level that is hopeless anyway.
    return np.exp(np.minimum(log_hazard, 400.0))


def _interval_failure(
    standard: Hazard, level: Floats, u: Floats, width: Floats | None
) -> Derivatives:
    """`log(1 - exp(-D))`, for the cumulative hazard D over the interval."""
    log_hazard, span = _span(standard, level, u, width)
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
    standard: Hazard, level: Floats, u: Floats, width: Floats | None
) -> tuple[Floats, Derivatives]:
    """log h at a span's end, and the cumulative hazard over the span in units of that h."""
    end = standard(level + u)
    if width is None:
        mixed = u * end.slope
        return end.log, Derivatives(end.reach, np.ones_like(u), u, end.slope, mixed, u + u * mixed)
    start = standard(level + u - width)
    fall = np.minimum(start.log - end.log, 0.0)
    ratio, gain = np.exp(fall), -np.expm1(fall)
    start_slope = ratio * start.slope
    total, slope_gain = end.reach - ratio * start.reach, end.slope - start_slope
    if (narrow := width * start.slope < _NARROW).any():
        # A slope near 0 can still change fast.
        for side in (start, end):
            narrow &= width * np.abs(side.bend) <= _NARROW * side.slope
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
