"""How often the 90 % Weibull bounds hold the truth: `python -m benchmarks.coverage`.

Bounds hold the truth exactly when the likelihood-ratio statistic at the true value is under the
cut. That is computed here for all samples at once, without relstore, and the verdicts are checked
against those of `Fit` on some of the samples.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import integrate, optimize, special, stats
from scipy.optimize import elementwise

from relstore.arrays import Flags, Floats, Indices
from relstore.life import LifeData, fit_many
from relstore.life.distributions.base import Bounds

SEED = 1
REPLICATES, CHECKED = 20_000, 100
CONFIDENCE = 0.9
CUT = float(stats.chi2.ppf(CONFIDENCE, 1))
FAILURES = (3, 5, 10, 20)
TARGETS = {10: (0.85, 0.93), 20: (0.87, 0.93)}

SHAPE, SCALE = 2.0, 1000.0
LIFE = stats.weibull_min(SHAPE, scale=SCALE)
MEDIAN = float(LIFE.median())
TRUTH = {
    "shape": SHAPE,
    "scale": SCALE,
    "B10": float(LIFE.ppf(0.1)),
    "MTTF": float(LIFE.mean()),
    "P(t)": 0.5,  # at the age MEDIAN
}


class Design(NamedTuple):
    units_per_failure: int
    # From the lives, the share that is to fail and a generator: the ages at which watching ends.
    limit: Callable[[Floats, float, np.random.Generator], Floats | float]


def _staggered(lives: Floats, share: float, rng: np.random.Generator) -> Floats:
    """Units enter service evenly over a period, and the log is read at its end."""
    period = optimize.brentq(
        lambda end: integrate.quad(LIFE.cdf, 0, end)[0] / end - share, SCALE / 100, SCALE * 10
    )
    return rng.uniform(0, period, lives.shape)


def _fixed_time(lives: Floats, share: float, rng: np.random.Generator) -> float:
    return float(LIFE.ppf(share))


def _fixed_failures(lives: Floats, share: float, rng: np.random.Generator) -> Floats:
    return np.sort(lives)[:, [round(share * lives.shape[1]) - 1]]


DESIGNS = {
    "complete": Design(1, _fixed_failures),
    "staggered, half suspended": Design(2, _staggered),
    "staggered, nine tenths suspended": Design(10, _staggered),
    "stopped at a fixed time": Design(2, _fixed_time),
    "stopped at a fixed failure": Design(2, _fixed_failures),
}


def simulate(design: str, failures: int, replicates: int) -> tuple[Floats, Flags]:
    """Ages and failure flags, a sample a row, with `failures` failures on average."""
    rng = np.random.default_rng([SEED, list(DESIGNS).index(design), failures])
    per_failure, limit = DESIGNS[design]
    lives = SCALE * rng.weibull(SHAPE, (replicates, failures * per_failure))
    end = limit(lives, 1 / per_failure, rng)
    return np.minimum(lives, end), lives <= end


def has_estimate(time: Floats, failed: Flags) -> Flags:
    return np.asarray((failed & (time < time.max(axis=1, keepdims=True))).any(axis=1))


def likelihood_ratios(time: Floats, failed: Flags) -> Floats:
    """The statistic at the truth: a row for each sample, a column for each figure of TRUTH."""
    oldest = time.max(axis=1)
    log_age = np.log(time / oldest[:, None])
    count, failed_sum = failed.sum(axis=1), (log_age * failed).sum(axis=1)
    everyone = np.arange(len(time))

    def loglik(
        log_shape: Floats, rows: Indices, level: Callable[[Floats, Indices], Floats] | None
    ) -> Floats:
        """`level` gives log H at the oldest age from the shape; without it, the best is taken."""
        shape = np.exp(log_shape)
        total = np.exp(shape[..., None] * log_age[rows]).sum(axis=-1)
        at = np.log(count[rows] / total) if level is None else level(shape, rows)
        survived = np.exp(np.minimum(at, 600)) * total
        return np.asarray(count[rows] * (log_shape + at) + shape * failed_sum[rows] - survived)

    def highest(level: Callable[[Floats, Indices], Floats] | None) -> Floats:
        def loss(log_shape: Floats, rows: Indices) -> Floats:
            return -loglik(log_shape, rows, level)

        start = elementwise.bracket_minimum(loss, np.log(SHAPE), args=(everyone,))
        # The stubs give the bracket two points, but it has three.
        found = elementwise.find_minimum(  # type: ignore[call-overload]
            loss, start.bracket, args=(everyone,), tolerances={"xatol": 1e-4}
        )
        if not found.success.all():
            raise ArithmeticError("A search for the shape did not converge.")
        return np.asarray(-found.f_x)

    def through(age: float, hazard: float, shape: Floats, rows: Indices) -> Floats:
        return np.asarray(np.log(hazard) + shape * np.log(oldest[rows] / age))

    def with_true_mean(shape: Floats, rows: Indices) -> Floats:
        return through(TRUTH["MTTF"], 1, shape, rows) + shape * special.gammaln(1 + 1 / shape)

    at_truth = [
        loglik(np.full(len(time), np.log(SHAPE)), everyone, None),
        highest(partial(through, SCALE, 1)),
        highest(partial(through, TRUTH["B10"], -np.log(0.9))),
        highest(with_true_mean),
        highest(partial(through, MEDIAN, -np.log(TRUTH["P(t)"]))),
    ]
    return 2 * (highest(None)[:, None] - np.column_stack(at_truth))


def nearest_the_cut(ratios: Floats, each: int) -> Indices:
    """The samples in which an error in the bounds would show first, `each` for every figure."""
    return np.unique(np.argsort(np.abs(ratios - CUT), axis=0)[:each])


def held_by_fit(time: Floats, failed: Flags) -> Flags:
    """Whether relstore's bounds hold the truth, laid out as `likelihood_ratios` is."""
    held = []
    for result in fit_many(list(map(LifeData, time, failed)), "weibull"):
        bounds: dict[str, Bounds | tuple[Floats, Floats]] = {
            **result.parameter_bounds(CONFIDENCE),
            "B10": result.quantile_bounds(0.1, CONFIDENCE),
            "MTTF": result.mttf_bounds(CONFIDENCE),
            "P(t)": result.reliability_bounds(MEDIAN, CONFIDENCE),
        }
        held.append([bounds[name][0] <= true <= bounds[name][1] for name, true in TRUTH.items()])
    return np.array(held)


