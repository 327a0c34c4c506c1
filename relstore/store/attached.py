"""The system models that are attached to equipment types, version by version."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, insert, select

from relstore.store.database import Store
from relstore.store.tables.audit import Write
from relstore.store.tables.facts import Equipment, EquipmentType, Subsystem
from relstore.store.tables.systems import SystemModel
from relstore.store.write.transaction import begin_write, new_draft


@dataclass(frozen=True)
class ModelFile:
    name: str
    text: str
    settings: Mapping[str, float]
    top: str | None


@dataclass(frozen=True)
class Version:
    id: int
    type_id: int
    equipment_type: str
    version: int
    file: ModelFile | None  # None detaches the model
    made_at: datetime
    made_by: str
    reason: str | None


@dataclass(frozen=True)
class KnownType:
    id: int
    name: str
    unit: str | None  # of its first equipment
    subsystems: Mapping[str, int]


def known_types(store: Store) -> list[KnownType]:
    first = select(func.min(Equipment.id)).filter_by(undone_by=None).group_by(Equipment.type_id)
    with store.reading() as connection:
        types = connection.execute(
            select(EquipmentType.id, EquipmentType.name).filter_by(undone_by=None)
        ).all()
        units = select(Equipment.type_id, Equipment.unit).where(Equipment.id.in_(first))
        unit_of = dict(connection.execute(units).all())
        nodes = connection.execute(
            select(Subsystem.type_id, Subsystem.name, Subsystem.id).filter_by(undone_by=None)
        ).all()
    return [
        KnownType(key, name, unit_of.get(key), {x.name: x.id for x in nodes if x.type_id == key})
        for key, name in types
    ]


def versions(connection: Connection, *, model_id: int | None = None) -> list[Version]:
    """In order of type and version."""
    query = (
        select(SystemModel, EquipmentType.name, Write.made_at, Write.made_by, Write.reason)
        .join(EquipmentType, EquipmentType.id == SystemModel.type_id)
        .join(Write, Write.id == SystemModel.write_id)
        .order_by(EquipmentType.key, SystemModel.version)
    )
    if model_id is not None:
        query = query.where(SystemModel.id == model_id)
    found = []
    for row in connection.execute(query).mappings():
        file = None
        if row["text"] is not None:
            file = ModelFile(row["file"], row["text"], json.loads(row["settings"]), row["top"])
        about = row["id"], row["type_id"], row["name"], row["version"]
        found.append(Version(*about, file, row["made_at"], row["made_by"], row["reason"]))
    return found


def in_use(connection: Connection) -> dict[int, Version]:
    """By type, for the types that have a model."""
    latest = {version.type_id: version for version in versions(connection)}
    return {type_id: version for type_id, version in latest.items() if version.file}


def save_version(
    store: Store, type_id: int, file: ModelFile | None, by: str | None, reason: str | None
) -> tuple[int, bool]:
    """The version now in force, and whether it is new."""
    with store.writing() as connection:
        earlier = [version for version in versions(connection) if version.type_id == type_id]
        if file == (earlier[-1].file if earlier else None):
            return len(earlier), False
        connection.execute(
            insert(SystemModel).values(
                type_id=type_id,
                version=len(earlier) + 1,
                file=file and file.name,
                text=file and file.text,
                settings=json.dumps(dict(file.settings) if file else {}),
                top=file and file.top,
                write_id=begin_write(new_draft(connection, store, None), by, reason, True),
            )
        )
    return len(earlier) + 1, True
