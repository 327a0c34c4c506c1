"""Tables of what people recorded. A fact is corrected or voided, never erased.

Each `key` is its name through `vocabulary.name_key`; the name keeps its first spelling.
"""

from datetime import date, datetime

from sqlalchemy import (
    BigInteger,
    CheckConstraint,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    UniqueConstraint,
    false,
    text,
)
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.audit import Sourced
from relstore.store.tables.base import Base, one_of
from relstore.store.vocabulary import ACTIONS, CAUSE_GROUPS, KINDS, SEVERITIES, UNITS


def _unique_name(*within: str) -> tuple[UniqueConstraint, CheckConstraint]:
    return UniqueConstraint(*within, "key"), CheckConstraint("name <> ''", name="name")


def _latest_with(flag: str) -> Index:
    """The few events that have a flag set, by time."""
    # SQLite uses a partial index only if a query has its condition in the same words.
    where, on_sqlite = text(flag), text(f"{flag} = 1")
    return Index(f"ix_events_{flag}", "occurred_at", sqlite_where=on_sqlite, postgresql_where=where)


class Named(Sourced):
    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    name: Mapped[str] = mapped_column(sort_order=-1)
    key: Mapped[str] = mapped_column(sort_order=-1)
    # The write that undid its import. The row stays for the results of earlier runs, under a key
    # that no name has. Whatever lists these tables must leave it out.
    undone_by: Mapped[int | None] = mapped_column(ForeignKey("writes.id"), sort_order=2)


class Fleet(Named, Base):
    """Units run together. Without a time zone of its own, a fleet uses the store's."""

    __tablename__ = "fleets"
    __table_args__ = _unique_name()

    timezone: Mapped[str | None]
    currency: Mapped[str | None]


class EquipmentType(Named, Base):
    """Like machines, whose histories are pooled."""

    __tablename__ = "equipment_types"
    __table_args__ = _unique_name()


class Part(Named, Base):
    """A spare part, named by subsystems and by repairs."""

    __tablename__ = "parts"
    __table_args__ = (
        *_unique_name(),
        CheckConstraint("cost_e4 >= 0", name="cost"),
        CheckConstraint("lead_time_days >= 0", name="lead_time_days"),
        CheckConstraint("shelf_life_days > 0", name="shelf_life_days"),
    )

    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    lead_time_days: Mapped[float | None]
    shelf_life_days: Mapped[float | None]


class Equipment(Named, Base):
    """One unit; `name` is its tag. Dates are days in its fleet's zone."""

    __tablename__ = "equipment"
    __table_args__ = (
        *_unique_name(),
        UniqueConstraint("id", "type_id"),
        one_of("unit", UNITS),
        CheckConstraint("retired >= in_service", name="retired_in_order"),
        CheckConstraint("records_to >= records_from", name="records_in_order"),
    )

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    fleet_id: Mapped[int | None] = mapped_column(ForeignKey("fleets.id"))
    unit: Mapped[str]
    in_service: Mapped[date | None]
    records_from: Mapped[date | None]
    records_to: Mapped[date | None]
    retired: Mapped[date | None]
    original_parts: Mapped[bool] = mapped_column(server_default=false())


class Subsystem(Named, Base):
    """A node of one type's tree. Lives and intervals are in the type's unit, `mttr` in hours."""

    __tablename__ = "subsystems"
    __table_args__ = (
        *_unique_name("type_id"),
        UniqueConstraint("id", "type_id"),
        ForeignKeyConstraint(["parent_id", "type_id"], ["subsystems.id", "subsystems.type_id"]),
        CheckConstraint("parent_id <> id", name="not_own_parent"),
        one_of("usual_action", ACTIONS),
        CheckConstraint("mtbf > 0", name="mtbf"),
        CheckConstraint("mttr >= 0", name="mttr"),
        CheckConstraint("overhaul_life > 0", name="overhaul_life"),
        CheckConstraint("service_every > 0", name="service_every"),
        CheckConstraint("service_every_days > 0", name="service_every_days"),
        CheckConstraint("planned_cost_e4 >= 0", name="planned_cost"),
        CheckConstraint("failure_cost_e4 >= 0", name="failure_cost"),
    )

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    parent_id: Mapped[int | None]
    usual_action: Mapped[str] = mapped_column(server_default="repair")
    part_id: Mapped[int | None] = mapped_column(ForeignKey("parts.id"))
    mtbf: Mapped[float | None]
    mttr: Mapped[float | None]
    overhaul_life: Mapped[float | None]
    service_every: Mapped[float | None]
    service_every_days: Mapped[float | None]
    planned_cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    failure_cost_e4: Mapped[int | None] = mapped_column(BigInteger)


