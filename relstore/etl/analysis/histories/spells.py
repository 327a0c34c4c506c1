"""Cutting histories into spells: the ages over which one subject was watched."""

from dataclasses import dataclass

import numpy as np

from relstore.arrays import Flags, Floats, Indices
from relstore.etl.analysis.histories.history import History
from relstore.etl.analysis.histories.tree import Subject
from relstore.etl.findings import Findings
from relstore.life import LifeData


@dataclass(frozen=True)
class Spells:
    owner: Indices
    entry: Floats
    exit: Floats
    failed: Flags
    # Where the age is not known, ages count from the start of observation.
    age_known: Flags
    # For a failure at age 0, the age by which it had happened; else NaN.
    exit_by: Floats

    def life_data(self) -> LifeData:
        """The spells that can show a shape."""
        rows = self.age_known
        return LifeData(
            self.exit[rows],
            self.failed[rows],
            entry=self.entry[rows],
            time_upper=self.exit_by[rows],
        )


def cut(history: History, subject: Subject, findings: Findings) -> Spells:
    events = history.events
    rows = np.concatenate([subject.rows, subject.rows_above])
    failed = history.counted[rows] & (np.arange(len(rows)) < len(subject.rows))
    renews = events.replaced[rows] & (subject.node is not None)
    born, known = at_start(history, subject, np.sort(rows[renews]))
    cuts = history.observed[rows] & (failed | renews)
    rows, failed, renews = rows[cuts], failed[cuts], renews[cuts]

    # Each unit's events stand between a mark for its start and one for its end.
    units = np.flatnonzero(~np.isnan(history.first_usage))
    never, always = np.zeros(len(units), dtype=np.bool_), np.ones(len(units), dtype=np.bool_)
    owner = np.concatenate([units, history.owner[rows], units])
    usage = np.concatenate(
        [history.first_usage[units], history.usage[rows], history.last_usage[units]]
    )
    at = np.concatenate(
        [np.full(len(units), -np.inf), events.at[rows], np.full(len(units), np.inf)]
    )
    row = np.concatenate([np.full(len(units), -1), rows, np.full(len(units), -1)])
    birth = np.concatenate([born[units], usage[len(units) :]])
    age_known = np.concatenate([known[units], np.ones(len(rows), dtype=np.bool_), always])
    failed = np.concatenate([never, failed, never])
    renews = np.concatenate([always, renews, never])
    order = _in_order(owner, usage, at, failed, renews)
    renewal = order[np.maximum.accumulate(np.where(renews[order], np.arange(len(order)), 0))]

    opening, closing, renewal = order[:-1], order[1:], renewal[:-1]
    keep = (owner[opening] == owner[closing]) & (
        failed[closing] | (usage[closing] > usage[opening])
    )
    opening, closing, renewal = opening[keep], closing[keep], renewal[keep]
    ages = usage[closing] - birth[renewal]
    at_once = failed[closing] & (ages == 0) & age_known[renewal]
    exit_by = np.full(len(ages), np.nan)
    exit_by[at_once] = history.resolution[row[closing[at_once]]]
    spells = Spells(
        owner=owner[closing],
        entry=usage[opening] - birth[renewal],
        exit=ages,
        failed=failed[closing],
        age_known=age_known[renewal],
        exit_by=exit_by,
    )
    _note(history, subject, spells, row[closing[at_once]], findings)
    return spells


def _in_order(owner: Indices, usage: Floats, at: Floats, failed: Flags, renews: Flags) -> Indices:
    """By unit, usage and time. Of events at one moment, the failures happened to the old part."""
    order = np.argsort(owner, kind="stable")
    # Most units' events are in this order already, and the full sort is slow.
    unit, rise = owner[order], np.diff(usage[order])
    tidy = (unit[1:] > unit[:-1]) | (rise > 0) | ((rise == 0) & (at[order[1:]] > at[order[:-1]]))
    if not tidy.all():
        places = np.isin(unit, unit[1:][~tidy])
        rows = order[places]
        order[places] = rows[np.lexsort([x[rows] for x in (renews, ~failed, at, usage, owner)])]
    return order


def at_start(history: History, subject: Subject, renewals: Indices) -> tuple[Floats, Flags]:
    """For each unit, its usage when the part that it started with was new, and if that is known."""
    known = history.original_parts | (not _gets_replaced(history, subject, len(renewals)))
    known &= history.since_new
    born = np.zeros(len(history.units))
    owner = history.owner[renewals]
    earlier = ~history.observed[renewals] & (history.events.at[renewals] <= history.end[owner])
    # In order of time, so each unit keeps its last.
    for unit, usage in zip(owner[earlier], history.usage[renewals[earlier]], strict=True):
        born[unit], known[unit] = usage, not np.isnan(usage)
    return np.where(known, np.minimum(born, history.first_usage), history.first_usage), known


def _gets_replaced(history: History, subject: Subject, renewals: int) -> bool:
    """By the usual action, or by the log's own showing."""
    if subject.node is None:
        return False
    if any(node.usual_action == "replace" for node in (subject.node, *subject.above)):
        return True
    own = subject.rows
    repairs = (history.events.failure[own] & ~history.events.replaced[own]).sum()
    return renewals >= max(int(repairs), 1)


def _note(
    history: History, subject: Subject, spells: Spells, at_once: Indices, findings: Findings
) -> None:
    for row in at_once:
        unit = history.units[history.owner[row]]
        findings.add(
            "failure_at_age_zero",
            equipment_id=unit.id,
            subsystem_id=subject.subsystem_id,
            record=f"event:{history.events.id[row]}",
            day=unit.day_of(history.events.at[row]),
            resolution=float(f"{history.resolution[row]:.2g}"),
            unit=history.unit,
        )
    if spells.failed.any() and (unknown := len(np.unique(spells.owner[~spells.age_known]))):
        findings.add("unknown_part_age", subsystem_id=subject.subsystem_id, count=unknown)
