"""Lists of events, a page at a time. Nothing here counts a whole table."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, Select, func, or_, select

from relstore.store.database import Store
from relstore.store.tables.facts import Equipment, Event, Fleet, Subsystem
from relstore.store.vocabulary import name_key

_RECENT = 20_000
_TEXTS = (Event.ref, Event.mode, Event.cause, Event.description)


@dataclass(frozen=True, slots=True)
class Search:
    words: tuple[str, ...] = ()  # each must occur, in any of the texts
    unit: str = ""
    first: date | None = None  # local days
    last: date | None = None
    kind: str | None = None
    only_open: bool = False
    voided: bool = False

    @property
    def is_narrow(self) -> bool:
        """Whether an index leaves few events to look at."""
        return bool(self.unit or self.only_open or self.voided or self.first or self.last)


@dataclass(frozen=True, slots=True)
class Listed:
    id: int
    occurred_at: datetime  # on the unit's clock
    tag: str
    subsystem: str | None
    kind: str
    ref: str | None
    mode: str | None
    cause: str | None
    description: str | None
    severity: str | None
    is_open: bool
    restored_at: datetime | None


def find_events(
    store: Store, search: Search, skip: int, most: int, *, oldest_first: bool = False
) -> list[Listed]:
    order = [x if oldest_first else x.desc() for x in (Event.occurred_at, Event.id)]
    with store.reading() as connection:
        wanted = select(Event.id).where(*_conditions(search, connection.dialect.name))
        wanted = wanted.offset(skip).limit(most)
        if oldest_first or search.is_narrow:
            ids = connection.scalars(wanted.order_by(*order)).all()
        else:
            ids = _newest(connection, wanted, most)
        query = (
            select(func.coalesce(Fleet.timezone, store.timezone), Event.id, Event.occurred_at)
            .add_columns(Equipment.name, Subsystem.name, Event.kind, *_TEXTS)
            .add_columns(Event.severity, Event.is_open, Event.restored_at)
            .select_from(Event)
            .join(Equipment, Equipment.id == Event.equipment_id)
            .outerjoin(Fleet, Fleet.id == Equipment.fleet_id)
            .outerjoin(Subsystem, Subsystem.id == Event.subsystem_id)
            .where(Event.id.in_(ids))
            .order_by(*order)
        )
        rows: list[Any] = list(connection.execute(query))
    return [Listed(key, at.astimezone(ZoneInfo(zone)), *rest) for zone, key, at, *rest in rows]


def _newest(connection: Connection, wanted: Select[Any], most: int) -> Sequence[int]:
    """The index finds common things at once. Rare ones are found sooner by reading the table."""
    at = Event.occurred_at
    edge = connection.scalar(select(at).order_by(at.desc()).offset(_RECENT).limit(1))
    if edge:
        recent = wanted.where(at >= edge).order_by(at.desc(), Event.id.desc())
        if len(ids := connection.scalars(recent).all()) == most:
            return ids
    unindexed = func.coalesce(at, at)
    return connection.scalars(wanted.order_by(unindexed.desc(), Event.id.desc())).all()


def _conditions(search: Search, dialect: str) -> list[Any]:
    found: list[Any] = [Event.voided if search.voided else ~Event.voided]
    if search.kind:
        found.append(Event.kind == search.kind)
    if search.only_open:
        found.append(Event.is_open)
    if search.unit:
        unit = select(Equipment.id).where(Equipment.key == name_key(search.unit))
        found.append(Event.equipment_id == unit.scalar_subquery())
    # The local day decides. The instants, wide enough for any zone, are for the index.
    if search.first:
        found += [Event.occurred_on >= search.first, Event.occurred_at > _at(search.first, -1)]
    if search.last:
        found += [Event.occurred_on <= search.last, Event.occurred_at < _at(search.last, 2)]
    for word in search.words:
        units = select(Equipment.id).where(_holds(Equipment.name, word, dialect))
        nodes = select(Subsystem.id).where(_holds(Subsystem.name, word, dialect))
        texts = [_holds(column, word, dialect) for column in _TEXTS]
        found.append(or_(Event.equipment_id.in_(units), Event.subsystem_id.in_(nodes), *texts))
    return found


def _at(day: date, days_later: int) -> datetime:
    return datetime.combine(day, time(), UTC) + timedelta(days=days_later)


def _holds(column: Any, word: str, dialect: str) -> Any:
    """LIKE knows the cases of ASCII alone in SQLite, and in PostgreSQL's C locale."""
    if dialect != "sqlite":
        plain = ("\\" + c if c.isascii() and not c.isalnum() else c for c in word)
        return column.regexp_match("".join(map(_either_case, plain)))
    if word.isascii():
        return column.contains(word, autoescape=True)
    plain = (f"[{c}]" if c in "*?[" else c for c in word)
    return column.bool_op("GLOB")(f"*{''.join(map(_either_case, plain))}*")


def _either_case(letter: str) -> str:
    cases = sorted({x for x in (letter, letter.lower(), letter.upper()) if len(x) == 1})
    return f"[{''.join(cases)}]" if len(cases) > 1 else letter
