"""A dynamic system as a Markov chain, with phases added until the answer settles."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.language import mark
from relstore.life import Model
from relstore.life.arrays import as_ages
from relstore.phrases import Phrase, join
from relstore.systems.dynamic.chain_matrix import MOST_STATES, Clock, Layout, Rates, TooLarge
from relstore.systems.dynamic.chain_mean import mean_time
from relstore.systems.dynamic.phases import Phases, Window, exact_phases
from relstore.systems.dynamic.transient import transient
from relstore.systems.model import ModelError, System

if TYPE_CHECKING:
    from relstore.systems.dynamic.states import StateGraph


WORST_ERROR = 0.01
# Errors are relative down to these, and absolute below:
LEAST_RELIABILITY = 1e-3
LEAST_RELIABILITY_SHARP = 0.03  # with a tail as short as that of a Weibull of shape 4 or more
LEAST_CAUSE = 0.01  # as a share of Q at the same time
LEAST_EARLY = 1e-5  # as a share of the last Q, and only if the earliest times cannot be fitted

_ROUNDING = 1e-9
_FINEST_FIT = 1e-4  # a fit is checked only at some ages
_MOST_COST = 12.0
_MISFITS = (0.02, 0.005, 0.0015, 0.0005, 0.00015, 0.00005)
_REPAIR = Window(0.5, math.inf, 0.3)


class ChainCurves(NamedTuple):
    reliability: Floats
    unreliability: Floats
    density: Floats
    causes: dict[str, Floats]
    error: float  # relative, estimated
    warnings: tuple[str, ...] = ()  # about values too small for `error` to cover


class _Settled(NamedTuple):
    answer: Floats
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
                if law.cumulative_hazard(0.0) > 1e-3 or not math.isfinite(law.mean):
                    unfit = mark("No phases fit {name}: it is often below 0, or has no mean.")
                    raise TooLarge(Phrase(unfit, name=name))
                self._fitted[column, down] = law
            else:
                self._exact[column, down] = exact
            if down:
                repairs.append(float(law.quantile(0.5)))
        self._shortest_repair = min(repairs, default=math.inf)
        lives = [law for (_, down), law in self._fitted.items() if not down]
        sharp = any(law.quantile(0.999) < 1.8 * law.quantile(0.5) for law in lives)
        self.least_reliability = LEAST_RELIABILITY_SHARP if sharp else LEAST_RELIABILITY
        self._mttf: tuple[float, float] | None = None
        self.phases: dict[str, int] = {}
        self.size = self._layout.count
        least = dict.fromkeys(self._fitted, Phases(np.zeros(3), np.zeros(3)))
        if self._layout.size(self._exact | least) > MOST_STATES:
            large = mark("With its phases the chain has more than {most:,} states.")
            raise TooLarge(Phrase(large, most=MOST_STATES))
        self._rates = None if self._fitted else self._describe({}, self._layout.rates(self._exact))

    def curves(self, times: ArrayLike) -> ChainCurves:
        grid = np.atleast_1d(as_ages(times))
        if not np.isfinite(grid).all():
            raise ModelError("A dynamic model has no curves at an infinite time. Give finite ones.")
        if self._rates is not None:
            return self._curves(
                transient(self._rates, grid, _ROUNDING / 10, 2 * _MOST_COST), _ROUNDING
            )
        # At time 0 no phases matter, save to the density.
        later = (
            grid[grid > 0]
            if grid.any()
            else np.array([min(law.mean for law in self._fitted.values())])
        )
        first, last = float(later.min()), float(later.max())
        # Two fits may cross at one time by chance, but hardly at its neighbours too.
        probed = np.concatenate([grid, [0.8 * first, 0.85 * last, last]])
        late = self.least_reliability

        def settle(early: float) -> ChainCurves:
            answer, error = self._settle(
                self._windows(first, last, early),
                lambda rates, cost: transient(rates, probed, _FINEST_FIT / 100, cost),
                lambda now, before: float(_changes(now, before, late, early).max()),
            )
            rows, share = answer[: len(grid)], error / WORST_ERROR
            least = early * float(answer[-1, 2:].sum())
            return self._curves(rows, error, _doubts(grid, rows, share * late, share * least))

        strict = self._windows(first, last, 0.0)
        if strict == self._windows(first, last, LEAST_EARLY):
            return settle(0.0)
        youngest = min(
            law.cumulative_hazard(strict[clock].earliest * law.quantile(0.5))
            for clock, law in self._fitted.items()
        )
        if first > 1e-12 * last and youngest > 1e-40:
            with suppress(TooLarge):
                return settle(0.0)
        return settle(LEAST_EARLY)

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
            windows[clock] = _REPAIR if clock[1] else _window(law, earliest, math.inf, 0.05)
        settled = self._settle(
            windows,
            lambda rates, _: np.array(mean_time(rates)),
            lambda now, before: float(abs(now - before) / max(float(now), 1e-300)),
        )
        return float(settled.answer), settled.error

    def _curves(self, rows: Floats, error: float, warnings: tuple[str, ...] = ()) -> ChainCurves:
        rows = rows / (rows[:, :1] + rows[:, 2:].sum(axis=1, keepdims=True))
        causes = dict(zip(self._layout.causes, rows[:, 2:].T, strict=True))
        failed = np.minimum(rows[:, 2:].sum(axis=1), 1)
        return ChainCurves(rows[:, 0], failed, rows[:, 1], causes, error, warnings)

    def _earliest(self, clock: Clock, age: float) -> float:
        """A spare may have to last only one repair, and then its youngest ages count."""
        speeds = self._layout.speeds(clock)
        if speeds.min() < speeds.max():
            young = self._shortest_repair * float(speeds.max())
            return min(age, max(young, age * float(speeds.min() / speeds.max())))
        return age

    def _windows(self, first: float, last: float, early: float) -> dict[Clock, Window]:
        windows = {}
        # Lives that run one after another each take only their part of the time.
        turns = 1 + sum(
            not clock[1] and self._layout.speeds(clock).min() < self._layout.speeds(clock).max() / 2
            for clock in self._layout.clocks()
        )
        for clock, law in self._fitted.items():
            speeds = self._layout.speeds(clock)
            fastest = float(speeds.max())
            slowest = float(speeds[speeds > 0].min())
            earliest = min(self._earliest(clock, first * fastest / turns), first * slowest)
            least = early * -math.expm1(-law.cumulative_hazard(last * slowest))
            earliest = max(earliest, float(law.quantile(least)))
            life = _window(law, earliest, last * fastest, self.least_reliability)
            windows[clock] = _REPAIR if clock[1] else life
        return windows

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
        solve: Callable[[Rates, float], Floats],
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
                # A fair answer is not worth a long wait for a better one.
                fair = best is not None and best.error <= WORST_ERROR / 2
                answer = solve(rates, _MOST_COST / (8 if fair else 1))
                if before is None:
                    before = solve(self._layout.rates({**self._exact, **coarse}), _MOST_COST)
                error = max(change(answer, before), unseen, _FINEST_FIT)
                if best is None or error < best.error:
                    best = _Settled(answer, error)
                    self._describe(fitted, rates)
                if error <= self._tolerance:
                    break
                before = answer
        except TooLarge:
            if best is None or best.error > WORST_ERROR:
                raise
        if best is None or not best.error <= WORST_ERROR:
            unsettled = mark("The chain does not settle to within {error:.0%}.")
            raise TooLarge(Phrase(unsettled, error=WORST_ERROR))
        return best

    def _levels(
        self, windows: Mapping[Clock, Window]
    ) -> Iterator[tuple[dict[Clock, Phases], float]]:
        """Ever closer fits, each with the error that a comparison with the last might not show."""
        # The optimiser takes long to load, and exponential models never need it.
        from relstore.systems.dynamic.phases_fit import ORDERS, fit_phases

        rungs = dict.fromkeys(windows, -1)
        fitted: dict[Clock, Phases] = {}
        for level, misfit in enumerate(_MISFITS):
            before = dict(fitted)
            for clock, window in windows.items():
                old = before[clock].misfit if before else math.inf
                if old < misfit / 30:
                    continue
                # Mostly a repair's mean counts, so its phases need only double.
                most = 3 * 2**level if clock[1] else ORDERS[-1]
                goal = min(misfit * (4 if clock[1] else 1), old / 2.5)
                while rungs[clock] + 1 < len(ORDERS) and ORDERS[rungs[clock] + 1] <= most:
                    rungs[clock] += 1
                    row = fit_phases(self._fitted[clock], window, rungs[clock])[0]
                    if self._layout.size({**self._exact, **fitted, clock: row}) > MOST_STATES:
                        large = mark("The phases need more than {most:,} states.")
                        raise TooLarge(Phrase(large, most=MOST_STATES))
                    if clock not in fitted or row.misfit < fitted[clock].misfit:
                        fitted[clock] = row
                    if row.misfit <= goal:
                        break
            worst = max((row.misfit for clock, row in fitted.items() if not clock[1]), default=0.0)
            if worst > (WORST_ERROR if level else 2 * misfit):
                unfit = mark("No phases fit the lives to within {error:.0%}.")
                raise TooLarge(Phrase(unfit, error=WORST_ERROR))
            # A fit that has hardly changed makes the same error in both answers.
            stuck = sum(
                row.misfit
                for clock, row in fitted.items()
                if before and row.misfit > before[clock].misfit / (1.1 if clock[1] else 2)
            )
            yield dict(fitted), max(worst, 2 * stuck)
            if fitted == before:
                return


def _window(law: Model, earliest: float, horizon: float, late: float) -> Window:
    """Rounded outwards, so that like questions share their fits."""
    median = float(law.quantile(0.5))
    if math.isfinite(horizon):
        horizon = 2 ** (math.ceil(8 * math.log2(horizon / median)) / 8)
    return Window(2.0 ** (math.floor(2 * math.log2(earliest / median)) / 2), horizon, late)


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


def _doubts(times: Floats, rows: Floats, late: float, early: float) -> tuple[str, ...]:
    """Names the times at which P is below `late`, or Q below `early`."""
    doubts = []
    if (low := (rows[:, 2:].sum(axis=1) < early) & (times > 0)).any():
        until = mark("Up to time {time:g}, the unreliability is below {least:.1g}.")
        doubts.append(Phrase(until, time=times[low].max(), least=early))
    if (low := rows[:, 0] < late).any():
        since = mark("From time {time:g}, the reliability is below {least:.1g}.")
        doubts.append(Phrase(since, time=times[low].min(), least=late))
    rough = Phrase(mark("The fitted phases do not give its digits there."))
    return tuple(join([doubt, rough]) for doubt in doubts)
