"""Estimates from simulated histories, with their bounds."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.special import betaincinv, stdtrit

from relstore.arrays import Floats
from relstore.language import mark
from relstore.life import Model, model
from relstore.phrases import Phrase, join
from relstore.progress import through
from relstore.systems.dynamic.causes import Causes
from relstore.systems.dynamic.simulation_histories import Outcome, Simulator
from relstore.systems.model import Component, Fixed, ModelError, System
from relstore.systems.solution import checked

SEED = 2016
FEWEST = 300
MOST = 2_000_000
# In the work units of a batch: a few seconds in all. The fewest histories may overrun them.
_OVERRUN = 3
_CURVE_BUDGET = 2.5e9
_MEAN_BUDGET = 1e9
_PROBE_BUDGET = 1e8
# The density at t counts the failures within this share of t, if there are enough of them.
_WINDOW = 0.05
_ENOUGH = 100
_FEW = 25
# 3 × 0.1 is a little over 0.3, and yet a failure at that renewal has happened by 0.3.
_SAME_TIME = 1 + 1e-13


@dataclass(frozen=True)
class Simulated:
    """`lower` and `upper` bound the reliability, and `error` is their largest half-width."""

    reliability: Floats
    unreliability: Floats
    lower: Floats
    upper: Floats
    density: Floats
    causes: dict[str, Floats]
    mttf: float
    mttf_lower: float
    mttf_upper: float
    error: float
    histories: int
    warnings: tuple[str, ...]


def simulate(
    system: System,
    times: ArrayLike,
    *,
    confidence: float = 0.9,
    histories: int | None = None,
    seed: int = SEED,
    causes: bool = False,
    most: int | None = None,
) -> Simulated:
    """The same arguments give the same figures. What is not known is NaN.

    `histories` is an exact number; `most` only caps the number that the budget allows.
    """
    most = most or MOST
    at = checked(times)
    _check(confidence, histories)
    simulator = Simulator(system)
    pilot_seed, curve_seed, mean_seed = np.random.SeedSequence(seed).spawn(3)
    latest = float(at.max(initial=0))
    horizon = min(latest * (1 + _WINDOW), np.finfo(float).max)
    tally = _Tally(simulator, at)

    # The pilot only sets the number of histories. Bounds are exact if that is fixed beforehand.
    limit = _OVERRUN * _CURVE_BUDGET
    pilot = simulator.run(FEWEST, horizon, np.random.default_rng(pilot_seed), limit)
    if not pilot.finished:
        raise ModelError(
            f"The model has too many failures and repairs by the time {latest:g} to simulate even "
            f"{FEWEST} histories. Ask for earlier times, or leave out the repair of parts that "
            "fail often and matter little."
        )
    count = histories or min(
        most, _affordable(simulator, pilot, _CURVE_BUDGET, tally.work(pilot) if causes else 0.0)
    )
    edges = np.array([at * _SAME_TIME, at * (1 - _WINDOW), at * (1 + _WINDOW)])
    counts = np.zeros(edges.shape, dtype=np.int64)
    for outcome in _batches(simulator, count, horizon, np.random.default_rng(curve_seed)):
        counts += np.searchsorted(np.sort(outcome.times), edges, side="right")
        if causes:
            tally.add(outcome)
    failed, near = counts[0], counts[2] - counts[1]
    lower, upper = _binomial_bounds(count - failed, count, confidence)

    timed = not simulator.lives.fixed.all()
    warnings: list[str] = []
    if len(at) and (latest > 0 or not timed):
        warnings += _rarity(int(failed.max()), count, 1 - float(lower.min()), confidence)
    if timed and simulator.logic.negates:
        warnings.append(
            Phrase(
                mark(
                    "The simulation takes the first failure of the system as final, even where a "
                    "'not' or 'xor' would bring it up again."
                )
            )
        )
    if pilot.had_choice and _order_matters(simulator, pilot, horizon, pilot_seed):
        warnings.append(
            Phrase(
                mark(
                    "The order in which dependent parts fail changes the answer. They fail in the "
                    "order in which the dependencies, and the dependents in each, are written."
                )
            )
        )
    mean = _Mean()
    if timed:
        mean = _mean_life(
            simulator, histories or most, confidence, np.random.default_rng(mean_seed)
        )
    return Simulated(
        reliability=(count - failed) / count,
        unreliability=failed / count,
        lower=lower,
        upper=upper,
        density=near / np.where(near >= _ENOUGH, count * 2 * _WINDOW * at, np.nan),
        causes={name: each / count for name, each in tally.counts().items()} if causes else {},
        mttf=mean.value,
        mttf_lower=mean.lower,
        mttf_upper=mean.upper,
        error=float((upper - lower).max(initial=0)) / 2,
        histories=count,
        warnings=(*warnings, *mean.warnings),
    )


def _check(confidence: float, histories: int | None) -> None:
    if not 0 < confidence < 1:
        raise ModelError(f"The confidence is {confidence:g}. Give a number between 0 and 1.")
    if histories is not None and histories < 2:
        raise ModelError(f"{histories} histories are too few to simulate. Ask for 2 or more.")


def _affordable(simulator: Simulator, pilot: Outcome, budget: float, more: float = 0.0) -> int:
    """A round number of histories."""
    # The longest history of a full batch is longer than the pilot's.
    overhead = 1.5 * pilot.overhead
    each = (pilot.work + more) / FEWEST + overhead / simulator.batch
    count = int(min(MOST, max(FEWEST, (budget - overhead) / each)))
    return count - count % int(10 ** (len(str(count)) - 2))


def _batches(
    simulator: Simulator, count: int, horizon: float, rng: Generator, budget: float = math.inf
) -> Iterator[Outcome]:
    for done in through("Simulating", range(0, count, simulator.batch)):
        outcome = simulator.run(min(simulator.batch, count - done), horizon, rng, budget)
        budget -= outcome.overhead + outcome.work
        yield outcome


def _binomial_bounds(seen: Floats, count: int, confidence: float) -> tuple[Floats, Floats]:
    """Clopper and Pearson's."""
    tail = (1 - confidence) / 2
    lower = betaincinv(np.maximum(seen, 1), count - seen + 1, tail)
    upper = betaincinv(seen + 1, np.maximum(count - seen, 1), 1 - tail)
    return np.where(seen > 0, lower, 0.0), np.where(seen < count, upper, 1.0)


