"""A table of ages at failure or suspension, read as life data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from relstore.errors import Fault, RelstoreError
from relstore.etl.calculators.bad_rows import refuse_any, with_own_faults
from relstore.etl.calculators.one_unit import to_one_unit
from relstore.etl.importing.messages import warning_lines
from relstore.life.data import LifeData
from relstore.measures import ANY
from relstore.sheets import Field, Readable, ReadOptions, Table, read_table
from relstore.spelling import counted, key, shown

_FAILED = (
    *("1", "f", "failed", "failure", "fail", "broken", "event", "yes", "y", "true"),
    *("відмова", "так", "отказ", "да"),
)
_SUSPENDED = (
    *("0", "s", "suspended", "suspension", "censored", "right censored", "survived", "running"),
    *("working", "in service", "unfailed", "not failed", "ok", "no", "n", "false"),
    *("призупинено", "цензуровано", "працює", "ні", "приостановлено", "работает", "нет"),
)
_STATUSES = dict.fromkeys(_FAILED, "failed") | dict.fromkeys(_SUSPENDED, "suspended")
_FIELDS = (
    Field("time", "number", required=True, measure=ANY),
    Field("status", "choice", choices=_STATUSES),
    Field("count", "number", measure="pcs"),
    Field("entry", "number", measure=ANY),
    Field("time_upper", "number", measure=ANY),
)
_YES = frozenset(("1", "yes", "y", "true", "так", "да"))
_NAMES_CENSORING = re.compile("cens|susp|surviv|ценз")
# Beyond this a float no longer counts exactly.
_MOST_UNITS = 10**15


@dataclass(frozen=True)
class LifeFile:
    data: LifeData
    time_heading: str
    warnings: list[str]


def read_life_file(path: Readable, options: ReadOptions) -> LifeFile:
    """Refuses the file, and lists every bad row, if there is any."""
    table = read_table(path, _FIELDS, options)
    to_one_unit(table, ("time", "entry", "time_upper"))
    faults = with_own_faults(table, _faults(table))
    mend = "write 0 for a unit that had failed by its first inspection"
    faults = [
        replace(fault, mend=mend)
        if fault.field == "time"
        and _cells(table, "time_upper")[fault.index]
        and not table.text("time", fault.index).strip()
        else fault
        for fault in faults
    ]
    refuse_any(table, faults)

    def numbers(field: str, blank: float) -> list[float]:
        return [blank if cell is None else cell for cell in _cells(table, field)]

    time, count = np.array(numbers("time", 0), dtype=float), np.array(numbers("count", 1))
    if not count.any():
        raise RelstoreError(
            " ".join([f"{table.source} gives no unit to fit.", *table.warnings])
            + " Give a row for each unit, with its age under time."
        )
    failed = np.array([status != "suspended" for status in _cells(table, "status")])
    entry, upper = np.array(numbers("entry", 0)), np.array(numbers("time_upper", np.nan))
    upper[upper == time] = np.nan
    warnings = [*table.warnings, *_assumptions(table)]
    if (at_once := failed & (time == 0) & np.isnan(upper)).any():
        step = _resolution(np.concatenate([time, entry, upper]).tolist())
        upper[at_once] = step
        cause = f"a failure at age 0 is taken as one between 0 and {step:g}"
        mend = "give time_upper to set another limit; remove the row if the unit never worked"
        rows_at_once = np.flatnonzero(at_once & (count > 0)).tolist()
        warnings += warning_lines(table, [Fault(i, "time", cause, mend) for i in rows_at_once])
    data = LifeData(time, failed, entry=entry, count=count, time_upper=upper)
    return LifeFile(data, table.heading("time"), warnings)


def _cells(table: Table, field: str) -> Sequence[Any]:
    return table.columns.get(field, [None] * len(table.rows))


def _faults(table: Table) -> Iterator[Fault]:
    rows = zip(*(_cells(table, field.name) for field in _FIELDS), strict=True)
    for i, (time, status, count, entry, upper) in enumerate(rows):
        for name, age in (("time", time), ("entry", entry), ("time_upper", upper)):
            if age is not None and age < 0:
                yield Fault(i, name, "a negative age", "give an age of 0 or more")
        if status is None and "status" in table.columns:
            yield Fault(i, "status", "blank", "write failed or suspended")
        if count is not None and not (0 <= count <= _MOST_UNITS and count == int(count)):
            yield Fault(i, "count", "not a number of units", "give a whole number, 0 or more")
        if time is None or time < 0:
            continue
        if entry is not None and entry > time:
            mend = "give the age at which observation began, no later than time"
            yield Fault(i, "entry", "later than the row's time", mend)
        if upper is not None and 0 <= upper < time:
            mend = "give the age by which the unit had failed, or leave it empty"
            yield Fault(i, "time_upper", "earlier than the row's time", mend)
        if upper is not None and upper > time and status == "suspended":
            mend = "leave it empty, or mark the row as failed"
            yield Fault(i, "time_upper", "given for a unit that has not failed", mend)


def _assumptions(table: Table) -> Iterator[str]:
    heading = table.heading("status")
    if "status" not in table.columns and 0 < _cells(table, "time_upper").count(None) < len(
        table.rows
    ):
        yield (
            f"{table.source} has no status column, so a row with a blank time_upper is a failure "
            "at exactly its time. If such units are still running, every figure is wrong: add a "
            "status column, and write suspended for them."
        )
    elif "status" not in table.columns:
        yield (
            f"{table.source} has no status column, so every row counts as a failure. "
            "If a column says which units failed, add --map status=HEADING."
        )
    elif _NAMES_CENSORING.search(heading.lower()) and any(
        key(table.text("status", i)) in _YES for i in range(len(table.rows))
    ):
        yield (
            f"{table.source}: 1 or yes in the column {shown(heading)} was read as a failure. If it "
            "marks a unit that has not failed, every figure is wrong: write failed or suspended."
        )
    if blanks := table.columns.get("count", []).count(None):
        yield f"{table.source}: a blank count is taken as 1, in {counted(blanks, 'row')}."


def _resolution(ages: list[float]) -> float:
    """The last decimal place in use, but no finer than the third digit of the youngest age."""
    written = [Decimal(f"{age:.12g}").normalize() for age in set(ages) if age > 0]
    if not written:
        return 1.0
    last = min(int(age.as_tuple().exponent) for age in written)
    return float(Decimal(10) ** max(last, min(written).adjusted() - 2))
