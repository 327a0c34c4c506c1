"""Reading a query's result as whole columns."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, Select, select, type_coerce
from sqlalchemy.types import NullType

# Few enough that the rows are gone before the garbage collector looks at them.
_ROWS_AT_ONCE = 256


def read_arrays(
    connection: Connection, query: Select[Any], types: Mapping[str, type]
) -> dict[str, NDArray[Any]]:
    """Rows in any order. A column not named in `types` is read as floats, with NaN for NULL."""
    columns = query.subquery().c
    row_type = np.dtype([(x.name, types.get(x.name, np.float64)) for x in columns])
    # NumPy converts the driver's values, so SQLAlchemy need not.
    plain = select(*(type_coerce(x, NullType()) for x in columns))
    chunks = [np.empty(0, row_type)]
    for rows in connection.execute(plain).partitions(_ROWS_AT_ONCE):
        chunks.append(np.array(list(map(tuple, rows)), row_type))
    table = np.concatenate(chunks, dtype=row_type)
    return {x.name: table[x.name] for x in columns}
