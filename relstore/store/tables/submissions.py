"""The table that lets a form be sent twice and stored once."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base


class Submission(Base):
    __tablename__ = "submissions"

    # Of the form's random token together with what was typed in it.
    digest: Mapped[str] = mapped_column(primary_key=True)
    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"))
    record_ids: Mapped[str]  # JSON
