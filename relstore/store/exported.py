"""The stored records as the rows of a file that would bring them, and the names in use."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import count
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import select

from relstore.store import stock
from relstore.store.database import Store
from relstore.store.tables.base import money_of
from relstore.store.write import jobs
from relstore.store.write.catalog import Catalog
from relstore.store.write.display import NAMES_OF
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.rows import Record
from relstore.store.write.tables import table_of

_ROWS_AT_ONCE = 5_000
_NOT_IN_THE_TABLE = ("part", "quantity", "on_hand", "counted_at")


def stored_attributes(kind: type[Kind]) -> list[Attribute]:
    """Without the fields that are only another way to give a time."""
    columns = table_of(kind.model).c
    return [
        x
        for x in kind.attributes
        if x.kind not in ("time", "duration")
        and (x.column in columns or x.field in _NOT_IN_THE_TABLE)
    ]


def read_rows(store: Store, kind: type[Kind]) -> Iterator[list[Any]]:
    """The values of `stored_attributes`, with instants in their unit's zone. Nothing is void."""
    table = table_of(kind.model)
    query = select(table).order_by(table.c.id)
    if "voided" in table.c:
        query = query.where(~table.c.voided)
    else:
        query = query.where(table.c.undone_by.is_(None))
    with store.reading() as connection:
        catalog = Catalog(connection, store.timezone)
        steps = [_step(x, catalog) for x in stored_attributes(kind)]
        zones: dict[int | None, ZoneInfo] = {}
        result = connection.execute(query.execution_options(yield_per=_ROWS_AT_ONCE))
        names = list(result.keys())
        blocks = ([dict(zip(names, x, strict=True)) for x in rows] for rows in result.partitions())
        records: Iterator[Record] = (record for block in blocks for record in block)
        if kind.name == "events":
            records = _with_lines(blocks, lambda ids: jobs.load_lines(connection, ids))
        elif kind.name == "subsystems":
            records = _parents_first(list(records))
        elif kind.name == "parts":
            records = _with_stock(records, stock.as_counts(connection))
        for record in records:
            if (unit := record.get("equipment_id")) not in zones:
                zones[unit] = catalog.zone_of(unit)
            zone = zones[unit]
            yield [
                value if (value := record.get(key)) is None or not step else step(value, zone)
                for key, step in steps
            ]


def read_names(store: Store) -> dict[str, list[str]]:
    """The names that each field can refer to, in the order of the alphabet."""
    with store.reading() as connection:
        catalog = Catalog(connection, store.timezone)
        found = {}
        for column, table in NAMES_OF.items():
            names = {x["key"]: x["name"] for x in getattr(catalog, table).records.values()}
            found[column.removesuffix("_id")] = [names[key] for key in sorted(names)]
        return found


def _step(x: Attribute, catalog: Catalog) -> tuple[str, Callable[[Any, ZoneInfo], Any] | None]:
    """Where a record has the field, and what makes it the value that users know."""
    key = {"part": "part_id", "quantity": "quantity"}.get(x.field) if x.column == "parts" else None
    key = key or x.column
    if key in NAMES_OF:
        names = getattr(catalog, NAMES_OF[key])
        return key, lambda value, _: names.name(value)
    if x.kind == "money":
        return key, lambda value, _: money_of(value)
    return key, datetime.astimezone if x.kind == "instant" else None


def _with_lines(
    blocks: Iterator[list[Record]], load: Callable[[list[int]], dict[int, tuple[jobs.Line, ...]]]
) -> Iterator[Record]:
    unnamed = count(1)
    for block in blocks:
        lines = load([event["id"] for event in block])
        for event in block:
            rows = _job(event["cost_e4"], lines.get(event["id"], ()))
            if len(rows) > 1 and not event["ref"]:
                event["ref"] = jobs.NO_REF.format(next(unnamed))
            yield from (event | row for row in rows)


def _job(cost: int | None, lines: Sequence[jobs.Line]) -> list[Record]:
    """A row for each part line, and one with no part for the rest of the job's cost."""
    rows: list[Record] = [line._asdict() for line in lines]
    priced = [line.cost_e4 for line in lines if line.cost_e4 is not None]
    if cost is None or (len(lines) < 2 and not priced):
        return [row | {"cost_e4": cost} for row in rows] or [{}]
    rest = cost - sum(priced)
    # The cost of a job's only row is the job's, and not its line's.
    if rest or not priced or len(lines) == 1:
        rows.append({"cost_e4": rest})
    return rows


def _with_stock(
    parts: Iterator[Record], counts: dict[int, tuple[float, datetime]]
) -> Iterator[Record]:
    for part in parts:
        part["on_hand"], part["counted_at"] = counts.get(part["id"], (None, None))
        yield part


def _parents_first(nodes: list[Record]) -> Iterator[Record]:
    waiting = {node["id"]: node for node in nodes}
    for node in nodes:
        path, key = [], node["id"]
        while key in waiting:
            path.append(waiting.pop(key))
            key = path[-1]["parent_id"]
        yield from reversed(path)
