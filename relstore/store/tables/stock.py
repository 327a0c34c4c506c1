"""Tables of the stores: what was counted and received, and what a run says to order."""

from datetime import datetime

from sqlalchemy import BigInteger, CheckConstraint, ForeignKey, Index, false
from sqlalchemy.orm import Mapped, mapped_column

from relstore.store.tables.audit import Sourced
from relstore.store.tables.base import Base, one_of
from relstore.store.tables.results import OfRun


class StockMove(Sourced, Base):
    """A count of a part, or a receipt. Repairs draw parts through their own lines."""

    __tablename__ = "stock_moves"
    __table_args__ = (
        Index(None, "part_id", "moved_at"),
        one_of("kind", ("count", "receipt")),
        CheckConstraint("quantity >= 0", name="quantity"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id"))
    kind: Mapped[str]
    moved_at: Mapped[datetime]
    quantity: Mapped[float]
    voided: Mapped[bool] = mapped_column(server_default=false())


class SparesPlan(OfRun, Base):
    """The kit as a whole."""

    __tablename__ = "spares_plans"

    review_days: Mapped[float]
    # One of the two is what was asked for.
    target: Mapped[float | None]
    budget_e4: Mapped[int | None] = mapped_column(BigInteger)
    # That no part at all runs out: with the kit, and with what is on hand.
    no_stockout: Mapped[float]
    no_stockout_now: Mapped[float]
    cost_e4: Mapped[int] = mapped_column(BigInteger)
    currency: Mapped[str | None]
    note: Mapped[str | None]


class SparesLine(OfRun, Base):
    """One part of the kit, over its lead time plus the review period."""

    __tablename__ = "spares_lines"

    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id"))
    used_by: Mapped[str]  # JSON: the ids of the subsystems that named it
    days: Mapped[float]
    on_hand: Mapped[float | None]  # NULL if it was never counted
    demand: Mapped[float | None]
    recommended: Mapped[int | None]
    to_order: Mapped[int | None]
    no_stockout: Mapped[float | None]
    no_stockout_now: Mapped[float | None]
    cost_e4: Mapped[int | None] = mapped_column(BigInteger)  # of the order
    note: Mapped[str | None]
