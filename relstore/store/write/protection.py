"""The stored values that a file's row may not change."""

from relstore.store.write.history import History
from relstore.store.write.kind import Kind
from relstore.store.write.reloading import EarlierLoads
from relstore.store.write.rows import Record

BY_HAND = "to change it, use `relstore log correct {}`"


def completed(kind: Kind, row: Record, stored: Record) -> Record:
    """What a row says of a record, with the defaults of its blanks."""
    given = dict(row)
    for attribute in kind.attributes:
        if attribute.default is not None and given.get(attribute.column, "") is None:
            given[attribute.column] = attribute.default
    kind.reconcile(stored, given)
    return given


def unprotected(
    kind: Kind, index: int, row: Record, stored: Record, history: History, loads: EarlierLoads
) -> Record:
    """What a row gives, less what would undo work by hand or a write newer than its file."""
    given = completed(kind, row, stored)
    changed = {column for column, value in given.items() if value != stored[column]}
    if not changed:
        return given
    blanks = kind.blanks(index, row, stored)
    for attribute in kind.attributes:
        column = attribute.column
        if column not in changed:
            continue
        changed.remove(column)  # two fields may share it
        write_id = history.last_write(stored["id"], column)
        if write_id is None and stored[column] not in (None, attribute.default):
            write_id = stored["write_id"]
        if history.corrected_by_hand(stored["id"], column, given[column]):
            cause = "this value was corrected by hand, and the correction was kept"
        elif write_id and column in blanks and history.is_by_hand(write_id):
            cause = "blank, so the value that was entered by hand was kept"
        elif write_id and loads.is_later(write_id):
            cause = "this file was loaded before, and a value that was set since then was kept"
        else:
            continue
        del given[column]
        kind.draft.warn(index, attribute.field, cause, BY_HAND.format(kind.quoted(stored)))
    return given
