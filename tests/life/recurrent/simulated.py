"""Simulated fleets. Run this file to print the tables of docs/trend.md."""

import numpy as np

from relstore.life.recurrent import Recurrences, mean_cumulative, trend_test

# Units, and the mean number of occasions in a unit's window.
SIZES = ((1, 30), (5, 20), (40, 2))
STEADY = ("poisson", "same-day bursts", "spread bursts", "unlike units")


def fleet(random, kind, units, occasions, shape=1.0):
    """Windows of about 1,000 days, with events rounded down to whole days."""
    start, end = np.zeros(units), random.integers(700, 1300, units).astype(float)
    rate = np.ones(units)
    if kind == "unlike units":
        # The older a unit is on entry, the worse it is; but none changes as it ages.
        rate = np.sort(random.gamma(1, 1, units))
        start = np.linspace(0, 3000, units).round()
        end += start
    owner = np.repeat(np.arange(units), random.poisson(occasions * rate * (end - start) / 1000))
    age = start[owner] + (end - start)[owner] * random.random(len(owner)) ** (1 / shape)
    if "bursts" in kind:
        sizes = random.geometric(1 / 3, len(owner))
        owner, age = np.repeat(owner, sizes), np.repeat(age, sizes)
    if kind == "spread bursts":
        age = (age + random.exponential(5, len(age))) % end[owner]
    return Recurrences(start, end, owner, np.floor(age))


def alarms(kind, units, occasions, runs, shape=1.0):
    """How often the verdict, and how often the plain Laplace test, finds a trend at 90 %."""
    random = np.random.default_rng(1)
    tests = [trend_test(fleet(random, kind, units, occasions, shape)) for _ in range(runs)]
    return np.mean([(t.verdict != "none", t.laplace_p_value < 0.1) for t in tests], axis=0)


def coverage(kind, units, occasions, runs):
    """How often the 90 % bounds hold the true mean count at 600 days."""
    random = np.random.default_rng(2)
    truth = 0.6 * occasions * (3 if "bursts" in kind else 1)
    means = [mean_cumulative(fleet(random, kind, units, occasions), 599.5) for _ in range(runs)]
    return np.mean([mean.lower[0] <= truth <= mean.upper[0] for mean in means])


if __name__ == "__main__":
    for kind, shape in [*((kind, 1) for kind in STEADY), ("poisson", 1.5), ("poisson", 2)]:
        rates = [alarms(kind, *size, 2000, shape) for size in SIZES]
        print(kind, shape, *(f"{ours:.0%} ({plain:.0%})" for ours, plain in rates), sep=" | ")
    for kind in STEADY[:3]:
        print("coverage", kind, *(f"{coverage(kind, *s, 1000):.0%}" for s in SIZES), sep=" | ")
