"""A record and its history in users' terms: fields, names, local times and money."""

import json
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, func, select

from relstore.store.database import Store
from relstore.store.tables.audit import Correction, Import, Sighting, Write
from relstore.store.tables.base import money_of
from relstore.store.write.kind import Attribute, Kind
from relstore.store.write.rows import Record
from relstore.store.write.tables import table_of
from relstore.store.write.transaction import new_draft

NAMES_OF = {
    "equipment_id": "equipment",
    "subsystem_id": "subsystems",
    "parent_id": "subsystems",
    "type_id": "types",
    "fleet_id": "fleets",
    "part_id": "parts",
}
_VOID = Attribute("void", "flag", "voided")
_LARGEST_ID = 2**31 - 1


@dataclass(frozen=True, slots=True)
class Change:
    field: str
    old: Any
    new: Any


@dataclass(frozen=True, slots=True)
class Entry:
    """One write to a record. The one that created it has no changes."""

    at: datetime
    by: str
    file: str | None
    row: int | None
    reason: str | None
    changes: list[Change]


@dataclass(frozen=True, slots=True)
class Story:
    record: str  # its address
    values: dict[str, Any]
    history: list[Entry]
    version: int | None


def version_of(connection: Connection, kind: type[Kind], record_id: int) -> int | None:
    """The last write to a record; None if there is no such record."""
    table = table_of(kind.model)
    corrected = select(func.max(Correction.write_id)).where(
        Correction.table_name == table.name, Correction.record_id == record_id
    )
    latest = func.coalesce(corrected.scalar_subquery(), table.c.write_id)
    version: int | None = connection.scalar(select(latest).where(table.c.id == record_id))
    return version


def find_story(store: Store, kind: type[Kind], record_id: int) -> Story | None:
    with store.reading() as connection:
        if record_id > _LARGEST_ID or version_of(connection, kind, record_id) is None:
            return None
        return _story(kind(new_draft(connection, store, None)), record_id)


def story_of(store: Store, kind: type[Kind], record_id: int) -> Story:
    with store.reading() as connection:
        return _story(kind(new_draft(connection, store, None)), record_id)


def _story(kind: Kind, record_id: int) -> Story:
    stored = kind.load([record_id])[record_id]
    # Where two fields share a column, the first stands for it.
    attributes: dict[str, Attribute] = {}
    for attribute in (*kind.attributes, _VOID):
        if attribute.column in stored:
            attributes.setdefault(attribute.column, attribute)
    values = {x.field: as_given(kind, x, stored[x.column], stored) for x in attributes.values()}
    version = version_of(kind.connection, type(kind), record_id)
    return Story(kind.address(stored), values, _history(kind, stored, attributes), version)


def as_given(kind: Kind, attribute: Attribute, value: Any, stored: Record) -> Any:
    if value is None:
        return None
    if attribute.column in NAMES_OF:
        return getattr(kind.catalog, NAMES_OF[attribute.column]).name(int(value))
    if attribute.column == "parts":
        return [
            {"part": kind.catalog.parts.name(part), "quantity": quantity, "cost": money_of(cost)}
            for part, quantity, cost in value
        ]
    if attribute.kind == "instant":
        return value.astimezone(_zone(kind, stored))
    return money_of(value) if attribute.kind == "money" else value


def _zone(kind: Kind, stored: Record) -> ZoneInfo:
    return kind.catalog.zone_of(stored.get("equipment_id"))


def _from_text(attribute: Attribute, text: str | None) -> Any:
    """The inverse of `history.as_text`."""
    if text is None:
        return None
    if attribute.kind in ("number", "money", "flag") or attribute.column == "parts":
        return json.loads(text)
    if attribute.kind == "instant":
        return datetime.fromisoformat(text)
    return date.fromisoformat(text) if attribute.kind == "day" else text


def _history(kind: Kind, stored: Record, attributes: dict[str, Attribute]) -> list[Entry]:
    connection, table_name = kind.connection, kind.model.__tablename__
    changes: dict[int, list[Change]] = {stored["write_id"]: []}
    corrections = select(
        Correction.write_id, Correction.field, Correction.old_value, Correction.new_value
    ).where(Correction.table_name == table_name, Correction.record_id == stored["id"])
    for write_id, column, *texts in connection.execute(corrections.order_by(Correction.id)):
        attribute = attributes[column]
        old, new = (as_given(kind, attribute, _from_text(attribute, x), stored) for x in texts)
        changes.setdefault(write_id, []).append(Change(attribute.field, old, new))
    sightings = select(Sighting.write_id, Sighting.source_row).where(
        Sighting.table_name == table_name, Sighting.record_id == stored["id"]
    )
    rows = {stored["write_id"]: stored["source_row"]} | dict(connection.execute(sightings).all())
    writes = (
        select(Write.id, Write.made_at, Write.made_by, Import.file, Write.reason)
        .outerjoin(Import, Import.write_id == Write.id)
        .where(Write.id.in_(changes))
        .order_by(Write.id)
    )
    return [
        Entry(at.astimezone(_zone(kind, stored)), by, file, rows.get(key), reason, changes[key])
        for key, at, by, file, reason in connection.execute(writes)
    ]
