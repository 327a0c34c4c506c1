"""Reading a query's result as whole columns."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from sqlalchemy import Connection, Executable, Select, select, type_coerce
from sqlalchemy.types import NullType

# A quarter of the memory that Python's own strings take.
TEXTS = np.dtypes.StringDType(na_object=None)
_ROWS_IN_A_PIECE = 2048


def read_arrays(
    connection: Connection, query: Select[Any], types: Mapping[str, DTypeLike]
) -> dict[str, NDArray[Any]]:
    """Rows in any order. A column not named in `types` is read as floats, with NaN for NULL."""
    columns = query.subquery().c
    wanted = {x.name: types.get(x.name, np.float64) for x in columns}
    row_type = np.dtype([(name, object if x is TEXTS else x) for name, x in wanted.items()])
    # NumPy converts the driver's values, so SQLAlchemy need not.
    plain = select(*(type_coerce(x, NullType()) for x in columns))
    arrays = {name: np.empty(0, kind) for name, kind in wanted.items()}
    count = 0
    for piece in _pieces(connection, plain, row_type):
        for name, array in arrays.items():
            if len(array) < count + len(piece):
                arrays[name] = np.empty(2 * count + len(piece), array.dtype)
                arrays[name][:count] = array[:count]
            arrays[name][count : count + len(piece)] = piece[name]
        count += len(piece)
    return {name: array[:count] for name, array in arrays.items()}


def _pieces(
    connection: Connection, query: Executable, row_type: np.dtype[Any]
) -> Iterator[NDArray[Any]]:
    # PostgreSQL's driver would otherwise hold the whole result.
    rows = connection.execute(query, execution_options={"yield_per": _ROWS_IN_A_PIECE})
    while len(piece := np.fromiter(map(tuple, islice(rows, _ROWS_IN_A_PIECE)), row_type)):
        yield piece
