"""Reads the views of results as they stand for one run, which need not be the current one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import ColumnElement, Select, column, func, select, text

from relstore.store import views
from relstore.store.database import Store

GIVEN = object()  # in `where`, any value but NULL
_Query = Select[*tuple[Any, ...]]


@dataclass(frozen=True)
class Selection:
    view: str
    where: Mapping[str, object] = field(default_factory=dict)  # column -> value, None or GIVEN


def read_tally(
    store: Store, run_id: int, rows: Selection, columns: Sequence[str]
) -> list[tuple[Any, ...]]:
    """Each combination of these columns' values, followed by the number of its rows."""
    keys: list[ColumnElement[Any]] = [column(name) for name in columns]
    query = _from(store, run_id, rows, *keys, func.count()).group_by(*keys)
    with store.reading() as connection:
        return [tuple(row) for row in connection.execute(query) if row[-1]]


def read_rows(
    store: Store,
    run_id: int,
    rows: Selection,
    columns: Sequence[str],
    order: Sequence[str],
    most: int | None = None,
) -> Iterator[Sequence[Any]]:
    """Rows as the driver gives them, a few at a time.

    In `order`, `-name` descends, NULLs come last, and `?name` only puts its NULLs first.
    """
    selected: list[ColumnElement[Any]] = [column(name) for name in columns]
    # Ties are settled by the other columns, so that the order never varies.
    query = _from(store, run_id, rows, *selected).order_by(*map(_key, [*order, *columns]))
    with store.reading() as connection:
        yield from connection.execute(query.limit(most), execution_options={"yield_per": 2000})


def _key(name: str) -> ColumnElement[Any]:
    key: ColumnElement[Any] = column(name.lstrip("-?"))
    if name.startswith("?"):
        return key.is_not(None)
    return (key.desc() if name.startswith("-") else key.asc()).nulls_last()


def _from(store: Store, run_id: int, rows: Selection, *selected: ColumnElement[Any]) -> _Query:
    definition = views.definitions(store.url.get_backend_name(), run_id)[rows.view]
    query = select(*selected).select_from(text(f"({definition}) AS v"))
    for name, value in rows.where.items():
        key: ColumnElement[Any] = column(name)
        query = query.where(key.is_not(None) if value is GIVEN else key == value)
    return query
