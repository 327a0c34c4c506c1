"""Where the dated records of an undone import are kept, each as it last stood.

They leave their own tables, so that they hold no ref, match no row and bind no unit to its type.
"""

from sqlalchemy import Column, ForeignKey, Index, Table

from relstore.store.tables.base import WHOLE, Base
from relstore.store.tables.facts import Event, PartLine, Reading
from relstore.store.tables.operations import Operation
from relstore.store.tables.stock import StockMove
from relstore.store.tables.upkeep import Inspection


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
