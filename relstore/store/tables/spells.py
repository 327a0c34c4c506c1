"""Tables of results too large to keep for every run: only the run that the views show has them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import BigInteger, Connection, ForeignKey, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.bulk import insert_columns
from relstore.store.tables.base import Base
from relstore.store.tables.results import Indicator, OfRun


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


def delete_blocks(connection: Connection) -> None:
    for model in IN_BLOCKS:
        connection.execute(delete(model))


def insert_blocks(
    connection: Connection, run_id: int, blocks: Mapping[type[Base], Sequence[dict[str, Any]]]
) -> None:
    """The spells and months of types whose indicators are stored."""
    types = {block["subject"][0] for block in blocks[Spell]}
    subjects = select(Indicator.id, Indicator.type_id, Indicator.scope, Indicator.subsystem_id)
    subjects = subjects.where(Indicator.run_id == run_id, Indicator.type_id.in_(types))
    indicators = {tuple(row[1:]): row.id for row in connection.execute(subjects)}
    spells = _joined(blocks[Spell])
    for block in blocks[Spell]:
        size = len(block["failed"])
        spells["indicator_id"] += [indicators[block["subject"]]] * size
        spells["number"] += range(1, size + 1)
    insert_columns(connection, Spell, spells)
    months = _joined(blocks[MonthResult])
    insert_columns(connection, MonthResult, {"run_id": [run_id] * len(months["unit"]), **months})


def _joined(blocks: Sequence[dict[str, Any]]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = defaultdict(list)
    for block in blocks:
        for name in block.keys() - {"subject"}:
            columns[name] += block[name].tolist()
    return columns
