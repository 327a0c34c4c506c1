"""Reads one run's stored results. Fields are named as the tables' columns."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from sqlalchemy import Connection, Select, func, select

from relstore.language import tr
from relstore.store.database import Store
from relstore.store.runs import plans as run_plans
from relstore.store.runs.from_rows import from_row
from relstore.store.runs.phrases import Translator, translator
from relstore.store.runs.systems import Solved, read_systems
from relstore.store.tables import facts, life_results, results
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
class ProbabilityPoint:
    age: float
    observed: float
    fitted: float
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class CountPoint:
    age: float
    mean_failures: float
    lower: float | None
    upper: float | None
    units: int
    power_law: float | None
    count_curve: float | None
    horizon_share: float | None


@dataclass(frozen=True)
class Trend:
    trend: str
    shape: float | None
    count_form: str | None
    horizon: float | None


@dataclass(frozen=True)
class RepairTimes:
    median_hours: float
    p90_hours: float | None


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
    wear: str | None
    fit_p_value: float | None
    sheet_mtbf: float | None
    fleets_p_value: float | None
    weibull: Fit | None
    trend: Trend | None
    repair_times: RepairTimes | None
    curve: tuple[Point, ...]
    probability_plot: tuple[ProbabilityPoint, ...]
    count_points: tuple[CountPoint, ...]


@dataclass(frozen=True)
class FleetResult:
    name: str | None  # None for the units in no fleet
    counts: Counts
    rate_ratio: float | None
    mttf: float | None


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
    stands_out: bool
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
    system: Solved | None
    plans: run_plans.TypePlans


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
    due: tuple[run_plans.Due, ...]
    kit: run_plans.Kit | None
    say: Translator = field(default_factory=Translator, compare=False)  # for the details of `due`


def read_run(store: Store, run_id: int, *, examples: int, at_risk: int) -> RunResults:
    """The results, with at most `examples` findings of each kind and `at_risk` units a type."""
    with store.reading() as connection:
        (run,) = _rows(connection, select(results.Run).where(results.Run.id == run_id))
        say = translator(connection, run_id, findings=False)
        types = sorted(
            _types(connection, run_id, at_risk, say),
            key=lambda t: (-t.whole.counts.failures, t.name),
        )
        findings = tuple(_findings(connection, run_id, examples, say))
        due = run_plans.read_due(connection, run_id)
        kit = run_plans.read_kit(connection, run_id, say)
    read = {"types": tuple(types), "findings": findings, "due": due, "kit": kit, "say": say}
    return from_row(RunResults, run, run_id=run_id, **read)


def _rows(connection: Connection, query: Select[*tuple[Any, ...]]) -> list[_Row]:
    return [dict(row) for row in connection.execute(query).mappings()]


def _grouped(rows: Sequence[_Row], *keys: str) -> defaultdict[tuple[Any, ...], list[_Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    return groups


def _types(
    connection: Connection, run_id: int, at_risk: int, say: Translator
) -> Iterator[TypeResults]:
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
        .outerjoin(facts.Fleet, facts.Fleet.id == unit.fleet_id),
    )
    codes = by_type(finding, select(finding.type_id, finding.code).distinct())
    systems = read_systems(connection, run_id)
    for key, subjects in _subjects(connection, run_id, say).items():
        (whole,) = (subject for subject in subjects if subject.scope == "equipment")
        yield TypeResults(
            name=whole.name,
            whole=whole,
            parts=tuple(subject for subject in subjects if subject is not whole),
            fleets=tuple(
                from_row(FleetResult, f, counts=from_row(Counts, f)) for f in fleets[key,]
            ),
            units=tuple(from_row(Unit, row) for row in units[key,]),
            finding_codes=frozenset(row["code"] for row in codes[key,]),
            system=systems.get(key),
            plans=run_plans.read_type_plans(connection, run_id, key, at_risk, say),
        )


def _subjects(connection: Connection, run_id: int, say: Translator) -> dict[int, list[Subject]]:
    identity = ("type_id", "scope", "subsystem_id")

    def read(kind: type[_T], table: Any, *only: Any) -> defaultdict[tuple[Any, ...], list[_T]]:
        query = select(table).where(table.run_id == run_id, *only)
        found = defaultdict(list)
        for row in _rows(connection, query.order_by(getattr(table, "age", table.id), table.id)):
            found[tuple(row[name] for name in identity)].append(from_row(kind, row))
        return found

    fits = read(Fit, results.LifeFit, results.LifeFit.distribution == "weibull")
    trends = read(Trend, life_results.Trend)
    repair_times = read(RepairTimes, life_results.RepairTime)
    curves = read(Point, results.CurvePoint)
    probability_plots = read(ProbabilityPoint, life_results.ProbabilityPoint)
    count_points = read(CountPoint, life_results.CountPoint)
    indicator = results.Indicator
    indicators = (
        select(
            indicator,
            facts.EquipmentType.name.label("equipment"),
            facts.Subsystem.name.label("subsystem"),
        )
        .join(facts.EquipmentType, facts.EquipmentType.id == indicator.type_id)
        .outerjoin(facts.Subsystem, facts.Subsystem.id == indicator.subsystem_id)
        .where(indicator.run_id == run_id)
    )
    subjects = defaultdict(list)
    for row in _rows(connection, indicators):
        key = tuple(row[name] for name in identity)
        subjects[row["type_id"]].append(
            from_row(
                Subject,
                row,
                name=tr(UNASSIGNED_LABEL) if row["scope"] == "unassigned" else row[row["scope"]],
                reason=say(row["reason"]),
                replaced=row["usual_action"] == "replace",
                counts=from_row(Counts, row),
                weibull=next(iter(fits[key]), None),
                trend=next(iter(trends[key]), None),
                repair_times=next(iter(repair_times[key]), None),
                curve=tuple(curves[key]),
                probability_plot=tuple(probability_plots[key]),
                count_points=tuple(count_points[key]),
            )
        )
    return subjects


def _findings(
    connection: Connection, run_id: int, examples: int, say: Translator
) -> Iterator[FindingGroup]:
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
            finding.details,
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
        shown = (
            from_row(
                Example, row, message=say.finding(row["message"], kind["code"], row["details"])
            )
            for row in rows
        )
        yield from_row(FindingGroup, kind, examples=tuple(shown))
