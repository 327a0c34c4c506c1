"""Tables that say who wrote what, when and from which file."""

from datetime import datetime

from sqlalchemy import BigInteger, CheckConstraint, ForeignKey, Index, false, true
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base


class StoreSettings(Base):
    """The store's one row of settings."""

    __tablename__ = "store_settings"
    __table_args__ = (CheckConstraint("id = 1", name="one_row"),)

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    timezone: Mapped[str]
    simulated: Mapped[bool] = mapped_column(server_default=false())
    created_at: Mapped[datetime]


class Write(Base):
    """One transaction on the facts: an import, a logged record, a correction or a void."""

    __tablename__ = "writes"

    id: Mapped[int] = mapped_column(primary_key=True)
    made_at: Mapped[datetime]
    made_by: Mapped[str]
    reason: Mapped[str | None]
    # False for an import that found every row already stored: results stay current.
    changed_facts: Mapped[bool] = mapped_column(server_default=true())


class Import(Base):
    """A write that came from a file."""

    __tablename__ = "imports"

    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"), primary_key=True)
    kind: Mapped[str]
    file: Mapped[str]
    sha256: Mapped[str]
    options: Mapped[str]  # JSON
    added: Mapped[int]
    updated: Mapped[int]
    unchanged: Mapped[int]
    rejected: Mapped[int]
    undone_by: Mapped[int | None] = mapped_column(ForeignKey("writes.id"))


class Overlap(Base):
    """An import had rows that an earlier write had brought already, so it rests on that write."""

    __tablename__ = "import_overlaps"

    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"), primary_key=True)
    earlier_id: Mapped[int] = mapped_column(ForeignKey("writes.id"), primary_key=True)


class Sighting(Base):
    """A file's row that matched a stored record in a new form.

    With the fingerprint that created the record, these let an old file be known again, so that
    it undoes no later correction.
    """

    __tablename__ = "sightings"

    table_name: Mapped[str] = mapped_column(primary_key=True)
    record_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    fingerprint: Mapped[int] = mapped_column(BigInteger, primary_key=True, autoincrement=False)
    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"))
    source_row: Mapped[int]


class Correction(Base):
    """One field of one record, before and after a write. A void is a change of `voided`."""

    __tablename__ = "corrections"
    __table_args__ = (Index(None, "table_name", "record_id"), Index(None, "write_id"))

    id: Mapped[int] = mapped_column(primary_key=True)
    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"))
    table_name: Mapped[str]
    record_id: Mapped[int]
    field: Mapped[str]
    old_value: Mapped[str | None]
    new_value: Mapped[str | None]
    # True for what an undo took back, and for its own changes: only earlier runs still see these.
    undone: Mapped[bool] = mapped_column(server_default=false())


class Sourced:
    """Where a record came from."""

    write_id: Mapped[int] = mapped_column(ForeignKey("writes.id"), sort_order=1)
    source_row: Mapped[int | None] = mapped_column(sort_order=1)
    fingerprint: Mapped[int | None] = mapped_column(BigInteger, sort_order=1)
