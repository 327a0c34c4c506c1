"""Listing a type's subsystems, renaming one, and removing one that no record names."""

from dataclasses import dataclass

from sqlalchemy import select

from relstore.errors import RelstoreError
from relstore.spelling import listed
from relstore.store.database import Store
from relstore.store.tables.facts import Event, Subsystem
from relstore.store.tables.upkeep import Inspection
from relstore.store.vocabulary import name_key
from relstore.store.write.subsystems import Subsystems
from relstore.store.write.tables import hide, table_of
from relstore.store.write.transaction import begin_write, new_draft, save_changes

_LISTED = 5


@dataclass(frozen=True, slots=True)
class Sheet:
    id: int
    name: str
    mtbf: float | None
    mttr: float | None
    overhaul_life: float | None


def sheets_of(store: Store, type_id: int) -> list[Sheet]:
    figures = Subsystem.mtbf, Subsystem.mttr, Subsystem.overhaul_life
    query = select(Subsystem.id, Subsystem.name, *figures).filter_by(
        type_id=type_id, undone_by=None
    )
    with store.reading() as connection:
        return [Sheet(*row) for row in connection.execute(query.order_by(Subsystem.id))]


def rename(store: Store, node_id: int, name: str, by: str | None, reason: str | None) -> None:
    """Its records stay with it, and its history keeps the earlier name."""
    name = " ".join(name.split())
    if not name or not name.isprintable():
        raise RelstoreError("The new name is blank, or holds a control character. Type it again.")
    with store.writing() as connection:
        kind = Subsystems(new_draft(connection, store, None))
        stored = kind.load([node_id])
        if kind.names.find(name, stored[node_id]["type_id"]) not in (None, node_id):
            raise RelstoreError(f'The type has a subsystem "{name}" already. Choose another name.')
        if name != stored[node_id]["name"]:
            write_id = begin_write(kind.draft, by, reason, changed=True)
            save_changes(kind, write_id, {node_id: {"name": name, "key": name_key(name)}}, stored)


def remove(store: Store, node_id: int, by: str | None, reason: str | None) -> None:
    """The row stays for earlier runs, hidden like that of an undone import."""
    with store.writing() as connection:
        draft = new_draft(connection, store, None)
        names = draft.catalog.subsystems
        node = names.records[node_id]
        if inside := [x["name"] for x in names.records.values() if x["parent_id"] == node_id]:
            raise RelstoreError(
                f'"{node["name"]}" is the parent of {", ".join(inside)}. '
                "Remove those first, or give them another parent."
            )
        # Void records count too, since they can be brought back.
        records = [
            f"{noun}:{number}"
            for noun, model in (("event", Event), ("inspection", Inspection))
            for number in connection.scalars(
                select(model.id).where(model.subsystem_id == node_id).order_by(model.id)
            )
        ]
        if records:
            raise RelstoreError(
                f'"{node["name"]}" is named by {listed(records, _LISTED)}. Give each '
                f"another subsystem first: relstore log correct {records[0]} --set subsystem=NAME"
            )
        write_id = begin_write(draft, by, reason, changed=True)
        hide(connection, table_of(Subsystem), Subsystem.id == node_id, write_id)
