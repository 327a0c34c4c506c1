"""Reading the stock: what is on hand today, and which jobs took which parts."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import (
    Connection,
    Select,
    and_,
    bindparam,
    case,
    exists,
    false,
    func,
    literal,
    or_,
    select,
    true,
    union_all,
)

from relstore.store.arrays import read_arrays
from relstore.store.runs.keeping import Row
from relstore.store.tables.audit import Correction
from relstore.store.tables.facts import Event, Part, PartLine, Subsystem
from relstore.store.tables.stock import SparesLine, SparesPlan, StockMove

_DIGITS = 6  # sums of decimal quantities leave crumbs
_IDS_AT_ONCE = 900  # older SQLite binds at most 999 values to a statement
# A part may leave the shelf at any time until the job is done.
_DONE = func.coalesce(Event.restored_at, Event.repair_started_at, Event.occurred_at)


@dataclass(frozen=True)
class Spare:
    id: int
    name: str
    cost_e4: int | None
    lead_time_days: float | None
    shelf_life_days: float | None
    on_hand: float | None  # None if it was neither counted nor received
    counted: bool


@dataclass(frozen=True)
class Draws:
    """What jobs took, a row for each job and part. `named` is false if the job names no part."""

    event_id: NDArray[np.intp]
    part_id: NDArray[np.intp]
    quantity: NDArray[np.float64]
    named: NDArray[np.bool_]

    def __getitem__(self, rows: NDArray[np.bool_]) -> "Draws":
        return Draws(**{name: column[rows] for name, column in vars(self).items()})


def read_spares(connection: Connection) -> list[Spare]:
    stock = on_hand(connection)
    counted = set(connection.scalars(_moves(StockMove.part_id).where(StockMove.kind == "count")))
    query = select(Part.id, Part.name, Part.cost_e4, Part.lead_time_days, Part.shelf_life_days)
    rows: list[list[Any]] = [
        [*row, stock.get(row.id), row.id in counted]
        for row in connection.execute(query.where(Part.undone_by.is_(None)).order_by(Part.key))
    ]
    return [Spare(*row) for row in rows]


def read_draws(connection: Connection) -> Draws:
    types = {"event_id": np.intp, "part_id": np.intp, "named": np.bool_}
    draws = read_arrays(connection, select(_draws()), types)
    draws["quantity"] = draws["quantity"].round(_DIGITS)
    order = np.lexsort((draws["part_id"], draws["event_id"]))
    return Draws(**{name: column[order] for name, column in draws.items()})


def read_kit(connection: Connection, run_id: int) -> tuple[dict[int, str], list[Row], list[Row]]:
    """The names of the parts, and a run's plan and lines as they were stored."""

    def rows(model: type[SparesPlan | SparesLine]) -> list[Row]:
        query = select(model.__table__).where(model.run_id == run_id).order_by(model.id)
        return [dict(row) for row in connection.execute(query).mappings()]

    names = {part.id: part.name for part in connection.execute(select(Part.id, Part.name))}
    return names, rows(SparesPlan), rows(SparesLine)


def on_hand(connection: Connection) -> dict[int, float]:
    """The last count, plus later receipts, less later draws.

    A part that was never counted starts from nothing at its first receipt.
    """
    stock: dict[int, float] = {}
    starts: dict[int, Any] = {}
    moves = _moves(
        StockMove.id, StockMove.part_id, StockMove.kind, StockMove.quantity, StockMove.moved_at
    )
    for move in connection.execute(moves.order_by(StockMove.moved_at, StockMove.id)):
        if move.kind == "count" or move.part_id not in stock:
            stock[move.part_id], starts[move.part_id] = 0.0, move
        stock[move.part_id] += move.quantity
    if not stock:
        return stock
    draws = _draws(min(move.moved_at for move in starts.values()) <= _DONE)
    closed_later = exists().where(
        Correction.table_name == Event.__tablename__,
        Correction.record_id == Event.id,
        Correction.field == "restored_at",
        Correction.write_id > StockMove.write_id,
        ~Correction.undone,
    )
    entered_later = or_(Event.write_id > StockMove.write_id, closed_later)
    start = StockMove.id.in_(bindparam("among", expanding=True))
    drawn = (
        select(draws.c.part_id, func.sum(draws.c.quantity))
        .join(Event, Event.id == draws.c.event_id)
        .join(StockMove, and_(StockMove.part_id == draws.c.part_id, start))
        .where(or_(StockMove.moved_at < _DONE, and_(StockMove.moved_at == _DONE, entered_later)))
        .group_by(draws.c.part_id)
    )
    ids = [move.id for move in starts.values()]
    for first in range(0, len(ids), _IDS_AT_ONCE):
        among = {"among": ids[first : first + _IDS_AT_ONCE]}
        for part, quantity in connection.execute(drawn, among):
            stock[part] -= quantity
    return {part: round(quantity, _DIGITS) + 0.0 for part, quantity in stock.items()}


def as_counts(connection: Connection) -> dict[int, tuple[float, datetime]]:
    """For each part, the one count that gives its stock when it is loaded with the events."""
    counts: dict[int, tuple[float, datetime]] = {}
    moved: dict[int, datetime] = {}
    moves = _moves(StockMove.part_id, StockMove.kind, StockMove.quantity, StockMove.moved_at)
    for move in connection.execute(moves.order_by(StockMove.moved_at, StockMove.id)):
        if move.kind == "count" or move.part_id not in counts:
            counts[move.part_id] = 0.0, move.moved_at
        before, since = counts[move.part_id]
        counts[move.part_id] = round(before + move.quantity, _DIGITS), since
        moved[move.part_id] = move.moved_at
    if not counts:
        return counts
    draws = _draws()
    last = select(draws.c.part_id, func.max(_DONE)).join(Event, Event.id == draws.c.event_id)
    for part, done in connection.execute(last.group_by(draws.c.part_id)):
        if part in moved:
            # A job at the very time of a count would be drawn from it again.
            moved[part] = max(moved[part], done + timedelta(seconds=1))
    # No count is negative, so such a stock is given as it was before its draws.
    return counts | {x: (left, moved[x]) for x, left in on_hand(connection).items() if left >= 0}


def _moves(*columns: Any) -> Select[Any]:
    return select(*columns).where(~StockMove.voided)


def _draws(*of_events: Any) -> Any:
    """Part lines, and one of its subsystem's part for a replacement that has none."""
    lines = (
        select(
            PartLine.event_id,
            PartLine.part_id,
            func.sum(PartLine.quantity).label("quantity"),
            true().label("named"),
        )
        .join(Event, Event.id == PartLine.event_id)
        .where(~Event.voided, *of_events)
        .group_by(PartLine.event_id, PartLine.part_id)
    )
    action = func.coalesce(Event.action, case((Event.kind == "failure", Subsystem.usual_action)))
    implied = (
        select(Event.id, Subsystem.part_id, literal(1.0), false())
        .join(Subsystem, Subsystem.id == Event.subsystem_id)
        .where(~Event.voided, action == "replace", Subsystem.part_id.is_not(None))
        .where(*of_events, ~exists().where(PartLine.event_id == Event.id))
    )
    return union_all(lines, implied).subquery()
