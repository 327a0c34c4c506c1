"""A query's result as a DataFrame, with the same dtypes on both engines."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import pandas as pd

from relstore.errors import RelstoreError
from relstore.store import views
from relstore.store.sql.query import run_query

_INSTANT, _DAY = "datetime64[us, UTC]", "datetime64[us]"
# By the first word of an engine's name for a type.
_DTYPES = {
    **dict.fromkeys(("timestamptz", "datetime"), _INSTANT),
    **dict.fromkeys(("date", "timestamp"), _DAY),
    **dict.fromkeys(("bool", "boolean"), "boolean"),
    **dict.fromkeys(("int2", "int4", "int8", "int", "integer", "bigint"), "Int64"),
    **dict.fromkeys(("float4", "float8", "numeric", "double", "real", "float"), "float64"),
    **dict.fromkeys(("text", "varchar", "bpchar", "name"), "str"),
}
_HOLDS: dict[str, tuple[type, ...]] = {
    "Int64": (int,),
    "float64": (int, float, Decimal),
    "str": (str,),
    "boolean": (int,),
}
# SQLite declares no type for a column that a view computes.
_COMPUTED = {
    name: dtype
    for dtype, names in {
        "float64": "availability budget cost downtime_hours failure_cost hours list_cost mtbf "
        "parts_cost parts_list_cost planned_cost repair_hours usage waiting_hours",
        "Int64": "failures year",
        "str": "action cause_group field month new_value old_value record subsystem",
        "boolean": "in_use is_current records_changed superseded",
    }.items()
    for name in names.split()
}


def whole_view(name: str) -> str:
    names = views.definitions("sqlite")
    if name not in names:
        raise RelstoreError(f"There is no view {name!r}. The views are: {', '.join(names)}.")
    return f"SELECT * FROM {name}"


def read_frame(
    location: str, query: str, params: Mapping[str, object], timeout: float
) -> pd.DataFrame:
    with run_query(location, query, params, timeout) as (names, rows, types):
        columns = list(zip(*rows, strict=True)) or [()] * len(names)
    described = zip(names, types, columns, strict=True)
    return pd.DataFrame({name: _series(name, kind, cells) for name, kind, cells in described})


def _series(name: str, declared: str, cells: Sequence[Any]) -> "pd.Series[Any]":
    known = _DTYPES.get(re.sub(r"[ (].*", "", declared.lower())) or _COMPUTED.get(name)
    held = set(map(type, cells)) - {type(None)}
    values = pd.Series(cells, dtype=object)
    # In SQLite a column can hold what its type does not say, so the values have the last word.
    if known in (_INSTANT, _DAY) and not held & {int, float}:
        with suppress(ValueError, TypeError):
            moments = pd.to_datetime(values, utc=known == _INSTANT, format="ISO8601")
            return moments.dt.as_unit("us")
    if known == "boolean" and not set(values.dropna().map(repr)) <= {"0", "1", "True", "False"}:
        known = None
    for dtype in (known, "Int64", "float64", "str") if held else (known,):
        if dtype in _HOLDS and all(issubclass(kind, _HOLDS[dtype]) for kind in held):
            return values.astype(pd.api.types.pandas_dtype(dtype))
    return values
