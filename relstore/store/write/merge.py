"""The merge of a batch into the records of one kind: what it adds, changes and leaves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

from relstore.columns import Integers, blocks, each, take
from relstore.store.write.fingerprints import fingerprints
from relstore.store.write.history import History
from relstore.store.write.kind import Kind
from relstore.store.write.matching import Unkeyed, seen_before
from relstore.store.write.protection import BY_HAND, completed, unprotected
from relstore.store.write.reloading import EarlierLoads
from relstore.store.write.rows import Columns, Record, Rows, repeats
from relstore.store.write.tables import last_id


@dataclass(frozen=True, slots=True)
class Merge:
    added: Rows
    matched: Rows  # rows that met a stored record and may change it
    changes: dict[int, Record]  # record -> its new values
    stored: dict[int, Record]
    unchanged: int
    met: Rows  # all rows that met a stored record


def merge(kind: Kind, given: Columns, at: Sequence[int], record_id: int | None) -> Merge:
    """Work out the merge, leaving faults and warnings in the draft. Nothing is written.

    `record_id` is the record that a typed row corrects.
    """
    rows = _resolve(kind, given, at, record_id)
    last = last_id(kind.connection, kind.model)
    seen = Integers()
    if kind.draft.typed or not last:
        stored = kind.load(filter(None, [record_id]))
        edits = {0: completed(kind, rows.record(0), stored[record_id])} if record_id else {}
    else:
        seen, edits, stored = _match(kind, rows, last)
    old = Integers(chain(seen, edits))
    added = rows.without(old) if old else rows
    if kind.when:
        added.ids = range(last + 1, last + 1 + len(added))
        _warn_of_repeats(kind, added, rows)
    matched = rows.take(list(edits))
    changes = _finish(kind, added, matched, list(edits.values()), stored)
    _spread_faults(kind, rows)
    met = Rows(rows.at, rows.ids, rows.prints).take(old)
    return Merge(added, matched, changes, stored, len(met) - len(changes), met)


def _resolve(kind: Kind, given: Columns, at: Sequence[int], record_id: int | None) -> Rows:
    kind.tidy(given, at)
    present = [attribute for attribute in kind.attributes if attribute.field in given]
    prints = fingerprints({x.field: (x.kind, given[x.field], x.default) for x in present})
    return kind.resolve(given, Rows(at, [record_id] * len(at), prints, kind.ready(given)))


def _match(
    kind: Kind, rows: Rows, last: int
) -> tuple[Integers, dict[int, Record], dict[int, Record]]:
    """The places of rows seen before, the values that other rows give, and the records met."""
    history = History(kind.connection, kind.model.__tablename__)
    loads = EarlierLoads(kind)
    linked = loads.place(rows)
    # A file that was read in two ways can be read in the first way again.
    seen, fresh = _seen_and_fresh(kind, rows, last, history.changed_by(loads.writes[1:]))
    outdated = [p for p in seen if rows.ids[p] in history.earlier and not linked[p]]
    fills: dict[int, Record] = {}
    if kind.when:
        unkeyed = Unkeyed(kind, rows, history, loads, kind.when)
        seen.extend(unkeyed.match_seen())
        fills = unkeyed.match_alike()
        loads.warn_of_second_records(rows)
    stored = kind.load(rows.ids[place] for place in (*fresh, *outdated, *fills))
    for place in outdated:
        record = stored[rows.ids[place]]
        if _differs(record, completed(kind, rows.record(place), record)):
            cause = "this row was loaded before, and its record has changed since"
            mend = "the record was kept; " + BY_HAND.format(kind.quoted(record))
            kind.draft.warn(rows.at[place], "", cause, mend)
    edits = {}
    for place in fresh:
        index, row, record = rows.at[place], rows.record(place), stored[rows.ids[place]]
        if linked[place] and record["write_id"] not in loads.writes:
            # The row only ever completed this record, so its blanks say nothing.
            row = {column: value for column, value in row.items() if value is not None}
        edits[place] = unprotected(kind, index, row, record, history, loads)
        if linked[place] and _differs(record, edits[place]):
            cause = "this row was loaded before with other options, and its record was updated"
            kind.draft.warn(index, "", cause, f"see `relstore log show {kind.quoted(record)}`")
    for place, values in fills.items():
        if values:
            cause = "completes a stored record of the same unit and time, and was not added again"
            mend = f"see `relstore log show {kind.quoted(stored[rows.ids[place]])}`"
            kind.draft.warn(rows.at[place], "", cause, mend)
    for place in (*fresh, *fills):
        if (record := stored[rows.ids[place]]).get("voided"):
            mend = f"to bring it back, use `relstore log void {kind.quoted(record)} --undo`"
            kind.draft.warn(rows.at[place], "", "its record is void, and stays so", mend)
    return seen, edits | fills, stored


def _seen_and_fresh(
    kind: Kind, rows: Rows, last: int, reread: set[int]
) -> tuple[Integers, list[int]]:
    """The places of the rows that name a stored record: in a form that it knows, and not."""
    seen = Integers()
    fresh: list[int] = []
    for block in blocks(Integers(p for p, x in enumerate(rows.ids) if x is not None and x <= last)):
        forms = list(zip(take(rows.ids, block), take(rows.prints, block), strict=True))
        known = seen_before(kind, (record for record, _ in forms if record not in reread))
        seen.extend(place for place, form in zip(block, forms, strict=True) if form in known)
        fresh += (place for place, form in zip(block, forms, strict=True) if form not in known)
    return seen, fresh


def _differs(stored: Record, given: Record) -> bool:
    return any(stored[column] != value for column, value in given.items())


def _warn_of_repeats(kind: Kind, added: Rows, rows: Rows) -> None:
    groups = repeats(rows.prints)
    new = set(added.at) if groups else ()
    for places in groups:
        indices = [rows.at[place] for place in places]
        for index in filter(new.__contains__, indices[1:]):
            mend = f"it repeats row {kind.draft.row(indices[0])}; if that is a slip, void one"
            kind.draft.warn(index, "", "identical rows were all kept", mend)


def _finish(
    kind: Kind, added: Rows, matched: Rows, edits: list[Record], stored: Mapping[int, Record]
) -> dict[int, Record]:
    """Check new and changed records together, and return what differs in the changed ones."""
    whole = added
    if edits:
        merged = [stored[x] | edit for x, edit in zip(matched.ids, edits, strict=True)]
        names = {*(attribute.column for attribute in kind.attributes), *kind.derived}
        values: Columns = {
            name: [*added.column(name), *(x[name] for x in merged)] for name in sorted(names)
        }
        whole = Rows([*added.at, *matched.at], [*added.ids, *matched.ids], [], values)
    for attribute in kind.attributes:
        if attribute.default is not None and attribute.column in whole.values:
            filled = partial(_or_default, attribute.default)
            whole.values[attribute.column] = each(filled, whole.values[attribute.column])
    kind.finish(whole, {x: stored[x] for x in matched.ids})
    if not edits:
        return {}
    added.values = {name: column[: len(added)] for name, column in whole.values.items()}
    changes = {}
    for place, record_id in enumerate(matched.ids, len(added)):
        before = stored[record_id]
        if new := {
            x: column[place] for x, column in whole.values.items() if column[place] != before[x]
        }:
            changes[record_id] = new
    return changes


def _or_default(default: object, value: object) -> object:
    return default if value is None else value


def _spread_faults(kind: Kind, rows: Rows) -> None:
    """Rows that make one record are rejected together."""
    faults = kind.draft.faults
    faulty = {index for index, _ in faults}
    for first, rest in rows.further.items():
        if bad := faulty.intersection((first, *rest)):
            for index in {first, *rest} - bad:
                cause = "another row of the same record is bad"
                kind.draft.fault(index, "", cause, f"mend row {kind.draft.row(min(bad))}")
