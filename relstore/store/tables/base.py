"""The declarative base, and the column types that behave alike on SQLite and PostgreSQL."""

from collections.abc import Iterable
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, ClassVar

from sqlalchemy import (
    BigInteger,
    CheckConstraint,
    Date,
    DateTime,
    Dialect,
    Double,
    Integer,
    MetaData,
    Text,
    TypeDecorator,
)
from sqlalchemy.dialects import sqlite
from sqlalchemy.orm import DeclarativeBase
from sqlalchemy.types import TypeEngine

# Money is a whole number of ten-thousandths, because SQLite has no exact decimal type.
MONEY_SCALE = 10_000
# SQLite numbers rows by itself only in a column that is declared INTEGER.
WHOLE = Integer().with_variant(BigInteger(), "postgresql")

# The form that SQLite's own date functions write, so analysts can compare the two as text.
_SQLITE_INSTANT = "%(year)04d-%(month)02d-%(day)02d %(hour)02d:%(minute)02d:%(second)02d"
NO_ZONE = "an instant needs a time zone"


class Instant(TypeDecorator[datetime]):
    """A moment in UTC, to the second. Python sees it as an aware datetime."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def load_dialect_impl(self, dialect: Dialect) -> TypeEngine[Any]:
        if dialect.name == "sqlite":
            return sqlite.DATETIME(storage_format=_SQLITE_INSTANT)  # type: ignore[no-untyped-call]
        return DateTime(timezone=True)

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        if value.tzinfo is None:
            raise ValueError(NO_ZONE)
        value = value.astimezone(UTC)
        return value.replace(microsecond=0) if value.microsecond else value

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.replace(tzinfo=UTC) if value.tzinfo is None else value.astimezone(UTC)


class Base(DeclarativeBase):
    # Named constraints let later migrations alter them on SQLite.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        # As in SQLite: text sorts by code point whatever the locale, and integers have 64 bits.
        str: Text().with_variant(Text(collation="C"), "postgresql"),
        int: WHOLE,
        float: Double,
        date: Date,
        datetime: Instant,
    }


def one_of(column: str, values: Iterable[str]) -> CheckConstraint:
    # Written with OR: SQLite builds a lookup table for IN on every row of a bulk load.
    return CheckConstraint(" OR ".join(f"{column} = '{value}'" for value in values), name=column)


def money_of(scaled: int | None) -> Decimal | None:
    return None if scaled is None else Decimal(scaled) / MONEY_SCALE