def main() -> int:
    print(f"Coverage in %, from {REPLICATES:,} simulated samples a row. * is outside the target.\n")
    print(f"| failures | design | units | no estimate | {' | '.join(TRUTH)} |")
    print("|---" * (4 + len(TRUTH)) + "|")
    compared = differing = 0
    for failures in FAILURES:
        low, high = TARGETS.get(failures, (0, 1))
        for design in DESIGNS:
            time, failed = simulate(design, failures, REPLICATES)
            usable = has_estimate(time, failed)
            time, failed = time[usable], failed[usable]
            ratios = likelihood_ratios(time, failed)
            rows = np.union1d(np.arange(CHECKED), nearest_the_cut(ratios, 10))
            differs = held_by_fit(time[rows], failed[rows]) != (ratios[rows] <= CUT)
            compared, differing = compared + differs.size, differing + int(differs.sum())
            cells = [
                f"{100 * share:.1f}{'' if low <= share <= high else ' *'}"
                for share in (ratios <= CUT).mean(axis=0)
            ]
            print(
                f"| {failures} | {design} | {time.shape[1]} | {100 * (1 - usable.mean()):.1f} "
                f"| {' | '.join(cells)} |",
                flush=True,
            )
    print(f"\nThe bounds of Fit give another verdict in {differing} of {compared:,} comparisons.")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
