"""Import profiles by name, with every version that was saved."""

from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, insert, select

from relstore.store.database import Store
from relstore.store.login import login_name
from relstore.store.tables.profiles import ProfileVersion
from relstore.store.vocabulary import name_key


@dataclass(frozen=True, slots=True)
class Saved:
    name: str
    version: int
    text: str | None  # None for a removal
    saved_at: datetime
    saved_by: str


_ALL = select(
    ProfileVersion.name,
    ProfileVersion.version,
    ProfileVersion.text,
    ProfileVersion.saved_at,
    ProfileVersion.saved_by,
).order_by(ProfileVersion.version)


def in_force(store: Store) -> list[Saved]:
    with store.reading() as connection:
        latest = {name_key(row.name): Saved(*row) for row in connection.execute(_ALL)}
    return [saved for _, saved in sorted(latest.items()) if saved.text is not None]


def versions(store: Store, name: str) -> list[Saved]:
    """Oldest first."""
    with store.reading() as connection:
        return _versions(connection, name)


def add_version(store: Store, name: str, text: str | None, by: str | None) -> Saved:
    """The version in force afterwards. A text that is in force already adds none."""
    with store.writing() as connection:
        known = _versions(connection, name)
        if known and known[-1].text == text:
            return known[-1]
        spelling = known[0].name if known else name
        saved = Saved(spelling, len(known) + 1, text, datetime.now(UTC), by or login_name())
        row = {field: getattr(saved, field) for field in Saved.__slots__}
        connection.execute(insert(ProfileVersion).values(key=name_key(name), **row))
    return saved


def _versions(connection: Connection, name: str) -> list[Saved]:
    query = _ALL.where(ProfileVersion.key == name_key(name))
    return [Saved(*row) for row in connection.execute(query)]
