"""Reads one run's stored results. Fields are named as the columns in `results`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from sqlalchemy import Connection, Select, func, select

from relstore.store import facts, results
from relstore.store.base import MONEY_SCALE
from relstore.store.database import Store
from relstore.store.vocabulary import UNASSIGNED_LABEL

_T = TypeVar("_T")
_Row = Mapping[str, Any]


@dataclass(frozen=True)
class Counts:
    unit: str
    units: int
    failures: int
    uncounted_failures: int
    exposure: float
    mtbf: float | None
    mtbf_lower: float | None
    mtbf_upper: float | None
    timed_repairs: int
    mttr_hours: float | None
    open_repairs: int
    unknown_downtimes: int
    downtime_hours: float | None
    availability: float | None
    cost: Decimal | None
    currency: str | None


@dataclass(frozen=True)
class Fit:
    failures: int
    shape: float | None
    shape_lower: float | None
    shape_upper: float | None


@dataclass(frozen=True)
class Point:
    age: float
    reliability: float | None
    lower: float | None
    upper: float | None
    hazard: float | None
    extrapolated: bool


@dataclass(frozen=True)
class Subject:
    """A type as a whole, one of its subsystems, or its failures that name none."""

    name: str
    scope: str
    subsystem_id: int | None
    parent_id: int | None
    replaced: bool  # after a failure, as a rule
    counts: Counts
    branch_failures: int
    model: str | None
    basis: str | None
    mttf: float | None
    mttf_lower: float | None
    mttf_upper: float | None
    b10: float | None
    oldest_age: float | None
    reason: str | None
    weibull: Fit | None
    curve: tuple[Point, ...]


@dataclass(frozen=True)
class FleetResult:
    name: str | None  # None for the units in no fleet
    counts: Counts


@dataclass(frozen=True)
class Unit:
    name: str
    fleet: str | None
    unit: str  # its own, which may be miles in a type counted in kilometres
    first_day: date | None
    last_day: date | None
    exposure: float
    failures: int
    expected_failures: float | None
    chance: float | None
    downtime_hours: float | None
    cost: Decimal | None
    currency: str | None


@dataclass(frozen=True)
class TypeResults:
    name: str
    whole: Subject
    parts: tuple[Subject, ...]
    fleets: tuple[FleetResult, ...]
    units: tuple[Unit, ...]
    finding_codes: frozenset[str]


@dataclass(frozen=True)
class Example:
    equipment_type: str
    equipment: str | None
    subsystem: str | None
    record: str | None
    message: str


@dataclass(frozen=True)
class FindingGroup:
    """The findings of one kind."""

    code: str
    level: str
    count: int
    units: int
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class RunResults:
    run_id: int
    as_of: date
    confidence: float
    version: str
    types: tuple[TypeResults, ...]  # those with most failures first
    findings: tuple[FindingGroup, ...]


def read_run(store: Store, run_id: int, *, examples: int) -> RunResults:
    """The run's results, with at most `examples` findings of each kind."""
    with store.reading() as connection:
        (run,) = _rows(connection, select(results.Run).where(results.Run.id == run_id))
        types = sorted(_types(connection, run_id), key=lambda t: (-t.whole.counts.failures, t.name))
        findings = tuple(_findings(connection, run_id, examples))
    return _make(RunResults, run, run_id=run_id, types=tuple(types), findings=findings)


def _rows(connection: Connection, query: Select[*tuple[Any, ...]]) -> list[_Row]:
    return [dict(row) for row in connection.execute(query).mappings()]


def _make(kind: type[_T], row: _Row, **given: Any) -> _T:
    values = {**row, **given}
    if "cost_e4" in row:
        values["cost"] = None if row["cost_e4"] is None else Decimal(row["cost_e4"]) / MONEY_SCALE
    return kind(**{field.name: values[field.name] for field in fields(kind)})  # type: ignore[arg-type]