class Reading(Sourced, Base):
    """A value on the meter fitted at the time; `new_meter` marks a new meter's first."""

    __tablename__ = "readings"
    __table_args__ = (
        Index(None, "equipment_id", "read_at"),
        CheckConstraint("value >= 0", name="value"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    read_at: Mapped[datetime]
    value: Mapped[float]
    new_meter: Mapped[bool] = mapped_column(server_default=false())
    voided: Mapped[bool] = mapped_column(server_default=false())


class Event(Sourced, Base):
    """A failure with its repair, or a piece of preventive work.

    The repair's times share the row so that the database can hold them in order.
    """

    __tablename__ = "events"
    __table_args__ = (
        UniqueConstraint("ref_key"),
        Index(None, "equipment_id", "occurred_at"),
        Index(None, "occurred_at"),
        _latest_with("is_open"),
        _latest_with("voided"),
        # `type_id` is carried so that a subsystem of another type cannot be named.
        ForeignKeyConstraint(
            ["equipment_id", "type_id"], ["equipment.id", "equipment.type_id"], onupdate="CASCADE"
        ),
        ForeignKeyConstraint(["subsystem_id", "type_id"], ["subsystems.id", "subsystems.type_id"]),
        one_of("kind", KINDS),
        one_of("action", ACTIONS),
        one_of("severity", SEVERITIES),
        one_of("cause_group", CAUSE_GROUPS),
        CheckConstraint("meter >= 0", name="meter"),
        CheckConstraint("(ref IS NULL) = (ref_key IS NULL)", name="ref_has_key"),
        CheckConstraint("repair_started_at >= occurred_at", name="started_after_event"),
        CheckConstraint("restored_at >= occurred_at", name="restored_after_event"),
        CheckConstraint("restored_at >= repair_started_at", name="restored_after_start"),
        CheckConstraint("NOT (is_open AND restored_at IS NOT NULL)", name="open_or_restored"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    ref: Mapped[str | None]
    ref_key: Mapped[str | None]
    equipment_id: Mapped[int]
    type_id: Mapped[int]
    subsystem_id: Mapped[int | None]
    kind: Mapped[str] = mapped_column(server_default="failure")
    occurred_at: Mapped[datetime]
    # The local day is stored because SQLite knows no time zones.
    occurred_on: Mapped[date]
    meter: Mapped[float | None]
    mode: Mapped[str | None]
    cause: Mapped[str | None]
    cause_group: Mapped[str | None]
    severity: Mapped[str | None]
    description: Mapped[str | None]
    operation_ref: Mapped[str | None]
    # No foreign key: the operation may be recorded after its failure.
    operation_key: Mapped[str | None]
    # NULL means as usual: the subsystem's `usual_action` after a failure, else no replacement.
    action: Mapped[str | None]
    repair_started_at: Mapped[datetime | None]
    restored_at: Mapped[datetime | None]
    is_open: Mapped[bool] = mapped_column(server_default=false())
    # Negative for a credit note.
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    voided: Mapped[bool] = mapped_column(server_default=false())


class PartLine(Base):
    """A part used by a repair or by preventive work. A negative quantity is a return."""

    __tablename__ = "part_lines"

    event_id: Mapped[int] = mapped_column(ForeignKey("events.id"), primary_key=True)
    line: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id"))
    quantity: Mapped[float]
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
