"""Fleets, equipment, subsystems and parts, as the pages that set them up list them."""

from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.orm import aliased

from relstore.store import stock
from relstore.store.database import Store
from relstore.store.tables.facts import Equipment, EquipmentType, Fleet, Part, Subsystem
from relstore.store.vocabulary import name_key

_MODELS: dict[str, Any] = {
    "fleets": Fleet,
    "equipment": Equipment,
    "subsystems": Subsystem,
    "parts": Part,
    "types": EquipmentType,
}
_MOST_NAMES = 1000


def counts(store: Store) -> dict[str, int]:
    with store.reading() as connection:
        return {
            kind: connection.scalar(select(func.count()).where(model.undone_by.is_(None))) or 0
            for kind, model in _MODELS.items()
        }


def _named(kind: str, column: str, of_type: str) -> Select[Any]:
    model = _MODELS[kind]
    query = select(getattr(model, column)).where(model.undone_by.is_(None)).order_by(model.key)
    if model is Subsystem:
        query = query.join(EquipmentType, EquipmentType.id == Subsystem.type_id)
        query = query.where(EquipmentType.key == name_key(of_type))
    return query


def names(store: Store, kind: str, of_type: str = "") -> list[str]:
    """To suggest. Subsystems are those `of_type`."""
    with store.reading() as connection:
        return list(connection.scalars(_named(kind, "name", of_type).limit(_MOST_NAMES)))


def id_of(store: Store, kind: str, name: str, of_type: str = "") -> int | None:
    query = _named(kind, "id", of_type).where(_MODELS[kind].key == name_key(name))
    with store.reading() as connection:
        found: int | None = connection.scalar(query)
    return found


def units_of_type(store: Store, name: str) -> list[str]:
    """What the type's equipment counts its usage in."""
    query = select(Equipment.unit).join(EquipmentType, EquipmentType.id == Equipment.type_id)
    query = query.where(EquipmentType.key == name_key(name), Equipment.undone_by.is_(None))
    with store.reading() as connection:
        return sorted(connection.scalars(query.distinct()))


def in_stock(store: Store) -> dict[int, float]:
    with store.reading() as connection:
        return stock.on_hand(connection)


def listed(store: Store, kind: str, text: str, skip: int, most: int) -> list[dict[str, Any]]:
    """Those whose name holds `text`: `id`, `name`, and a few fields by their users' names."""
    model, parent = _MODELS[kind], aliased(Subsystem)
    query: Select[Any] = select(model.id, model.name).select_from(model)
    if model in (Equipment, Subsystem):
        query = query.add_columns(EquipmentType.name.label("type"))
        query = query.join(EquipmentType, EquipmentType.id == model.type_id)
    if model is Equipment:
        query = query.add_columns(Fleet.name.label("fleet"), Equipment.unit, Equipment.retired)
        query = query.outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
    elif model is Subsystem:
        query = query.add_columns(parent.name.label("parent"), Subsystem.usual_action)
        query = query.outerjoin(parent, parent.id == Subsystem.parent_id)
        query = query.order_by(EquipmentType.key)
    elif model is Fleet:
        query = query.add_columns(Fleet.timezone, Fleet.currency)
    else:
        query = query.add_columns(Part.lead_time_days)
    found = model.undone_by.is_(None), model.key.contains(name_key(text), autoescape=True)
    with store.reading() as connection:
        rows = connection.execute(query.where(*found).order_by(model.key).offset(skip).limit(most))
        return [row._asdict() for row in rows]
