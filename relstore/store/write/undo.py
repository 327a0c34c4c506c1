"""Listing imports, and undoing one."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import (
    Connection,
    Table,
    delete,
    func,
    insert,
    literal,
    select,
    true,
    update,
)
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import aliased

from relstore.errors import RelstoreError
from relstore.store.database import Store
from relstore.store.tables.audit import Correction, Import, Sighting, Write
from relstore.store.tables.facts import Event, PartLine
from relstore.store.tables.undone import UNDONE
from relstore.store.write.catalog import Catalog
from relstore.store.write.kind import Kind
from relstore.store.write.kinds import KINDS
from relstore.store.write.obstacles import DATED, NAMED, Obstacles, refusal
from relstore.store.write.putting_back import earlier_values, put_back, require_sound, zones_before
from relstore.store.write.rows import Record
from relstore.store.write.tables import chunks, hide, table_of
from relstore.store.write.times import renew_days
from relstore.store.write.transaction import begin_write, new_draft


@dataclass(frozen=True, slots=True)
class Listed:
    """A row of `v_imports`, with its times in the store's zone."""

    id: int
    kind: str
    file: str
    made_at: datetime
    made_by: str
    added: int
    updated: int
    unchanged: int
    rejected: int
    undone_at: datetime | None
    undone_by: str | None
    undo_reason: str | None


@dataclass(frozen=True, slots=True)
class Undone:
    of: Listed
    removed: dict[str, int]  # by table
    restored: int  # records that have their earlier values again
    void: int  # of the removed, those that had been voided by hand


def list_imports(store: Store) -> list[Listed]:
    with store.reading() as connection:
        return _listed(connection, ZoneInfo(store.timezone))


def _listed(connection: Connection, zone: ZoneInfo) -> list[Listed]:
    undo = aliased(Write)
    query = (
        select(Import.write_id, Import.kind, Import.file, Write.made_at, Write.made_by)
        .add_columns(Import.added, Import.updated, Import.unchanged, Import.rejected)
        .add_columns(undo.made_at, undo.made_by, undo.reason)
        .join(Write, Write.id == Import.write_id)
        .outerjoin(undo, undo.id == Import.undone_by)
    )
    rows: list[list[Any]] = [
        [x.astimezone(zone) if isinstance(x, datetime) else x for x in row]
        for row in connection.execute(query.order_by(Import.write_id))
    ]
    return [Listed(*row) for row in rows]


def undo_import(
    store: Store,
    number: int,
    *,
    by: str | None = None,
    reason: str | None = None,
    dry_run: bool = False,
) -> Undone:
    """Leave the facts as if an import had not been made, or refuse and change nothing."""
    with store.writing() as connection:
        draft = new_draft(connection, store, None)
        target = _standing(_listed(connection, draft.catalog.store_zone), number)
        kind = KINDS[target.kind](draft)
        values = earlier_values(kind, number)
        zones = zones_before(kind, values)
        obstacles = require_clear(kind, number, values, zones)

        changed = connection.scalar(select(Write.changed_facts).where(Write.id == number))
        undo = begin_write(draft, by, reason, bool(changed))
        removed, void = _remove(connection, number, undo, obstacles.strays)
        try:
            put_back(kind, number, values)
        except IntegrityError:
            cause = (
                "its earlier values no longer fit later changes to the same records (times out "
                "of order, a ref now in use, or a unit of another type): take those changes "
                "back first, or use `relstore log correct` instead"
            )
            raise refusal(number, [cause]) from None
        renew_days(connection, zones)
        _close_trail(connection, number, undo, obstacles.cancelled)
        require_sound(Catalog(connection, store.timezone), number)
        if dry_run:
            connection.rollback()
    return Undone(target, removed, len(values), void)


def require_clear(
    kind: Kind, number: int, values: dict[int, Record], zones: dict[int, ZoneInfo]
) -> Obstacles:
    """Refuses if later work rests on the import, or on the values and zones that it set."""
    obstacles = Obstacles(kind.draft, number)
    obstacles.look()
    obstacles.look_at_zones(list(zones))
    if kind.name == "equipment":
        obstacles.look_at_types([unit for unit, old in values.items() if "type_id" in old])
    obstacles.refuse_if_any()
    return obstacles


def _standing(imports: list[Listed], number: int) -> Listed:
    target = next((x for x in imports if x.id == number), None)
    if target is None:
        raise RelstoreError(f"There is no import {number}. `relstore imports` lists the numbers.")
    if target.undone_at:
        raise RelstoreError(
            f"Import {number} was already undone, by {target.undone_by} on "
            f"{target.undone_at:%Y-%m-%d}. To have its records back, import the file again."
        )
    return target


def _remove(
    connection: Connection, number: int, undo: int, strays: dict[str, set[int]]
) -> tuple[dict[str, int], int]:
    """Take out what the import added. Returns the counts by table, and that of void records."""
    removed, void = {}, 0
    for table in DATED:
        made = table.c.write_id == number
        void += connection.scalar(select(func.count()).where(made, table.c.voided)) or 0
        removed[table.name] = _set_aside(connection, table, made, undo)
        for ids in chunks(strays.get(table.name, ())):
            _set_aside(connection, table, table.c.id.in_(ids), undo)
    for table in NAMED:
        removed[table.name] = hide(connection, table, table.c.write_id == number, undo)
    return {name: count for name, count in removed.items() if count}, void


def _set_aside(connection: Connection, table: Table, chosen: Any, undo: int) -> int:
    ids = select(table.c.id).where(chosen)
    theirs = (Correction.table_name == table.name, Correction.record_id.in_(ids))
    connection.execute(update(Correction).where(*theirs).values(undone=True))
    if table is table_of(Event):
        _move(connection, table_of(PartLine), PartLine.event_id.in_(ids), undo)
    return _move(connection, table, chosen, undo)


def _move(connection: Connection, table: Table, chosen: Any, undo: int) -> int:
    rows = select(table, literal(undo)).where(chosen)
    connection.execute(insert(UNDONE[table.name]).from_select([*table.c.keys(), "undone_by"], rows))
    return connection.execute(delete(table).where(chosen)).rowcount


def _close_trail(connection: Connection, number: int, undo: int, cancelled: list[int]) -> None:
    """Record each value that was put back, and hide the import from later merges."""
    trail = table_of(Correction)
    own = trail.c.write_id == number
    back = trail.c["table_name", "record_id", "field", "new_value", "old_value"]
    names = ["write_id", "table_name", "record_id", "field", "old_value", "new_value", "undone"]
    rows = select(literal(undo), *back, true()).where(own).order_by(trail.c.id)
    connection.execute(insert(trail).from_select(names, rows))
    for chosen in (own, *(trail.c.id.in_(ids) for ids in chunks(cancelled))):
        connection.execute(update(trail).where(chosen).values(undone=True))
    connection.execute(delete(Sighting).where(Sighting.write_id == number))
    connection.execute(update(Import).where(Import.write_id == number).values(undone_by=undo))
