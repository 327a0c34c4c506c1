"""The best level at each tilt.

Where the standard hazard is convex and log-concave, the log-likelihood is concave in the level,
late entry and intervals included. A bounded hazard is not convex: with late entry there can be
several peaks, or a climb to a finite limit, so the levels are scanned.
Levels are searched as `asinh(level)`, since a flattening lognormal takes them up to 1e12.
"""

from typing import NamedTuple

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.life.likelihood import Likelihood, Section
from relstore.life.roots import solve_falling

LEVEL_LIMIT = 80.0

# Past this z, a bounded hazard has reached its bound to the last digit.
_SATURATED = 37.0
# Levels to scan: so far below the oldest age, these shares across the data, so far beyond them.
_BELOW, _ACROSS, _BEYOND = np.array([-4.0, -2.0]), np.linspace(0, 1, 9), np.array([2.0, _SATURATED])

# Five-point differences by tilt.
_STEP = 5e-3
_OFFSETS = _STEP * np.array([-2.0, -1.0, 1.0, 2.0])
_FIRST = np.array([1.0, -8.0, 8.0, -1.0]) / (12 * _STEP)
_SECOND = np.array([-1.0, 16.0, 16.0, -1.0]) / (12 * _STEP**2)


class Ridge(NamedTuple):
    level: Floats
    loglik: Floats
    slope: Floats  # of loglik, by tilt
    bend: Floats
    drift: Floats  # of the level, by tilt
    information: Floats  # about the level, at this tilt

    def take(self, index: Indices) -> "Ridge":
        return Ridge(*(column[index] for column in self))


def rugged(likelihood: Likelihood) -> Flags:
    """The samples that can have several peaks along the level."""
    return likelihood.batch.late_entry & likelihood.family.bounded_hazard


def worn_limit(likelihood: Likelihood, samples: Indices, tilt: Floats) -> Floats:
    """The log-likelihood as the level grows without limit, and a bounded hazard becomes c / t."""
    limit = np.full(len(samples), -np.inf)
    finite = rugged(likelihood)[samples] & (likelihood.batch.from_new.size[samples] == 0)
    if finite.any():
        samples, tilt = samples[finite], tilt[finite]
        level = np.exp(tilt) * likelihood.extent[samples] + _SATURATED
        up, down = likelihood.section(samples, tilt).evaluate(level, np.arange(len(tilt)))
        limit[finite] = up.value - down.value
    return limit


def ridge(likelihood: Likelihood, samples: Indices, tilt: Floats, start: Floats) -> Ridge:
    """The highest point at each tilt, searched for from the levels `start`."""
    lane, found = peaks(likelihood, likelihood.section(samples, tilt), samples, tilt, start)
    if len(lane) == len(samples):
        return found
    order = np.lexsort((-found.loglik, lane))
    return found.take(order[np.searchsorted(lane, np.arange(len(samples)))])


def peaks(
    likelihood: Likelihood, section: Section, samples: Indices, tilt: Floats, start: Floats
) -> tuple[Indices, Ridge]:
    """Every peak along the level, and its lane, ordered by lane and then by level."""
    lane: Indices = np.arange(len(start))
    x = np.arcsinh(start)
    low, high = np.full(len(x), -LEVEL_LIMIT), np.full(len(x), LEVEL_LIMIT)
    if len(scanned := np.flatnonzero(rugged(likelihood)[samples])):
        reach = np.exp(tilt[scanned]) * likelihood.extent[samples[scanned]]
        rest = np.delete(lane, scanned)
        more, above, below = _brackets(section, scanned, reach)
        lane = np.append(rest, more)
        low, high = np.append(low[rest], above), np.append(high[rest], below)
        order = np.argsort(lane, kind="stable")
        lane, low, high = lane[order], low[order], high[order]
        x = x[lane]
    level, sums = np.empty(len(lane)), np.empty((6, len(lane)))

    def balance(x: Floats, which: Indices) -> tuple[Floats, Floats]:
        level[which] = trial = np.sinh(x)
        up, down = section.evaluate(trial, lane[which])
        sums[:, which] = np.subtract(up, down)
        # Failures pull the level up and exposure down; the log of their ratio is nearly linear.
        slope = up.level_level / up.level - down.level_level / down.level
        excess = np.where(up.level == down.level, 0.0, np.log(up.level) - np.log(down.level))
        # A pull this weak rests on a floor against underflow, and its slope would mislead.
        return excess, np.where(up.level > 1e-240, slope * np.cosh(x), np.nan)

    if (known := section.best_level()) is None:
        solve_falling(balance, x, low, high, 1e-8)
    else:
        balance(np.arcsinh(known), lane)
    if not likelihood.family.fixed_form:
        sums[[2, 4, 5]] = _by_tilt(likelihood, samples[lane], tilt[lane], level, sums[0])
    return lane, _polished(level, sums)


def _polished(level: Floats, sums: Floats) -> Ridge:
    value, by_level, by_tilt, level_level, level_tilt, tilt_tilt = sums
    step = -by_level / level_level
    # A long step means a plateau or a corner, where the curvature says nothing.
    curved = (level_level < 0) & (np.abs(step) < 1e-4 * np.hypot(1, level))
    step = np.where(curved, step, 0.0)
    drift = np.where(curved, -level_tilt / level_level, 0.0)
    return Ridge(
        level + step,
        value + by_level * step / 2,
        by_tilt + np.where(curved, level_tilt * step, by_level * level),
        tilt_tilt + level_tilt * drift,
        drift,
        -level_level,
    )


def _brackets(section: Section, lanes: Indices, reach: Floats) -> tuple[Indices, Floats, Floats]:
    """Lanes, and ranges of asinh(level) that hold a peak each. The last may end on the limit."""
    levels = np.column_stack(
        [np.tile(_BELOW, (len(lanes), 1)), np.outer(reach, _ACROSS), reach[:, None] + _BEYOND]
    )
    up, down = section.evaluate(levels.ravel(), np.repeat(lanes, levels.shape[1]))
    rising = np.ones((len(lanes), levels.shape[1] + 2), dtype=np.bool_)
    rising[:, 1:-1], rising[:, -1] = (up.level > down.level).reshape(levels.shape), False
    edges = np.column_stack([np.full(len(lanes), -LEVEL_LIMIT), np.arcsinh(levels)])
    row, cell = np.nonzero(rising[:, :-1] & ~rising[:, 1:])
    return lanes[row], edges[row, cell], edges[row, np.minimum(cell + 1, levels.shape[1])]


def _by_tilt(
    likelihood: Likelihood, samples: Indices, tilt: Floats, level: Floats, value: Floats
) -> list[Floats]:
    """The derivatives by tilt, by level and tilt, and by tilt twice, from differences."""
    section = likelihood.section(np.repeat(samples, 4), (tilt[:, None] + _OFFSETS).ravel())
    up, down = section.evaluate(np.repeat(level, 4), np.arange(4 * len(level)))
    rise = (up.value - down.value).reshape(-1, 4) - value[:, None]
    return [rise @ _FIRST, (up.level - down.level).reshape(-1, 4) @ _FIRST, rise @ _SECOND]
