"""Part lines, and the rows of one file that together describe one job."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from sqlalchemy import Connection, delete, select

from relstore.language import mark
from relstore.store.bulk import insert_columns
from relstore.store.facts import PartLine
from relstore.store.write.draft import Draft
from relstore.store.write.fingerprints import joint
from relstore.store.write.rows import Columns, Rows, repeats
from relstore.store.write.tables import chunks, select_in

_MOST = 10**13
_OF_A_LINE = ("ref", "parts", "cost_e4")
# In place of a ref, this ties together the rows of a job that has none. It is not stored.
NO_REF = "(no ref {})"
_NO_REF = re.compile(r"\(no ref \d+\)")


class Line(NamedTuple):
    part_id: int
    quantity: float
    cost_e4: int | None  # known only where a job has several rows


def lines_of(draft: Draft, given: Columns, at: list[int]) -> list[Any]:
    parts = draft.ids(draft.catalog.parts, "part", given["part"], at)
    quantities = given.get("quantity") or [None] * len(at)
    # Jobs share their equal lines, or a large file's would keep the garbage collector busy.
    alone = cache(lambda part, quantity: (Line(part, 1.0 if quantity is None else quantity, None),))
    lines: list[Any] = []
    for index, part, quantity in zip(at, parts, quantities, strict=True):
        if quantity and not part:
            draft.fault(
                index,
                "quantity",
                mark("a quantity of no part"),
                mark("name the part, or clear this"),
            )
        lines.append(part and alone(part, quantity))
    return lines


def typed_lines(draft: Draft, typed: Iterable[tuple[Any, Any]]) -> tuple[Line, ...] | None:
    """The lines of one job from a form. A new name is a warning, which the form asks about."""
    parts, lines = draft.catalog.parts, []
    for number, (name, quantity) in enumerate(typed, 1):
        if name is None:
            if quantity is not None:
                mend = mark("name the part, or clear this")
                draft.fault(0, f"quantity-{number}", mark("a quantity of no part"), mend)
            continue
        if quantity is not None and not abs(quantity) < _MOST:
            mend = mark("check its digits")
            draft.fault(0, f"quantity-{number}", mark("too large a number"), mend)
        if (part := parts.find(name)) is None:
            cause = mark("there is no such part, so saving adds a new one")
            draft.warn(0, f"part-{number}", cause, parts.suggestion(name))
            part = draft.create(parts, name, 0, f"part-{number}")
        lines.append(Line(part, 1.0 if quantity is None else float(quantity), None))
    return tuple(lines) or None


def gather(draft: Draft, rows: Rows, fields: Mapping[str, str]) -> Rows:
    """Make one row of the rows that share a ref. `fields` names each column's field."""
    groups = repeats(rows.values["ref_key"])
    if not groups:
        return rows
    rows.values = {name: list(column) for name, column in rows.values.items()}
    faulty = {index for index, _ in draft.faults}
    parts = rows.column("parts")
    for places in groups:
        if problem := _problem(rows, places, parts, faulty, fields):
            numbers = ", ".join(str(draft.row(rows.at[place])) for place in places[:10])
            numbers += ", …" if len(places) > 10 else ""
            for index in (rows.at[place] for place in places if rows.at[place] not in faulty):
                draft.fault(index, "ref", problem[0], f"see rows {numbers}: {problem[1]}")
        else:
            _join(draft, rows, places)
    return rows.folded(groups)


def _problem(
    rows: Rows, places: list[int], parts: list[Any], faulty: set[int], fields: Mapping[str, str]
) -> tuple[str, str] | None:
    if any(rows.at[place] in faulty for place in places):
        return "another row with this ref is bad", "a job is stored whole or not at all"
    for name, column in rows.values.items():
        if name not in _OF_A_LINE and len({column[place] for place in places} - {None}) > 1:
            cause = f"rows with this ref differ in {fields[name]}"
            return cause, "make them agree, or give each job its own ref"
    if sum(parts[place] is None for place in places) > 1:
        cause = "rows share this ref, but are not part lines of one job"
        return cause, "keep one row, name the part on each, or give each job its own ref"
    return None


def _join(draft: Draft, rows: Rows, places: list[int]) -> None:
    first, values = places[0], rows.values
    costs = [values["cost_e4"][place] if "cost_e4" in values else None for place in places]
    lines = [
        values["parts"][place][0]._replace(cost_e4=cost)
        for place, cost in zip(places, costs, strict=True)
        if values["parts"][place]
    ]
    prints = [rows.prints[place] for place in places]
    for same in repeats(prints):
        for at in same[1:]:
            draft.warn(rows.at[places[at]], "part", "repeats a line of its job; both were counted")
    for column in values.values():
        column[first] = next((column[p] for p in places if column[p] is not None), None)
    values["parts"][first] = tuple(lines)
    if _NO_REF.fullmatch(values["ref_key"][first]):
        values["ref"][first] = values["ref_key"][first] = None
    if known := [cost for cost in costs if cost is not None]:
        values["cost_e4"][first] = sum(known)
    rows.prints[first] = joint(prints)


def load_lines(connection: Connection, ids: Iterable[int]) -> dict[int, tuple[Line, ...]]:
    query = select(PartLine.event_id, PartLine.part_id, PartLine.quantity, PartLine.cost_e4)
    found = defaultdict(list)
    for event, *line in select_in(
        connection, query.order_by(PartLine.line), PartLine.event_id, ids
    ):
        found[event].append(Line(*line))
    return {event: tuple(lines) for event, lines in found.items()}


def insert_lines(connection: Connection, jobs: Iterable[tuple[int, Any]]) -> None:
    events, numbers, lines = [], [], []
    for event, own in jobs:
        for number, line in enumerate(own or (), 1):
            events.append(event)
            numbers.append(number)
            lines.append(line)
    columns = {name: list(map(attrgetter(name), lines)) for name in Line._fields}
    insert_columns(connection, PartLine, {"event_id": events, "line": numbers, **columns})


def replace_lines(connection: Connection, jobs: Mapping[int, Any]) -> None:
    for chunk in chunks(jobs):
        connection.execute(delete(PartLine).where(PartLine.event_id.in_(chunk)))
    insert_lines(connection, jobs.items())
