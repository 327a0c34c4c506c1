"""Tables of what a run says of bunkering lines. Every span of usage is in running hours."""

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base
from relstore.store.tables.results import OfRun


class _OfType(OfRun):
    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"), sort_order=-1)


class TransferResult(_OfType, Base):
    """The next transfer of one line in service, with every element working at its start."""

    __tablename__ = "transfer_results"
    __table_args__ = (Index(None, "run_id", "equipment_id"),)

    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    hours: Mapped[float]
    hours_basis: Mapped[str]  # given, usual or default
    chance_limit: Mapped[float]
    chance: Mapped[float | None]
    chance_lower: Mapped[float | None]
    # Why there is no chance: not_in_hours, model_unusable, dynamic, not_coherent or no_estimate.
    reason: Mapped[str | None]
    basis: Mapped[str | None]  # log, data_sheet or both
    longest_hours: Mapped[float | None]
    below_limit: Mapped[str | None]  # already, later or never
    hours_to_limit: Mapped[float | None]
    replace_first: Mapped[str | None]
    chance_if_replaced: Mapped[float | None]
    main_risk: Mapped[str | None]
    main_risk_share: Mapped[float | None]
    unrated: Mapped[int]  # subsystems with no estimate, which `chance` leaves out
    unknown_ages: Mapped[int]
    open_repairs: Mapped[int]


class LineResult(_OfType, Base):
    """A new line of one type."""

    __tablename__ = "line_results"

    mttf: Mapped[float | None]
    mttf_lower: Mapped[float | None]
    mttf_upper: Mapped[float | None]
    availability: Mapped[float | None]
    constant_rates: Mapped[bool]
    renewal_basis: Mapped[str | None]  # model, intervals or mtbf


class LineElement(_OfType, Base):
    __tablename__ = "line_elements"

    position: Mapped[int]
    element: Mapped[str]
    basis: Mapped[str]  # log, data_sheet, both, model or none
    constant_rate: Mapped[bool]
    mttf: Mapped[float | None]
    repair_hours: Mapped[float | None]
    renew_every: Mapped[float | None]


class LinePoint(_OfType, Base):
    __tablename__ = "line_points"

    hours: Mapped[float]
    reliability: Mapped[float | None]
    reliability_lower: Mapped[float | None]
    reliability_upper: Mapped[float | None]
    unreliability: Mapped[float | None]
    density: Mapped[float | None]
    hazard: Mapped[float | None]


class RenewalPoint(_OfType, Base):
    """A new line whose elements are renewed on schedule, and not repaired in between."""

    __tablename__ = "renewal_points"

    hours: Mapped[float]
    since_renewal: Mapped[float]
    reliability: Mapped[float]
    reliability_unrenewed: Mapped[float]


class FailedCount(_OfType, Base):
    """The chance that exactly so many elements are down, if none is repaired."""

    __tablename__ = "failed_counts"

    renewed: Mapped[bool]
    hours: Mapped[float]
    failed: Mapped[int]
    probability: Mapped[float]


class SheetCheck(_OfType, Base):
    """A subsystem's data sheet against the log of it and of all that is inside it."""

    __tablename__ = "sheet_checks"

    subsystem: Mapped[str]
    sheet_mtbf: Mapped[float | None]
    failures: Mapped[int]
    exposure: Mapped[float]
    mtbf: Mapped[float | None]
    mtbf_lower: Mapped[float | None]
    mtbf_upper: Mapped[float | None]
    # worse, better, agrees, too_early or no_sheet
    mtbf_verdict: Mapped[str]
    sheet_mttr: Mapped[float | None]
    repairs: Mapped[int]
    mttr: Mapped[float | None]
    mttr_lower: Mapped[float | None]
    mttr_upper: Mapped[float | None]
    mttr_verdict: Mapped[str]
