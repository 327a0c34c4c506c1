"""Subsystems in series under several limits: an integer programme, checked in exact terms."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from relstore.arrays import Floats, Indices
from relstore.planning.redundancy.problem import Found, summed

NODES = 100_000
# HiGHS works to about 1e-6 whatever the size of the numbers, so they are made large.
_OBJECTIVE_SIZE, _LIMIT_SIZE = 1e6, 1e4
_RESCALE_BELOW = 1e-3
_ROUNDS = 60


def search(tables: list[Floats], objective: int, limits: Floats, effort: float) -> Found:
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    least = np.array([table.min(axis=0) for table in tables])
    room, floor = limits - least.sum(axis=0), float(least[:, objective].sum())
    if (room < 0).any():
        return Found(None, proved=True)
    owner = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
    starts = np.searchsorted(owner, np.arange(len(tables)))
    extra = np.vstack(tables) - least[owner]
    usable = (extra <= room).all(axis=1)
    extra[~usable] = 0
    binding = np.flatnonzero(np.isfinite(room) & (room > 0))
    one_each = sparse.csr_array((np.ones(len(owner)), (owner, np.arange(len(owner)))))
    rules = [LinearConstraint(one_each, 1, 1)]
    if len(binding):
        shares = (extra[:, binding] / room[binding]).T
        rules.append(LinearConstraint(shares * _LIMIT_SIZE, -np.inf, _LIMIT_SIZE))
    values = extra[:, objective]
    ceiling = float(np.maximum.reduceat(values, starts).sum()) or 1.0
    best: Indices | None = None
    for _ in range(_ROUNDS):
        usable &= values <= ceiling
        with _silence():
            result = milp(
                np.where(usable, values, 0) / ceiling * _OBJECTIVE_SIZE,
                constraints=rules,
                integrality=np.ones_like(owner),
                bounds=Bounds(0, usable.astype(float)),
                options={"mip_rel_gap": 0, "node_limit": int(NODES * effort), "presolve": False},
            )
        if result.x is None:
            return Found(best, best is None and result.status == 2, floor)
        chosen = np.flatnonzero(result.x > 0.5)
        if (summed(tables, chosen - starts) > limits).any():
            # It fitted only within the solver's tolerance.
            rules.append(LinearConstraint(1.0 * (result.x > 0.5), -np.inf, len(tables) - 1))
            continue
        best, value = chosen - starts, float(values[chosen].sum())
        if value == 0 or floor + value >= _RESCALE_BELOW * ceiling:
            bound = floor + max(result.mip_dual_bound, 0) * ceiling / _OBJECTIVE_SIZE
            closed = result.status == 0 and floor + value <= bound * (1 + 1e-8)
            return Found(best, value == 0 or closed, bound)
        ceiling = value
    return Found(best, False, floor)


@contextmanager
def _silence() -> Iterator[None]:
    """Some releases of HiGHS print a stray line, below Python, even with their log off."""
    sys.stdout.flush()
    saved = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        # On a pipe the line waits in the C library, and would come out at exit.
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
