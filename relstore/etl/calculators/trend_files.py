"""A table of events and ends of observation, read as the histories of repaired units."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from relstore.errors import Fault, RelstoreError
from relstore.etl.calculators.bad_rows import refuse_any
from relstore.etl.calculators.one_unit import to_one_unit
from relstore.life.recurrent import Recurrences
from relstore.measures import ANY
from relstore.sheets import Field, Readable, ReadOptions, Table, read_table
from relstore.spelling import counted, fold, listed, shown

_EVENT, _END = "1", "0"
_STATUSES = {
    **dict.fromkeys((_EVENT, "F", "failed", "failure", "event"), _EVENT),
    **dict.fromkeys((_END, "S", "suspended", "censored", "end"), _END),
}
_FIELDS = (
    Field("equipment", required=True),
    Field("time", "number", required=True, measure=ANY),
    Field("status", "choice", required=True, choices=_STATUSES),
    Field("count", "number", measure="pcs"),
)
_MOST_AT_ONCE = 10**9


@dataclass
class _Unit:
    """Positions in the table of one unit's rows."""

    name: str
    events: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)


def read_recurrences(path: Readable, options: ReadOptions) -> tuple[Recurrences, list[str]]:
    """The histories, and the warnings about them. Any bad row refuses the file."""
    table = read_table(path, _FIELDS, options)
    to_one_unit(table, ["time"])
    if not table.rows:
        mend = "Give a row for each event, and one for the end of each unit's observation."
        raise RelstoreError(
            "\n".join([f"{table.source} has no rows to read. {mend}", *table.warnings])
        )
    times, counts = table.columns["time"], table.columns.get("count", [None] * len(table.rows))
    faults = table.faults + _bad_values(times, counts, table.columns["status"])
    units = _units(table, {fault.index for fault in faults})
    faults += [fault for unit in units for fault in _contradictions(table, unit)]
    refuse_any(table, faults)

    events = [index for unit in units for index in unit.events]
    data = Recurrences(
        start=0,
        end=[max(times[index] for index in unit.ends or unit.events) for unit in units],
        owner=np.repeat(np.arange(len(units)), [len(unit.events) for unit in units]),
        age=[times[index] for index in events],
        count=[1 if counts[index] is None else counts[index] for index in events],
        failure_truncated=[not unit.ends for unit in units],
    )
    return data, table.warnings + _warnings(units, data)


def _bad_values(
    times: Sequence[float | None], counts: Sequence[float | None], statuses: Sequence[str | None]
) -> list[Fault]:
    faults = []
    for index, (time, count, status) in enumerate(zip(times, counts, statuses, strict=True)):
        if time is not None and time < 0:
            faults.append(Fault(index, "time", "a negative age", "give the unit's age, 0 or more"))
        if count is None or count == 1:
            continue
        if not 0 <= count <= _MOST_AT_ONCE or count != int(count):
            mend = f"give a whole number from 0 to {_MOST_AT_ONCE:,}"
            faults.append(Fault(index, "count", "not a number of events", mend))
        elif status == _END and count:
            mend = "give each unit a name and an end row of its own, and leave its count blank"
            faults.append(Fault(index, "count", "a unit's observation ends only once", mend))
    return faults


def _units(table: Table, bad: set[int]) -> list[_Unit]:
    keys = {name: fold(name) for name in set(table.columns["equipment"]) if name}
    units: dict[str, _Unit] = {}
    rows = zip(table.columns["equipment"], table.columns["status"], strict=True)
    for index, (name, status) in enumerate(rows):
        if index not in bad:
            unit = units.get(keys[name]) or units.setdefault(keys[name], _Unit(name))
            (unit.events if status == _EVENT else unit.ends).append(index)
    return list(units.values())


def _contradictions(table: Table, unit: _Unit) -> list[Fault]:
    if not unit.ends:
        return []
    times, name = table.columns["time"], shown(unit.name)
    end = max(unit.ends, key=times.__getitem__)
    ends = f"{name} ends at {table.text('time', end)} in row {table.rows[end]}"
    twice = f"{ends}; keep one end for each unit"
    late = f"{ends}; correct one of the two ages"
    return [
        *(Fault(i, "status", "a second end of observation", twice) for i in unit.ends if i != end),
        *(
            Fault(index, "time", "an event after the end of observation", late)
            for index in unit.events
            if times[index] > times[end]
        ),
    ]


def _warnings(units: list[_Unit], data: Recurrences) -> list[str]:
    warnings = []
    if endless := [shown(unit.name) for unit in units if not unit.ends]:
        warnings.append(
            f"No end of observation for {counted(len(endless), 'unit')}: {listed(endless)}. "
            "Observation is taken to stop at the last event. If it went on, the rates are too "
            "high: add a row with status 0 and the age reached."
        )
    if at_zero := int(data.count[data.age == 0].sum()):
        warnings.append(
            f"{counted(at_zero, 'event')} at age 0: for the power law, taken to lie between 0 and "
            f"{data.resolution:g}, the least step between the file's ages."
        )
    return warnings
