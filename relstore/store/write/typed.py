"""Writes of one typed record: adding, correcting and voiding it."""

import difflib
from dataclasses import dataclass, replace

from sqlalchemy import select

from relstore.errors import RelstoreError
from relstore.store.database import Store
from relstore.store.tables.facts import Event
from relstore.store.tables.operations import Operation
from relstore.store.vocabulary import name_key
from relstore.store.write.display import as_given
from relstore.store.write.events import Events
from relstore.store.write.kind import Kind
from relstore.store.write.kinds import TYPED_KINDS
from relstore.store.write.merge import Merge
from relstore.store.write.operations import Operations
from relstore.store.write.rows import Batch, Record
from relstore.store.write.subsystems import Subsystems
from relstore.store.write.tables import table_of
from relstore.store.write.transaction import (
    Outcome,
    begin_write,
    draft_batch,
    new_draft,
    outcome_of,
    save,
    save_changes,
)


@dataclass(frozen=True, slots=True)
class Target:
    kind: type[Kind]
    id: int


def locate(store: Store, address: str) -> Target:
    """The record that a ref, or an address such as `event:12`, names."""
    noun, _, rest = address.partition(":")
    with store.reading() as connection:
        draft = new_draft(connection, store, None)
        for kind in TYPED_KINDS.values():
            if kind.noun == noun.strip().lower() and (found := kind(draft).find(rest.strip())):
                return Target(kind, found)
        if noun.strip().lower() == Subsystems.noun:
            raise RelstoreError(f'There is no record "{address}". {_hint(Subsystems(draft), rest)}')
        named = [
            Target(kind, found)
            for kind, model in ((Events, Event), (Operations, Operation))
            for found in connection.scalars(
                select(model.id).where(model.ref_key == name_key(address))
            )
        ]
    if len(named) == 1:
        return named[0]
    if named:
        choices = " or ".join(f"{x.kind.noun}:{x.id}" for x in named)
        raise RelstoreError(f'An event and an operation have the ref "{address}". Give {choices}.')
    raise RelstoreError(
        f'There is no record "{address}". Give a ref, or event:ID or reading:ID with an id from '
        "v_failures, v_preventive or v_readings, count:ID or receipt:ID from v_stock_moves, or "
        "operation:ID, inspection:ID, equipment:TAG, fleet:NAME, part:NAME or subsystem:TYPE/NAME."
    )


def _hint(kind: Subsystems, address: str) -> str:
    wanted, nodes = name_key(address.rpartition("/")[2]), kind.names.records.values()
    near = difflib.get_close_matches(wanted, [x["key"] for x in nodes], n=1)
    found = [f'"{kind.address(x)}"' for x in nodes if x["key"] in near]
    if found:
        return f"Did you mean {' or '.join(found[:3])}?"
    return "Write subsystem:TYPE/NAME, with names from `relstore subsystem list`."


def enter(
    store: Store,
    kind: type[Kind],
    batch: Batch,
    record_id: int | None = None,
    *,
    by: str | None = None,
    reason: str | None = None,
) -> Outcome:
    """Add a batch of one row, or correct a record by it."""
    with store.writing() as connection:
        steps = kind(new_draft(connection, store, None))
        merged = draft_typed(steps, batch, record_id)
        if steps.draft.faults:
            return Outcome(list(steps.draft.faults.values()), refused=True)
        if kind.when and not record_id:
            _look_for_rival(steps, kind.when, merged.added.record(0))
        if merged.added.at or merged.changes:
            save(steps, merged, by, reason)
        return outcome_of(steps.draft, merged, [])


def draft_typed(kind: Kind, batch: Batch, record_id: int | None) -> Merge:
    if record_id:
        batch = _in_context(kind, batch, kind.load([record_id])[record_id])
    return draft_batch(kind, batch, [0], record_id)


def _in_context(kind: Kind, batch: Batch, stored: Record) -> Batch:
    """Add the names that the other values depend on, as a file's row would have them."""
    names = {
        x.field: [as_given(kind, x, stored[x.column], stored)]
        for x in kind.attributes
        if x.required and x.kind == "name"
    }
    return replace(batch, columns=names | dict(batch.columns))


def _look_for_rival(kind: Kind, when: str, new: Record) -> None:
    table = table_of(kind.model)
    same = [
        table.c[x] == new.get(x)
        for x in ("equipment_id", "part_id", when, "subsystem_id")
        if x in table.c
    ]
    rival = kind.connection.execute(select(table).where(*same, ~table.c.voided)).first()
    if rival:
        kind.warn_of_rival(0, rival._asdict())


def set_void(
    store: Store, target: Target, voided: bool, *, by: str | None = None, reason: str | None = None
) -> bool:
    """Void a record, or bring it back. False if it was so already."""
    if "voided" not in table_of(target.kind.model).c:
        raise RelstoreError(
            "Only events, readings, operations, inspections, counts and receipts can be voided. "
            "To take equipment out of service, correct it with --set retired=DATE. "
            "For a subsystem, use `relstore subsystem remove`."
        )
    with store.writing() as connection:
        kind = target.kind(new_draft(connection, store, None))
        return save_void(kind, target.id, voided, by, reason) is not None


def save_void(
    kind: Kind, record_id: int, voided: bool, by: str | None, reason: str | None
) -> int | None:
    """The write's id, unless the record was so already."""
    stored = kind.load([record_id])
    if stored[record_id]["voided"] == voided:
        return None
    write_id = begin_write(kind.draft, by, reason, changed=True)
    save_changes(kind, write_id, {record_id: {"voided": voided}}, stored)
    return write_id
