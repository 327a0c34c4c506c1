"""The current run's estimates for each subsystem, for use outside a run."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from relstore.store.database import Store
from relstore.store.records import Node, read_nodes
from relstore.store.runs.keeping import Row, RunState
from relstore.store.tables.life_results import RepairTime
from relstore.store.tables.results import Indicator, LifeFit


@dataclass(frozen=True)
class Estimated:
    """Each row is empty where the run has none."""

    node: Node
    indicator: Row
    fit: Row  # the selected one
    repair_times: Row


def read_estimates(store: Store, run: RunState, type_id: int) -> list[Estimated]:
    with store.reading() as connection:

        def by_subsystem(table: Any, *conditions: Any) -> dict[int, Row]:
            query = select(table).where(table.run_id == run.id, table.type_id == type_id)
            rows = connection.execute(query.where(*conditions)).mappings()
            return {row["subsystem_id"]: dict(row) for row in rows}

        tables = (
            by_subsystem(Indicator),
            by_subsystem(LifeFit, LifeFit.selected),
            by_subsystem(RepairTime),
        )
        nodes = [node for node in read_nodes(connection) if node.type_id == type_id]
    indicators, fits, repairs = tables
    return [
        Estimated(
            node, indicators.get(node.id, {}), fits.get(node.id, {}), repairs.get(node.id, {})
        )
        for node in nodes
    ]
