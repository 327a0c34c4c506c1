"""Reading the facts for an analysis: small tables as rows, large ones as whole columns.

Instants are seconds since 1970, and NaN where they are missing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, datetime, time, timedelta
from typing import Any, Self
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, Double, Select, case, cast, extract, func, select
from sqlalchemy.orm import aliased

from relstore.arrays import Flags, Floats, Indices
from relstore.store import attached, stock
from relstore.store.arrays import TEXTS, read_arrays
from relstore.store.database import Store
from relstore.store.tables.audit import Write
from relstore.store.tables.facts import Equipment, EquipmentType, Event, Fleet, Reading, Subsystem
from relstore.store.tables.operations import Operation
from relstore.store.tables.upkeep import Inspection
from relstore.store.vocabulary import OUTCOMES

DAY = 86_400.0
HOUR = 3_600.0
NO_SUBSYSTEM = 0


@dataclass(frozen=True)
class Unit:
    id: int
    type_id: int
    type_name: str
    fleet_id: int | None
    fleet_name: str | None
    currency: str | None
    unit: str
    in_service: date | None
    records_from: date | None
    records_to: date | None
    retired: date | None
    original_parts: bool
    zone: ZoneInfo

    def start_of(self, day: date) -> float:
        return datetime.combine(day, time(), self.zone).timestamp()

    def end_of(self, day: date) -> float:
        return self.start_of(day + timedelta(days=1))

    def day_of(self, instant: float) -> date:
        # `fromtimestamp` refuses instants before 1970 on Windows.
        epoch = datetime(1970, 1, 1, tzinfo=ZoneInfo("UTC"))
        return (epoch + timedelta(seconds=float(instant))).astimezone(self.zone).date()


@dataclass(frozen=True)
class Node:
    """A subsystem in its type's tree."""

    id: int
    type_id: int
    name: str
    parent_id: int | None
    usual_action: str
    mtbf: float | None
    mttr: float | None
    part_id: int | None = None
    overhaul_life: float | None = None
    service_every: float | None = None
    service_every_days: float | None = None
    planned_cost_e4: int | None = None
    failure_cost_e4: int | None = None


@dataclass(frozen=True)
class _Columns:
    """Rows in order of unit, then of time."""

    id: Indices
    equipment_id: Indices
    at: Floats

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, rows: slice | Indices | Flags) -> Self:
        return type(self)(**{name: column[rows] for name, column in vars(self).items()})

    def rows_of(self, units: Sequence[Unit]) -> Indices:
        ids = np.array([unit.id for unit in units])
        first, last = np.searchsorted(self.equipment_id, (ids, ids + 1))
        sizes = last - first
        rows: Indices = np.arange(sizes.sum()) + np.repeat(last - sizes.cumsum(), sizes)
        return rows

    def of(self, unit: Unit, before: float) -> slice:
        first, last = np.searchsorted(self.equipment_id, (unit.id, unit.id + 1))
        return slice(int(first), int(first + np.searchsorted(self.at[first:last], before)))


@dataclass(frozen=True)
class Readings(_Columns):
    value: Floats
    new_meter: Flags


@dataclass(frozen=True)
class Events(_Columns):
    subsystem_id: Indices
    failure: Flags
    replaced: Flags
    meter: Floats
    started: Floats
    restored: Floats
    is_open: Flags
    cost_e4: Floats
    ref: NDArray[Any]  # text, or None
    description: NDArray[Any]


@dataclass(frozen=True)
class Inspections(_Columns):
    subsystem_id: Indices
    parameter: NDArray[np.object_]  # "" if none is named
    value: Floats
    limit_value: Floats
    passed: Flags
    failure: Flags


@dataclass(frozen=True)
class Operations(_Columns):
    """`at` is the start. With none of the three outcomes, the outcome is not known."""

    ended: Floats
    completed: Flags
    aborted: Flags
    cancelled: Flags
    quantity: Floats  # tonnes
    spill: Floats  # litres
    cause_group: NDArray[np.object_]  # its own, else that of the failure that stopped it, else ""
    failure_id: Indices  # the event that stopped it, or 0

    @property
    def started(self) -> Flags:
        return ~self.cancelled

    @property
    def decided(self) -> Flags:
        return self.completed | self.aborted | self.cancelled


@dataclass(frozen=True)
class Mentions(_Columns):
    """The events that name an operation. Its unit and times are NaN if there is no such one."""

    ref: NDArray[Any]  # the operation's, as the event has it
    operation_unit: Floats
    operation_start: Floats
    operation_end: Floats


@dataclass(frozen=True)
class Records:
    """Every fact that is not void, as of one moment."""

    last_write_id: int
    units: list[Unit]
    subsystems: list[Node]
    models: dict[int, attached.Version]  # by type
    readings: Readings
    events: Events
    inspections: Inspections
    operations: Operations
    mentions: Mentions
    spares: list[stock.Spare]
    draws: stock.Draws

    def of_type(self, units: Sequence[Unit]) -> Self:
        """What the analysis of these units, of one type and in order, can ask for."""
        type_id, events = units[0].type_id, self.events[self.events.rows_of(units)]
        return replace(
            self,
            units=list(units),
            subsystems=[node for node in self.subsystems if node.type_id == type_id],
            models={key: model for key, model in self.models.items() if key == type_id},
            readings=self.readings[self.readings.rows_of(units)],
            events=events,
            inspections=self.inspections[self.inspections.rows_of(units)],
            draws=self.draws[np.isin(self.draws.event_id, events.id)],
        )


