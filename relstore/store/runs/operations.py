"""Reads what a run says of operations. Fields are named as the tables' columns."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from relstore.store.database import Store
from relstore.store.runs.from_rows import from_row
from relstore.store.tables.facts import EquipmentType
from relstore.store.tables.operations import OperationCause, OperationResult


@dataclass(frozen=True)
class Cause:
    cause_group: str  # or "unknown"
    count: int
    aborted: int
    cancelled: int
    share: float
    spills: int
    spill_litres: float | None


@dataclass(frozen=True)
class OperationFigures:
    first_day: date
    last_day: date
    operations: int
    completed: int
    aborted: int
    cancelled: int
    unknown_outcomes: int
    success_rate: float | None
    success_lower: float | None
    success_upper: float | None
    started: int
    started_rate: float | None
    started_lower: float | None
    started_upper: float | None
    quantity_t: float | None
    unknown_quantities: int
    spills: int
    spill_litres: float | None
    unknown_spills: int
    spills_per_1000_operations: float | None
    spills_per_1000_operations_lower: float | None
    spills_per_1000_operations_upper: float | None
    spills_per_1000_t: float | None
    spills_per_1000_t_lower: float | None
    spills_per_1000_t_upper: float | None
    causes: tuple[Cause, ...]  # the commonest first

    @property
    def decided(self) -> int:
        """The operations whose outcome is known: `success_rate` is a share of these."""
        return self.operations - self.unknown_outcomes


def read_operations(store: Store, run_id: int) -> dict[str, OperationFigures]:
    """By the name of the type. A type with no operations is absent."""
    x = OperationCause
    counts = (x.operations, x.aborted, x.cancelled, x.share, x.spills, x.spill_litres)
    of_causes = select(x.type_id, x.cause_group, *counts).where(x.run_id == run_id).order_by(x.id)
    of_types = (
        select(OperationResult, EquipmentType.name)
        .join(EquipmentType, EquipmentType.id == OperationResult.type_id)
        .where(OperationResult.run_id == run_id)
    )
    causes, found = defaultdict(list), {}
    with store.reading() as connection:
        for cause in connection.execute(of_causes):
            causes[cause.type_id].append(Cause(*cause[1:]))
        for row in connection.execute(of_types).mappings():
            its = tuple(causes[row["type_id"]])
            found[row["name"]] = from_row(OperationFigures, row, causes=its)
    return found
