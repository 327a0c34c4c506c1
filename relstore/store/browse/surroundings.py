"""What the form of a stored record needs to know about its unit."""

from dataclasses import dataclass

from sqlalchemy import func, select

from relstore.store.database import Store
from relstore.store.tables.facts import Equipment, Fleet, Part, Subsystem
from relstore.store.vocabulary import name_key

_PARTS_OFFERED = 500


@dataclass(frozen=True, slots=True)
class Surroundings:
    unit: str
    currency: str | None
    zone: str
    usual: dict[str, tuple[str, str | None]]  # subsystem -> its usual action and its part
    parts: list[str]  # those of the unit's type first


def surroundings_of(store: Store, tag: str) -> Surroundings | None:
    zone = func.coalesce(Fleet.timezone, store.timezone)
    with store.reading() as connection:
        unit = connection.execute(
            select(Equipment.type_id, Equipment.unit, Fleet.currency, zone.label("zone"))
            .outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
            .where(Equipment.key == name_key(tag))
        ).first()
        if unit is None:
            return None
        nodes = connection.execute(
            select(Subsystem.name, Subsystem.usual_action, Part.name)
            .outerjoin(Part, Part.id == Subsystem.part_id)
            .where(Subsystem.type_id == unit.type_id, Subsystem.undone_by.is_(None))
            .order_by(Subsystem.key)
        )
        usual: dict[str, tuple[str, str | None]] = {x: (action, part) for x, action, part in nodes}
        known = select(Part.name).where(Part.undone_by.is_(None)).order_by(Part.key)
        others = connection.scalars(known.limit(_PARTS_OFFERED)).all()
    parts = dict.fromkeys([*(part for _, part in usual.values() if part), *others])
    return Surroundings(unit.unit, unit.currency, unit.zone, usual, list(parts))
