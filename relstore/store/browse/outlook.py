"""A few of a run's risks, jobs and parts at a time, however many it holds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, TypeVar

from sqlalchemy import Connection, func, select

from relstore import language
from relstore.store.database import Store
from relstore.store.runs import plans as run_plans
from relstore.store.runs import transfers as run_transfers
from relstore.store.runs.from_rows import from_row
from relstore.store.runs.phrases import Translator
from relstore.store.tables import transfers as transfer_tables
from relstore.store.tables.facts import Equipment, EquipmentType, Subsystem
from relstore.store.tables.forecasts import OF_UNITS, Risk
from relstore.store.tables.phrases import PhraseTemplate, StoredPhrase
from relstore.store.tables.results import Finding, UnitResult
from relstore.store.tables.stock import SparesPlan
from relstore.store.tables.upkeep import DueWork
from relstore.store.vocabulary import KM_PER_UNIT

REASONS = ("condition", "replacement", "overhaul", "usage", "calendar")
_DOUBTS = ("sheet_not_in_model", "not_in_model", "data_sheet_dropped", "data_sheet_doubted")
_T = TypeVar("_T")


@dataclass(frozen=True)
class AtRisk:
    unit_id: int
    tag: str
    type_name: str
    days: int
    probability: float
    stands_out: bool
    likeliest: tuple[str, float] | None = None  # a subsystem and its chance


@dataclass(frozen=True)
class Job:
    unit_id: int
    subsystem_id: int
    tag: str
    subsystem: str
    reason: str
    due_on: date | None
    detail: str


@dataclass(frozen=True)
class Part:
    """A subsystem of one unit."""

    id: int
    name: str
    age: float | None
    chances: dict[int, float]  # by the days ahead, the fewest first


@dataclass(frozen=True)
class UnitOutlook:
    unit: str  # of the ages
    stands_out: bool
    chances: dict[int, float]
    parts: list[Part]  # the likeliest to fail first


def read_at_risk(store: Store, run_id: int, skip: int, most: int) -> list[AtRisk]:
    """Units by their chance of a failure over the shortest span, the likeliest first."""
    whole = (Risk.run_id == run_id, OF_UNITS)
    with store.reading() as connection:
        days = connection.scalar(select(func.min(Risk.days)).where(*whole))
        worst = (
            select(Risk.id, Risk.equipment_id, Risk.type_id, Risk.probability)
            .join(Equipment, Equipment.id == Risk.equipment_id)
            .where(*whole, Risk.days == days, Risk.probability > 0, Equipment.undone_by.is_(None))
            .order_by(Risk.probability.desc(), Risk.id)
            .offset(skip)
            .limit(most)
            .subquery()
        )
        its = (UnitResult.run_id == run_id) & (UnitResult.equipment_id == Equipment.id)
        query = (
            select(Equipment.id, Equipment.name, EquipmentType.name)
            .add_columns(worst.c.probability, UnitResult.stands_out)
            .join_from(worst, Equipment, Equipment.id == worst.c.equipment_id)
            .join(EquipmentType, EquipmentType.id == worst.c.type_id)
            .join(UnitResult, its)
            .order_by(worst.c.probability.desc(), worst.c.id)
        )
        rows = connection.execute(query).all()
        parts = (
            select(Risk.equipment_id, Subsystem.name, Risk.probability)
            .join(Subsystem, Subsystem.id == Risk.subsystem_id)
            .where(Risk.run_id == run_id, Risk.equipment_id.in_([row[0] for row in rows]))
            .where(Risk.days == days, Risk.probability > 0, Subsystem.undone_by.is_(None))
            .order_by(Risk.probability, Risk.id.desc())
        )
        likeliest = {key: (name, chance) for key, name, chance in connection.execute(parts)}
    return [
        AtRisk(key, tag, kind, days or 0, chance, stands_out, likeliest.get(key))
        for key, tag, kind, chance, stands_out in rows
    ]


def read_outlook(store: Store, run_id: int, unit_id: int) -> UnitOutlook | None:
    """None if the run has no forecast for the unit."""
    risks = (
        select(Risk, Subsystem.name)
        .outerjoin(Subsystem, Subsystem.id == Risk.subsystem_id)
        .where(Risk.run_id == run_id, Risk.equipment_id == unit_id)
    )
    result = select(UnitResult).filter_by(run_id=run_id, equipment_id=unit_id)
    with store.reading() as connection:
        rows = sorted(connection.execute(risks), key=lambda row: (row.days, row.id))
        if not rows:
            return None
        seen = connection.execute(result).one()
        nodes = select(Subsystem.id, Subsystem.name).filter_by(type_id=seen.type_id, undone_by=None)
        parts = {key: Part(key, name, None, {}) for key, name in connection.execute(nodes)}
    # A unit may count miles in a type that counts kilometres.
    factor = KM_PER_UNIT.get(rows[0].unit, 1) / KM_PER_UNIT.get(seen.unit, 1)
    for row in rows:
        if part := parts.get(row.subsystem_id):
            part.chances[row.days] = row.probability
            parts[part.id] = replace(part, age=row.age and row.age * factor)
    return UnitOutlook(
        seen.unit,
        seen.stands_out,
        {row.days: row.probability for row in rows if row.scope == "equipment"},
        sorted(parts.values(), key=lambda x: (-min(x.chances.values(), default=-1), x.name)),
    )


def read_jobs(
    store: Store,
    run_id: int,
    skip: int,
    most: int | None,
    *,
    unit_id: int | None = None,
    reason: str | None = None,
) -> list[Job]:
    """The soonest first, and last the work that has no day."""
    chosen = [DueWork.run_id == run_id, *_still_there(store)]
    chosen += [DueWork.equipment_id == unit_id] if unit_id else []
    chosen += [DueWork.reason == reason] if reason else []
    order = (DueWork.due_on.asc().nulls_last(), DueWork.id)
    page = select(DueWork.id).where(*chosen).order_by(*order).offset(skip).limit(most)
    query = (
        select(Equipment.id, Subsystem.id, Equipment.name, Subsystem.name)
        .add_columns(DueWork.reason, DueWork.due_on, DueWork.detail)
        .join_from(DueWork, Equipment, Equipment.id == DueWork.equipment_id)
        .join(Subsystem, Subsystem.id == DueWork.subsystem_id)
        .where(DueWork.id.in_(page.correlate(None)))
        .order_by(*order)
    )
    with store.reading() as connection:
        jobs = [Job(*row) for row in connection.execute(query)]
        say = _translator(connection, run_id, (job.detail for job in jobs))
    return [replace(job, detail=say(job.detail)) for job in jobs]


def count_jobs(store: Store, run_id: int, until: date | None) -> int:
    """Those due by that day; for None, those with no day."""
    when = DueWork.due_on <= until if until else DueWork.due_on.is_(None)
    # Naming every reason lets the count run along the index.
    query = select(func.count()).where(DueWork.run_id == run_id, DueWork.reason.in_(REASONS), when)
    query = query.where(*_still_there(store))
    with store.reading() as connection:
        return connection.execute(query).scalar_one()


def _still_there(store: Store) -> list[Any]:
    """Leaves out jobs on what an undo took away. Mostly empty, so an index alone can answer."""
    gone = [
        (column, select(model.id).where(model.undone_by.is_not(None)).correlate(None))
        for column, model in ((DueWork.equipment_id, Equipment), (DueWork.subsystem_id, Subsystem))
    ]
    with store.reading() as connection:
        return [column.not_in(ids) for column, ids in gone if connection.scalar(ids.limit(1))]


def read_order(
    store: Store, run_id: int, as_of: date
) -> tuple[run_plans.Kit | None, tuple[run_plans.Due, ...]]:
    """The spares, and for their cautions one job for each subsystem and reason that is overdue."""
    late = (
        select(DueWork.subsystem_id, DueWork.reason)
        .where(DueWork.run_id == run_id, DueWork.reason.in_(REASONS), DueWork.due_on <= as_of)
        .distinct()
        .subquery()
    )
    named = select(Subsystem.name, late.c.reason).join(late, late.c.subsystem_id == Subsystem.id)
    with store.reading() as connection:
        notes = connection.scalars(select(SparesPlan.note).filter_by(run_id=run_id))
        say = _translator(connection, run_id, filter(None, notes.all()))
        kit = run_plans.read_kit(connection, run_id, say)
        rows = connection.execute(named) if kit else ()
        return kit, tuple(run_plans.Due("", name, reason, as_of, "") for name, reason in rows)


def read_line(store: Store, run_id: int, unit_id: int) -> run_transfers.LineType | None:
    """The unit's type, if it is one of bunkering lines, with this line's transfer and no curves."""
    about = select(Equipment.name, EquipmentType.id, EquipmentType.name).join(
        EquipmentType, EquipmentType.id == Equipment.type_id
    )
    with store.reading() as connection:
        tag, type_id, type_name = connection.execute(about.where(Equipment.id == unit_id)).one()
        names = {"equipment": tag, "equipment_type": type_name}

        def read(kind: type[_T], table: Any, **only: int) -> list[_T]:
            query = select(table).filter_by(run_id=run_id, type_id=type_id, **only)
            rows = sorted(connection.execute(query).mappings(), key=lambda row: row["id"])
            return [from_row(kind, row, **names) for row in rows]

        whole = read(run_transfers.Whole, transfer_tables.LineResult)
        if not whole:
            return None
        own = read(run_transfers.NextTransfer, transfer_tables.TransferResult, equipment_id=unit_id)
        elements = read(run_transfers.Element, transfer_tables.LineElement)
        doubts = (
            select(Finding.code, Subsystem.name)
            .outerjoin(Subsystem, Subsystem.id == Finding.subsystem_id)
            .where(Finding.run_id == run_id, Finding.code.in_(_DOUBTS), Finding.type_id == type_id)
            .order_by(Subsystem.name.nulls_first(), Finding.id)
        )
        found = [run_transfers.Found(code, name, None) for code, name in connection.execute(doubts)]
    return run_transfers.LineType(type_name, whole[0], own, elements, [], [], [], [], found)


def _translator(connection: Connection, run_id: int, texts: Iterable[str]) -> Translator:
    """For these sentences alone: a large run has one for nearly every job."""
    say = Translator()
    if language.current() != "en" and (wanted := set(texts)):
        for row in connection.execute(select(PhraseTemplate).filter_by(run_id=run_id)):
            say.templates[row.finding_code or row.number] = row.template
        # Adding zero keeps SQLite from preferring the index of runs to that of texts.
        its = (StoredPhrase.text.in_(wanted), StoredPhrase.run_id + 0 == run_id)
        query = select(StoredPhrase.text, StoredPhrase.parts).where(*its)
        say.parts = {row.text: row.parts for row in connection.execute(query)}
    return say
