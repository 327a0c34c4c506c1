"""The sheet of one unit's records, as the report's run saw them."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from relstore.language import mark
from relstore.reporting.labels import CAUSE_GROUPS, RECORD_KINDS, RESULTS
from relstore.reporting.workbook import fields as f
from relstore.reporting.workbook.layout import Field, coded, flag, money, words
from relstore.store.runs.unit import Entry

NAME = mark("Unit history")
HOLDS = mark("Every record of the unit, the newest first, in its fleet's local time.")
_SEVERITIES = {
    "critical": mark("Critical failure"),
    "degraded": mark("Degraded failure"),
    "incipient": mark("Incipient failure"),
}


def _on_the_clock(moment: datetime | None) -> datetime | None:
    return moment.replace(tzinfo=None) if moment else None


# Each `column` is an attribute of `Entry`.
_FIELDS = (
    Field("at", mark("Date and time"), "day", shown=_on_the_clock),
    coded("kind", mark("Kind"), RECORD_KINDS),
    words("ref", mark("Your reference")),
    words("subsystem", f.SUBSYSTEM.heading),
    Field("meter", mark("Meter"), measure="unit"),
    coded("action", mark("Work done"), RESULTS),
    Field("ended", mark("Ended"), "day", shown=_on_the_clock),
    Field("hours", mark("Duration, h")),
    flag("is_open", mark("Still open")),
    money("cost", mark("Cost")),
    coded("severity", mark("Severity"), _SEVERITIES),
    words("mode", mark("Failure mode")),
    words("cause", mark("Cause")),
    coded("cause_group", mark("Cause group"), CAUSE_GROUPS),
    words("description", mark("Description")),
    words("parameter", mark("Parameter")),
    Field("value", mark("Value measured")),
    Field("limit", mark("Limit value")),
    flag("passed", mark("Inspection passed")),
    words("vessel", mark("Vessel")),
    words("product", mark("Product")),
    Field("quantity_t", mark("Quantity, t")),
    coded("outcome", mark("Outcome"), RESULTS),
    Field("spill_litres", mark("Spilled, l")),
)


def filled(entries: Sequence[Entry]) -> list[Field]:
    """The fields that some record has: a bus has no vessels."""
    return [x for x in _FIELDS if any(getattr(each, x.column) is not None for each in entries)]


def rows(entries: Sequence[Entry], fields: Sequence[Field]) -> Iterator[list[object]]:
    for entry in entries:
        values = {field.column: getattr(entry, field.column) for field in fields}
        if entry.kind == "preventive" and entry.action == "repair":
            values["action"] = None  # a service, which repairs nothing
        yield list(values.values())
