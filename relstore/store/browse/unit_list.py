"""Finds units as they are now, and says how far a new store has got."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Select, exists, func, or_, select

from relstore.store.database import Store
from relstore.store.tables.facts import Equipment, EquipmentType, Event, Fleet, Subsystem
from relstore.store.vocabulary import CALENDAR_UNIT, name_key


@dataclass(frozen=True)
class Unit:
    id: int
    tag: str
    type_id: int
    type_name: str
    fleet: str | None
    currency: str | None
    unit: str
    in_service: date | None
    retired: date | None
    timezone: str

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def metered(self) -> bool:
        return self.unit != CALENDAR_UNIT


@dataclass(frozen=True)
class Wanted:
    """An empty text asks for any."""

    words: str = ""  # part of a tag, a type or a fleet
    tag: str = ""
    type_name: str = ""
    fleet: str = ""
    serving_on: date | None = None


@dataclass(frozen=True)
class Progress:
    units: bool
    subsystems: bool
    events: bool


def all_units(store: Store) -> Select[*tuple[Any, ...]]:
    """Each row makes a `Unit`."""
    return (
        select(Equipment.id, Equipment.name, Equipment.type_id, EquipmentType.name, Fleet.name)
        .add_columns(Fleet.currency, Equipment.unit, Equipment.in_service, Equipment.retired)
        .add_columns(func.coalesce(Fleet.timezone, store.timezone))
        .select_from(Equipment)
        .join(EquipmentType, EquipmentType.id == Equipment.type_id)
        .outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
        .where(Equipment.undone_by.is_(None))
    )


def _matching(store: Store, wanted: Wanted) -> Select[*tuple[Any, ...]]:
    query = all_units(store)
    keys = (Equipment.key, EquipmentType.key, Fleet.key)
    for key, name in zip(keys, (wanted.tag, wanted.type_name, wanted.fleet), strict=True):
        if name:
            query = query.where(key == name_key(name))
    if words := name_key(wanted.words):
        query = query.where(or_(*(key.contains(words, autoescape=True) for key in keys)))
    if wanted.serving_on:
        query = query.where(Equipment.retired.is_(None) | (Equipment.retired > wanted.serving_on))
    return query


def find_units(store: Store, wanted: Wanted, skip: int, most: int) -> list[Unit]:
    query = _matching(store, wanted).order_by(Equipment.key).offset(skip).limit(most)
    with store.reading() as connection:
        return [Unit(*row) for row in connection.execute(query)]


def count_units(store: Store, wanted: Wanted) -> int:
    query = _matching(store, wanted).with_only_columns(func.count())
    with store.reading() as connection:
        return int(connection.execute(query).scalar_one())


def types_and_fleets(store: Store) -> tuple[list[str], list[str]]:
    with store.reading() as connection:
        types, fleets = (
            list(connection.scalars(select(x.name).where(x.undone_by.is_(None)).order_by(x.key)))
            for x in (EquipmentType, Fleet)
        )
    return types, fleets


def read_progress(store: Store) -> Progress:
    query = select(
        exists().where(Equipment.undone_by.is_(None)),
        exists().where(Subsystem.undone_by.is_(None)),
        exists().where(~Event.voided),
    )
    with store.reading() as connection:
        return Progress(*connection.execute(query).one())