def read_records(store: Store) -> Records:
    with store.reading() as connection:
        return Records(
            last_write_id=connection.scalar(select(func.max(Write.id))) or 0,
            units=_units(connection, store.timezone),
            subsystems=read_nodes(connection),
            models=attached.in_use(connection),
            readings=Readings(**_columns(connection, _readings())),
            events=Events(**_columns(connection, _events())),
            inspections=Inspections(**_columns(connection, _inspections())),
            operations=Operations(**_columns(connection, _operations())),
            mentions=Mentions(**_columns(connection, _mentions())),
            spares=stock.read_spares(connection),
            draws=stock.read_draws(connection),
        )


def read_nodes(connection: Connection) -> list[Node]:
    nodes = select(*(getattr(Subsystem, field.name) for field in fields(Node)))
    nodes = nodes.where(Subsystem.undone_by.is_(None))
    return [Node(*row) for row in connection.execute(nodes.order_by(Subsystem.id))]


def _units(connection: Connection, store_zone: str) -> list[Unit]:
    query = (
        select(
            Equipment.id,
            Equipment.type_id,
            EquipmentType.name,
            Equipment.fleet_id,
            Fleet.name,
            Fleet.currency,
            Equipment.unit,
            Equipment.in_service,
            Equipment.records_from,
            Equipment.records_to,
            Equipment.retired,
            Equipment.original_parts,
            Fleet.timezone,
        )
        .join(EquipmentType, EquipmentType.id == Equipment.type_id)
        .outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
        .where(Equipment.undone_by.is_(None))
        .order_by(Equipment.id)
    )
    rows: list[list[Any]] = [
        [*values, ZoneInfo(zone or store_zone)] for *values, zone in connection.execute(query)
    ]
    return [Unit(*row) for row in rows]


def _seconds(column: Any, name: str) -> Any:
    return cast(extract("epoch", column), Double).label(name)


def _readings() -> Select[Any]:
    columns: list[Any] = [Reading.id, Reading.equipment_id, Reading.value, Reading.new_meter]
    return select(*columns, _seconds(Reading.read_at, "at")).where(~Reading.voided)


def _events() -> Select[Any]:
    failure = Event.kind == "failure"
    action = func.coalesce(Event.action, case((failure, Subsystem.usual_action)), "repair")
    columns: list[Any] = [
        Event.id,
        Event.equipment_id,
        _seconds(Event.occurred_at, "at"),
        func.coalesce(Event.subsystem_id, NO_SUBSYSTEM).label("subsystem_id"),
        failure.label("failure"),
        (action == "replace").label("replaced"),
        Event.meter,
        _seconds(Event.repair_started_at, "started"),
        _seconds(Event.restored_at, "restored"),
        Event.is_open,
        Event.cost_e4,
        Event.ref,
        Event.description,
    ]
    joined = select(*columns).outerjoin(Subsystem, Subsystem.id == Event.subsystem_id)
    return joined.where(~Event.voided)


def _inspections() -> Select[Any]:
    columns: list[Any] = [
        Inspection.id,
        Inspection.equipment_id,
        _seconds(Inspection.inspected_at, "at"),
        Inspection.subsystem_id,
        func.coalesce(Inspection.parameter, "").label("parameter"),
        Inspection.value,
        Inspection.limit_value,
        func.coalesce(Inspection.passed, False).label("passed"),
        func.coalesce(~Inspection.passed, False).label("failure"),
    ]
    return select(*columns).where(~Inspection.voided)


def _operations() -> Select[Any]:
    stopper = aliased(Event)
    first_failure = (
        select(Event.id)
        .where(Operation.outcome != "completed", Event.equipment_id == Operation.equipment_id)
        .where(Event.operation_key == Operation.ref_key, Event.kind == "failure", ~Event.voided)
        .order_by(Event.occurred_at, Event.id)
        .limit(1)
        .correlate(Operation)
        .scalar_subquery()
    )
    by_failure = case((stopper.id.is_not(None), "equipment"), else_="")
    columns: list[Any] = [
        Operation.id,
        Operation.equipment_id,
        _seconds(Operation.started_at, "at"),
        _seconds(Operation.ended_at, "ended"),
        *(func.coalesce(Operation.outcome == x, False).label(x) for x in OUTCOMES),
        Operation.quantity_t.label("quantity"),
        Operation.spill_litres.label("spill"),
        func.coalesce(Operation.cause_group, stopper.cause_group, by_failure).label("cause_group"),
        func.coalesce(stopper.id, 0).label("failure_id"),
    ]
    joined = select(*columns).select_from(Operation).outerjoin(stopper, stopper.id == first_failure)
    return joined.where(~Operation.voided)


def _mentions() -> Select[Any]:
    columns: list[Any] = [
        Event.id,
        Event.equipment_id,
        _seconds(Event.occurred_at, "at"),
        Event.operation_ref.label("ref"),
        Operation.equipment_id.label("operation_unit"),
        _seconds(Operation.started_at, "operation_start"),
        _seconds(Operation.ended_at, "operation_end"),
    ]
    named = (Operation.ref_key == Event.operation_key) & ~Operation.voided
    joined = select(*columns).select_from(Event).outerjoin(Operation, named)
    return joined.where(Event.operation_key.is_not(None), ~Event.voided)


def _columns(connection: Connection, query: Select[Any]) -> dict[str, Any]:
    types: dict[str, Any] = {
        **dict.fromkeys(("id", "equipment_id", "subsystem_id", "failure_id"), np.intp),
        **dict.fromkeys(OUTCOMES, np.bool_),
        **dict.fromkeys(("failure", "replaced", "is_open", "new_meter", "passed"), np.bool_),
        **dict.fromkeys(("parameter", "cause_group"), np.object_),
        **dict.fromkeys(("ref", "description"), TEXTS),
    }
    columns = read_arrays(connection, query, types)
    order = np.lexsort((columns["id"], columns["at"], columns["equipment_id"]))
    return {name: columns.pop(name)[order] for name in list(columns)}
