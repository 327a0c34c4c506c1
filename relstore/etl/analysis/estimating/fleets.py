"""How the fleets of one type differ, at like ages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.etl.analysis.estimating.lives import Life, Modelled, Steady
from relstore.etl.analysis.estimating.series import Series
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.estimating.systems import Solved
from relstore.etl.analysis.histories.history import History
from relstore.life import model
from relstore.life.groups import Groups, steady_groups


@dataclass(frozen=True)
class ByFleet:
    """One subject, with a value for each fleet."""

    expected: Floats
    ratio: Floats
    lives: Sequence[Life | None]
    p_value: float | None


def compare(history: History, studied: Sequence[Studied]) -> list[ByFleet]:
    """For each of `studied`."""
    count = len(history.fleet_ids)
    found = [_one(history, each, history.fleet, count) for each in studied]
    parts = [part for part, each in zip(found[1:], studied[1:], strict=True) if each.estimate.model]
    if len(parts) == 1:
        found[0] = parts[0]
    elif any(part.p_value is not None and part.p_value < 1 for part in parts):
        lives = [_in_series([part.lives[number] for part in parts]) for number in range(count)]
        found[0] = replace(found[0], lives=lives)
    return found


def by_model(solved: Solved, studied: Sequence[Studied], found: Sequence[ByFleet]) -> ByFleet:
    """The whole, with each fleet's own lives put into the system model."""
    count = len(found[0].lives)
    if solved.life is None or solved.whole.life is None:
        return replace(found[0], lives=[None] * count)
    used = {source.node.id for source in solved.life.sources if source.life}
    parts = {
        each.subject.node.id: part
        for each, part in zip(studied, found, strict=True)
        if each.subject.node and each.subject.node.id in used and part.p_value not in (None, 1)
    }
    lives: list[Life | None] = []
    for number in range(count):
        own = {key: part.lives[number] for key, part in parts.items()}
        if not all(own.values()):
            lives.append(None)
        else:
            lives.append(solved.life.with_lives(own) if own else solved.life)
    return replace(found[0], lives=lives)


def _one(history: History, studied: Studied, fleet: Indices, count: int) -> ByFleet:
    estimate, rows = studied.estimate, studied.subject.rows
    expected = np.bincount(fleet, studied.expected, count).astype(np.float64)
    failures = np.bincount(fleet[history.owner[rows]], history.counted[rows], count).astype(float)
    common = [estimate.life if estimate.model else None] * count
    if np.count_nonzero(expected) < 2:
        return ByFleet(expected, np.full(count, np.nan), common, None)
    if estimate.groups:
        groups = estimate.groups
        lives = _weibulls(groups)
    else:
        groups = steady_groups(failures, expected)
        lives = common
        if estimate.life and estimate.model == "exponential":
            means = estimate.life.mttf() * groups.scale / groups.ratio
            lives = [Steady(float(mean), np.nan, np.nan) for mean in means]
    ratio = np.where(expected > 0, groups.ratio, np.nan)
    return ByFleet(expected, ratio, lives if groups.variance else common, groups.p_value)


def _weibulls(groups: Groups) -> list[Life | None]:
    with np.errstate(over="ignore"):
        scales = (groups.scale * groups.ratio ** (-1 / groups.shape)).tolist()
    return [
        Modelled(model("weibull", shape=groups.shape, scale=scale)) if 0 < scale < np.inf else None
        for scale in scales
    ]


def _in_series(lives: Sequence[Life | None]) -> Life | None:
    return Series(list(filter(None, lives)), None) if all(lives) else None
