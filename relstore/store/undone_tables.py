"""Where the dated records of an undone import are kept, each as it last stood.

They leave their own tables, so that they hold no ref, match no row and bind no unit to its type.
"""

from sqlalchemy import Column, ForeignKey, Index, Table

from relstore.store.base import WHOLE, Base
from relstore.store.facts import Event, PartLine, Reading
from relstore.store.operation_tables import Operation
from relstore.store.stock_tables import StockMove
from relstore.store.upkeep_tables import Inspection


def _twin(name: str) -> Table:
    columns = [
        Column(x.name, x.type, primary_key=x.primary_key, nullable=x.nullable, autoincrement=False)
        for x in Base.metadata.tables[name].c
    ]
    undo = Column("undone_by", WHOLE, ForeignKey("writes.id"), nullable=False)
    table = Table(f"undone_{name}", Base.metadata, *columns, undo)
    if "equipment_id" in table.c:
        Index(None, table.c.equipment_id)
    return table


UNDONE = {
    model.__tablename__: _twin(model.__tablename__)
    for model in (Event, PartLine, Reading, Operation, Inspection, StockMove)
}
