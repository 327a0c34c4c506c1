"""One type's maintenance plan: each subsystem's replacement age, and the work that falls due."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relstore.arrays import Flags
from relstore.etl.analysis.estimating.study import Studied
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.present import Present
from relstore.etl.analysis.plans.due import due_by_interval
from relstore.etl.analysis.plans.due_condition import due_by_condition
from relstore.etl.analysis.plans.upkeep_ages import replacement
from relstore.etl.analysis.results import Results, storable
from relstore.store.records import Records
from relstore.store.tables.results import Indicator
from relstore.store.tables.upkeep import DueWork, Replacement


def add_upkeep(
    results: Results, records: Records, history: History, studied: Sequence[Studied], now: Present
) -> None:
    parts = [(each, each.subject.node) for each in studied if each.subject.node]
    if not parts:
        return
    now = replace(now, active=now.active | _inspected_since(records, history))
    verdicts = {row["subsystem_id"]: row["wear"] for row in results[Indicator]}
    currencies = history.currencies()
    currency = currencies.pop() if len(currencies) == 1 else None
    of_type = {"type_id": history.type_id}
    ages = {}
    for each, node in parts:
        row, ages[node.id] = replacement(history, each, node, verdicts[node.id], now)
        about = {"scope": "subsystem", "subsystem_id": node.id, "unit": history.unit}
        row = {"run_to_failure": False, "currency": currency} | row
        results[Replacement].append(storable(of_type | about | row))
    subjects = [each.subject for each, _ in parts]
    due = [
        *due_by_interval(history, subjects, now, ages),
        *due_by_condition(records, history, subjects, now.active),
    ]
    results[DueWork] += (of_type | row for row in due)


def _inspected_since(records: Records, history: History) -> Flags:
    """A unit that is inspected after its other records end is still in service."""
    found = np.zeros(len(history.units), dtype=np.bool_)
    if not len(records.inspections):
        return found
    for place, (unit, until) in enumerate(zip(history.units, history.until, strict=True)):
        at = records.inspections.at[records.inspections.of(unit, until)]
        retired = unit.retired and unit.start_of(unit.retired) < until
        found[place] = len(at) and not retired and not at[-1] <= history.end[place]
    return found
