"""Tables of results too large to keep for every run: only the run that the views show has them."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import BigInteger, Connection, ForeignKey, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.base import Base
from relstore.store.bulk import insert_columns
from relstore.store.results import Indicator, OfRun


class Spell(Base):
    """The ages over which one unit's part was watched. The indicator names run and subject."""

    __tablename__ = "spells"

    indicator_id: Mapped[int] = mapped_column(
        ForeignKey("indicators.id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    equipment_id: Mapped[int] = mapped_column(ForeignKey("equipment.id"))
    entry_age: Mapped[float]
    exit_age: Mapped[float]
    failed: Mapped[bool]
    age_known: Mapped[bool]
    failed_by: Mapped[float | None]


class MonthResult(OfRun, Base):
    """One fleet's units of one type, in one local month."""

    __tablename__ = "month_results"

    type_id: Mapped[int] = mapped_column(ForeignKey("equipment_types.id"))
    fleet_id: Mapped[int | None] = mapped_column(ForeignKey("fleets.id"))
    first_day: Mapped[date]
    unit: Mapped[str]
    units: Mapped[int]
    failures: Mapped[int]
    uncounted_failures: Mapped[int]
    exposure: Mapped[float]
    estimated_exposure: Mapped[float]
    calendar_hours: Mapped[float]
    unknown_downtimes: Mapped[int]
    downtime_hours: Mapped[float | None]
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)
    currency: Mapped[str | None]


# Among a run's results, a row of these tables is a block: its values are whole columns, as arrays
# that are masked where NULL. A block of spells also has `subject`: type_id, scope, subsystem_id.
IN_BLOCKS = (Spell, MonthResult)


def replace_blocks(
    connection: Connection, run_id: int, results: Mapping[type[Base], Sequence[dict[str, Any]]]
) -> None:
    """Put this run's spells and months in place of those that are stored."""
    for model in IN_BLOCKS:
        connection.execute(delete(model))
    subjects = select(Indicator.id, Indicator.type_id, Indicator.scope, Indicator.subsystem_id)
    found = connection.execute(subjects.where(Indicator.run_id == run_id))
    indicators = {tuple(row[1:]): row.id for row in found}
    for block in results.get(Spell, ()):
        columns = {name: x.tolist() for name, x in block.items() if name != "subject"}
        size = len(columns["failed"])
        keys = {"indicator_id": [indicators[block["subject"]]] * size, "number": range(1, size + 1)}
        insert_columns(connection, Spell, {**keys, **columns})
    for block in results.get(MonthResult, ()):
        columns = {name: x.tolist() for name, x in block.items()}
        insert_columns(
            connection, MonthResult, {"run_id": [run_id] * len(block["unit"]), **columns}
        )
