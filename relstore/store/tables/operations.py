"""Tables of bunkering operations, and of what a run says of them."""

from datetime import date, datetime

from sqlalchemy import CheckConstraint, ForeignKey, Index, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.audit import Sourced
from relstore.store.tables.base import Base, one_of
from relstore.store.tables.results import OfRun
from relstore.store.vocabulary import CAUSE_GROUPS, OUTCOMES, UNKNOWN_CAUSE


class Operation(Sourced, Base):
    """One transfer, or one attempt at it. A failure names it by its ref."""

    __tablename__ = "operations"
    __table_args__ = (
        UniqueConstraint("ref_key"),
        Index(None, "equipment_id", "started_at"),
        one_of("outcome", OUTCOMES),
        one_of("cause_group", CAUSE_GROUPS),
        CheckConstraint("(ref IS NULL) = (ref_key IS NULL)", name="ref_has_key"),
        CheckConstraint("ended_at >= started_at", name="ended_after_start"),
        CheckConstraint("quantity_t >= 0", name="quantity_t"),
        CheckConstraint("spill_litres >= 0", name="spill_litres"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    ref: Mapped[str | None]
    ref_key: Mapped[str | None]
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    started_at: Mapped[datetime]
    started_on: Mapped[date]  # the local day
    ended_at: Mapped[datetime | None]
    vessel: Mapped[str | None]
    product: Mapped[str | None]
    quantity_t: Mapped[float | None]
    outcome: Mapped[str | None]
    cause_group: Mapped[str | None]
    spill_litres: Mapped[float | None]
    voided: Mapped[bool] = mapped_column(server_default=false())


class OperationResult(OfRun, Base):
    """What became of one type's operations."""

    __tablename__ = "operation_results"

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    first_day: Mapped[date]
    last_day: Mapped[date]
    operations: Mapped[int]
    completed: Mapped[int]
    aborted: Mapped[int]
    cancelled: Mapped[int]
    unknown_outcomes: Mapped[int]  # in neither rate of success
    success_rate: Mapped[float | None]
    success_lower: Mapped[float | None]
    success_upper: Mapped[float | None]
    started: Mapped[int]  # completed or aborted
    started_rate: Mapped[float | None]
    started_lower: Mapped[float | None]
    started_upper: Mapped[float | None]
    quantity_t: Mapped[float | None]
    unknown_quantities: Mapped[int]
    spills: Mapped[int]
    spill_litres: Mapped[float | None]  # NULL if no operation says
    unknown_spills: Mapped[int]
    spills_per_1000_operations: Mapped[float | None]
    spills_per_1000_operations_lower: Mapped[float | None]
    spills_per_1000_operations_upper: Mapped[float | None]
    spills_per_1000_t: Mapped[float | None]
    spills_per_1000_t_lower: Mapped[float | None]
    spills_per_1000_t_upper: Mapped[float | None]


class OperationCause(OfRun, Base):
    """One type's operations that were not completed, for one group of causes."""

    __tablename__ = "operation_causes"
    __table_args__ = (one_of("cause_group", (*CAUSE_GROUPS, UNKNOWN_CAUSE)),)

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    cause_group: Mapped[str]
    operations: Mapped[int]
    aborted: Mapped[int]
    cancelled: Mapped[int]
    share: Mapped[float]  # of those not completed
    spills: Mapped[int]
    spill_litres: Mapped[float | None]
