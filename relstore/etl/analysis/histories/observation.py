"""The time for which each unit was observed. Time that nobody recorded is not time survived."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from relstore.arrays import Floats
from relstore.etl.analysis.histories import silence
from relstore.etl.findings import Findings
from relstore.store.records import DAY, Records, Unit
from relstore.store.vocabulary import CALENDAR_UNIT

YEAR_DAYS = 366


@dataclass(frozen=True)
class Window:
    """From `start` to `end`, both included."""

    start: float
    end: float
    # `start` is the unit's own first record, for want of any date.
    opened_by_record: bool


@dataclass(frozen=True)
class Log:
    """The records of one fleet, or of one type's units that are in no fleet."""

    name: str
    first: float | None
    stopped: float | None  # its last record, if that is incredibly long ago


def record_times(records: Records, unit: Unit, as_of: date) -> Floats:
    """Every moment up to the end of `as_of` at which the unit is known to have been watched."""
    until = unit.end_of(as_of)
    events, readings = records.events.of(unit, until), records.readings.of(unit, until)
    restored = records.events.restored[events]
    times = [records.events.at[events], restored[restored < until], records.readings.at[readings]]
    if len(records.operations):
        operations = records.operations.of(unit, until)
        ended = records.operations.ended[operations]
        times += [records.operations.at[operations], np.minimum(ended[~np.isnan(ended)], until - 1)]
    return np.sort(np.concatenate(times))


def logs_of(records: Records, as_of: date) -> dict[int, Log]:
    """The log that each unit belongs to."""
    groups: dict[tuple[int | None, int | None], list[Unit]] = defaultdict(list)
    for unit in records.units:
        groups[unit.fleet_id, None if unit.fleet_id else unit.type_id].append(unit)
    logs = {}
    for units in groups.values():
        times = np.concatenate([record_times(records, unit, as_of) for unit in units])
        first = stopped = None
        if len(times):
            first, last = float(times.min()), float(times.max())
            quiet = (max(_latest_end(unit, as_of) for unit in units) - last) / DAY
            if silence.too_long(quiet, silence.gaps(times)[1], silence.FEWEST_DAYS_OF_A_FLEET):
                stopped = last
        log = Log(units[0].fleet_name or units[0].type_name, first, stopped)
        logs.update({unit.id: log for unit in units})
    return logs


def windows(
    records: Records, units: Sequence[Unit], logs: dict[int, Log], as_of: date, findings: Findings
) -> list[Window | None]:
    """The windows of one type's units; None for a unit that has not been observed."""
    found: list[Window | None] = []
    since_new = 0
    noted: set[Log] = set()
    firsts = [first for unit in units if (first := logs[unit.id].first) is not None]
    first_of_type = min(firsts, default=None)
    for unit in units:
        log, times = logs[unit.id], record_times(records, unit, as_of)
        start, assumed = _start(unit, first_of_type if log.first is None else log.first, times)
        end = _latest_end(unit, as_of, times)
        if start is None or start > end:
            found.append(None)
            continue
        day = unit.day_of(start)
        if assumed == "start_at_in_service":
            since_new += 1
        elif assumed:
            findings.add(assumed, equipment_id=unit.id, day=day, in_service=unit.in_service)
        if unit.records_to is None:
            if log.first is None and unit.unit == CALENDAR_UNIT and log not in noted:
                noted.add(log)
                findings.add("no_records", group=log.name, first=day)
            if log.stopped is not None and log.stopped < end:
                end = log.stopped
                if log not in noted:
                    noted.add(log)
                    last = unit.day_of(end)
                    findings.add("log_ended", group=log.name, last=last, days=(as_of - last).days)
        times = times[(times >= start) & (times <= end)]
        if unit.records_to is None and not _under_repair(records, unit, end):
            end = _before_silence(unit, times, end, findings)
        if unit.unit == CALENDAR_UNIT:
            _note_longest_gap(unit, times, findings)
        opened = assumed == "start_at_first_record"
        found.append(Window(start, end, opened) if start <= end else None)
    if since_new:
        findings.add("start_at_in_service", count=since_new)
    return found


def _start(unit: Unit, log_began: float | None, times: Floats) -> tuple[float | None, str | None]:
    """The start, and the finding that says what was assumed for it."""
    if unit.records_from:
        return unit.start_of(max(unit.records_from, unit.in_service or date.min)), None
    if unit.in_service is None:
        return (float(times[0]) if len(times) else None), "start_at_first_record"
    if log_began is not None and (unit.day_of(log_began) - unit.in_service).days > YEAR_DAYS:
        return unit.start_of(unit.day_of(log_began)), "start_at_fleet_record"
    return unit.start_of(unit.in_service), "start_at_in_service"


def _latest_end(unit: Unit, as_of: date, times: Floats | None = None) -> float:
    last_day = min(filter(None, (unit.records_to, unit.retired)), default=None)
    if last_day is None or last_day > as_of:
        return unit.end_of(as_of)
    # A bare date is the start of its day, but a record later that day still counts.
    end = unit.start_of(last_day)
    return end if times is None else float(times[times < unit.end_of(last_day)].max(initial=end))


def _under_repair(records: Records, unit: Unit, end: float) -> bool:
    rows = records.events.of(unit, end)
    return bool((records.events.is_open[rows] | (records.events.restored[rows] > end)).any())


def _before_silence(unit: Unit, times: Floats, end: float, findings: Findings) -> float:
    if not len(times) or (end - times[-1]) / DAY <= silence.SHORTEST_DAYS:
        return end
    quiet, usual = (end - times[-1]) / DAY, silence.gaps(times)[1]
    if not silence.too_long(quiet, usual, silence.FEWEST_DAYS_OF_A_UNIT):
        return end
    last = unit.day_of(times[-1])
    findings.add("silent", equipment_id=unit.id, last=last, days=quiet, usual=usual.mean())
    return float(times[-1])


def _note_longest_gap(unit: Unit, times: Floats, findings: Findings) -> None:
    days, gaps = silence.gaps(times)
    if len(gaps):
        longest = int(gaps.argmax())
        others = np.delete(gaps, longest)
        if silence.too_long(gaps[longest], others, silence.FEWEST_DAYS_OF_A_UNIT, len(gaps)):
            day = unit.day_of(times[times < days[longest + 1] * DAY][-1])
            findings.add("gap", equipment_id=unit.id, day=day, days=float(gaps[longest]))
