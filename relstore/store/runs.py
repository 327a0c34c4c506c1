"""Storing an analysis run, and finding the current one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import exists, insert, select

from relstore.store.audit import Write
from relstore.store.base import Base
from relstore.store.bulk import insert_columns
from relstore.store.database import Store
from relstore.store.results import Run
from relstore.store.run_phrases import save_phrases
from relstore.store.spell_tables import IN_BLOCKS, replace_blocks

Row = dict[str, Any]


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


def save_run(store: Store, run: Row, results: Mapping[type[Base], Sequence[Row]]) -> int:
    """Store a run whole or not at all. A column that a row lacks is NULL."""
    in_rows = {model: rows for model, rows in results.items() if model not in IN_BLOCKS}
    later = exists().where(Run.scope.is_(None), Run.as_of > run["as_of"])
    with store.writing() as connection:
        run_id = connection.execute(insert(Run).values(run).returning(Run.id)).scalar_one()
        for model, rows in in_rows.items():
            names = dict.fromkeys(name for row in rows for name in row)
            columns = {name: [row.get(name) for row in rows] for name in names}
            insert_columns(connection, model, {"run_id": [run_id] * len(rows), **columns})
        save_phrases(connection, run_id, in_rows)
        if run.get("scope") is None and not connection.scalar(select(later)):
            replace_blocks(connection, run_id, results)
    return run_id
