"""From Python values to what the commands take, and warnings on the way back."""

import math
import numbers
import os
import warnings
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from relstore.answers.values import as_of_day, confidence_level
from relstore.errors import RelstoreError, RelstoreWarning
from relstore.sheets import ReadOptions
from relstore.sheets.formats.cells import text_of
from relstore.sheets.in_memory import InMemory, cell_of


def native(value: Any) -> Any:
    """A value of NumPy or pandas as Python's own, and any missing value as None."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, np.datetime64):
        return pd.Timestamp(value)
    if isinstance(value, np.timedelta64):
        return pd.Timedelta(value)
    return value.item() if isinstance(value, np.generic) else value


def text(name: str, value: object) -> str:
    return text_of(cell_of(native(value), name))


def figure(name: str, value: object) -> str:
    """As `text`, for a field of numbers: in 1.234, unlike 1.2340, the point may group thousands."""
    written = text(name, value)
    decimals = written.partition(".")[2]
    doubtful = not isinstance(value, str) and len(decimals) == 3 and decimals.isdigit()
    return written + "0" * doubtful


def number(name: str, value: Any, least: float = -math.inf) -> float:
    real = isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)
    if not (real and math.isfinite(value) and value >= least):
        limit = f" of {least:g} or more" if math.isfinite(least) else ""
        raise RelstoreError(f"{name}: {value!r} will not do. Give a finite number{limit}.")
    return float(value)


def optional(name: str, value: object) -> float | None:
    return None if value is None else number(name, value)


def whole(name: str, value: Any, least: int, most: float = math.inf) -> int:
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        span = f"from {least} to {most:,}" if most < math.inf else f"of {least} or more"
        raise RelstoreError(f"{name}: {value!r} will not do. Give a whole number {span}.")
    return int(value)


def ages(name: str, values: object) -> list[float]:
    many = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return [number(name, value, 0) for value in many]


def level(confidence: object) -> float:
    return confidence_level(number("confidence", confidence))


def day(as_of: object) -> date | None:
    if as_of is None or isinstance(as_of, str):
        return as_of_day(as_of)
    if not isinstance(as_of, date) or native(as_of) is None:
        raise RelstoreError(f"as_of: {as_of!r} is not a date. Give a date, or 2025-03-31 as text.")
    return as_of.date() if isinstance(as_of, datetime) else as_of


def path(name: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise RelstoreError(f"{name}: a {type(value).__name__} is not a path. Name a file.")
    return str(os.fspath(value))


def table(data: Any) -> str | InMemory:
    """A path as it is; a DataFrame, or a mapping of headings to arrays, as columns."""
    if isinstance(data, str | os.PathLike):
        return path("data", data)
    if not isinstance(data, pd.DataFrame | Mapping):
        raise RelstoreError(
            f"A {type(data).__name__} is not a table. Give a path, a DataFrame, or a dict of "
            'columns such as {"time": [120, 340]}.'
        )
    if isinstance(data, pd.DataFrame) and any(data.index.names):
        data = data.reset_index(allow_duplicates=True)
    headings, columns = [], []
    for heading, column in data.items():
        if not pd.api.types.is_list_like(column, allow_sets=False) or isinstance(column, Mapping):
            raise RelstoreError(f"The column {heading!r} is not a list. Give a value for each row.")
        headings.append(str(heading).strip())
        columns.append([native(value) for value in column])
    if len({len(column) for column in columns}) != 1:
        raise RelstoreError("A table needs at least one column, and all of the same length.")
    # Rows are paired by position, which is wrong for Series that are ordered differently.
    indexes = [column.index for _, column in data.items() if isinstance(column, pd.Series)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise RelstoreError("The columns have different indexes. Join them in a DataFrame first.")
    return InMemory("DataFrame", headings, columns)


def read_options(columns: Mapping[str, str] | None, **more: Any) -> ReadOptions:
    return ReadOptions([f"{field}={heading}" for field, heading in (columns or {}).items()], **more)


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """`depth` counts our own functions above this one, so that the user's line is named."""
    for message in messages:
        warnings.warn(message, RelstoreWarning, stacklevel=depth + 2)
