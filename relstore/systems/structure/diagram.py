"""A finished decision diagram as arrays, and the way there from oxidd."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Nodes = NDArray[np.int32]

# Unless told, each manager reserves 1 GB of stack for a worker thread that we never use.
os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))


@dataclass(frozen=True, eq=False)
class Diagram:
    """Nodes 0 and 1 are false and true. The rest lie in levels, each after its children.

    Level `i`, counted from the bottom, holds the nodes from `starts[i]` to `starts[i + 1]`, and
    asks about `variables[i]`: a node leads to `high` if that is true, and to `low` if not.
    """

    variables: list[int]
    starts: list[int]
    high: Nodes
    low: Nodes
    roots: list[int]

    def __len__(self) -> int:
        return len(self.high)

    def levels(self) -> Iterator[tuple[int, slice]]:
        for i, variable in enumerate(self.variables):
            yield variable, slice(self.starts[i], self.starts[i + 1])


def constant(value: bool) -> Diagram:
    terminals = np.arange(2, dtype=np.int32)
    return Diagram([], [2], terminals, terminals, [int(value)])


def chain(variables: Sequence[int], any_of: bool) -> Diagram:
    """True if any of the variables is, or if all are."""
    count = len(variables)
    decided = np.full(count + 2, any_of, np.int32)
    onward = np.arange(-1, count + 1, dtype=np.int32)
    onward[2] = not any_of
    high, low = (decided, onward) if any_of else (onward, decided)
    return Diagram(list(variables), list(range(2, count + 3)), high, low, [count + 1])


def export(manager: Any, roots: Sequence[Any], variables: Sequence[int]) -> Diagram:
    """Copy out of a BDD or ZBDD manager, whose variable `i` stands for `variables[i]`.

    A DDDMP file is the only way that does not cost Python calls for every node. Its lines are
    `number variable high low`, numbered from 1, terminals first and then level by level upwards.
    """
    with tempfile.TemporaryDirectory(prefix="relstore-") as folder:
        path = Path(folder, "diagram")
        manager.export_dddmp(path, roots, ascii=True)
        header: dict[str, list[str]] = {}
        with path.open(encoding="ascii") as file:
            while ".nodes" not in header:
                key, *values = file.readline().split()
                header[key] = values
            first = [file.readline().split() for _ in range(2)]
        terminals = [line[1] in ("T", "B") for line in first if line[2:] == ["0", "0"]]
        count = int(header[".nnodes"][0]) - len(terminals)
        table = np.zeros((0, 3), np.int32)
        if count:
            skip = len(header) + len(terminals)
            table = np.loadtxt(
                path, np.int32, comments=None, skiprows=skip, usecols=(1, 2, 3), max_rows=count
            ).reshape(-1, 3)
    number = np.concatenate([[0, *terminals], np.arange(2, count + 2)]).astype(np.int32)
    firsts = np.flatnonzero(np.diff(table[:, 0], prepend=-1))
    support = header.get(".ids", [])
    high, low = (np.insert(number[table[:, side]], 0, [0, 1]) for side in (1, 2))
    return Diagram(
        [variables[int(support[i])] for i in table[firsts, 0]],
        [*(firsts + 2).tolist(), count + 2],
        high,
        low,
        [int(number[int(root)]) for root in header[".rootids"]],
    )
