"""Fits of phases to a life.

Every acyclic phase-type distribution is a mixture of the first 1, 2, ... phases of one row with
falling rates. For given rates the shares are a linear problem, solved by non-negative least
squares; the rates take a few Levenberg-Marquardt steps on what is left (variable projection).
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from relstore.arrays import Floats
from relstore.life import Model
from relstore.systems.dynamic.phases import Phases, Window

ORDERS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19, 24, 32, 44, 64, 96, 144, 200)
_DENSITY_WEIGHT = 0.15
_FIRM = 100.0  # the weight of the total share, and of the mean
_NUDGE = 1e-5
_STEPS = 10
_NOTHING = 1e-140  # a smaller chance of failure counts as none


class _Trial(NamedTuple):
    logs: Floats  # of the rates
    basis: Floats
    shares: Floats
    residual: Floats
    cost: float


class _Target:
    """The weighted values of F, P and the density that a fit should match."""

    def __init__(self, life: Model, window: Window) -> None:
        self.median = float(life.quantile(0.5))
        far = float(life.quantile(1 - window.least_surviving * 1e-5)) / self.median
        self.whole = window.horizon >= far
        self.mean = life.mean / self.median
        self.keeps_mean = math.isinf(window.horizon)
        self.last = 2 * far if self.whole else window.horizon
        self.early = min(window.earliest, self.last / 2, 0.5)
        self.octaves = math.ceil(math.log2(self.last / self.early)) + 6
        spread = float(life.quantile(0.9) - life.quantile(0.5)) / self.median
        self.splits = 2 if spread > 1 else 3 if spread > 0.4 else 4
        within = 1 + np.arange(1, 2**self.splits + 1) / 2**self.splits
        ages = self.last * np.outer(2.0 ** np.arange(-self.octaves, 0), within).ravel()

        hazard = life.cumulative_hazard(ages * self.median)
        failed, surviving = -np.expm1(-hazard), np.exp(-hazard)
        density = life.density(ages * self.median) * self.median
        least = max(-math.expm1(-life.cumulative_hazard(self.early * self.median)), _NOTHING)
        # What happens well before the earliest age only counts by how far it shifts a failure.
        fading = np.minimum(1, 3 * ages / self.early)
        # A long tail holds much of the mean in little probability.
        floor = window.least_surviving * np.minimum(1, 3 / ages) ** 1.5
        self.late = failed > 0.5
        size = np.where(self.late, np.maximum(surviving, floor), np.maximum(failed, least / 3))
        self.weights = fading / size
        self.density_weights = _DENSITY_WEIGHT * fading / np.maximum(density, size / ages)
        self.density_weights *= np.minimum(1, np.minimum(failed, surviving) / size)
        self.values = np.concatenate(
            [
                np.where(self.late, surviving, failed) * self.weights,
                density * self.density_weights,
                [_FIRM, _FIRM * self.keeps_mean],
            ]
        )

    def basis(self, logs: Floats) -> Floats:
        """For each row of rates, the weighted values of each share."""
        rates = np.exp(logs)
        chances = self._occupancy(rates)
        failed = np.cumsum(chances[..., :0:-1], axis=-1)[..., ::-1]
        surviving = np.cumsum(chances[..., :-1], axis=-1)
        means = np.cumsum(1 / rates, axis=-1)[:, None] / self.mean
        basis = np.concatenate(
            [
                np.where(self.late[:, None], surviving, failed) * self.weights[:, None],
                chances[..., :-1] * rates[:, None] * self.density_weights[:, None],
                np.full_like(means, _FIRM),
                means * _FIRM * self.keeps_mean,
            ],
            axis=1,
        )
        if self.whole:
            return basis
        # Whatever outlives the horizon rests in a last phase that never ends.
        never = np.concatenate([self.late * self.weights, 0 * self.weights, [_FIRM, 0]])
        return np.concatenate([basis, np.tile(never[:, None], (len(rates), 1, 1))], axis=2)

    def _occupancy(self, rates: Floats) -> Floats:
        """The chance of being in each phase, or past them all, at each age."""
        count, order = rates.shape
        step = self.last * 2.0 ** (-self.octaves - self.splits)
        halvings = max(0, math.ceil(math.log2(4 * rates.max() * step)))
        moves = np.pad(rates, ((0, 0), (0, 1)))[:, None] * step / 2**halvings
        power = term = np.tile(np.eye(order + 1), (count, 1, 1))
        for k in range(1, 11):
            flow = term * (moves / k)
            term = -flow
            term[..., 1:] += flow[..., :-1]
            power = power + term
        powers = [power]
        for _ in range(halvings + self.octaves + self.splits - 1):
            power = power @ power
            power[power < 1e-150] = 0  # products that underflow are very slow
            powers.append(power)
        stack = np.stack(powers[halvings:], axis=1)
        rows = stack[:, self.splits :, :1] @ stack[:, : self.octaves]
        for k in range(self.splits):
            rows = np.concatenate([rows, rows @ stack[:, k : k + self.octaves]], axis=2)
        return rows.reshape(count, -1, order + 1)

    def attempt(self, logs: Floats) -> _Trial:
        # Needlessly fast phases would make the chain stiff.
        fastest = math.log((10 + 3 * len(logs)) / self.early)
        logs = -np.sort(-np.clip(logs, -math.log(self.last) - 8, fastest))
        basis = self.basis(logs[None])[0]
        # Scaling by the largest entry keeps tiny shares in play.
        sizes = np.abs(basis).max(axis=0)
        try:
            shares = nnls(basis / sizes, self.values, maxiter=30 * len(sizes))[0] / sizes
        except RuntimeError:
            shares = np.zeros_like(sizes)
        residual = basis @ shares - self.values
        return _Trial(logs, basis, shares, residual, float(residual @ residual))


def _starts(target: _Target, count: int, before: Floats | None) -> list[Floats]:
    place = np.linspace(0, 1, count)
    body = min(target.last, 2.0)
    starts = []
    if count < 30:
        fast = np.geomspace(2 / target.early, 0.3 / (target.last if target.whole else body), count)
        starts += [np.log(fast), np.log(fast + 0.5 * count / body)]
    if before is not None:
        stretched = np.interp(place, np.linspace(0, 1, len(before)), before)
        gain = math.log(count / len(before))
        starts += [stretched, stretched + gain, stretched + gain * (1 + 2 * (1 - place))]
    return starts


def _improve(target: _Target, best: _Trial) -> _Trial:
    count = len(best.logs)
    # Long rows bend at a few knots only, set closest where the rates change fastest.
    knots = np.linspace(0, 1, count if count <= 10 else 8 if count <= 32 else 4)
    knots = knots if count <= 10 else knots**1.5
    place = np.linspace(0, 1, count)
    ways = np.array([np.interp(place, knots, row) for row in np.eye(len(knots))])
    damping = 0.03
    for _ in range(_STEPS if count <= 32 else 3):
        slopes = ((target.basis(best.logs + _NUDGE * ways) - best.basis) @ best.shares).T / _NUDGE
        used = np.linalg.qr(best.basis[:, best.shares > 0])[0]
        slopes -= used @ (used.T @ slopes)
        normal, pull = slopes.T @ slopes, slopes.T @ best.residual
        for _ in range(4):
            step = np.linalg.lstsq(normal + damping * best.cost * np.eye(len(ways)), pull)[0]
            trial = target.attempt(best.logs - step @ ways)
            if trial.cost < best.cost:
                break
            damping *= 8
        else:
            break
        gain, best, damping = trial.cost / best.cost, trial, damping / 4
        if gain > 0.95:
            break
    return best


@lru_cache(maxsize=64)
def _target(life: Model, window: Window) -> _Target:
    return _Target(life, window)


@lru_cache(maxsize=1024)
def fit_phases(life: Model, window: Window, rung: int) -> tuple[Phases, Floats]:
    """A fit of at most `ORDERS[rung]` phases, and the log rates that the next rung starts from."""
    if life.cumulative_hazard(window.horizon * life.quantile(0.5)) < _NOTHING:
        return Phases(np.zeros(1), np.zeros(1)), np.zeros(1)
    target = _target(life, window)
    before = fit_phases(life, window, rung - 1)[1] if rung else None
    starts = _starts(target, ORDERS[rung] - (not target.whole), before)
    best = _improve(target, min(map(target.attempt, starts), key=lambda trial: trial.cost))
    if not best.shares.any():
        return Phases(np.zeros(1), np.zeros(1), math.inf), best.logs
    order = np.flatnonzero(best.shares)[-1] + 1
    shares = best.shares[:order]
    rates = np.append(np.exp(best.logs), 0)[:order] / target.median
    reaching = np.cumsum(shares[::-1])[::-1]
    if target.keeps_mean:
        rates *= np.sum(reaching / rates) / reaching[0] / life.mean
    onward = np.append(reaching[1:], 0) / reaching
    misfit = float(np.abs(best.residual).max())
    return Phases(rates * onward, rates * shares / reaching, misfit), best.logs[:order]


def forget_fits() -> None:
    _target.cache_clear()
    fit_phases.cache_clear()
