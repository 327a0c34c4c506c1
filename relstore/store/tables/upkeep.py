"""Tables of planned maintenance: inspections, and what a run says to do and when."""

from datetime import date, datetime

from sqlalchemy import ForeignKey, ForeignKeyConstraint, Index, false
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.audit import Sourced
from relstore.store.tables.base import Base
from relstore.store.tables.results import OfRun, OfSubject, subject_checks


class Inspection(Sourced, Base):
    """A look at one subsystem, with a measured parameter if there was one."""

    __tablename__ = "inspections"
    __table_args__ = (
        Index(None, "equipment_id", "inspected_at"),
        ForeignKeyConstraint(
            ["equipment_id", "type_id"], ["equipment.id", "equipment.type_id"], onupdate="CASCADE"
        ),
        ForeignKeyConstraint(["subsystem_id", "type_id"], ["subsystems.id", "subsystems.type_id"]),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    equipment_id: Mapped[int]
    type_id: Mapped[int]
    subsystem_id: Mapped[int]
    inspected_at: Mapped[datetime]
    parameter: Mapped[str | None]
    value: Mapped[float | None]
    limit_value: Mapped[float | None]
    passed: Mapped[bool | None]
    voided: Mapped[bool] = mapped_column(server_default=false())


class Replacement(OfSubject, Base):
    """The age at which planned replacement costs least. Cost rates are for a unit of usage."""

    __tablename__ = "replacements"
    __table_args__ = subject_checks()

    age: Mapped[float | None]  # NULL: run to failure, or nothing can be said
    run_to_failure: Mapped[bool]
    cost_rate: Mapped[float | None]
    run_to_failure_cost_rate: Mapped[float | None]
    saving: Mapped[float | None]  # as a share of the latter
    yearly_saving: Mapped[float | None]  # over the units in service
    currency: Mapped[str | None]
    reason: Mapped[str | None]  # why there is no age, or a caution about it


class DueWork(OfRun, Base):
    """The next work of one kind on one unit's subsystem."""

    __tablename__ = "due_work"
    __table_args__ = (
        Index(None, "run_id", "equipment_id"),
        Index(None, "run_id", "reason", "due_on", "subsystem_id"),
    )

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    subsystem_id: Mapped[int] = mapped_column(ForeignKey("subsystems.id"))
    reason: Mapped[str]
    due_on: Mapped[date | None]  # NULL if no day can be put to it
    detail: Mapped[str]
