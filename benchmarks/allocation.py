"""The speed of allocating spares, beside RePyability, on simulated subsystems.

Exits with 1 if the peer is missing, answers differ or a target is missed.
"""

import math
import sys
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks.life_peers import version
from benchmarks.systems import verdict
from benchmarks.timing import fastest, machine, timed
from relstore.planning.redundancy import Allocator, Choice, Problem, Subsystem

REPEATS = 2
SEEDS = (1, 2, 3)
COUNT, MAX_SPARES = 100, 7
RESOURCES = ("cost", "mass")
PRICE = 0.002  # in ln P, of one unit of the resources
SECONDS = 5
AGREEMENT = 1e-9


class Case:
    def __init__(self, seed: int, limited: int) -> None:
        rng = np.random.default_rng(seed)
        self.chances = rng.uniform(0.7, 0.97, COUNT).tolist()
        self.uses = rng.integers(1, 10, (COUNT, len(RESOURCES)))[:, :limited].astype(float)
        # A little under what the best design takes at equal prices, so that every limit binds.
        units = np.arange(1, MAX_SPARES + 2)[:, None]
        worth = np.log1p(-((1 - np.array(self.chances)) ** units))
        best = 1 + (worth - PRICE * units * self.uses.mean(axis=1)).argmax(axis=0)
        self.limits = dict(zip(RESOURCES, (best @ self.uses - 20).tolist(), strict=False))

    def ours(self) -> float:
        """NaN unless the optimum is proved."""
        subsystems = tuple(
            Subsystem(str(n), (Choice("", -math.log(p), tuple(uses)),), False, MAX_SPARES)
            for n, (p, uses) in enumerate(zip(self.chances, self.uses.tolist(), strict=True))
        )
        design = Allocator(Problem(subsystems, tuple(self.limits)), self.limits).best()
        return math.exp(-design.loss) if design.optimal else math.nan

    def theirs(self) -> float:
        """NaN if it gives up."""
        from repyability import NonRepairableRBD
        from surpyval import FixedEventProbability

        lives = {n: FixedEventProbability.from_params(1 - p) for n, p in enumerate(self.chances)}
        system = NonRepairableRBD(list(pairwise(["in", *lives, "out"])), lives)
        uses = {n: dict(zip(self.limits, x, strict=True)) for n, x in enumerate(self.uses.tolist())}
        try:
            best = system.allocate_redundancy(uses, budget=self.limits, max_units=MAX_SPARES + 1)
        except ValueError as error:
            print(f"  RePyability: {error}")
            return math.nan
        return float(best.reliability)

    def exhaustive(self) -> float:
        """The best reliability at every whole amount of both resources."""
        best = np.ones([int(limit) + 1 for limit in self.limits.values()])
        for p, (cost, mass) in zip(self.chances, self.uses.astype(int), strict=True):
            before, best = best, np.zeros_like(best)
            for n in range(1, MAX_SPARES + 2):
                part = best[n * cost :, n * mass :]
                np.maximum(part, before[: -n * cost, : -n * mass] * (1 - (1 - p) ** n), out=part)
        return float(best[-1, -1])


def one_limit() -> bool:
    print(f"\n{COUNT} subsystems, one limit, in s\n  seed  relstore  RePyability  reliability")
    totals, agree = np.zeros(2), True
    for seed in SEEDS:
        case = Case(seed, 1)
        runs = {"ours": partial(timed, case.ours), "theirs": partial(timed, case.theirs)}
        we, they = fastest(runs, REPEATS).values()
        agree &= (same := math.isclose(we.answer, they.answer, rel_tol=AGREEMENT))
        note = "" if same else f"  DISAGREES with {they.answer}"
        print(f"  {seed:4}{we.seconds:10.3f}{they.seconds:13.3f}{we.answer:13.6f}{note}")
        totals += we.seconds, they.seconds
    return verdict(totals[1] / totals[0], 1) and agree


def two_limits() -> bool:
    print(f"\n{COUNT} subsystems, two limits, in s\n  seed  relstore  reliability")
    slowest, agree = 0.0, True
    for seed in SEEDS:
        case = Case(seed, 2)
        we, exact = fastest({"": partial(timed, case.ours)}, REPEATS)[""], case.exhaustive()
        agree &= (same := math.isclose(we.answer, exact, rel_tol=AGREEMENT))
        note = "proved, and as an exhaustive search" if same else f"DISAGREES with {exact}"
        print(f"  {seed:4}{we.seconds:10.3f}{we.answer:13.6f}  {note}")
        slowest = max(slowest, we.seconds)
    print(f"  The target of {SECONDS} s is {'met' if slowest <= SECONDS else 'MISSED'}.")
    they = timed(Case(SEEDS[0], 2).theirs)
    print(f"  RePyability on seed {SEEDS[0]}, once: {they.seconds:.1f} s, giving {they.answer:.6f}")
    return slowest <= SECONDS and agree


def main() -> int:
    if not (found := version("RePyability")):
        print("RePyability is MISSING: run make bench-allocation.")
        return 1
    print(f"{machine()}, RePyability {found}\nCPU time, the best of {REPEATS}.")
    return 0 if all([one_limit(), two_limits()]) else 1


if __name__ == "__main__":
    sys.exit(main())
