"""What a store holds, in outline: enough to choose a report's scope without reading the log."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

from sqlalchemy import exists, select

from relstore.store.database import Store
from relstore.store.tables.facts import Equipment, EquipmentType, Fleet
from relstore.store.tables.operations import Operation
from relstore.store.tables.results import UnitResult
from relstore.store.vocabulary import name_key


@dataclass(frozen=True)
class Group:
    """Units of one type and fleet that are counted alike."""

    type_name: str
    fleet_name: str | None
    unit: str
    has_operations: bool
    zone: ZoneInfo


def read_groups(store: Store) -> list[Group]:
    operated = exists().where(Operation.equipment_id == Equipment.id, ~Operation.voided)
    query = (
        select(EquipmentType.name, Fleet.name, Equipment.unit, operated, Fleet.timezone)
        .select_from(Equipment)
        .join(EquipmentType, EquipmentType.id == Equipment.type_id)
        .outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
        .where(Equipment.undone_by.is_(None))
        .distinct()
    )
    with store.reading() as connection:
        return [
            Group(kind, fleet, unit, bool(has), ZoneInfo(zone or store.timezone))
            for kind, fleet, unit, has, zone in connection.execute(query)
        ]


def stored_tag(store: Store, tag: str) -> str | None:
    """A unit's tag as it was first spelt."""
    with store.reading() as connection:
        return connection.scalar(select(Equipment.name).where(Equipment.key == name_key(tag)))


def run_has_unit(store: Store, run_id: int, tag: str) -> bool:
    found = exists().where(
        UnitResult.run_id == run_id, UnitResult.equipment_id == Equipment.id, Equipment.name == tag
    )
    with store.reading() as connection:
        return bool(connection.scalar(select(found)))
