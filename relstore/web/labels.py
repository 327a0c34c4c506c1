"""What pages call the fields and coded values of records, and how they write a time."""

from datetime import UTC, date, datetime, tzinfo
from decimal import Decimal
from typing import Any

from babel.dates import format_datetime
from babel.numbers import format_decimal

from relstore.language import mark, tr, trc
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import CAUSE_GROUPS
from relstore.store.vocabulary import UNKNOWN_CAUSE

_FIELDS = {
    "ref": mark("Your reference"),
    "equipment": mark("Unit"),
    "subsystem": mark("Subsystem"),
    "kind": mark("Kind"),
    "occurred_at": mark("Date and time"),
    "occurred_time": mark("Time of day"),
    "meter": mark("Meter"),
    "action": mark("Work done"),
    "repair_started_at": mark("Repair started"),
    "repair_started_time": mark("Repair started, time of day"),
    "restored_at": mark("Back in service"),
    "restored_time": mark("Back in service, time of day"),
    "downtime": mark("Downtime, h"),
    "open": mark("Repair is open"),
    "mode": mark("Failure mode"),
    "cause": mark("Cause"),
    "cause_group": mark("Group of causes"),
    "severity": mark("Severity"),
    "description": mark("Notes"),
    "cost": mark("Cost"),
    "part": mark("Part"),
    "parts": mark("Parts"),
    "quantity": mark("Quantity"),
    "operation": mark("Reference of the operation"),
    "read_at": mark("Date and time"),
    "read_time": mark("Time of day"),
    "value": mark("Value"),
    "new_meter": mark("New meter"),
    "inspected_at": mark("Date and time"),
    "inspected_time": mark("Time of day"),
    "parameter": mark("Parameter"),
    "limit": mark("Limit"),
    "passed": mark("Inspection passed"),
    "started_at": mark("Started"),
    "started_time": mark("Started, time of day"),
    "ended_at": mark("Ended"),
    "ended_time": mark("Ended, time of day"),
    "vessel": mark("Vessel"),
    "product": mark("Product"),
    "quantity_t": mark("Quantity, t"),
    "outcome": mark("Outcome"),
    "spill_litres": mark("Spill, l"),
    "type": mark("Equipment type"),
    "fleet": mark("Fleet"),
    "unit": mark("Usage is measured in"),
    "in_service": mark("In service since"),
    "records_from": mark("Records kept from"),
    "records_to": mark("Records kept until"),
    "retired": mark("Retired on"),
    "original_parts": mark("Had its original parts when the records began"),
    "timezone": mark("Time zone"),
    "currency": mark("Currency"),
    "lead_time_days": mark("Lead time, days"),
    "on_hand": mark("In stock"),
    "counted_at": mark("Stock counted"),
    "moved_at": mark("Date and time"),
    "shelf_life_days": mark("Shelf life, days"),
    "parent": mark("Is part of"),
    "usual_action": mark("Usual work after a failure"),
    "mtbf": mark("MTBF from the data sheet"),
    "mttr": mark("MTTR from the data sheet, h"),
    "overhaul_life": mark("Overhaul life"),
    "service_every": mark("Service interval, by usage"),
    "service_every_days": mark("Service interval, days"),
    "planned_cost": mark("Cost of a planned replacement"),
    "failure_cost": mark("Cost of a failure"),
    "voided": mark("Voided"),
}
_YES_OR_NO = {"yes": mark("Yes"), "no": mark("No")}
_VALUES = {
    "kind": {"failure": mark("Failure"), "preventive": mark("Planned work")},
    "action": {"replace": mark("Replaced"), "repair": mark("Repaired")},
    "usual_action": {"replace": mark("Replacement"), "repair": mark("Repair")},
    "severity": {
        "critical": mark("Critical: cannot work"),
        "degraded": mark("Degraded: works, but worse"),
        "incipient": mark("Incipient: an early sign"),
    },
    "cause_group": {code: name for code, name in CAUSE_GROUPS.items() if code != UNKNOWN_CAUSE},
    "outcome": {
        "completed": mark("Transfer completed"),
        "aborted": mark("Aborted after the start"),
        "cancelled": mark("Cancelled before the start"),
    },
    "unit": {
        "km": mark("Kilometres"),
        "mi": mark("Miles"),
        "h": mark("Hours of running"),
        "cycles": mark("Working cycles"),
        "d": mark("Calendar days"),
    },
    **dict.fromkeys(("passed", "open", "new_meter", "original_parts", "voided"), _YES_OR_NO),
}


def field_label(field: str) -> str:
    return tr(_FIELDS[field]) if field in _FIELDS else field


def value_label(field: str, value: str | bool) -> str:
    """A coded value in words. Any other text comes back as it is."""
    code = value if isinstance(value, str) else "yes" if value else "no"
    known = _VALUES.get(field, {})
    return tr(known[code]) if code in known else code


def choices(field: str, blank: str | None = None) -> list[tuple[str, str]]:
    """(code, label) pairs for a control, led by an empty choice that is labelled `blank`."""
    pairs = [(code, tr(label)) for code, label in _VALUES[field].items()]
    return pairs if blank is None else [("", blank), *pairs]


def moment(value: datetime, zone: tzinfo | None = None) -> str:
    """On the clock of `zone`, or else of the value's own zone."""
    local = value.astimezone(zone) if zone else value
    pattern = trc("date pattern", "d MMM y") + ", HH:mm"
    return format_datetime(local.replace(tzinfo=None), pattern, locale=Formatter().locale)


def meter_value(value: float, unit: str) -> str:
    """With every digit that was recorded, which a report would round away."""
    number = format_decimal(value, "#,##0.###", locale=Formatter().locale)
    return f"{number}\u00a0{Formatter().unit(unit)}"


def time_since(start: datetime, end: datetime | None = None) -> str:
    # Timestamps, because two times of one zone would subtract as clocks show them.
    seconds = (end or datetime.now(UTC)).timestamp() - start.timestamp()
    hours, minutes = divmod(max(0, int(seconds)) // 60, 60)
    days, hours = divmod(hours, 24)
    if days:
        return tr("{days} d {hours} h", days=days, hours=hours)
    if hours:
        return tr("{hours} h {minutes} min", hours=hours, minutes=minutes)
    return tr("{minutes} min", minutes=minutes)


def any_value(field: str, value: Any) -> str:
    """As a list or a preview shows it."""
    if isinstance(value, list):
        return ", ".join(f"{any_value('', line['quantity'])} × {line['part']}" for line in value)
    if isinstance(value, datetime):
        return moment(value)
    if isinstance(value, date):
        return Formatter().day(value)
    if isinstance(value, str | bool):
        return value_label(field, value)
    if isinstance(value, int | float | Decimal):
        return format_decimal(value, "#,##0.######", locale=Formatter().locale)
    return "" if value is None else str(value)


FOR_TEMPLATES = (field_label, value_label, choices, moment, meter_value, time_since, any_value)
