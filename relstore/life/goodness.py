"""Whether a fitted model agrees with the data: failures seen and expected, in bands of age.

The rival model multiplies the fitted hazard by a free factor in each band. The likelihood ratio
sets it against the factors that a change of the model's own parameters could mimic, so each
estimated parameter costs one degree of freedom.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from relstore.arrays import Floats
from relstore.life.data import LifeData
from relstore.life.distributions.base import Model
from relstore.life.fitting import Fit

FEWEST_FAILURES = 20
# A model whose p-value is below this has failed the check.
SIGNIFICANCE = 0.05
_MOST_BANDS = 10
_NUDGE = 1e-6
_TOLERANCE = 1e-8
_MOST_ROUNDS = 100
# The square of a smaller hazard underflows.
_FAINTEST = 1e-100


@np.errstate(all="ignore")
def check(fit: Fit) -> float | None:
    """The p-value; None with no estimate, or too few failures or distinct ages to test."""
    if fit.model is None or fit.failures < FEWEST_FAILURES:
        return None
    edges = _edges(fit.data)
    bands = _Bands.of(fit.data, fit.model, edges)
    drift = _drift(fit.data, fit.model, edges)
    finite = all(np.isfinite(part).all() for part in (*bands, drift))
    if not finite or (bands.spans.sum(axis=1) < _FAINTEST).any():
        return None
    freedom = bands.distinguishable() - drift.shape[1]
    if freedom < 1:
        return None
    gain = bands.best(np.eye(len(edges) - 1)) - bands.best(np.linalg.qr(drift).Q)
    return float(chdtrc(freedom, max(2 * gain, 0)))


def _edges(data: LifeData) -> Floats:
    """From 0 to infinity, with about as many failures in each band."""
    failed = data.failed & (data.count > 0)
    ages, row = np.unique(np.fmax(data.time, data.time_upper)[failed], return_inverse=True)
    total = np.cumsum(np.bincount(row, data.count[failed]))
    # Cut at an inspection, or half way between exact ages, where rounding moves none across.
    exact = np.isin(ages[:-1], data.time[failed & np.isnan(data.time_upper)])
    cuts = np.where(exact, (ages[:-1] + ages[1:]) / 2, ages[:-1])
    bands = int(min(_MOST_BANDS, total[-1] ** 0.4 + 1))
    chosen = np.unique(np.searchsorted(total, total[-1] * np.arange(1, bands) / bands))
    return np.concatenate([[0], cuts[chosen[chosen < len(cuts)]], [np.inf]])


def _hazard_in_bands(model: Model, start: Floats, end: Floats, edges: Floats) -> Floats:
    """The hazard that each spell (row) meets in each band (column)."""
    if not len(start):
        return np.empty((0, len(edges) - 1))
    levels = np.concatenate([[0], model.cumulative_hazard(edges[1:-1]), [np.inf]])
    # A normal's lives below age 0 belong to the first band.
    low, high = (np.where(t > 0, model.cumulative_hazard(t), 0)[:, None] for t in (start, end))
    overlap: Floats = np.minimum(high, levels[1:]) - np.maximum(low, levels[:-1])
    return np.maximum(overlap, 0)


def _total_in_bands(data: LifeData, end: Floats, edges: Floats) -> Callable[[Model], Floats]:
    """For any model, the hazard that all spells together meet in each band, up to `end`."""
    rows = (end > data.entry) & (data.count > 0)
    start, end, count = data.entry[rows], end[rows], data.count[rows]
    size, late = len(edges) - 1, np.flatnonzero(start)
    first, last = np.zeros(len(end), dtype=np.intp), np.searchsorted(edges[1:-1], end)
    first[late] = np.searchsorted(edges[1:-1], start[late], "right")
    across = np.flatnonzero(last > first)
    left, weight = first[across], count[across]
    entering, leaving = (np.bincount(band, weight, size) for band in (left + 1, last[across]))
    through = np.cumsum(entering - leaving)[:-1]

    def total(model: Model) -> Floats:
        levels = np.append(0, model.cumulative_hazard(edges[1:-1]))
        low = np.zeros(len(end))
        low[late] = model.cumulative_hazard(start[late])
        # A spell's share of its last band, of its first, and of those that it passes through.
        within = np.maximum(model.cumulative_hazard(end) - np.maximum(low, levels[last]), 0)
        before = np.maximum(levels[left + 1] - low[across], 0)
        totals = np.append(through * np.diff(levels), 0.0)
        totals += np.bincount(last, count * within, size) + np.bincount(left, weight * before, size)
        return totals

    return total


def _drift(data: LifeData, model: Model, edges: Floats) -> Floats:
    """How the log of each band's expected failures (row) moves with each parameter (column)."""
    total = _total_in_bands(data, np.fmax(data.time, data.time_upper), edges)

    def expected(trial: Model) -> Floats:
        return np.log(total(trial))

    fitted, values = expected(model), model.parameters
    columns = []
    for name, value in values.items():
        size = max(map(abs, values.values())) if name in model.signed_parameters else value
        columns.append(expected(replace(model, **{name: value + _NUDGE * size})) - fitted)
    return np.column_stack(columns)


class _Bands(NamedTuple):
    exact: Floats  # failures at a known age in each band
    survived: Floats  # hazard known to have been survived in each band
    spans: Floats  # the hazard of each failure's interval (row) in each band
    weight: Floats  # the count of each interval

    @classmethod
    def of(cls, data: LifeData, model: Model, edges: Floats) -> "_Bands":
        spanned = ~np.isnan(data.time_upper) & (data.count > 0)
        exact = data.failed & np.isnan(data.time_upper)
        band = np.searchsorted(edges[1:-1], data.time[exact])
        return cls(
            np.bincount(band, data.count[exact], len(edges) - 1).astype(np.float64),
            _total_in_bands(data, data.time, edges)(model),
            _hazard_in_bands(model, data.time[spanned], data.time_upper[spanned], edges),
            data.count[spanned],
        )

    def distinguishable(self) -> int:
        """Bands that no inspection separates count as one."""
        shares = self.spans / self.spans.sum(axis=1, keepdims=True)
        return int(np.linalg.matrix_rank(np.vstack([np.diag(self.exact > 0), shares])))

    def best(self, directions: Floats) -> float:
        """The highest log-likelihood, with the bands' log factors in the span of `directions`."""
        logs = np.zeros(len(directions))
        value = self._loglik(logs)
        for _ in range(_MOST_ROUNDS):
            factors = np.exp(logs)
            spans = self.spans * factors
            odds = np.expm1(spans.sum(axis=1))
            excess = (self.weight / odds) @ spans - factors * self.survived
            bend = (spans.T * (self.weight / odds * (1 + 1 / odds))) @ spans - np.diag(excess)
            # Newton's step, turned uphill where intervals make the likelihood convex.
            sizes, axes = np.linalg.eigh(directions.T @ bend @ directions)
            ways = directions @ axes
            step = ways @ ((self.exact + excess) @ ways / np.maximum(np.abs(sizes), _TOLERANCE))
            step /= max(1, np.abs(step).max() / 2)
            while (self.exact + excess) @ step > _TOLERANCE:
                if (trial := self._loglik(logs + step)) > value:
                    break
                step /= 2
            else:
                break
            logs, value = logs + step, trial
        return value

    def _loglik(self, logs: Floats) -> float:
        factors = np.exp(logs)
        within = self.weight @ np.log(-np.expm1(-self.spans @ factors))
        return float(self.exact @ logs - self.survived @ factors + within)