def _grouped(rows: Sequence[_Row], *keys: str) -> defaultdict[tuple[Any, ...], list[_Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    return groups


def _types(connection: Connection, run_id: int) -> Iterator[TypeResults]:
    def by_type(model: Any, query: Select[*tuple[Any, ...]]) -> dict[tuple[Any, ...], list[_Row]]:
        return _grouped(_rows(connection, query.where(model.run_id == run_id)), "type_id")

    fleet, unit, finding = results.FleetIndicator, results.UnitResult, results.Finding
    fleets = by_type(
        fleet,
        select(fleet, facts.Fleet.name)
        .outerjoin(facts.Fleet, facts.Fleet.id == fleet.fleet_id)
        .where(fleet.scope == "equipment"),
    )
    units = by_type(
        unit,
        select(unit, facts.Equipment.name, facts.Fleet.name.label("fleet"))
        .join(facts.Equipment, facts.Equipment.id == unit.equipment_id)
        .outerjoin(facts.Fleet, facts.Fleet.id == facts.Equipment.fleet_id),
    )
    codes = by_type(finding, select(finding.type_id, finding.code).distinct())
    for key, subjects in _subjects(connection, run_id).items():
        (whole,) = (subject for subject in subjects if subject.scope == "equipment")
        yield TypeResults(
            name=whole.name,
            whole=whole,
            parts=tuple(subject for subject in subjects if subject is not whole),
            fleets=tuple(FleetResult(row["name"], _make(Counts, row)) for row in fleets[key,]),
            units=tuple(_make(Unit, row) for row in units[key,]),
            finding_codes=frozenset(row["code"] for row in codes[key,]),
        )


def _subjects(connection: Connection, run_id: int) -> dict[int, list[Subject]]:
    identity = ("type_id", "scope", "subsystem_id")
    fit, point, indicator = results.LifeFit, results.CurvePoint, results.Indicator
    weibulls = select(fit).where(fit.run_id == run_id, fit.distribution == "weibull")
    fits = _grouped(_rows(connection, weibulls), *identity)
    points = select(point).where(point.run_id == run_id).order_by(point.age)
    curves = _grouped(_rows(connection, points), *identity)
    indicators = (
        select(
            indicator,
            facts.EquipmentType.name.label("equipment"),
            facts.Subsystem.name.label("subsystem"),
            facts.Subsystem.parent_id,
            facts.Subsystem.usual_action,
        )
        .join(facts.EquipmentType, facts.EquipmentType.id == indicator.type_id)
        .outerjoin(facts.Subsystem, facts.Subsystem.id == indicator.subsystem_id)
        .where(indicator.run_id == run_id)
    )
    subjects = defaultdict(list)
    for row in _rows(connection, indicators):
        key = tuple(row[name] for name in identity)
        subjects[row["type_id"]].append(
            _make(
                Subject,
                row,
                name=UNASSIGNED_LABEL if row["scope"] == "unassigned" else row[row["scope"]],
                replaced=row["usual_action"] == "replace",
                counts=_make(Counts, row),
                weibull=next((_make(Fit, found) for found in fits[key]), None),
                curve=tuple(_make(Point, found) for found in curves[key]),
            )
        )
    return subjects


def _findings(connection: Connection, run_id: int, examples: int) -> Iterator[FindingGroup]:
    finding = results.Finding
    kinds = (
        select(
            finding.code,
            finding.level,
            func.count().label("count"),
            func.count(finding.equipment_id.distinct()).label("units"),
        )
        .where(finding.run_id == run_id)
        .group_by(finding.code, finding.level)
    )
    first = (
        select(
            facts.EquipmentType.name.label("equipment_type"),
            facts.Equipment.name.label("equipment"),
            facts.Subsystem.name.label("subsystem"),
            finding.record,
            finding.message,
        )
        .select_from(finding)
        .join(facts.EquipmentType, facts.EquipmentType.id == finding.type_id)
        .outerjoin(facts.Equipment, facts.Equipment.id == finding.equipment_id)
        .outerjoin(facts.Subsystem, facts.Subsystem.id == finding.subsystem_id)
        .where(finding.run_id == run_id)
        .order_by(finding.id)
        .limit(examples)
    )
    for kind in _rows(connection, kinds):
        rows = _rows(connection, first.where(finding.code == kind["code"]))
        yield _make(FindingGroup, kind, examples=tuple(_make(Example, row) for row in rows))
