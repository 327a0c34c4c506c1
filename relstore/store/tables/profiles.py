"""The table of import profiles."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base


class ProfileVersion(Base):
    """A profile as it was saved. Rows are only added: the highest version is in force."""

    __tablename__ = "profiles"

    key: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    name: Mapped[str]
    text: Mapped[str | None]  # TOML; NULL where the profile was removed
    saved_at: Mapped[datetime]
    saved_by: Mapped[str]
