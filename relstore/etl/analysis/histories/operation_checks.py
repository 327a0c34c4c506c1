"""Findings about one unit's doubtful operations, and about the events that name one."""

from typing import Any

import numpy as np

from relstore.arrays import Flags
from relstore.etl.analysis.histories.running_hours import lengths
from relstore.etl.findings import Findings
from relstore.store.records import HOUR, Mentions, Operations, Unit

_TIMES_THE_USUAL = 5
_LONG_HOURS = 24


def check_operations(unit: Unit, own: Operations, usual: float, findings: Findings) -> None:
    def note(code: str, row: int, **details: Any) -> None:
        record, day = f"operation:{own.id[row]}", unit.day_of(own.at[row])
        findings.add(code, equipment_id=unit.id, record=record, day=day, **details)

    hours = lengths(own)
    for row in _rows(hours > np.maximum(_TIMES_THE_USUAL * usual, _LONG_HOURS)):
        note("operation_long", row, hours=float(hours[row]), usual=usual)
    reached = np.fmax.accumulate(np.where(own.started, own.ended, np.nan))
    for row in _rows(own.started[1:] & (own.at[1:] < reached[:-1])):
        note("operations_overlap", row + 1)
    for row in _rows(own.cancelled & ((own.quantity > 0) | (own.spill > 0))):
        note("cancelled_with_transfer", row)


def check_mentions(unit: Unit, events: Mentions, findings: Findings) -> None:
    for row in range(len(events)):
        if code := _fault(unit, events, row):
            record, day = f"event:{events.id[row]}", unit.day_of(events.at[row])
            findings.add(code, equipment_id=unit.id, record=record, day=day, ref=events.ref[row])


def _fault(unit: Unit, events: Mentions, row: int) -> str | None:
    if np.isnan(events.operation_unit[row]):
        return "operation_unknown"
    if events.operation_unit[row] != unit.id:
        return "operation_of_other_unit"
    at, start, end = events.at[row], events.operation_start[row], events.operation_end[row]
    if at == unit.start_of(unit.day_of(start)):
        return None  # a bare date
    # A line is checked before a transfer, and a failure is often written down after it.
    return "outside_operation" if at < start - HOUR or at > end + HOUR else None


def _rows(flags: Flags) -> list[int]:
    return [int(row) for row in np.flatnonzero(flags)]
