"""Galileo trees beside Storm, as whole processes: `make bench-dynamic DFTS=folder`.

Exits with 1 if Storm is missing, answers differ or the target is missed.
"""

import argparse
import json
import math
import resource
import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.timing import Timed, compile_relstore, fastest, machine

STORM = """
import json, sys
import stormpy, stormpy.dft as dft

tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(sys.argv[1]))
questions = stormpy.parse_properties(f'Pmin=? [F<={sys.argv[2]} "failed"]; Tmin=? [F "failed"]')
print(json.dumps(dft.analyze_dft(tree, questions)))
"""
TARGET = 3
REPEATS = 2


def spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: str) -> Timed[str]:
    """The CPU time of a process, and what it printed."""
    start = spent()
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True)
    return Timed(spent() - start, done.stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the .dft files")
    parser.add_argument("--at", default="1", help="the time of the unreliability")
    parser.add_argument("--storm-python", default=sys.executable, help="a Python with stormpy")
    options = parser.parse_args()
    files = sorted(options.folder.glob("*.dft"))
    if not files:
        parser.error(f"There is no .dft file in {options.folder}.")
    if subprocess.run([options.storm_python, "-c", "import stormpy"]).returncode:
        print("stormpy is MISSING: name a Python that has it with --storm-python.")
        return 1
    compile_relstore()
    relstore = str(Path(sys.executable).with_name("relstore"))
    print(f"{machine()}\nCPU time, the best of {REPEATS}.")
    print(f"{'tree':24}{'relstore, s':>12}{'Storm, s':>10}  agree")
    ours, theirs, agreed = 0.0, 0.0, True
    for file in files:
        runs = {
            "relstore": partial(run, relstore, "evaluate", str(file), "--at", options.at, "--json"),
            "Storm": partial(run, options.storm_python, "-c", STORM, str(file), options.at),
        }
        (seconds, text), (peer_seconds, peer_text) = fastest(runs, REPEATS).values()
        answer = json.loads(text)
        # Storm's warnings come before its answer.
        unreliability, mttf = json.loads(peer_text.splitlines()[-1])
        pairs = ((answer["unreliability"][0], unreliability), (answer["mttf"] or math.inf, mttf))
        agree = all(math.isclose(a, b, rel_tol=1e-5) for a, b in pairs)
        print(f"{file.stem:24}{seconds:12.2f}{peer_seconds:10.2f}  {'yes' if agree else 'NO'}")
        ours, theirs, agreed = ours + seconds, theirs + peer_seconds, agreed and agree
    print(f"{'total':24}{ours:12.2f}{theirs:10.2f}  ratio {ours / theirs:.2f}, target {TARGET}")
    return 0 if agreed and ours <= TARGET * theirs else 1


if __name__ == "__main__":
    sys.exit(main())
