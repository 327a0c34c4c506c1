"""A dynamic system as a Markov chain, with phases added until the answer settles."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relstore.life import Model
from relstore.life.arrays import Floats, as_ages
from relstore.systems.dynamic.chain_matrix import MOST_STATES, Clock, Layout, Rates, TooLarge
from relstore.systems.dynamic.chain_mean import mean_time
from relstore.systems.dynamic.phases import Phases, Window, exact_phases
from relstore.systems.dynamic.transient import transient
from relstore.systems.model import ModelError, System

if TYPE_CHECKING:
    from relstore.systems.dynamic.states import StateGraph

__all__ = ["Chain", "ChainCurves", "TooLarge"]

WORST_ERROR = 0.01
# Errors are relative down to these, and absolute below:
LEAST_RELIABILITY = 1e-3
LEAST_CAUSE = 0.01  # as a share of Q at the same time
LEAST_EARLY = 1e-5  # as a share of the last Q, and only if the earliest times cannot be fitted

_ROUNDING = 1e-9
_MISFITS = (0.02, 0.005, 0.0015, 0.0005, 0.00015, 0.00005)
_REPAIR = Window(0.0, math.inf, 0.5, 0.3)


class ChainCurves(NamedTuple):
    reliability: Floats
    unreliability: Floats
    density: Floats
    causes: dict[str, Floats]
    error: float  # relative, estimated
    warnings: tuple[str, ...] = ()  # about values too small for `error` to cover


class _Settled(NamedTuple):
    answer: Floats
    before: Floats  # with fewer phases
    error: float


class Chain:
    """`phases` and `size` describe the chain behind the latest answer."""

    def __init__(self, system: System, graph: "StateGraph", tolerance: float = 0.002) -> None:
        self._layout, self._tolerance = Layout(graph), tolerance
        self._exact: dict[Clock, Phases] = {}
        self._fitted: dict[Clock, Model] = {}
        repairs = []
        for column, down in self._layout.clocks():
            name = graph.components[column]
            law = system.components[name].repair if down else system.components[name].life
            if not isinstance(law, Model):
                raise ModelError(f"{name} needs a life distribution to be in a dynamic model.")
            if (exact := exact_phases(law)) is None:
                self._fitted[column, down] = law
            else:
                self._exact[column, down] = exact
            if down:
                repairs.append(float(law.quantile(0.5)))
        self._shortest_repair = min(repairs, default=math.inf)
        self._mttf: tuple[float, float] | None = None
        self.phases: dict[str, int] = {}
        self.size = self._layout.count
        least = dict.fromkeys(self._fitted, Phases(np.zeros(3), np.zeros(3)))
        if self._layout.size(self._exact | least) > MOST_STATES:
            raise TooLarge(f"With its phases the chain has more than {MOST_STATES:,} states.")
        self._rates = None if self._fitted else self._build({})

    def curves(self, times: ArrayLike) -> ChainCurves:
        grid = np.atleast_1d(as_ages(times))
        if not np.isfinite(grid).all():
            raise ModelError("A dynamic model has no curves at an infinite time. Give finite ones.")
        if self._rates is not None:
            return self._curves(transient(self._rates, grid), _ROUNDING)
        # At time 0 no phases matter, save to the density.
        later = grid[grid > 0] if grid.any() else np.array([self._shortest_life()])
        first, last = float(later.min()), float(later.max())
        # Two fits may cross at one time by chance, but hardly at its neighbours too.
        probed = np.concatenate([grid, [0.8 * first, 0.85 * last, last]])
        strict, loose = self._windows(first, last, 0.0), self._windows(first, last, LEAST_EARLY)

        def settle(windows: Mapping[Clock, Window], early: float) -> _Settled:
            return self._settle(
                windows,
                lambda rates: transient(rates, probed),
                lambda now, before: float(_changes(now, before, LEAST_RELIABILITY, early).max()),
            )

        try:
            settled = settle(strict, 0.0)
        except TooLarge:
            if loose == strict:
                raise
            settled = settle(loose, LEAST_EARLY)
        rows = settled.answer[: len(grid)]
        return self._curves(rows, settled.error, _doubts(grid, settled))

    def mttf(self) -> tuple[float, float]:
        """The mean time to failure, and its estimated relative error."""
        if self._mttf is None:
            self._mttf = self._mean()
        return self._mttf

    def _mean(self) -> tuple[float, float]:
        if not self._layout.always_fails():
            return math.inf, 0.0
        if self._rates is not None:
            return mean_time(self._rates), _ROUNDING
        windows = {}
        for clock, law in self._fitted.items():
            earliest = self._earliest(clock, float(law.quantile(0.05)))
            windows[clock] = _REPAIR if clock[1] else _window(law, earliest, math.inf, 0.0, 0.05)
        settled = self._settle(
            windows,
            lambda rates: np.array(mean_time(rates)),
            lambda now, before: float(abs(now - before) / max(float(now), 1e-300)),
        )
        return float(settled.answer), settled.error

    def _curves(self, rows: Floats, error: float, warnings: tuple[str, ...] = ()) -> ChainCurves:
        rows = rows / (rows[:, :1] + rows[:, 2:].sum(axis=1, keepdims=True))
        causes = dict(zip(self._layout.causes, rows[:, 2:].T, strict=True))
        failed = np.minimum(rows[:, 2:].sum(axis=1), 1)
        return ChainCurves(rows[:, 0], failed, rows[:, 1], causes, error, warnings)

    def _shortest_life(self) -> float:
        return min(abs(float(law.quantile(0.5))) for law in self._fitted.values())

    def _earliest(self, clock: Clock, age: float) -> float:
        """A spare may have to last only one repair, and then its youngest ages count."""
        speeds = self._layout.speeds(clock)
        if speeds.min() < speeds.max():
            young = self._shortest_repair * float(speeds.max())
            return min(age, max(young, age * float(speeds.min() / speeds.max())))
        return age

    def _windows(self, first: float, last: float, early: float) -> dict[Clock, Window]:
        windows = {}
        for clock, law in self._fitted.items():
            speeds = self._layout.speeds(clock)
            fastest = float(speeds.max())
            slowest = max(float(speeds[speeds > 0].min()), fastest / 10)
            earliest = min(self._earliest(clock, first * fastest), first * slowest)
            life = _window(law, earliest, last * fastest, early, LEAST_RELIABILITY)
            windows[clock] = _REPAIR if clock[1] else life
        return windows

    def _build(self, fitted: Mapping[Clock, Phases]) -> Rates:
        return self._describe(fitted, self._layout.rates({**self._exact, **fitted}))

    def _describe(self, fitted: Mapping[Clock, Phases], rates: Rates) -> Rates:
        names = self._layout.graph.components
        self.size = rates.working
        self.phases = {
            f"{names[column]} (repair)" if down else names[column]: row.order
            for (column, down), row in sorted({**self._exact, **fitted}.items())
        }
        return rates

    def _settle(
        self,
        windows: Mapping[Clock, Window],
        solve: Callable[[Rates], Floats],
        change: Callable[[Floats, Floats], float],
    ) -> _Settled:
        best: _Settled | None = None
        before: Floats | None = None
        levels = self._levels(windows)
        try:
            # One answer has no estimate of its error, so both must be within reach.
            coarse, _ = next(levels)
            for fitted, unseen in levels:
                rates = self._layout.rates({**self._exact, **fitted})
                answer = solve(rates)
                if before is None:
                    before = solve(self._layout.rates({**self._exact, **coarse}))
                error = max(change(answer, before), unseen, _ROUNDING)
                if best is None or error < best.error or best.error > WORST_ERROR:
                    best = _Settled(answer, before, error)
                    self._describe(fitted, rates)
                if error <= self._tolerance:
                    break
                before = answer
        except TooLarge:
            if best is None or best.error > WORST_ERROR:
                raise
        if best is None or not best.error <= WORST_ERROR:
            raise TooLarge(f"The chain does not settle to within {WORST_ERROR:.0%}.")
        return best

    def _levels(
        self, windows: Mapping[Clock, Window]
    ) -> Iterator[tuple[dict[Clock, Phases], float]]:
        """Ever closer fits, each with the error that a comparison with the last might not show."""
        # The optimiser takes long to load, and exponential models never need it.
        from relstore.systems.dynamic.phases_fit import ORDERS, fit_phases

        for (column, _), law in self._fitted.items():
            if law.cumulative_hazard(0.0) > 1e-3 or not math.isfinite(law.mean):
                raise TooLarge(f"No phases fit {self._layout.graph.components[column]}.")
        rungs = dict.fromkeys(windows, -1)
        fitted: dict[Clock, Phases] = {}
        for level, misfit in enumerate(_MISFITS):
            unseen, before = 0.0, dict(fitted)
            for clock, window in windows.items():
                old = before[clock].misfit if before else math.inf
                if old < misfit / 10:
                    continue
                # Mostly a repair's mean counts, so its phases need only double.
                most = 3 * 2**level if clock[1] else ORDERS[-1]
                goal = min(misfit * (4 if clock[1] else 1), old / 2.5)
                while rungs[clock] + 1 < len(ORDERS) and ORDERS[rungs[clock] + 1] <= most:
                    rungs[clock] += 1
                    row = fit_phases(self._fitted[clock], window, rungs[clock])[0]
                    if self._layout.size({**self._exact, **fitted, clock: row}) > MOST_STATES:
                        raise TooLarge(f"The phases need more than {MOST_STATES:,} states.")
                    if clock not in fitted or row.misfit < fitted[clock].misfit:
                        fitted[clock] = row
                    if row.misfit <= goal:
                        break
                if not clock[1]:
                    now = fitted[clock].misfit
                    unseen = max(unseen, now if now <= old / 2 else 2 * now)
            if unseen > WORST_ERROR and level:
                raise TooLarge(f"No phases fit the lives to within {WORST_ERROR:.0%}.")
            if all(fitted[clock] is before.get(clock) for clock in fitted) and level > 1:
                return
            yield dict(fitted), unseen


def _window(law: Model, earliest: float, horizon: float, early: float, late: float) -> Window:
    """Rounded outwards, so that like questions share their fits."""
    median = max(float(law.quantile(0.5)), 1e-300)
    least = early * -math.expm1(-law.cumulative_hazard(horizon))
    earliest = max(earliest, float(law.quantile(least)), 1e-12 * min(horizon, median))
    if math.isfinite(horizon):
        horizon = 2 ** (math.ceil(8 * math.log2(horizon / median)) / 8)
    return Window(2.0 ** math.floor(math.log2(earliest / median)), horizon, 0.0, late)


def _changes(now: Floats, before: Floats, late: float, early: float) -> Floats:
    """The relative changes in P, Q and each cause, for each time."""
    failed = now[:, 2:].sum(axis=1, keepdims=True)
    least = np.maximum(early * failed.max(initial=0), 1e-280)
    change = now - before
    return np.hstack(
        [
            np.abs(change[:, :1]) / np.maximum(now[:, :1], late),
            np.abs(change[:, 2:].sum(axis=1, keepdims=True)) / np.maximum(failed, least),
            np.abs(change[:, 2:]) / np.maximum(now[:, 2:], np.maximum(LEAST_CAUSE * failed, least)),
        ]
    )


def _doubts(times: Floats, settled: _Settled) -> tuple[str, ...]:
    changes = _changes(settled.answer, settled.before, 1e-280, 0.0)[: len(times)]
    late, early = (times[changes[:, k] > max(settled.error, WORST_ERROR)] for k in (0, 1))
    doubts = []
    if len(early):
        doubts.append(f"Up to time {early.max():g}, the unreliability")
    if len(late):
        doubts.append(f"From time {late.min():g}, the reliability")
    return tuple(f"{it} is too small to be fitted: read it only as close to 0." for it in doubts)
