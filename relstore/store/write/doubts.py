"""What a person is asked to confirm before a typed record is stored.

The limits on meter values are those of the analysis with less slack: a question costs one tap.
"""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import combinations
from statistics import median_low
from typing import Any
from zoneinfo import ZoneInfo

from babel.dates import format_date
from babel.numbers import format_decimal
from sqlalchemy import Select, or_, select

from relstore import language
from relstore.errors import Fault
from relstore.language import tr, trc, trn
from relstore.store.meter_values import MeterValue, nearest_values
from relstore.store.tables.facts import Equipment, Event, Reading
from relstore.store.tables.operations import Operation
from relstore.store.tables.upkeep import Inspection
from relstore.store.vocabulary import name_key
from relstore.store.write.kind import Kind
from relstore.store.write.rows import Record

_DAY = timedelta(days=1)
_HOUR = timedelta(hours=1)
_SHIFT = timedelta(hours=12)
_LONG_AGO = timedelta(days=300)  # under a year, to catch last year's number
_MOST_IN_A_DAY = {"km": 3000.0, "mi": 2000.0, "h": 24.0}
_HARD_DAYS_WORK = {"km": 500.0, "mi": 300.0, "h": 24.0}
_BUSIEST, _BUSY_SPELL_DAYS, _BUSIEST_FOR_LONG = 5.0, 90.0, 3.0
_LIKE_A_SLIP = 5.0
_ROUNDING = 1.0  # one person writes a meter's tenths, and the next does not
_VALUES_FOR_A_RATE = 12
_METERS = {"events": "meter", "readings": "value"}


@dataclass(frozen=True, slots=True)
class _Typed:
    kind: Kind
    record: Record
    id: int | None
    when: str
    at: datetime
    unit_id: int
    zone: ZoneInfo

    def others(self, *columns: Any) -> Select[*tuple[Any, ...]]:
        model: Any = self.kind.model
        own = (model.equipment_id == self.unit_id, ~model.voided, model.id != self.id)
        # The latest first, so that both engines name the same record.
        latest = (getattr(model, self.when).desc(), model.id.desc())
        return select(*columns).where(*own).order_by(*latest)

    def moment(self, at: datetime) -> str:
        local = at.astimezone(self.zone)
        return f"{_day(local.date())}, {local:%H:%M}"


def doubts_about(
    kind: Kind, record: Record, changed: Set[str], record_id: int | None
) -> list[Fault]:
    """`record` is as it would be stored, and `changed` are the columns that are new in it."""
    if kind.name not in _TWINS or not kind.when or record.get("voided"):
        return []
    unit_id = record["equipment_id"]
    zone = kind.catalog.zone_of(unit_id)
    typed = _Typed(kind, record, record_id, kind.when, record[kind.when], unit_id, zone)
    placed = {"equipment_id", kind.when}
    found: list[Fault] = []
    if changed & placed:
        found += _odd_dates(typed)
    if changed & (placed | {"subsystem_id", "kind", "parameter"}):
        field, twin = _TWINS[kind.name]
        if cause := twin(typed):
            found.append(Fault(0, field, cause, tr("Save only if this is another one.")))
    meter = _METERS.get(kind.name, "")
    moved = changed & (placed | {meter, "new_meter"})
    if moved and record.get(meter) is not None and (cause := _odd_meter(typed, record[meter])):
        mend = tr("Check the digits. A replaced meter needs a reading marked as a new meter.")
        found.append(Fault(0, meter, cause, mend))
    return found


def _day(day: date) -> str:
    locale = language.LOCALES[language.current()]
    return format_date(day, trc("date pattern", "d MMM y"), locale=locale)


def _number(value: float) -> str:
    return format_decimal(value, "#,##0.###", locale=language.LOCALES[language.current()])


def _odd_dates(typed: _Typed) -> Iterator[Fault]:
    kind, day = typed.kind, typed.at.astimezone(typed.zone).date()
    life = select(Equipment.name, Equipment.in_service, Equipment.retired)
    tag, in_service, retired = kind.connection.execute(life.filter_by(id=typed.unit_id)).one()
    # An old record that is moved by a little was old before.
    usual = kind.load([typed.id])[typed.id][typed.when] if typed.id else kind.draft.now
    if retired and day > retired:
        cause = tr("Unit {tag} was retired on {day}.", tag=tag, day=_day(retired))
        yield Fault(0, typed.when, cause, tr("Check the unit and the date."))
    elif in_service and day < in_service:
        cause = tr("Unit {tag} entered service only on {day}.", tag=tag, day=_day(in_service))
        yield Fault(0, typed.when, cause, tr("Check the unit and the date."))
    elif usual - typed.at > _LONG_AGO:
        days = (kind.draft.now - typed.at).days
        cause = trn("That date is {n} day ago.", "That date is {n} days ago.", days)
        yield Fault(0, typed.when, cause, tr("Check the year."))


def _odd_meter(typed: _Typed, value: float) -> str | None:
    connection, but = typed.kind.connection, (typed.kind.model, typed.id)
    this = MeterValue(typed.at, value, bool(typed.record.get("new_meter")))
    before = nearest_values(connection, typed.unit_id, typed.at, _VALUES_FOR_A_RATE, but=but)
    after = nearest_values(connection, typed.unit_id, typed.at, later=True, but=but)
    rate = _usual_rate([*reversed(before), *after])
    for other in (*before[:1], *after):
        first, second = (other, this) if other.at <= this.at else (this, other)
        if second.new_meter:
            continue
        said = {"value": _number(value), "other": _number(other.value)}
        said["time"] = typed.moment(other.at)
        if second.value <= first.value - _ROUNDING:
            if other is first:
                return tr("{value} is less than the earlier value, {other} on {time}.", **said)
            return tr("{value} is more than the later value, {other} on {time}.", **said)
        if cause := _too_steep(typed, first, second, rate, said):
            return cause
    return None


