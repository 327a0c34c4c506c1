"""Tables of what an analysis run derived. They can always be computed again.

A figure that does not exist is NULL, and the row's `reason` says why. Usage is in the row's `unit`.
"""

from datetime import date, datetime

from sqlalchemy import BigInteger, CheckConstraint, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base, one_of
from relstore.store.vocabulary import FINDING_LEVELS, SCOPES, WEAR_VERDICTS


class Run(Base):
    """One analysis of the records up to the end of `as_of`."""

    __tablename__ = "runs"
    __table_args__ = (CheckConstraint("confidence > 0 AND confidence < 1", name="confidence"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    as_of: Mapped[date]
    # False where the date was simply the day of the run.
    as_of_chosen: Mapped[bool]
    confidence: Mapped[float]
    settings: Mapped[str]  # JSON
    # JSON: the fleets and types of a run made for one report. The views never show such a run.
    scope: Mapped[str | None]
    version: Mapped[str]
    started_at: Mapped[datetime]
    finished_at: Mapped[datetime]
    # The last write that the run saw; 0 for an empty store.
    last_write_id: Mapped[int]


class OfRun:
    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    run_id: Mapped[int] = mapped_column(
        ForeignKey("runs.id", ondelete="CASCADE"), index=True, sort_order=-2
    )


def subject_checks() -> tuple[CheckConstraint, ...]:
    return (
        one_of("scope", SCOPES),
        CheckConstraint("(scope = 'subsystem') = (subsystem_id IS NOT NULL)", name="subject"),
    )


class OfSubject(OfRun):
    """A result for a type as a whole, for a subsystem, or for the failures that name none."""

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"), sort_order=-1)
    scope: Mapped[str] = mapped_column(sort_order=-1)
    subsystem_id: Mapped[int | None] = mapped_column(ForeignKey("subsystems.id"), sort_order=-1)
    unit: Mapped[str] = mapped_column(sort_order=-1)


class LifeFit(OfSubject, Base):
    """One distribution fitted to one subject's spells. The exponential's mean is its `scale`."""

    __tablename__ = "fits"
    __table_args__ = (
        *subject_checks(),
        one_of("status", ("ok", "not_estimable")),
        CheckConstraint("status = 'ok' OR (reason IS NOT NULL AND NOT selected)", name="reason"),
    )

    distribution: Mapped[str]
    selected: Mapped[bool]
    status: Mapped[str]
    reason: Mapped[str | None]
    failures: Mapped[int]
    suspensions: Mapped[int]
    shape: Mapped[float | None]
    shape_lower: Mapped[float | None]
    shape_upper: Mapped[float | None]
    scale: Mapped[float | None]
    mu: Mapped[float | None]
    sigma: Mapped[float | None]
    loglik: Mapped[float | None]
    aicc: Mapped[float | None]
    mttf: Mapped[float | None]
    b10: Mapped[float | None]


class Counted(OfSubject):
    """The figures that are counted, not fitted."""

    units: Mapped[int]  # with some usage observed
    failures: Mapped[int]  # inside the observation, so in every rate
    uncounted_failures: Mapped[int]  # listed, but outside it
    exposure: Mapped[float]
    failure_rate: Mapped[float | None]
    mtbf: Mapped[float | None]
    mtbf_lower: Mapped[float | None]
    mtbf_upper: Mapped[float | None]
    mttf: Mapped[float | None]
    timed_repairs: Mapped[int]  # behind `mttr_hours`
    mttr_hours: Mapped[float | None]
    open_repairs: Mapped[int]
    unknown_downtimes: Mapped[int]  # if any, `availability` is an upper limit
    downtime_hours: Mapped[float | None]
    calendar_hours: Mapped[float]
    availability: Mapped[float | None]
    # Of all the failures listed. NULL also where fleets use different currencies.
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    currency: Mapped[str | None]


class Indicator(Counted, Base):
    """A subject's figures over all the units of its type."""

    __tablename__ = "indicators"
    __table_args__ = (
        *subject_checks(),
        CheckConstraint("availability BETWEEN 0 AND 1", name="availability"),
        one_of("basis", ("log", "data_sheet", "both")),
        one_of("wear", WEAR_VERDICTS),
        CheckConstraint("mttf IS NOT NULL OR reason IS NOT NULL", name="reason"),
    )

    # A subsystem's `failures` are those that name it; these add those of its descendants.
    branch_failures: Mapped[int]
    usual_action: Mapped[str | None]  # the subsystem's, as it was
    parent_id: Mapped[int | None] = mapped_column(ForeignKey("subsystems.id"))  # as it was
    # The selected distribution; for the whole, `series`, or `system` if a model is attached.
    model: Mapped[str | None]
    basis: Mapped[str | None]
    mttf_lower: Mapped[float | None]
    mttf_upper: Mapped[float | None]
    b10: Mapped[float | None]
    # The ages between which the log has anything to say; beyond them a model extrapolates.
    youngest_age: Mapped[float | None]
    oldest_age: Mapped[float | None]
    reason: Mapped[str | None]
    # NULL for equipment of several subsystems, which each have their own.
    wear: Mapped[str | None]
    # The chance of a misfit as large as the log's, were the model right.
    fit_p_value: Mapped[float | None]
    # The data sheet's MTBF, less its children's share.
    sheet_mtbf: Mapped[float | None]
    # The chance of differences as large as those between its fleets, were they alike.
    fleets_p_value: Mapped[float | None]


class FleetIndicator(Counted, Base):
    """A subject's figures over one fleet's units; `fleet_id` is NULL for units in no fleet."""

    __tablename__ = "fleet_indicators"
    __table_args__ = (
        *subject_checks(),
        CheckConstraint("availability BETWEEN 0 AND 1", name="availability"),
    )

    fleet_id: Mapped[int | None] = mapped_column(ForeignKey("fleets.id"))
    # At the type's rates, for the ages that this fleet's parts had.
    expected_failures: Mapped[float | None]
    # Its rate over the common one, at like ages, drawn toward 1 as far as chance explains it.
    rate_ratio: Mapped[float | None]


class CurvePoint(OfSubject, Base):
    """P(t) with its band, and λ(t), at one age. With no failures only `lower` exists."""

    __tablename__ = "curve_points"
    __table_args__ = (
        *subject_checks(),
        CheckConstraint("lower >= 0 AND upper <= 1", name="band"),
        CheckConstraint("reliability BETWEEN lower AND upper", name="inside_band"),
    )

    age: Mapped[float]
    reliability: Mapped[float | None]
    lower: Mapped[float | None]
    upper: Mapped[float | None]
    hazard: Mapped[float | None]
    extrapolated: Mapped[bool]


class UnitResult(OfRun, Base):
    """What was observed of one unit, in its own unit of usage."""

    __tablename__ = "unit_results"
    __table_args__ = (Index(None, "run_id", "equipment_id"),)

    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    fleet_id: Mapped[int | None] = mapped_column(ForeignKey("fleets.id"))
    unit: Mapped[str]
    first_day: Mapped[date | None]
    last_day: Mapped[date | None]
    usage: Mapped[float | None]  # since new, at the end of observation
    exposure: Mapped[float]
    failures: Mapped[int]
    uncounted_failures: Mapped[int]
    # At the type's rates, for the ages that this unit's parts had.
    expected_failures: Mapped[float | None]
    mtbf: Mapped[float | None]
    # The chance of this many failures or more, were the unit like the rest of its type.
    chance: Mapped[float | None]
    # That chance is too small, even among as many units as were compared.
    stands_out: Mapped[bool]
    open_repairs: Mapped[int]
    downtime_hours: Mapped[float | None]
    availability: Mapped[float | None]
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    currency: Mapped[str | None]


class Finding(OfRun, Base):
    """Something doubtful in the records, or an assumption that the run had to make."""

    __tablename__ = "findings"
    __table_args__ = (one_of("level", FINDING_LEVELS), Index(None, "run_id", "code"))

    code: Mapped[str]
    level: Mapped[str]
    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    equipment_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"))
    subsystem_id: Mapped[int | None] = mapped_column(ForeignKey("subsystems.id"))
    # The record as `relstore log` names it: `event:17` or `reading:5`.
    record: Mapped[str | None]
    message: Mapped[str]
    details: Mapped[str]  # JSON: the values in the message
