"""Filling a dataclass whose fields are named as a row's columns."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

from relstore.store.tables.base import money_of

_T = TypeVar("_T")


def from_row(kind: type[_T], row: Mapping[Any, Any], /, **given: Any) -> _T:
    """`given` values come before the row's. A field such as `cost` takes the column `cost_e4`."""
    values = {**row, **given}
    return kind(
        **{x: values[x] if x in values else money_of(values[f"{x}_e4"]) for x in field_names(kind)}
    )


def field_names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind)]
