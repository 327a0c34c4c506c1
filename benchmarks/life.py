"""The speed of Weibull fits and bounds beside other libraries: `make bench`.

Exits with 1 if a peer is missing, answers differ or a target is missed.
"""

import sys
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from benchmarks.life_peers import PEERS, Fitter, surpyval_bound, version
from benchmarks.timing import Timed, fastest, machine, timed
from relstore.arrays import Flags, Floats
from relstore.life import LifeData, fit, fit_many

SEED = 1
REPEATS = 5
CONFIDENCE = 0.9
# The peers fit one sample at a time, so the first few samples give their time for each.
SUBSET = {"survreg": 200, "SurPyval": 20, "ReLife": 100, "lifelines": 5}
# Relative. The peers' optimisers stop a little short of the maximum.
AGREEMENT = 1e-4


def simulate(samples: int, size: int) -> tuple[Floats, Flags]:
    """Weibull lives, a sample a row, with about 44 % suspended at random ages."""
    rng = np.random.default_rng([SEED, samples, size])
    life = 1000 * rng.weibull(2, (samples, size))
    end = rng.uniform(0, 2000, life.shape)
    return np.minimum(life, end), life <= end


def relstore(time: Floats, failed: Flags) -> Timed[Floats]:
    def work() -> Floats:
        fits = fit_many(list(map(LifeData, time, failed)), "weibull")
        return np.array([list(one.parameters.values()) for one in fits])

    return timed(work)


def many_samples(peers: Mapping[str, Fitter]) -> bool:
    time, failed = simulate(10_000, 50)
    runs = {"relstore": partial(relstore, time, failed)}
    for name, peer in peers.items():
        runs[name] = partial(peer, time[: SUBSET[name]], failed[: SUBSET[name]])
    return compare("10,000 samples of 50, for each fit", runs, target=20)


def large_sample(peers: Mapping[str, Fitter]) -> bool:
    time, failed = simulate(1, 100_000)
    fitters = {"relstore": relstore, **peers}
    runs = {name: partial(fitter, time, failed) for name, fitter in fitters.items()}
    return compare("One sample of 100,000", runs, target=3)


def curve_bounds(peers: Mapping[str, Fitter]) -> bool:
    (time,), (failed,) = simulate(1, 50)
    ages, point = np.linspace(20, 2000, 100), 39

    def work() -> Floats:
        bounds = fit(LifeData(time, failed), "weibull").reliability_bounds(ages, CONFIDENCE)
        return np.array(bounds)[:, point]

    runs = {"relstore": partial(timed, work)}
    if "SurPyval" in peers:
        runs["SurPyval"] = partial(surpyval_bound, time, failed, ages[point], CONFIDENCE)
    return compare("Bounds on P(t): a fit and 100 ages, against 1 age and no fit", runs, target=1)


def compare(title: str, runs: Mapping[str, Callable[[], Timed[Floats]]], target: float) -> bool:
    """Print each run's time for one row of its answer, and whether relstore meets the target."""
    results = fastest(runs, REPEATS)
    answers = {name: np.atleast_2d(result.answer) for name, result in results.items()}
    each = {name: result.seconds / len(answers[name]) for name, result in results.items()}
    print(f"\n{title}\n  {'':10}{'samples':>8}{'ms':>11}{'ratio':>9}{'differs by':>12}")
    agree = True
    for name, answer in answers.items():
        gap = np.abs(answer / answers["relstore"][: len(answer)] - 1).max()
        agree &= bool(gap <= AGREEMENT)
        print(
            f"  {name:10}{len(answer):8,}{1000 * each[name]:11.4f}"
            f"{each[name] / each['relstore']:9.1f}{gap:12.0e}"
            f"{'' if gap <= AGREEMENT else '  DISAGREES'}"
        )
    ours = each.pop("relstore")
    if not each:
        print("  No peer to compare with.")
        return False
    ratio = min(each.values()) / ours
    verdict = "met" if ratio >= target else "MISSED"
    print(f"  {ratio:.1f} times as fast as the fastest peer. The target of {target} is {verdict}.")
    return agree and ratio >= target


CASES = {"many": many_samples, "large": large_sample, "bounds": curve_bounds}


def main(cases: list[str]) -> int:
    if unknown := [name for name in cases if name not in CASES]:
        print(f"There is no case {unknown[0]!r}. Choose from {', '.join(CASES)}.", file=sys.stderr)
        return 2
    print(f"{machine()}, NumPy {np.__version__}")
    print(f"Simulated data; CPU time, the best of {REPEATS}.")
    versions = {name: version(name) for name in PEERS}
    for name, found in versions.items():
        mend = "install R and its survival package" if name == "survreg" else "run make bench"
        print(f"{name} {found or f'is MISSING and left out: {mend}.'}")
    peers = {name: PEERS[name] for name, found in versions.items() if found}
    passed = [CASES[name](peers) for name in cases or CASES]
    return 0 if all(passed) and all(versions.values()) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
