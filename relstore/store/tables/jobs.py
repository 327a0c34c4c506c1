"""Tables of work begun on the web pages: analyses, and files on their way in."""

from datetime import date, datetime

from sqlalchemy import LargeBinary
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base, one_of


class BackgroundJob(Base):
    """An analysis, or with `report` the issue of a report."""

    __tablename__ = "background_jobs"
    __table_args__ = (one_of("state", ("waiting", "running", "done", "failed")),)

    id: Mapped[int] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)  # of the form that asked for it
    as_of: Mapped[date | None]
    report: Mapped[str | None]
    period: Mapped[str | None]
    language: Mapped[str | None]
    equipment: Mapped[str | None]
    started_by: Mapped[str | None]
    started_at: Mapped[datetime]
    state: Mapped[str]
    problem: Mapped[str | None]


class UploadedFile(Base):
    """A file between its upload and its import; afterwards, what came of it."""

    __tablename__ = "uploaded_files"

    key: Mapped[str] = mapped_column(primary_key=True)
    owner: Mapped[str | None]
    uploaded_at: Mapped[datetime]
    name: Mapped[str]
    kind: Mapped[str]
    profile: Mapped[str | None]
    profile_version: Mapped[int | None]
    outcome: Mapped[str | None]  # JSON
    # zlib: the file, and once it is imported only its rejected rows.
    content: Mapped[bytes] = mapped_column(LargeBinary)
