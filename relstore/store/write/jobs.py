"""Part lines, and the rows of one file that together describe one job."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import accumulate, chain, compress, count, pairwise, repeat
from operator import attrgetter, is_not
from typing import Any, NamedTuple

from sqlalchemy import Connection, delete, select

from relstore.columns import Coded, Integers, blocks, each, places_where
from relstore.language import mark
from relstore.store.bulk import insert_columns
from relstore.store.tables.facts import PartLine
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


def lines_of(draft: Draft, given: Columns, at: Sequence[int]) -> Sequence[Any]:
    parts = draft.ids(draft.catalog.parts, "part", given["part"], at)
    quantities = given.get("quantity") or Coded.filled(None, len(at))
    pairs = Coded.of(zip(parts, quantities, strict=True))
    for place in places_where(lambda pair: pair[1] and not pair[0], pairs):
        mend = mark("name the part, or clear this")
        draft.fault(at[place], "quantity", mark("a quantity of no part"), mend)
    return each(_only_line, pairs)


def _only_line(pair: tuple[int | None, float | None]) -> tuple[Line] | None:
    part, quantity = pair
    return (Line(part, 1.0 if quantity is None else quantity, None),) if part else None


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
    faulty = {index for index, _ in draft.faults}
    # The batch keeps its own columns.
    rows.values = {name: copy(column) for name, column in rows.values.items()}
    for some in blocks(groups):
        # Only these rows are unpacked, and only the columns that change stay so.
        places = list(chain.from_iterable(some))
        taken = rows.take(places)
        before = {name: list(column) for name, column in taken.values.items()}
        values = {name: list(column) for name, column in before.items()}
        own = Rows(list(taken.at), taken.ids, list(taken.prints), dict(values))
        _gather(draft, own, values, map(len, some), faulty, fields)
        for name, column in values.items():
            if changed := list(compress(count(), map(is_not, column, before[name]))):
                whole = rows.values[name]
                rows.values[name] = whole = whole if isinstance(whole, list) else list(whole)
                for at in changed:
                    whole[places[at]] = column[at]
        for place, fingerprint in zip(places, own.prints, strict=True):
            rows.prints[place] = fingerprint
    return rows.folded(groups)


def _gather(
    draft: Draft,
    rows: Rows,
    values: Mapping[str, list[Any]],
    sizes: Iterable[int],
    faulty: set[int],
    fields: Mapping[str, str],
) -> None:
    """`rows` has one job after another, of these sizes. `values` are its columns."""
    parts = rows.column("parts")
    for start, stop in pairwise(accumulate(sizes, initial=0)):
        places = list(range(start, stop))
        if problem := _problem(rows, places, parts, faulty, fields):
            numbers = ", ".join(str(draft.row(rows.at[place])) for place in places[:10])
            numbers += ", …" if len(places) > 10 else ""
            for index in (rows.at[place] for place in places if rows.at[place] not in faulty):
                draft.fault(index, "ref", problem[0], f"see rows {numbers}: {problem[1]}")
        else:
            _join(draft, rows, values, places)


def _problem(
    rows: Rows, places: list[int], parts: Sequence[Any], faulty: set[int], fields: Mapping[str, str]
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


def _join(draft: Draft, rows: Rows, values: Mapping[str, list[Any]], places: list[int]) -> None:
    first = places[0]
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


def insert_lines(connection: Connection, events: Sequence[int], jobs: Sequence[Any]) -> None:
    """`jobs` has each event's lines, or None."""
    jobs = each(lambda lines: lines or (), jobs)
    counts = each(len, jobs)
    event_ids = Integers(chain.from_iterable(map(repeat, events, counts)))
    numbers = Coded.of(chain.from_iterable(each(lambda size: range(1, size + 1), counts)))
    lines = Coded.of(chain.from_iterable(jobs))
    columns = {name: each(attrgetter(name), lines) for name in Line._fields}
    insert_columns(connection, PartLine, {"event_id": event_ids, "line": numbers, **columns})


def replace_lines(connection: Connection, jobs: Mapping[int, Any]) -> None:
    for chunk in chunks(jobs):
        connection.execute(delete(PartLine).where(PartLine.event_id.in_(chunk)))
    insert_lines(connection, list(jobs), list(jobs.values()))
