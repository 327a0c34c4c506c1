"""Writes from a form: all its rows or none, once only, and over nobody else's edit."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy import insert, select

from relstore.errors import Fault
from relstore.language import mark
from relstore.store.database import Store
from relstore.store.tables.submissions import Submission
from relstore.store.write.display import version_of
from relstore.store.write.doubts import doubts_about
from relstore.store.write.kind import Kind
from relstore.store.write.rows import Batch
from relstore.store.write.tables import last_id
from relstore.store.write.transaction import new_draft, save
from relstore.store.write.typed import draft_typed, save_void


@dataclass(frozen=True, slots=True)
class Item:
    """One record to add, or with `record_id` to change."""

    kind: type[Kind]
    batch: Batch  # of one row
    record_id: int | None = None
    version: int | None = None  # as `version_of` gave it when the form was made
    voided: bool | None = None  # to void it or bring it back, in place of the batch
    doubts: Sequence[Fault] = ()  # about how its text was read


@dataclass(frozen=True, slots=True)
class Submitted:
    """A fault's index is that of its item. Only with `record_ids` was anything stored."""

    record_ids: list[int] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    doubts: list[Fault] = field(default_factory=list)
    conflict: bool = False


def submit(
    store: Store,
    items: Sequence[Item],
    digest: str,
    *,
    by: str | None,
    reason: str | None,
    confirmed: bool,
) -> Submitted:
    """Doubts stop the write until it is `confirmed`."""
    with store.writing() as connection:
        if ids := connection.scalar(select(Submission.record_ids).filter_by(digest=digest)):
            return Submitted(json.loads(ids))
        if any(
            x.record_id and x.version != version_of(connection, x.kind, x.record_id) for x in items
        ):
            return Submitted(conflict=True)
        done, write_id = Submitted(), None
        catalog, tags = None, _only_units(items)
        for index, item in enumerate(items):
            kind = item.kind(new_draft(connection, store, None))
            if catalog and kind.when and not catalog.created():
                # Reading every name again for each of a hundred readings would hold the lock long.
                kind.catalog = kind.draft.catalog = catalog
            elif tags:
                kind.catalog.confine(tags)
            catalog = None if kind.when is None else kind.catalog
            write_id = _write(kind, item, index, done, by, reason) or write_id
            if kind.draft.faults:
                catalog = None
        if done.faults or (done.doubts and not confirmed):
            connection.rollback()
            return Submitted(faults=done.faults, doubts=done.doubts)
        if write_id:
            row = {
                "digest": digest,
                "write_id": write_id,
                "record_ids": json.dumps(done.record_ids),
            }
            connection.execute(insert(Submission).values(row))
    return Submitted(done.record_ids)


def _only_units(items: Sequence[Item]) -> list[str]:
    """The tags that new log records name; none if an item may concern other units too."""
    if any(x.record_id or not x.kind.when for x in items):
        return []
    return [tag for x in items for tag in x.batch.columns.get("equipment", ()) if tag]


def _write(
    kind: Kind, item: Item, index: int, done: Submitted, by: str | None, reason: str | None
) -> int | None:
    """The write's id, unless the item is faulty or changes nothing."""
    draft, record_id = kind.draft, item.record_id
    if record_id and item.voided is not None:
        done.record_ids.append(record_id)
        return save_void(kind, record_id, item.voided, by, reason)
    merged = draft_typed(kind, item.batch, record_id)
    adds_a_name = not (record_id or kind.when or draft.faults)
    if adds_a_name and max(merged.added.ids, default=0) <= last_id(kind.connection, kind.model):
        naming = next(x.field for x in kind.attributes if x.column == "name")
        draft.fault(0, naming, mark("this name is taken"), mark("give another, or edit that one"))
    if draft.faults:
        done.faults.extend(replace(x, index=index) for x in draft.faults.values())
        return None
    done.record_ids.append(record_id or merged.added.ids[0])
    changed = merged.changes.get(record_id, {}) if record_id else merged.added.record(0)
    if not changed:
        return None
    record = (merged.stored[record_id] if record_id else {}) | changed
    found = [*item.doubts, *draft.warnings, *doubts_about(kind, record, set(changed), record_id)]
    done.doubts.extend(replace(x, index=index) for x in found)
    return save(kind, merged, by, reason)
