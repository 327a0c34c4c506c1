"""Storing an analysis run, and finding the current one."""

import pickle
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count
from typing import Any, NewType

from sqlalchemy import exists, insert, select, update

from relstore.phrases import Phrase
from relstore.progress import through
from relstore.store.bulk import insert_columns
from relstore.store.database import Store
from relstore.store.runs.phrases import SENTENCE_COLUMNS, phrase_rows
from relstore.store.tables.audit import Write
from relstore.store.tables.base import Base
from relstore.store.tables.results import Run
from relstore.store.tables.spells import IN_BLOCKS, delete_blocks, insert_blocks

Row = dict[str, Any]
# The views show no run that has a scope, but the reports that rest on it still find it.
_SET_ASIDE = '{"set_aside": true}'
Packed = NewType("Packed", bytes)  # only ever in memory, never stored


@dataclass(frozen=True)
class RunState:
    id: int
    as_of: date
    as_of_chosen: bool
    confidence: float
    version: str
    records_changed: bool
    settings: str  # JSON


def latest_run(
    store: Store, as_of: date | None = None, scope: str | None = None
) -> RunState | None:
    """The run that the views show, or the newest one for `as_of` and `scope`."""
    changed = exists().where(Write.id > Run.last_write_id, Write.changed_facts)
    about = (Run.id, Run.as_of, Run.as_of_chosen, Run.confidence, Run.version)
    query = select(*about, changed, Run.settings).where(Run.scope == scope)
    if as_of:
        query = query.where(Run.as_of == as_of)
    with store.reading() as connection:
        row = connection.execute(query.order_by(Run.as_of.desc(), Run.id.desc()).limit(1)).first()
    return RunState(*row) if row else None


def pack(results: Mapping[type[Base], Sequence[Row]], share: int = 0, shares: int = 1) -> Packed:
    """One of the shares of a run, in a fraction of the memory. What a row lacks is NULL."""
    in_rows = {model: rows for model, rows in results.items() if model not in IN_BLOCKS}
    tables = {**in_rows, **phrase_rows(in_rows, count(share, shares))}
    columns = {model: _columns(rows) for model, rows in tables.items() if rows}
    blocks = {model: results.get(model, ()) for model in IN_BLOCKS}
    return Packed(zlib.compress(pickle.dumps((columns, blocks), pickle.HIGHEST_PROTOCOL), 1))


def _columns(rows: Sequence[Row]) -> dict[str, list[Any]]:
    columns = {name: [row.get(name) for row in rows] for name in set().union(*rows)}
    for name in columns.keys() & {*SENTENCE_COLUMNS, "message"}:
        columns[name] = [str(x) if isinstance(x, Phrase) else x for x in columns[name]]
    return columns


def save_run(store: Store, run: Row, shares: Sequence[Packed], make_current: bool = False) -> int:
    """Store a run whole or not at all. `make_current` sets the runs of later days aside."""
    is_later = Run.scope.is_(None) & (Run.as_of > run["as_of"])
    later = exists().where(is_later)
    with store.writing() as connection:
        if make_current:
            connection.execute(update(Run).where(is_later).values(scope=_SET_ASIDE))
        run_id = connection.execute(insert(Run).values(run).returning(Run.id)).scalar_one()
        if shown := run.get("scope") is None and not connection.scalar(select(later)):
            delete_blocks(connection)
        for share in through("Storing the results", shares):
            tables, blocks = pickle.loads(zlib.decompress(share))
            for model, columns in tables.items():
                size = max(map(len, columns.values()))
                insert_columns(connection, model, {"run_id": [run_id] * size, **columns})
            if shown:
                insert_blocks(connection, run_id, blocks)
    return run_id
