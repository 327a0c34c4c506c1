"""Reads a run's comparison of two periods. Fields are named as the table's columns."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from relstore.store.database import Store
from relstore.store.runs.from_rows import from_row
from relstore.store.tables.facts import EquipmentType, Subsystem
from relstore.store.tables.periods import PeriodResult


@dataclass(frozen=True)
class Figures:
    last_day: date
    unit: str
    units: int
    failures: int
    uncounted_failures: int
    exposure: float
    estimated_exposure: float
    mtbf: float | None
    mtbf_lower: float | None
    mtbf_upper: float | None
    unknown_downtimes: int
    downtime_hours: float | None
    availability: float | None
    cost: Decimal | None
    currency: str | None
    rate_ratio: float | None
    rate_ratio_lower: float | None
    rate_ratio_upper: float | None
    p_value: float | None
    verdict: str | None
    reason: str | None
    operations: int | None
    completed: int | None
    spills: int | None
    success_verdict: str | None

    @property
    def logged(self) -> int:
        """All the failures in the log, counted in the rate or not."""
        return self.failures + self.uncounted_failures


@dataclass(frozen=True)
class Change:
    subsystem: str | None  # None for the whole, and for the failures that name none
    before: Figures
    now: Figures  # with the comparison


@dataclass(frozen=True)
class TypeChanges:
    whole: Change
    parts: tuple[Change, ...]


def read_changes(store: Store, run_id: int, length: str) -> dict[str, TypeChanges]:
    """By the name of the type."""
    query = (
        select(PeriodResult, EquipmentType.name.label("type"), Subsystem.name.label("subsystem"))
        .join(EquipmentType, EquipmentType.id == PeriodResult.type_id)
        .outerjoin(Subsystem, Subsystem.id == PeriodResult.subsystem_id)
        .where(PeriodResult.run_id == run_id, PeriodResult.length == length)
        .order_by(PeriodResult.first_day, PeriodResult.id)
    )
    pairs = defaultdict(list)
    with store.reading() as connection:
        for row in connection.execute(query).mappings():
            figures = from_row(Figures, row)
            pairs[row["type"], row["scope"], row["subsystem_id"], row["subsystem"]].append(figures)
    wholes, parts = {}, defaultdict(list)
    for (name, scope, _, subsystem), pair in pairs.items():
        if scope == "equipment":
            wholes[name] = Change(None, *pair)
        else:
            parts[name].append(Change(subsystem, *pair))
    return {name: TypeChanges(whole, tuple(parts[name])) for name, whole in wholes.items()}
