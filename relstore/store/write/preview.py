"""The first records of a batch, as they would be stored."""

from collections.abc import Set
from itertools import islice
from typing import Any

from relstore.columns import places_where, take
from relstore.store.database import Store
from relstore.store.vocabulary import name_key
from relstore.store.write.display import as_given
from relstore.store.write.draft import Source
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.rows import Batch, Rows, name_keys
from relstore.store.write.transaction import new_draft


def first_records(
    store: Store,
    kind: type[Kind],
    batch: Batch,
    source: Source,
    bad: Set[int],
    create_missing: bool,
    count: int,
) -> dict[int, dict[str, Any]]:
    """Index of a record's first row -> its values by field, with names and local times."""
    good = (index for index in range(batch.size) if index not in bad)
    # Records without a time are few, and may name one another.
    at = list(islice(good, count if kind.when else None))
    if refs := batch.columns.get("ref"):
        jobs = {name_key(refs[index]) for index in at if refs[index]}
        lines = set(places_where(jobs.__contains__, name_keys(refs)))
        at += filter(lines.__contains__, good)
    if not at:
        return {}
    given = {field: take(column, at) for field, column in batch.columns.items()}
    with store.reading() as connection:
        steps = kind(new_draft(connection, store, source, create_missing))
        steps.tidy(given, at)
        rows = steps.resolve(given, Rows(at, [None] * len(at), [0] * len(at), steps.ready(given)))
        shown: dict[str, Attribute] = {}
        for each in kind.attributes:
            if each.column in rows.values or (each.kind == "choice" and each.default):
                shown.setdefault(each.column, each)
        records = {}
        for place, index in enumerate(rows.at[:count]):
            row = rows.record(place)
            records[index] = {
                x.field: x.default if row.get(name) is None else as_given(steps, x, row[name], row)
                for name, x in shown.items()
            }
        return records
