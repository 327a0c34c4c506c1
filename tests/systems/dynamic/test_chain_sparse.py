"""Small chains are solved without SciPy's submodules, which are slow to load."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest

from relstore.systems.dynamic.chain_sparse import Entries

PROGRAM = """
import atexit, sys, scipy
atexit.register(lambda: print([name for name in scipy.__all__ if f"scipy.{name}" in sys.modules]))
from relstore.cli.app import main
main()
"""


@pytest.mark.parametrize("uses", [1, 10**9])
def test_entries_in_one_place_add_up_in_either_product(uses):
    matrix = Entries(np.array([0, 1, 0]), np.array([1, 0, 1]), np.array([1.0, 5.0, 2.0]), (3, 2))
    assert matrix.dense().tolist() == [[0, 3], [5, 0], [0, 0]]
    assert matrix.product(uses)(np.array([10.0, 100.0])).tolist() == [300, 50, 0]


@pytest.mark.parametrize(
    ("lines", "mttf", "needed"),
    [
        ("T or S c; S csp a b; a lambda=1; b lambda=1 dorm=0; c lambda=1;", 3 / 4, []),
        # A gamma life itself rests on the incomplete gamma function.
        ("T csp a b; a lambda=2 phases=3; b lambda=2 phases=2 dorm=0;", 5 / 2, ["special"]),
        ("T and a b; a lambda=0.001 repair=10; b lambda=0.001 repair=10;", 10.003 / 2e-6, []),
    ],
    ids=["exponential", "Erlang", "stiff"],
)
def test_a_small_tree_loads_no_submodule_of_scipy_for_its_chain(tmp_path, lines, mttf, needed):
    (file := tmp_path / "m.dft").write_text(f"toplevel T; {lines}")
    command = [sys.executable, "-c", PROGRAM, "evaluate", file, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    answer, loaded = done.stdout.splitlines()
    assert math.isclose(json.loads(answer)["mttf"], mttf, rel_tol=1e-6)
    assert loaded == str(needed)
