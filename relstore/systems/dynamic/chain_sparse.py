"""A sparse matrix that needs SciPy only when it is large, since SciPy is slow to load."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from relstore.arrays import Floats, Indices

# Up to this many multiplications, NumPy's slower product loses less than SciPy takes to load.
_LITTLE_WORK = 2e7


@dataclass(frozen=True, eq=False)
class Entries:
    """Values in the same place add up."""

    row: Indices
    column: Indices
    value: Floats
    shape: tuple[int, int]

    @cached_property
    def sparse(self) -> "scipy.sparse.csr_array[np.float64, tuple[int, int]]":
        return scipy.sparse.csr_array((self.value, (self.row, self.column)), shape=self.shape)

    def dense(self) -> Floats:
        table = np.zeros(self.shape)
        np.add.at(table, (self.row, self.column), self.value)
        return table

    def product(self, uses: int) -> Callable[[Floats], Floats]:
        """What multiplies a vector by this matrix, about `uses` times."""
        if uses * len(self.value) > _LITTLE_WORK:
            return lambda vector: np.asarray(self.sparse @ vector)
        return lambda vector: np.asarray(
            np.bincount(self.row, self.value * vector[self.column], self.shape[0]), dtype=float
        )
