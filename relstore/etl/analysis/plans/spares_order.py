"""The order list: the current run's kit, or one that is tried for another goal."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from relstore.etl.analysis import run
from relstore.etl.analysis.current import current_run
from relstore.etl.analysis.settings import Settings
from relstore.store.database import Store
from relstore.store.runs.keeping import latest_run
from relstore.store.stock import read_kit
from relstore.store.tables.base import MONEY_SCALE, money_of


@dataclass(frozen=True)
class OrderLine:
    part: str
    on_hand: float | None
    demand: float | None
    recommended: int | None
    to_order: int | None
    no_stockout: float | None
    cost: Decimal | None
    days: float
    no_stockout_now: float | None
    note: str | None


@dataclass(frozen=True)
class Order:
    as_of: date
    target: float | None
    budget: float | None
    review_days: float
    no_stockout: float | None
    no_stockout_now: float | None
    cost: Decimal
    currency: str | None
    note: str | None
    parts: list[OrderLine]


def order_list(
    store: Store,
    target: float | None,
    budget: float | None,
    review_days: float | None,
    tell: run.Tell,
) -> Order:
    """What is not given is as in the current run. A kit for another goal is not stored."""
    run_id = current_run(store, tell=tell)
    state = latest_run(store)
    assert state is not None
    kept = Settings.of(state)
    goal = kept.goal.but(target, budget, review_days)
    with store.reading() as connection:
        names, plans, lines = read_kit(connection, run_id)
    if lines and goal != kept.goal:
        plans, lines = run.try_kit(store, state.as_of, replace(kept, goal=goal))
        tell("This kit is not stored. For the views and reports, give its options to analyze.")
    plan = plans[0] if plans else {}
    figures = ("on_hand", "demand", "recommended", "to_order", "no_stockout", "no_stockout_now")
    parts = [
        OrderLine(
            part=names[line["part_id"]],
            days=line["days"],
            cost=money_of(line.get("cost_e4")),
            note=line["note"],
            **{name: line.get(name) for name in figures},
        )
        for line in lines
    ]
    return Order(
        as_of=state.as_of,
        target=goal.target if goal.budget is None else None,
        budget=goal.budget,
        review_days=goal.review_days,
        cost=Decimal(plan.get("cost_e4", 0)) / MONEY_SCALE,
        parts=parts,
        **{x: plan.get(x) for x in ("no_stockout", "no_stockout_now", "currency", "note")},
    )
