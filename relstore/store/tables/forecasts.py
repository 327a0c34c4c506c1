"""Tables of what a run forecasts, and of how its method did on the fleet's own past."""

from datetime import date

from sqlalchemy import ForeignKey, Index, text
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base
from relstore.store.tables.results import OfSubject, subject_checks

# A query must have these very words to use the index of whole units' risks.
OF_UNITS = text("scope = 'equipment'")


class Forecast(OfSubject, Base):
    """The failures to expect of the units in service, with a prediction interval."""

    __tablename__ = "forecasts"
    __table_args__ = subject_checks()

    days: Mapped[int]
    units: Mapped[int]
    usage: Mapped[float]
    expected: Mapped[float | None]
    lower: Mapped[int | None]
    upper: Mapped[int | None]
    mtbf_rule: Mapped[float | None]  # usage / MTBF
    reason: Mapped[str | None]  # why there is no forecast


class Risk(OfSubject, Base):
    """The chance that one unit, or one of its subsystems, fails within so many days."""

    __tablename__ = "risks"
    __table_args__ = (
        *subject_checks(),
        Index(None, "run_id", "equipment_id"),
        Index(
            None, "run_id", "days", "probability", sqlite_where=OF_UNITS, postgresql_where=OF_UNITS
        ),
    )

    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    age: Mapped[float | None]  # NULL if it is not known
    days: Mapped[int]
    probability: Mapped[float]


class TrackPoint(OfSubject, Base):
    """A forecast from the records up to a past day, beside what then happened."""

    __tablename__ = "track_points"
    __table_args__ = subject_checks()

    made_on: Mapped[date]
    days: Mapped[int]
    expected: Mapped[float]
    lower: Mapped[int]
    upper: Mapped[int]
    mtbf_rule: Mapped[float | None]
    observed: Mapped[int]