def _rarity(failed: int, count: int, bound: float, confidence: float) -> list[str]:
    below = mark("Its probability is below {bound:.2g}, with {level:g} % confidence.")
    limit = Phrase(below, bound=bound, level=50 + 50 * confidence)
    if failed == 0:
        rare = mark(
            "None of {count:,} simulated histories failed: the event is too rare to simulate, "
            "and 0 is not an estimate."
        )
        return [join([Phrase(rare, count=count), limit])]
    if failed < min(_FEW, count / 2):
        rough = mark("Only {failed} of {count:,} simulated histories failed: a rough figure.")
        return [join([Phrase(rough, failed=failed, count=count), limit])]
    return []


def _order_matters(
    simulator: Simulator, pilot: Outcome, horizon: float, seed: np.random.SeedSequence
) -> bool:
    twin = simulator.run(
        FEWEST, horizon, np.random.default_rng(seed), _OVERRUN * _CURVE_BUDGET, True
    )
    return twin.finished and not np.array_equal(twin.times, pilot.times)


class _Tally:
    """Counts the failures by each time, cause by cause."""

    def __init__(self, simulator: Simulator, times: Floats) -> None:
        self._system = simulator.logic.system
        self._names = simulator.logic.components
        self._times = times * _SAME_TIME
        self._causes = Causes(self._system)
        self._telling = np.array([name in self._causes.components for name in self._names], bool)
        self._known: dict[bytes, str] = {}
        self._counts: dict[str, Floats] = defaultdict(lambda: np.zeros(len(times)))
        self._size = len(simulator.logic.row)

    def _endings(self, outcome: Outcome) -> tuple[Floats, list[bytes]]:
        """The times of failure, each with all that its cause depends on."""
        failed = np.flatnonzero(outcome.times <= self._times.max(initial=0))
        down = np.packbits(outcome.down.take(failed, axis=1).T & self._telling, axis=1)
        last = np.full(len(failed), -1) if self._system.causes else outcome.last[failed]
        keys = np.hstack([last.astype("<i4")[:, None].view(np.uint8), down])
        return outcome.times[failed], np.ascontiguousarray(keys).view(
            f"V{keys.shape[1]}"
        ).ravel().tolist()

    def work(self, pilot: Outcome) -> float:
        """An ending seen once stands for those not yet seen, each of which must be named."""
        endings = Counter(self._endings(pilot)[1])
        new = [int.from_bytes(key[4:]).bit_count() for key, seen in endings.items() if seen == 1]
        trials = len(new) if self._system.causes else sum(new)
        return 300.0 * endings.total() + 500.0 * trials * self._size

    def add(self, outcome: Outcome) -> None:
        times, keys = self._endings(outcome)
        by_cause = defaultdict(list)
        for time, key in zip(times.tolist(), keys, strict=True):
            by_cause[self._known.get(key) or self._name(key)].append(time)
        for cause, each in by_cause.items():
            self._counts[cause] += np.searchsorted(np.sort(each), self._times, side="right")

    def _name(self, key: bytes) -> str:
        last = int.from_bytes(key[:4], "little", signed=True)
        rows = np.flatnonzero(np.unpackbits(np.frombuffer(key[4:], dtype=np.uint8)))
        down = frozenset(self._names[row] for row in rows)
        self._known[key] = self._causes.of(down, self._names[last] if last >= 0 else None)
        return self._known[key]

    def counts(self) -> dict[str, Floats]:
        """The model's own causes first; the others by their size."""
        found = sorted(self._counts, key=lambda name: (-self._counts[name].max(), name))
        return {name: self._counts[name] for name in (*self._system.causes, *found)}


