"""One write: drafting a batch, then saving it with its audit trail."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from sqlalchemy import Connection, insert

from relstore.columns import Coded, Integers, take
from relstore.errors import Fault
from relstore.store.bulk import insert_columns
from relstore.store.database import Store
from relstore.store.login import login_name
from relstore.store.tables.audit import Correction, Import, Overlap, Sighting, Write
from relstore.store.write.catalog import Catalog
from relstore.store.write.draft import Draft, Source
from relstore.store.write.history import as_text
from relstore.store.write.kind import Kind
from relstore.store.write.matching import brought_by, seen_before
from relstore.store.write.merge import Merge, merge
from relstore.store.write.rows import Batch, Record
from relstore.store.write.tables import insert_numbered, last_id


@dataclass(frozen=True, slots=True)
class Outcome:
    """`rejected` counts rows; the other counts are of records."""

    faults: list[Fault]
    refused: bool = False
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    warnings: list[Fault] = field(default_factory=list)
    created: dict[str, list[str]] = field(default_factory=dict)  # names that rows referred to
    record_id: int | None = None  # of a typed row
    write_id: int | None = None  # of an import that was stored, and so its number

    @property
    def rejected(self) -> int:
        return len({fault.index for fault in self.faults})


def write(
    store: Store,
    kind: type[Kind],
    batch: Batch,
    source: Source,
    *,
    by: str | None = None,
    create_missing: bool = False,
    skip_bad: bool = False,
    dry_run: bool = False,
) -> Outcome:
    """Merge a file's rows into the store. With a fault, and no `skip_bad`, nothing is stored."""
    faults: list[Fault] = []
    at: Sequence[int] = range(batch.size)
    with store.reading() if dry_run else store.writing() as connection:
        while True:
            # Drafted afresh, so that nothing is created for a rejected row or rests on one.
            draft = new_draft(connection, store, source, create_missing)
            steps = kind(draft)
            merged = draft_batch(steps, batch, at)
            if not draft.faults:
                break
            faults += draft.faults.values()
            if not skip_bad:
                return Outcome(faults, refused=True)
            bad = {index for index, _ in draft.faults}
            at = Integers(index for index in at if index not in bad)
            del merged, steps
        outcome = outcome_of(draft, merged, faults)
        if not dry_run:
            write_id = save(steps, merged, by, None)
            _save_import(steps, merged, write_id, source, outcome)
            outcome = replace(outcome, write_id=write_id)
    return outcome


def new_draft(
    connection: Connection, store: Store, source: Source | None, create_missing: bool = False
) -> Draft:
    catalog = Catalog(connection, store.timezone)
    return Draft(connection, catalog, datetime.now(UTC), source, create_missing)


def draft_batch(kind: Kind, batch: Batch, at: Sequence[int], record_id: int | None = None) -> Merge:
    """Draft the rows of a batch whose indices are `at`."""
    given = dict(batch.columns)
    wanted = {fault.index for fault in batch.faults}.intersection(at if batch.faults else ())
    if len(at) < batch.size:
        given = {name: take(column, at) for name, column in given.items()}
    for fault in batch.faults:
        if fault.index in wanted:
            kind.draft.fault(fault.index, fault.field, fault.cause, fault.mend)
    return merge(kind, given, at, record_id)


def outcome_of(draft: Draft, merged: Merge, faults: list[Fault]) -> Outcome:
    return Outcome(
        faults,
        added=len(merged.added),
        updated=len(merged.changes),
        unchanged=merged.unchanged,
        warnings=draft.warnings,
        created=draft.catalog.created(),
        record_id=(merged.added.ids or merged.matched.ids)[0] if draft.typed else None,
    )


def save(kind: Kind, merged: Merge, by: str | None, reason: str | None) -> int:
    draft, added = kind.draft, merged.added
    changed = bool(added.at or merged.changes or draft.catalog.created())
    write_id = begin_write(draft, by, reason, changed)
    draft.catalog.save(write_id)
    if added.at:
        columns = {"id": added.ids, **added.values, "write_id": Coded.filled(write_id, len(added))}
        if draft.source:
            rows = draft.source.rows
            columns["source_row"] = rows if len(added) == len(rows) else take(rows, added.at)
            columns["fingerprint"] = added.prints
        kind.insert(columns)
    save_changes(kind, write_id, merged.changes, merged.stored)
    return write_id


def begin_write(draft: Draft, by: str | None, reason: str | None, changed: bool) -> int:
    row = {"made_at": draft.now, "made_by": by or login_name(), "reason": reason or None}
    # People see this number, and a sequence would skip one for each dry run or refusal.
    number = last_id(draft.connection, Write) + 1
    values: dict[str, object] = {"id": number, "changed_facts": changed, **row}
    insert_numbered(draft.connection, Write, {name: [x] for name, x in values.items()})
    return number


def save_changes(
    kind: Kind, write_id: int, changes: Mapping[int, Record], stored: Mapping[int, Record]
) -> None:
    kind.update(changes)
    table_name = kind.model.__tablename__
    rows = [
        (write_id, table_name, record_id, column, as_text(stored[record_id][column]), as_text(new))
        for record_id, values in changes.items()
        for column, new in values.items()
        if column not in kind.derived
    ]
    if rows:
        names = ("write_id", "table_name", "record_id", "field", "old_value", "new_value")
        columns = dict(zip(names, zip(*rows, strict=True), strict=True))
        insert_columns(kind.connection, Correction, columns)


def _save_import(
    kind: Kind, merged: Merge, write_id: int, source: Source, outcome: Outcome
) -> None:
    kind.connection.execute(
        insert(Import).values(
            write_id=write_id,
            kind=kind.name,
            file=source.file,
            sha256=source.sha256,
            options=source.options,
            added=outcome.added,
            updated=outcome.updated,
            unchanged=outcome.unchanged,
            rejected=outcome.rejected,
        )
    )
    earlier = sorted(brought_by(kind, merged.met))
    overlaps = {"write_id": [write_id] * len(earlier), "earlier_id": earlier}
    insert_columns(kind.connection, Overlap, overlaps)
    met = merged.matched
    known = seen_before(kind, met.ids)
    forms = enumerate(zip(met.ids, met.prints, strict=True))
    matched = met.take([place for place, form in forms if form not in known])
    sightings = {
        "table_name": [kind.model.__tablename__] * len(matched),
        "record_id": matched.ids,
        "fingerprint": matched.prints,
        "write_id": [write_id] * len(matched),
        "source_row": [source.rows[index] for index in matched.at],
    }
    insert_columns(kind.connection, Sighting, sightings)
