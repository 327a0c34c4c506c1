"""The speed of exact system reliability beside SCRAM and RePyability: `make bench-systems`.

The argument is a folder of Open-PSA fault trees; without it, only the network is timed.
Exits with 1 if a peer is missing, answers differ or a target is missed.
"""

import json
import math
import resource
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from benchmarks.life_peers import version
from benchmarks.timing import Timed, compile_relstore, fastest, machine, timed
from relstore.arrays import Floats
from relstore.life import model
from relstore.systems.laws import law
from relstore.systems.model import Component, ModelError, Network, System
from relstore.systems.readers import read_model
from relstore.systems.structure import Structure

REPEATS = 2
PATIENCE = 60  # seconds for one process
TREE_AGREEMENT = 1e-5  # SCRAM prints six digits
GRID_AGREEMENT = 1e-9
SIDE, SCALE, SHAPE = 10, 1000.0, 1.8
TIMES = np.linspace(10, 2000, 200)


def process(*command: str | Path) -> Timed[str | None]:
    """The CPU time of a whole process, and its output if it succeeds in time."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = used()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return Timed(used() - start, None)
    return Timed(used() - start, None if done.returncode else done.stdout)


def scram(tree: Path) -> Timed[float]:
    seconds, output = process("scram", "--bdd", "--probability", "true", "--limit-order", "1", tree)
    result = ElementTree.fromstring(output).find(".//sum-of-products") if output else None
    return Timed(seconds, math.nan if result is None else float(result.attrib["probability"]))


def command(tree: Path) -> Timed[float]:
    seconds, output = process(
        Path(sys.executable).with_name("relstore"), "evaluate", tree, "--json"
    )
    return Timed(seconds, json.loads(output)["unreliability"][0] if output else math.nan)


def solve(system: System, times: Floats) -> tuple[Floats, Floats]:
    structure = Structure(system)
    laws = [law(system.components[name]) for name in structure.components]
    q, p = [one.unreliability(times) for one in laws], [one.reliability(times) for one in laws]
    return structure.probability(q, p)


def library(tree: Path) -> Timed[float]:
    def work() -> float:
        try:
            return float(solve(read_model(tree), np.zeros(1))[0][0])
        except ModelError:
            return math.nan

    return timed(work)


def fault_trees(trees: list[Path]) -> bool:
    if not shutil.which("scram"):
        print("\nSCRAM is MISSING: install the package scram.")
        return False
    compile_relstore()
    runners = {"SCRAM": scram, "relstore": command, "in-process": library}
    print(f"\nFault trees, in s\n  {'':12}{''.join(f'{name:>12}' for name in runners)}{'Q':>14}")
    totals, agree = dict.fromkeys(runners, 0.0), True
    for tree in trees:
        results = fastest({name: partial(run, tree) for name, run in runners.items()}, REPEATS)
        theirs, *ours = (result.answer for result in results.values())
        if math.isnan(theirs):
            note = "  SCRAM gives no answer; left out of the total"
        else:
            same = all(math.isclose(one, theirs, rel_tol=TREE_AGREEMENT) for one in ours)
            agree &= same
            note = "" if same else f"  DISAGREES with {theirs:g}"
            totals = {name: total + results[name].seconds for name, total in totals.items()}
        seconds = "".join(f"{result.seconds:12.2f}" for result in results.values())
        print(f"  {tree.stem:12}{seconds}{ours[0]:14.6g}{note}")
    print(f"  {'total':12}{''.join(f'{total:12.2f}' for total in totals.values())}")
    return totals["SCRAM"] > 0 and verdict(totals["SCRAM"] / totals["relstore"], 1) and agree


def grid() -> bool:
    if not (found := version("RePyability")):
        print("\nRePyability is MISSING: run make bench-systems.")
        return False
    import repyability
    from surpyval import Weibull

    pairs = [(f"{i},{j}", f"{i},{j + 1}") for i in range(SIDE) for j in range(SIDE - 1)]
    pairs += [(f"{i},{j}", f"{i + 1},{j}") for i in range(SIDE - 1) for j in range(SIDE)]
    links = tuple((a, b, f"{a}-{b}") for a, b in pairs)
    ends = "0,0", f"{SIDE - 1},{SIDE - 1}"

    def ours() -> Floats:
        part = Component(model("weibull", scale=SCALE, shape=SHAPE))
        parts = {name: part for _, _, name in links}
        return solve(System("grid", "grid", parts, {"grid": Network(links, *ends)}), TIMES)[1]

    def theirs() -> Floats:
        life = Weibull.from_params([SCALE, SHAPE])
        return repyability.Network({name: (a, b, life) for a, b, name in links}, *ends).sf(TIMES)

    runs = {"relstore": partial(timed, ours), f"RePyability {found}": partial(timed, theirs)}
    results = fastest(runs, REPEATS)
    print(f"\nA {SIDE} x {SIDE} grid network at {len(TIMES)} times, in s")
    for name, result in results.items():
        print(f"  {name:20}{result.seconds:8.2f}")
    we, they = results.values()
    gap = np.abs(we.answer / they.answer - 1).max()
    print(f"  P(t) differs by {gap:.0e}{'' if gap <= GRID_AGREEMENT else ' and DISAGREES'}.")
    return verdict(they.seconds / we.seconds, 2) and bool(gap <= GRID_AGREEMENT)


def verdict(ratio: float, target: float) -> bool:
    outcome = "met" if ratio >= target else "MISSED"
    print(f"  {ratio:.2f} times as fast as the peer. The target of {target} is {outcome}.")
    return ratio >= target


def main(folders: list[str]) -> int:
    trees = [tree for folder in folders for tree in sorted(Path(folder).glob("*.xml"))]
    if folders and not trees:
        print(f"There is no .xml file in {', '.join(folders)}.", file=sys.stderr)
        return 2
    print(f"{machine()}, NumPy {np.__version__}\nCPU time, the best of {REPEATS}.")
    passed = [grid()]
    if trees:
        passed.append(fault_trees(trees))
    else:
        print("\nFault trees are left out. Name a folder of them: make bench-systems TREES=folder")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
