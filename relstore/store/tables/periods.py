"""The table of what a run counted in the period that holds its day, and in the one before."""

from datetime import date

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base, one_of
from relstore.store.tables.results import OfSubject, subject_checks

_VERDICTS = ("worse", "better", "could_be_chance", "cannot_tell")


class PeriodResult(OfSubject, Base):
    """One subject in one period. The later row of a pair holds the comparison."""

    __tablename__ = "period_results"
    __table_args__ = (
        *subject_checks(),
        one_of("length", ("week", "month", "quarter", "year")),
        one_of("verdict", _VERDICTS),
        one_of("success_verdict", _VERDICTS),
        one_of("reason", ("no_usage", "no_usage_before", "log_quiet")),
    )

    length: Mapped[str]
    period: Mapped[str]  # as `report --period` takes it
    latest: Mapped[bool]  # it holds the as-of day
    first_day: Mapped[date]
    last_day: Mapped[date]  # not after the as-of day
    units: Mapped[int]  # with some usage in the period
    failures: Mapped[int]  # inside the observation, so in the rate
    uncounted_failures: Mapped[int]
    exposure: Mapped[float]
    estimated_exposure: Mapped[float]  # the part of `exposure` after the last meter values
    failure_rate: Mapped[float | None]
    mtbf: Mapped[float | None]
    mtbf_lower: Mapped[float | None]
    mtbf_upper: Mapped[float | None]
    unknown_downtimes: Mapped[int]  # if any, `availability` is an upper limit
    downtime_hours: Mapped[float | None]
    availability: Mapped[float | None]
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    currency: Mapped[str | None]
    rate_ratio: Mapped[float | None]  # this period's failure rate over the one before
    rate_ratio_lower: Mapped[float | None]
    rate_ratio_upper: Mapped[float | None]
    dispersion: Mapped[float | None]
    p_value: Mapped[float | None]  # of a subsystem, after Holm's correction
    verdict: Mapped[str | None]
    reason: Mapped[str | None]  # why it is `cannot_tell`
    # Only for the whole of a type that has operations:
    operations: Mapped[int | None]  # with a known outcome
    completed: Mapped[int | None]
    spills: Mapped[int | None]
    success_p_value: Mapped[float | None]
    success_verdict: Mapped[str | None]
