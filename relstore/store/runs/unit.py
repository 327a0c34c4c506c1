"""Reads one unit as a run saw it: its stored results, and its records as they then stood."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, select

from relstore.store.database import Store
from relstore.store.runs.as_recorded import Record, records_at, stood_at
from relstore.store.runs.from_rows import from_row
from relstore.store.tables.base import money_of
from relstore.store.tables.facts import Equipment, EquipmentType, Event, Fleet, Subsystem
from relstore.store.tables.forecasts import Risk
from relstore.store.tables.operations import Operation
from relstore.store.tables.results import Run, UnitResult
from relstore.store.tables.upkeep import Inspection


@dataclass(frozen=True)
class Outlook:
    """The chances of a failure of the unit, or of one of its subsystems."""

    scope: str
    subsystem_id: int | None
    age: float | None  # in the type's unit of usage
    chances: dict[int, float]  # by the days ahead, the fewest first


@dataclass(frozen=True)
class OneUnit:
    name: str
    type_name: str
    fleet: str | None
    in_service: date | None
    retired: date | None
    unit: str
    first_day: date | None
    last_day: date | None
    usage: float | None
    exposure: float
    failures: int
    uncounted_failures: int
    expected_failures: float | None
    mtbf: float | None
    stands_out: bool
    downtime_hours: float | None
    availability: float | None
    cost: Decimal | None
    currency: str | None
    outlooks: tuple[Outlook, ...]


@dataclass(frozen=True)
class Entry:
    """One record of a unit. Times are local, and a field that its kind lacks is None."""

    kind: str  # failure, preventive, inspection or operation
    at: datetime
    ended: datetime | None = None  # restored, or the operation's end, if by the run's day
    ref: str | None = None
    subsystem: str | None = None
    meter: float | None = None
    action: str | None = None
    is_open: bool = False
    severity: str | None = None
    mode: str | None = None
    cause: str | None = None
    cause_group: str | None = None
    description: str | None = None
    cost: Decimal | None = None
    parameter: str | None = None
    value: float | None = None
    limit: float | None = None
    passed: bool | None = None
    vessel: str | None = None
    product: str | None = None
    quantity_t: float | None = None
    outcome: str | None = None
    spill_litres: float | None = None

    @property
    def hours(self) -> float | None:
        # Two times of one zone subtract as the clock reads, which is wrong across a change of it.
        return (self.ended.timestamp() - self.at.timestamp()) / 3600 if self.ended else None


_COPIED = {field.name for field in fields(Entry)} - {"kind", "action", "is_open"}


def read_unit(store: Store, run_id: int, tag: str) -> OneUnit:
    with store.reading() as connection:
        _, _, unit, fleet = _as_seen(connection, run_id, tag)
        its = select(UnitResult, EquipmentType.name.label("type_name")).where(
            EquipmentType.id == UnitResult.type_id,
            UnitResult.run_id == run_id,
            UnitResult.equipment_id == unit["id"],
        )
        values = unit | dict(connection.execute(its).mappings().one())
        risks = select(Risk).where(Risk.run_id == run_id, Risk.equipment_id == unit["id"])
        outlooks: dict[tuple[str, int | None], Outlook] = {}
        for risk in connection.execute(risks.order_by(Risk.days, Risk.id)):
            key = risk.scope, risk.subsystem_id
            outlook = outlooks.setdefault(key, Outlook(*key, risk.age, {}))
            outlook.chances[risk.days] = risk.probability
    return from_row(OneUnit, values, fleet=fleet.get("name"), outlooks=tuple(outlooks.values()))


def read_unit_history(store: Store, run_id: int, tag: str) -> tuple[Entry, ...]:
    """Every failure, piece of preventive work, inspection and operation, the newest first."""
    with store.reading() as connection:
        as_of, write_id, unit, fleet = _as_seen(connection, run_id, tag)
        zone = ZoneInfo(fleet.get("timezone") or store.timezone)
        end = datetime.combine(as_of + timedelta(days=1), time(), zone)
        entries = [x for x in _entries(connection, write_id, unit, end) if x.at < end]
    return tuple(sorted(entries, key=lambda entry: entry.at.timestamp())[::-1])


def _as_seen(connection: Connection, run_id: int, tag: str) -> tuple[date, int, Record, Record]:
    """The run's day and last write, then the unit and its fleet, which is empty if it had none."""
    run = select(Run.as_of, Run.last_write_id).where(Run.id == run_id)
    as_of, write_id = connection.execute(run).one()
    named = select(Equipment.id).where(Equipment.name == tag)
    unit_id = connection.execute(named.where(stood_at(Equipment.__table__, write_id))).scalar_one()
    (unit,) = records_at(connection, Equipment, write_id, id=unit_id)
    fleet_id = unit["fleet_id"]
    fleet = records_at(connection, Fleet, write_id, id=fleet_id)[0] if fleet_id else {}
    return as_of, write_id, unit, fleet


def _entries(connection: Connection, write_id: int, unit: Record, end: datetime) -> Iterator[Entry]:
    nodes = {
        node["id"]: node
        for node in records_at(connection, Subsystem, write_id, type_id=unit["type_id"])
    }

    def shared(record: Record, began: datetime, ended: datetime | None = None) -> Record:
        return {name: x for name, x in record.items() if name in _COPIED} | {
            "at": began.astimezone(end.tzinfo),
            "ended": ended.astimezone(end.tzinfo) if ended and ended <= end else None,
            "subsystem": nodes.get(record.get("subsystem_id"), {}).get("name"),
        }

    for x in records_at(connection, Operation, write_id, equipment_id=unit["id"]):
        yield Entry("operation", **shared(x, x["started_at"], x["ended_at"]))
    for x in records_at(connection, Inspection, write_id, equipment_id=unit["id"]):
        yield Entry("inspection", limit=x["limit_value"], **shared(x, x["inspected_at"]))
    for x in records_at(connection, Event, write_id, equipment_id=unit["id"]):
        usual = x["kind"] == "failure" and nodes.get(x["subsystem_id"], {}).get("usual_action")
        yield Entry(
            x["kind"],
            action=x["action"] or usual or "repair",
            is_open=x["is_open"] or bool(x["restored_at"] and x["restored_at"] > end),
            cost=money_of(x["cost_e4"]),
            **shared(x, x["occurred_at"], x["restored_at"]),
        )
