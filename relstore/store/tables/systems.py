"""Tables of system models: the files attached to types, and what a run derived from them."""

from sqlalchemy import CheckConstraint, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base, one_of
from relstore.store.tables.results import OfRun


class SystemModel(Base):
    """One version of a type's model. The highest is in use; one with no text detaches it."""

    __tablename__ = "system_models"
    __table_args__ = (
        UniqueConstraint("type_id", "version"),
        CheckConstraint("(file IS NULL) = (text IS NULL)", name="file_has_text"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    version: Mapped[int]
    file: Mapped[str | None]
    text: Mapped[str | None]
    settings: Mapped[str]  # JSON: parameter -> value
    top: Mapped[str | None]
    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"))


class SystemResult(OfRun, Base):
    """A type solved by its model. P(t) and the MTTF are in the type's indicator and curve."""

    __tablename__ = "system_results"

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    model_id: Mapped[int] = mapped_column(ForeignKey("system_models.id"))
    unit: Mapped[str]
    method: Mapped[str]
    # Of the solution alone: relative for `markov`, and absolute for `simulation`.
    error: Mapped[float | None]
    # In the long run, with each component repaired independently.
    availability: Mapped[float | None]
    failure_frequency: Mapped[float | None]
    # The age at which the components' figures are taken; NULL if nothing changes with age.
    age: Mapped[float | None]
    unreliability: Mapped[float]
    # The ages over which P(t) falls at half its steepest rate or more.
    decline_from: Mapped[float | None]
    decline_to: Mapped[float | None]


class ComponentResult(OfRun, Base):
    """One component of a type's model, at the system result's age."""

    __tablename__ = "component_results"
    __table_args__ = (one_of("basis", ("log", "data_sheet", "both", "model", "none")),)

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    component: Mapped[str]
    subsystem_id: Mapped[int | None] = mapped_column(ForeignKey("subsystems.id"))
    # `model` is a life written in the file; `none` has no estimate, and counts as never failing.
    basis: Mapped[str]
    # This and the measures of importance are NULL where components depend on each other.
    unreliability: Mapped[float | None]
    birnbaum: Mapped[float | None]
    criticality: Mapped[float | None]
    fussell_vesely: Mapped[float | None]
    raw: Mapped[float | None]
    rrw: Mapped[float | None]
    single_point: Mapped[bool]
    # 1 for the component that adds most hazard over the steepest decline.
    limiting_rank: Mapped[int | None]
    # Only for a limiting component with real wear-out.
    service_before: Mapped[float | None]


class CausePoint(OfRun, Base):
    """The chance that the system has failed by an age through one cause. They add up to Q(t)."""

    __tablename__ = "cause_points"

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    cause: Mapped[str]
    unit: Mapped[str]
    age: Mapped[float]
    probability: Mapped[float]