@dataclass(frozen=True)
class _Mean:
    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    warnings: tuple[str, ...] = ()


_ENDLESS = _Mean(math.inf, math.inf, math.inf)
_TOO_LONG = _Mean(
    warnings=(
        Phrase(mark("There is no MTTF: the histories are too long to simulate to their end.")),
    )
)
_TOO_WIDE = _Mean(
    warnings=(
        Phrase(
            mark(
                "There is no MTTF: a few very long histories would decide it, so it may be far off."
            )
        ),
    )
)


def _mean_life(simulator: Simulator, most: int, confidence: float, rng: Generator) -> _Mean:
    """From histories of its own, all run to failure: to cut any short would bias it."""
    if (
        Simulator(_evened(simulator.logic.system))
        .run(FEWEST, math.inf, rng, _PROBE_BUDGET)
        .immortal
    ):
        return _ENDLESS
    pilot = simulator.run(FEWEST, math.inf, rng, _OVERRUN * _MEAN_BUDGET)
    if pilot.immortal or not pilot.finished:
        return _ENDLESS if pilot.immortal else _TOO_LONG
    count = min(most, _affordable(simulator, pilot, _MEAN_BUDGET))
    found = [pilot.times]
    if count > FEWEST:
        found = []
        for outcome in _batches(simulator, count, math.inf, rng, 4 * _MEAN_BUDGET):
            if outcome.immortal or not outcome.finished:
                return _ENDLESS if outcome.immortal else _TOO_LONG
            found.append(outcome.times)
    times = np.concatenate(found)
    longest = float(times.max())
    if longest == 0:
        return _Mean(0.0, 0.0, 0.0)
    shares = times / longest
    if shares.sum() < min(50, len(times) / 20):
        return _TOO_WIDE
    mean = longest * float(shares.mean())
    spread = longest * float(shares.std(ddof=1)) / math.sqrt(len(times))
    half = spread * float(stdtrit(len(times) - 1, (1 + confidence) / 2))
    return _Mean(mean, max(0.0, mean - half), mean + half)


def _evened(system: System) -> System:
    """A system in which the same things can happen, but none is rare.

    One history in a billion that never fails makes the MTTF infinite; here it shows at once.
    """
    parts = system.components.values()
    lives = [life for each in parts for life in (each.life, each.repair) if life is not None]
    any_order = all(each.renew_every is None for each in parts) and all(
        isinstance(life, Fixed) or (isinstance(life, Model) and "shift" not in life.parameters)
        for life in lives
    )
    unit = model("exponential", mean=1)

    def even(each: Component) -> Component:
        if isinstance(each.life, Fixed):
            certain = 0 in (each.life.reliability, each.life.unreliability)
            return each if certain else replace(each, life=Fixed(0.9, 0.1))
        return replace(each, life=unit, repair=each.repair and unit) if any_order else each

    return replace(system, components={name: even(c) for name, c in system.components.items()})
