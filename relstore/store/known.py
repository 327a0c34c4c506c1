"""The names that a store already holds, so that a template takes none of them over."""

from dataclasses import dataclass

from sqlalchemy import select

from relstore.store.database import Store
from relstore.store.tables.facts import Equipment, EquipmentType, Part, Subsystem
from relstore.store.tables.systems import SystemModel
from relstore.store.vocabulary import name_key


@dataclass(frozen=True)
class Known:
    """Sets of names hold their keys. `tags` and `parts` are the store's, the rest one type's."""

    tags: set[str]
    parts: set[str]
    subsystems: set[str]
    units: set[str]  # of usage
    first_tag: str | None
    had_model: bool  # even if it was detached


def read_known(store: Store, type_name: str) -> Known:
    kind = select(EquipmentType.id).where(EquipmentType.key == name_key(type_name))
    its = Equipment.type_id.in_(kind) & Equipment.undone_by.is_(None)
    its_nodes = Subsystem.type_id.in_(kind) & Subsystem.undone_by.is_(None)
    with store.reading() as connection:
        many, one = connection.scalars, connection.scalar
        return Known(
            set(many(select(Equipment.key).where(Equipment.undone_by.is_(None)))),
            set(many(select(Part.key).where(Part.undone_by.is_(None)))),
            set(many(select(Subsystem.key).where(its_nodes))),
            set(many(select(Equipment.unit).where(its))),
            one(select(Equipment.name).where(its).order_by(Equipment.id).limit(1)),
            bool(one(select(SystemModel.id).where(SystemModel.type_id.in_(kind)).limit(1))),
        )
