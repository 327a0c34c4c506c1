"""What undoing an import would do, found without the write lock."""

from dataclasses import dataclass

from sqlalchemy import func, select

from relstore.store.database import Store
from relstore.store.write.kinds import KINDS
from relstore.store.write.obstacles import DATED, NAMED
from relstore.store.write.putting_back import earlier_values, zones_before
from relstore.store.write.transaction import new_draft
from relstore.store.write.undo import Listed, require_clear


@dataclass(frozen=True, slots=True)
class Foreseen:
    removed: int
    restored: int  # records that would have their earlier values again
    void: int  # of the removed, those that were voided by hand


def foresee_undo(store: Store, target: Listed) -> Foreseen:
    """Refuses if later work rests on the import. Only the undo finds values that no longer fit."""
    with store.reading() as connection:
        draft = new_draft(connection, store, None)
        kind = KINDS[target.kind](draft)
        values = earlier_values(kind, target.id)
        require_clear(kind, target.id, values, zones_before(kind, values))
        removed = void = 0
        for table in (*DATED, *NAMED):
            made = select(func.count()).where(table.c.write_id == target.id)
            removed += connection.scalar(made) or 0
            if table in DATED:
                void += connection.scalar(made.where(table.c.voided)) or 0
    return Foreseen(removed, len(values), void)
