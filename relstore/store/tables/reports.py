"""Tables of the reports that were issued."""

from datetime import datetime

from sqlalchemy import CheckConstraint, ForeignKey, Index, LargeBinary, text
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base


class IssuedReport(Base):
    """A report as it was issued: with its run and its definition it can be rendered again."""

    __tablename__ = "issued_reports"
    __table_args__ = (
        CheckConstraint("period IS NOT NULL OR NOT scheduled", name="scheduled_has_period"),
        # Whatever becomes of the lock, `relstore run` cannot issue a period twice.
        Index(
            None,
            "name",
            "period",
            "language",
            unique=True,
            sqlite_where=text("scheduled"),
            postgresql_where=text("scheduled"),
        ),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    period: Mapped[str | None]
    language: Mapped[str]
    equipment: Mapped[str | None]  # the tag, in a report on one unit
    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id"))
    definition: Mapped[str]  # JSON
    scheduled: Mapped[bool]
    issued_at: Mapped[datetime]
    # NULL until its files are in their folder; the next `relstore run` then puts them there.
    written_at: Mapped[datetime | None]


class IssuedFile(Base):
    """One file of an issued report, so that any machine can serve it."""

    __tablename__ = "issued_files"

    report_id: Mapped[int] = mapped_column(ForeignKey("issued_reports.id"), primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    content: Mapped[bytes] = mapped_column(LargeBinary)  # zlib