def _too_steep(
    typed: _Typed, first: MeterValue, second: MeterValue, rate: float | None, said: dict[str, str]
) -> str | None:
    unit = typed.kind.catalog.equipment.records[typed.unit_id]["unit"]
    rise, passed = second.value - first.value, second.at - first.at
    # Midnight stands for a date without a time, and so for any hour of that day.
    dated = second.at.astimezone(typed.zone).time() == time()
    days = (passed + (_DAY if dated else _HOUR)) / _DAY
    said = said | {"rise": _number(rise)}
    impossible = unit in _MOST_IN_A_DAY and rise > _MOST_IN_A_DAY[unit] * days
    if impossible and unit == "h":
        return tr(
            "{value} is {rise} h away from {other} on {time}, but only {hours} h lie between them.",
            hours=_number(round(passed / _HOUR, 1)),
            **said,
        )
    if rate is None:
        unusual = 0 < first.value * _LIKE_A_SLIP <= second.value
    else:
        spell = min(days + 1, _BUSY_SPELL_DAYS)
        unusual = rise > rate * (_BUSIEST * spell + _BUSIEST_FOR_LONG * (days + 1 - spell))
    if impossible or (unusual and rise > _HARD_DAYS_WORK.get(unit, 0.0)):
        return tr("{value} is {rise} away from {other} on {time}: too much for that time.", **said)
    return None


def _usual_rate(values: list[MeterValue]) -> float | None:
    """The median rise in a day, which a wrong value or a new meter hardly moves."""
    slopes = [
        (b.value - a.value) / ((b.at - a.at) / _DAY)
        for a, b in combinations(values, 2)
        if b.at - a.at >= _DAY and b.value > a.value
    ]
    return median_low(slopes) if slopes else None


def _near(typed: _Typed, column: Any, span: timedelta) -> Any:
    return column.between(typed.at - span, typed.at + span)


def _twin_event(typed: _Typed) -> str | None:
    record, ask = typed.record, typed.kind.connection.scalar
    kind, node = record.get("kind") or "failure", record.get("subsystem_id")
    alike = typed.others(Event.occurred_at).where(Event.kind == kind).limit(1)
    same = alike.where(Event.subsystem_id == node)
    near = _near(typed, Event.occurred_at, _SHIFT)
    if kind != "failure":
        at = ask(same.where(near))
        return at and tr("The same planned work is logged for {time}.", time=typed.moment(at))
    if node and (at := ask(same.where(Event.is_open, Event.occurred_at <= typed.at))):
        return tr(
            "This subsystem's failure of {time} is still an open repair.", time=typed.moment(at)
        )
    if node and (at := ask(same.where(near))):
        return tr("A failure of this subsystem is logged for {time}.", time=typed.moment(at))
    # A failure of no known subsystem may be that of any.
    at = ask((alike.where(Event.subsystem_id.is_(None)) if node else alike).where(near))
    return at and tr("A failure of this unit is logged for {time}.", time=typed.moment(at))


def _twin_reading(typed: _Typed) -> str | None:
    if typed.record.get("new_meter"):
        return None  # it is usual to read the old meter and the new one together
    query = typed.others(Reading.read_at, Reading.value).where(
        _near(typed, Reading.read_at, _SHIFT),
        or_(_near(typed, Reading.read_at, _HOUR), Reading.value == typed.record["value"]),
    )
    for at, value in typed.kind.connection.execute(query.limit(1)).all():
        said = {"value": _number(value), "time": typed.moment(at)}
        return tr("A reading of {value} is logged for {time}.", **said)
    return None


def _twin_inspection(typed: _Typed) -> str | None:
    query = typed.others(Inspection.inspected_at, Inspection.parameter).where(
        _near(typed, Inspection.inspected_at, _SHIFT),
        Inspection.subsystem_id == typed.record["subsystem_id"],
    )
    for at, parameter in typed.kind.connection.execute(query).all():
        if name_key(parameter or "") == name_key(typed.record.get("parameter") or ""):
            return tr("The same inspection is logged for {time}.", time=typed.moment(at))
    return None


def _twin_operation(typed: _Typed) -> str | None:
    start, end = Operation.started_at, typed.record.get("ended_at") or typed.at
    overlaps = (start < end) & or_(start >= typed.at, Operation.ended_at > typed.at)
    query = typed.others(start).where(
        start.between(typed.at - 7 * _DAY, end + _HOUR),
        or_(_near(typed, start, _HOUR / 2), overlaps),
    )
    at = typed.kind.connection.scalar(query.limit(1))
    return at and tr(
        "This unit has another operation at that time, started on {time}.", time=typed.moment(at)
    )


# By kind: the field at which a likely duplicate is shown, and what finds one.
_TWINS = {
    "events": ("subsystem", _twin_event),
    "readings": ("value", _twin_reading),
    "inspections": ("subsystem", _twin_inspection),
    "operations": ("started_at", _twin_operation),
}
