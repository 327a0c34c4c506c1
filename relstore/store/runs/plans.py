"""Reads what one run forecasts and advises. Fields are named as the tables' columns."""

import json
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import starmap
from typing import Any, TypeVar

from sqlalchemy import Connection, Select, select

from relstore.language import tr
from relstore.store.runs.from_rows import from_row
from relstore.store.runs.phrases import Translator
from relstore.store.tables import facts
from relstore.store.tables import forecasts as forecast_tables
from relstore.store.tables import stock as stock_tables
from relstore.store.tables import upkeep as upkeep_tables
from relstore.store.vocabulary import UNASSIGNED_LABEL

_T = TypeVar("_T")
_Query = Select[*tuple[Any, ...]]


@dataclass(frozen=True)
class Forecast:
    subsystem: str | None  # None for the unit as a whole
    days: int
    units: int
    expected: float | None
    lower: int | None
    upper: int | None
    reason: str | None


@dataclass(frozen=True)
class Risk:
    equipment: str
    subsystem: str | None
    unit: str
    age: float | None
    days: int
    probability: float


@dataclass(frozen=True)
class UnitAtRisk:
    whole: Risk
    likeliest: Risk | None  # of its subsystems


@dataclass(frozen=True)
class TrackPoint:
    made_on: date
    days: int
    expected: float
    lower: int
    upper: int
    mtbf_rule: float | None
    observed: int


@dataclass(frozen=True)
class Replacement:
    subsystem: str
    subsystem_id: int
    unit: str
    age: float | None
    saving: float | None
    yearly_saving: float | None
    currency: str | None
    reason: str | None
    run_to_failure: bool = False  # that is the advice, as against there being none


@dataclass(frozen=True)
class TypePlans:
    forecasts: tuple[Forecast, ...] = ()  # the shortest first
    risks: tuple[UnitAtRisk, ...] = ()  # over the shortest span, the likeliest first
    track: tuple[TrackPoint, ...] = ()  # of the unit as a whole, the oldest first
    replacements: tuple[Replacement, ...] = ()


@dataclass(frozen=True, slots=True)
class Due:
    equipment: str
    subsystem: str
    reason: str
    due_on: date | None
    detail: str  # in English: a large fleet has too many to translate them all


@dataclass(frozen=True)
class KitLine:
    part: str
    used_by: tuple[tuple[str, str], ...]  # each a type and its subsystem
    days: float
    on_hand: float | None
    demand: float | None
    recommended: int | None
    to_order: int | None
    no_stockout: float | None
    no_stockout_now: float | None
    cost: Decimal | None
    note: str | None


@dataclass(frozen=True)
class Kit:
    review_days: float
    target: float | None
    budget: Decimal | None
    no_stockout: float | None
    no_stockout_now: float | None
    cost: Decimal
    currency: str | None
    note: str | None
    lines: tuple[KitLine, ...]


def _make(kind: type[_T], row: Any, **given: Any) -> _T:
    if row._mapping.get("scope") == "unassigned":
        given["subsystem"] = tr(UNASSIGNED_LABEL)
    return from_row(kind, row._mapping, **given)


def _with_subsystem(table: Any, run_id: int) -> _Query:
    return (
        select(table, facts.Subsystem.name.label("subsystem"))
        .outerjoin(facts.Subsystem, facts.Subsystem.id == table.subsystem_id)
        .where(table.run_id == run_id)
    )


def _with_unit(table: Any, run_id: int) -> _Query:
    return (
        _with_subsystem(table, run_id)
        .add_columns(facts.Equipment.name.label("equipment"))
        .join(facts.Equipment, facts.Equipment.id == table.equipment_id)
    )


def read_type_plans(
    connection: Connection, run_id: int, type_id: int, units: int, say: Translator
) -> TypePlans:
    """A type's plans, with at most so many units at risk."""

    def read(kind: type[_T], table: Any, order: Any, *only: Any) -> tuple[_T, ...]:
        query = _with_subsystem(table, run_id).where(table.type_id == type_id, *only)
        rows = connection.execute(query.order_by(order, table.id))
        return tuple(_make(kind, row, reason=say(row._mapping.get("reason"))) for row in rows)

    forecast, point = forecast_tables.Forecast, forecast_tables.TrackPoint
    forecasts = read(Forecast, forecast, forecast.days)
    return TypePlans(
        forecasts,
        _risks(connection, run_id, type_id, forecasts[0].days, units) if forecasts else (),
        read(TrackPoint, point, point.made_on, point.scope == "equipment"),
        read(Replacement, upkeep_tables.Replacement, facts.Subsystem.name.nulls_first()),
    )


def _risks(
    connection: Connection, run_id: int, type_id: int, days: int, most: int
) -> tuple[UnitAtRisk, ...]:
    risk = forecast_tables.Risk
    query = _with_unit(risk, run_id).where(risk.days == days, risk.probability > 0)
    query = query.order_by(risk.probability.desc(), risk.id)
    of_units = query.where(forecast_tables.OF_UNITS, risk.type_id == type_id)
    found = []
    for row in connection.execute(of_units.limit(most)).all():
        own = query.where(risk.equipment_id == row.equipment_id, risk.scope == "subsystem")
        likeliest = connection.execute(own.limit(1)).first()
        found.append(UnitAtRisk(_make(Risk, row), _make(Risk, likeliest) if likeliest else None))
    return tuple(found)


def read_due(connection: Connection, run_id: int) -> tuple[Due, ...]:
    """The soonest first, and last the work that has no day."""
    work, unit, part = upkeep_tables.DueWork, facts.Equipment, facts.Subsystem
    query = (
        select(unit.name, part.name, work.reason, work.due_on, work.detail)
        .join(unit, unit.id == work.equipment_id)
        .join(part, part.id == work.subsystem_id)
        .where(work.run_id == run_id)
        .order_by(work.id)
    )
    due = starmap(Due, connection.execute(query, execution_options={"yield_per": 2000}))
    return tuple(sorted(due, key=lambda each: (each.due_on is None, each.due_on)))


def read_kit(connection: Connection, run_id: int, say: Translator) -> Kit | None:
    whole, line = stock_tables.SparesPlan, stock_tables.SparesLine
    plan = connection.execute(select(whole).where(whole.run_id == run_id)).first()
    if plan is None:
        return None
    node, kind = facts.Subsystem, facts.EquipmentType
    uses = select(node.id, kind.name, node.name).join(kind, kind.id == node.type_id)
    names = {key: (type_name, name) for key, type_name, name in connection.execute(uses)}
    query = (
        select(line, facts.Part.name.label("part"))
        .join(facts.Part, facts.Part.id == line.part_id)
        .where(line.run_id == run_id)
        .order_by(line.id)
    )
    lines = []
    for row in connection.execute(query):
        users = tuple(names[key] for key in json.loads(row.used_by) if key in names)
        lines.append(_make(KitLine, row, used_by=users, note=say(row.note)))
    return _make(Kit, plan, note=say(plan.note), lines=tuple(lines))
