"""The tables of accounts, and of the key that signs their cookies."""

from datetime import datetime

from sqlalchemy import CheckConstraint
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.base import Base, one_of

USER_ROLES = ("viewer", "technician", "engineer")
SECRET_COLUMNS = {("users", "password_hash"), ("users", "session_token"), ("web_secret", "secret")}


class User(Base):
    """Nothing refers to a user: the audit trail holds names as text, and outlives accounts."""

    __tablename__ = "users"
    __table_args__ = (one_of("role", USER_ROLES),)

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    name_key: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    password_hash: Mapped[str]
    # In every session's cookie. It changes with the password, which ends those sessions.
    session_token: Mapped[str]
    created_at: Mapped[datetime]


class WebSecret(Base):
    __tablename__ = "web_secret"
    __table_args__ = (CheckConstraint("id = 1", name="one_row"),)

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    secret: Mapped[str]
