"""Maximum-likelihood estimates for a whole batch of samples."""

from typing import NamedTuple

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.life.existence import Ends, Obstacle, examine
from relstore.life.likelihood import Likelihood
from relstore.life.profile import FLATTEST, STEEPEST, Turns, ridge_at, turns
from relstore.life.ridge import worn_limit

# A scale must fit a float. Its ratio to the ages has a tighter limit, so that the verdict is
# the same in any sensible unit of time.
_LOG_FLOAT, _LOG_RANGE = 705.0, 650.0


class Estimates(NamedTuple):
    """One entry for each sample; the numbers mean nothing where there is an obstacle."""

    obstacle: Indices
    location: Floats
    steepness: Floats
    loglik: Floats  # per unit of the data's own time
    turns: Turns


def estimate(likelihood: Likelihood) -> Estimates:
    batch = likelihood.batch
    obstacle, ends = examine(likelihood)
    samples = np.flatnonzero(obstacle == Obstacle.NONE)
    # Apart, because one interval would take the closed forms from all the other samples.
    censored = batch.has_intervals[samples] & likelihood.family.power_law
    found = _merge([_candidates(likelihood, samples[part]) for part in (censored, ~censored)])

    order = np.lexsort((-found.loglik, found.sample))
    best = order[np.searchsorted(found.sample, samples)]
    tilt, level, loglik = np.full((3, len(obstacle)), np.nan)
    tilt[samples], level[samples] = found.tilt[best], found.level[best]
    loglik[samples] = found.loglik[best]
    if likelihood.family.has_shape:
        _reject_boundaries(likelihood, ends, tilt, loglik, obstacle)
        # A search that ends near its own limits has found those, not a peak.
        obstacle[(obstacle == Obstacle.NONE) & (tilt > STEEPEST - 3)] = Obstacle.NO_SPREAD
        obstacle[(obstacle == Obstacle.NONE) & (tilt < FLATTEST + 3)] = Obstacle.FALLING_HAZARD

    family, steepness = likelihood.family, np.exp(tilt)
    offset = family.log_standard_scale(steepness) - level / family.stretch(steepness)
    log_reference = np.log(batch.reference)
    loglik -= likelihood.exact_count * log_reference
    if not family.logarithmic:
        location = batch.reference * (1 + offset)
        return Estimates(obstacle, location, steepness / batch.reference, loglik, found)
    if "scale" in family.parameter_names() or family.power_law:
        too_far = (np.abs(offset) > _LOG_RANGE) | (np.abs(log_reference + offset) > _LOG_FLOAT)
        obstacle[too_far & (obstacle == Obstacle.NONE)] = Obstacle.OUT_OF_RANGE
    loglik -= likelihood.exact_position
    return Estimates(obstacle, log_reference + offset, steepness, loglik, found)


def _candidates(likelihood: Likelihood, samples: Indices) -> Turns:
    tilt = np.zeros(len(samples))
    if not len(samples):
        return Turns(samples, tilt, tilt, tilt)
    if likelihood.family.has_shape:
        return turns(likelihood, samples)
    top = ridge_at(likelihood, samples, 0.0)
    return Turns(samples, tilt, top.level, top.loglik)


def _merge(parts: list[Turns]) -> Turns:
    columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    return Turns(*(column[order] for column in columns))


def _reject_boundaries(
    likelihood: Likelihood, ends: Ends, peak: Floats, loglik: Floats, obstacle: Indices
) -> None:
    """Mark the samples whose highest peak is no higher than a limit of their profile."""
    searched = obstacle == Obstacle.NONE
    rounding = 1e-10 + 1e-11 * np.maximum(likelihood.batch.failures, np.abs(loglik))
    to_beat = loglik - rounding
    if likelihood.family.bounded_hazard:
        samples = np.flatnonzero(searched)
        worn = worn_limit(likelihood, samples, peak[samples]) >= to_beat[samples]
        obstacle[samples[worn]] = Obstacle.FALLING_HAZARD
    for finite, tilt, cause in (
        (ends.flat, FLATTEST, Obstacle.FALLING_HAZARD),
        (ends.steep, STEEPEST, Obstacle.NO_SPREAD),
    ):
        if len(samples := np.flatnonzero(finite & searched)):
            limit = ridge_at(likelihood, samples, tilt).loglik
            higher = limit >= to_beat[samples]
            obstacle[samples[higher]] = cause
            to_beat[samples[higher]] = (limit - rounding[samples])[higher]
