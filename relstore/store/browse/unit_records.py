"""A unit's records as they are now, without the void ones."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import func, literal, select, union_all

from relstore.store.browse.dated import WHEN
from relstore.store.database import Store
from relstore.store.meter_values import MeterValue, nearest_values
from relstore.store.tables.facts import Equipment, Event, Fleet, Reading, Subsystem
from relstore.store.tables.operations import Operation
from relstore.store.tables.upkeep import Inspection

_MODELS: dict[str, Any] = {
    "failure": Event,
    "preventive": Event,
    "inspection": Inspection,
    "operation": Operation,
    "reading": Reading,
}
KINDS = tuple(_MODELS)


@dataclass(frozen=True)
class Line:
    kind: str  # one of `KINDS`
    table: str
    id: int
    at: datetime
    values: dict[str, Any] = field(default_factory=dict)  # its columns, and `subsystem`


@dataclass(frozen=True)
class Waiting:
    """An open repair, or planned work that is not finished."""

    id: int
    tag: str
    subsystem: str | None
    kind: str
    since: datetime
    timezone: str


def read_history(
    store: Store, unit_id: int, kinds: tuple[str, ...], skip: int, most: int
) -> list[Line]:
    """The newest first."""
    parts = []
    for kind in kinds:
        model = _MODELS[kind]
        about = (literal(kind).label("kind"), model.id.label("id"), WHEN[model].label("at"))
        part = select(*about).where(model.equipment_id == unit_id, ~model.voided)
        parts.append(part.where(Event.kind == kind) if model is Event else part)
    every = union_all(*parts).subquery()
    page = select(every).order_by(every.c.at.desc(), every.c.id.desc(), every.c.kind)
    with store.reading() as connection:
        lines = {
            (kind, key): Line(kind, _MODELS[kind].__tablename__, key, at)
            for kind, key, at in connection.execute(page.offset(skip).limit(most))
        }
        for kind in {kind for kind, _ in lines}:
            model = _MODELS[kind]
            query = select(model).where(model.id.in_([key for its, key in lines if its == kind]))
            if hasattr(model, "subsystem_id"):
                query = query.add_columns(Subsystem.name.label("subsystem"))
                query = query.outerjoin(Subsystem, Subsystem.id == model.subsystem_id)
            for row in connection.execute(query).mappings():
                lines[kind, row["id"]].values.update(row)
    return list(lines.values())


def last_meter(store: Store, unit_id: int) -> MeterValue | None:
    with store.reading() as connection:
        return next(iter(nearest_values(connection, unit_id, datetime.now(UTC))), None)


def read_waiting(store: Store, most: int, unit_id: int | None = None) -> tuple[list[Waiting], int]:
    """Those that have waited longest, and the number of all."""
    chosen = [Event.is_open, ~Event.voided, *([Event.equipment_id == unit_id] if unit_id else [])]
    query = (
        select(Event.id, Equipment.name, Subsystem.name, Event.kind, Event.occurred_at)
        .add_columns(func.coalesce(Fleet.timezone, store.timezone))
        .select_from(Event)
        .join(Equipment, Equipment.id == Event.equipment_id)
        .outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
        .outerjoin(Subsystem, Subsystem.id == Event.subsystem_id)
        .where(*chosen)
        .order_by(Event.occurred_at, Event.id)
    )
    with store.reading() as connection:
        count = connection.execute(select(func.count(Event.id)).where(*chosen)).scalar_one()
        return [Waiting(*row) for row in connection.execute(query.limit(most))], count
