"""Tables of results that set the log beside the models: plots, trends and repair times."""

from sqlalchemy.orm import Mapped

from relstore.store.tables.base import Base, one_of
from relstore.store.tables.results import OfSubject, subject_checks
from relstore.store.vocabulary import TRENDS


class ProbabilityPoint(OfSubject, Base):
    """The share failed by an age: as the log alone gives it, and by the selected model."""

    __tablename__ = "probability_points"
    __table_args__ = subject_checks()

    age: Mapped[float]
    observed: Mapped[float]
    fitted: Mapped[float]
    lower: Mapped[float | None]
    upper: Mapped[float | None]


class Trend(OfSubject, Base):
    """Whether failures grow more frequent with the unit's own age, whatever was replaced."""

    __tablename__ = "trends"
    __table_args__ = (*subject_checks(), one_of("trend", TRENDS))

    trend: Mapped[str]
    laplace: Mapped[float | None]
    p_value: Mapped[float | None]
    # The power-law process: (age / scale) ** shape failures for each unit.
    shape: Mapped[float | None]
    scale: Mapped[float | None]
    # The count curve that fits better: a * age + b, or a * exp(b * age).
    count_form: Mapped[str | None]
    count_a: Mapped[float | None]
    count_b: Mapped[float | None]
    horizon: Mapped[float | None]


class CountPoint(OfSubject, Base):
    """The mean number of failures that a unit has had by an age of its own."""

    __tablename__ = "count_points"
    __table_args__ = subject_checks()

    age: Mapped[float]
    mean_failures: Mapped[float]
    lower: Mapped[float | None]
    upper: Mapped[float | None]
    units: Mapped[int]  # observed at this age
    # Both count from the youngest age observed, as `mean_failures` does.
    power_law: Mapped[float | None]
    count_curve: Mapped[float | None]
    # Of the failures up to the horizon, by the count curve. It is no probability.
    horizon_share: Mapped[float | None]


class RepairTime(OfSubject, Base):
    """The distribution of the hours that finished repairs took."""

    __tablename__ = "repair_times"
    __table_args__ = (*subject_checks(), one_of("basis", ("model", "observed")))

    repairs: Mapped[int]
    median_hours: Mapped[float]
    p90_hours: Mapped[float | None]
    # Where those two come from: the repairs themselves, if no model suits them.
    basis: Mapped[str]
    distribution: Mapped[str | None]
    shape: Mapped[float | None]
    scale: Mapped[float | None]
    mu: Mapped[float | None]
    sigma: Mapped[float | None]
