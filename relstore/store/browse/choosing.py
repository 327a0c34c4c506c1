"""What the logging forms offer: units, their subsystems, and what was typed before."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import func, or_, select

from relstore.store.browse.dated import WHEN
from relstore.store.browse.unit_list import Unit, all_units
from relstore.store.database import Store
from relstore.store.meter_values import MeterValue, nearest_values
from relstore.store.tables.facts import Equipment, EquipmentType, Event, Fleet, Part, Subsystem
from relstore.store.tables.operations import Operation
from relstore.store.vocabulary import CALENDAR_UNIT, name_key
from relstore.store.write.catalog import look_of

_LOOKED_BACK = 300  # records
_SUGGESTED = 12
_PARTS_SUGGESTED = 300
_TABLES = {model.__tablename__: model for model in WHEN}


@dataclass(frozen=True, slots=True)
class Logged:
    tag: str
    subsystem: str | None
    at: datetime  # on the unit's clock
    is_open: bool


def _units(store: Store, *where: Any, limit: int | None = None, skip: int = 0) -> list[Unit]:
    query = all_units(store).where(*where).order_by(Equipment.key).limit(limit).offset(skip)
    with store.reading() as connection:
        return [Unit(*row) for row in connection.execute(query)]


def _in_service() -> Any:
    return or_(Equipment.retired.is_(None), Equipment.retired >= datetime.now(UTC).date())


def _key(text: str) -> str:
    return name_key(text.replace("\0", " "))  # PostgreSQL refuses a NUL


def _loosely(key: str) -> str:
    return "".join(filter(str.isalnum, look_of(key)))


def unit_tagged(store: Store, tag: str) -> Unit | None:
    return next(iter(_units(store, Equipment.key == _key(tag))), None)


def units_numbered(store: Store, ids: Sequence[int]) -> list[Unit]:
    """In the order of the ids."""
    found = {unit.id: unit for unit in _units(store, Equipment.id.in_(ids))}
    return [found[x] for x in ids if x in found]


def units_like(store: Store, text: str, limit: int) -> tuple[list[Unit], bool]:
    """The best matches first, and whether the first is the only one that looks like the text."""
    look, wanted = look_of(_key(text)), _loosely(_key(text))
    query = select(Equipment.id, Equipment.key).where(Equipment.undone_by.is_(None))
    with store.reading() as connection:
        ranked = sorted(
            (look_of(key) != look, len(loose), key, unit_id)
            for unit_id, key in connection.execute(query)
            if wanted in (loose := _loosely(key)) and (wanted or look in key)
        )
    alike = sum(not differs for differs, *_ in ranked)
    return units_numbered(store, [x[-1] for x in ranked[:limit]]), alike == 1


def units_in_service(store: Store, limit: int) -> list[Unit]:
    return _units(store, _in_service(), limit=limit)


def recent_units(store: Store, kind: str, limit: int) -> list[Unit]:
    model = _TABLES[kind]
    query = select(model.equipment_id).where(~model.voided).order_by(model.id.desc())
    with store.reading() as connection:
        ids = list(dict.fromkeys(connection.scalars(query.limit(_LOOKED_BACK))))
    return [unit for unit in units_numbered(store, ids) if not unit.retired][:limit]


def metered_units(
    store: Store, fleet: str, type_name: str, limit: int, skip: int
) -> tuple[list[Unit], int]:
    """One page of the units in service that have a meter, and how many there are in all."""
    where = [_in_service(), Equipment.unit != CALENDAR_UNIT]
    where += [Fleet.key == _key(fleet)] if fleet else []
    where += [EquipmentType.key == _key(type_name)] if type_name else []
    with store.reading() as connection:
        count = connection.scalar(all_units(store).with_only_columns(func.count()).where(*where))
    return _units(store, *where, limit=limit, skip=skip), count or 0


def part_names(store: Store) -> list[str]:
    query = select(Part.name).where(Part.undone_by.is_(None)).order_by(Part.key)
    with store.reading() as connection:
        return list(connection.scalars(query.limit(_PARTS_SUGGESTED)))


def last_values(store: Store, units: Iterable[Unit]) -> dict[int, MeterValue]:
    end = datetime.max.replace(year=9000, tzinfo=UTC)
    with store.reading() as connection:
        return {x.id: last for x in units for last in nearest_values(connection, x.id, end)}


def subsystem_paths(store: Store, unit: Unit) -> list[tuple[str, ...]]:
    """Each subsystem as the names from its root down to it, a parent before its children."""
    query = select(Subsystem.id, Subsystem.name, Subsystem.parent_id).where(
        Subsystem.type_id == unit.type_id, Subsystem.undone_by.is_(None)
    )
    with store.reading() as connection:
        nodes = {key: (name, parent) for key, name, parent in connection.execute(query)}

    def path(key: int) -> tuple[str, ...]:
        name, parent = nodes[key]
        return (*path(parent), name) if parent in nodes else (name,)

    return sorted(map(path, nodes), key=lambda names: list(map(name_key, names)))


def typed_before(store: Store, kind: str, unit: Unit, *fields: str) -> dict[str, list[str]]:
    """For each field, this unit's latest texts, and then those of others of its type."""
    model = _TABLES[kind]
    texts = select(*(getattr(model, field) for field in fields)).where(~model.voided)
    own = texts.where(model.equipment_id == unit.id).order_by(WHEN[model].desc(), model.id.desc())
    latest = select(func.max(model.id)).correlate(None).scalar_subquery()
    kin = texts.join(Equipment, Equipment.id == model.equipment_id).where(
        model.id > latest - _LOOKED_BACK, Equipment.type_id == unit.type_id
    )
    with store.reading() as connection:
        rows = [
            *connection.execute(own.limit(_LOOKED_BACK)),
            *connection.execute(kin.order_by(model.id.desc())),
        ]
    found: dict[str, dict[str, str]] = {field: {} for field in fields}
    for row in rows:
        for field, text in zip(fields, row, strict=True):
            if text and len(found[field]) < _SUGGESTED:
                found[field].setdefault(name_key(text), text)
    return {field: list(spellings.values()) for field, spellings in found.items()}


def recent_operations(store: Store, unit: Unit) -> list[str]:
    """Their refs, by which a failure names one."""
    query = select(Operation.ref).where(Operation.equipment_id == unit.id, ~Operation.voided)
    with store.reading() as connection:
        refs = connection.scalars(query.order_by(Operation.started_at.desc()).limit(_SUGGESTED))
        return list(filter(None, refs))


def logged_failure(store: Store, record_id: int) -> Logged | None:
    query = (
        all_units(store)
        .with_only_columns(Equipment.name, Subsystem.name, Event.occurred_at, Event.is_open)
        .add_columns(Fleet.timezone)
        .join(Event, Event.equipment_id == Equipment.id)
        .outerjoin(Subsystem, Subsystem.id == Event.subsystem_id)
        .where(Event.id == record_id, Event.kind == "failure", ~Event.voided)
    )
    with store.reading() as connection:
        row: Any = connection.execute(query).first()
    if row is None:
        return None
    tag, subsystem, at, is_open, zone = row
    return Logged(tag, subsystem, at.astimezone(ZoneInfo(zone or store.timezone)), is_open)
