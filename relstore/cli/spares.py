"""`relstore spares`"""

import re
from collections import defaultdict
from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING

from relstore.answers.analysis_options import checked_goal
from relstore.cli.options import AsJson, Budget, Db, ReviewDays, Target
from relstore.cli.output import paragraph, print_json, print_table, promised, say
from relstore.cli.progress import shown_progress

if TYPE_CHECKING:
    from relstore.etl.analysis.plans.spares_order import Order

_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")
_HEADINGS = ("part", "days", "demand", "on hand", "to order", "stock", "no stock-out", "cost")


def spares(
    target: Target = None,
    budget: Budget = None,
    review_days: ReviewDays = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """List the spare parts to order. Analyses first if needed.

    The options try another kit. To keep it for the views and reports, give them to analyze.

    Example: relstore spares --target 0.99
    """
    from relstore.etl.analysis.plans.spares_order import order_list
    from relstore.store.database import Store

    wishes = checked_goal(target, budget, review_days)
    with shown_progress("Choosing the spare parts"), Store(db) as store:
        order = order_list(store, *wishes, tell=say)
        simulated = store.simulated
    if as_json:
        print_json(asdict(order))
    elif order.parts:
        print(f"Spare parts, from {'simulated ' * simulated}records up to {order.as_of}.\n")
        _print_order(order)
    if not order.parts:
        say("The store has no spare parts yet. Load some: relstore import FILE --kind parts")
    elif order.note:
        say(f"Warning: {order.note}")
    if not as_json and any(x.to_order and None in (x.cost, x.on_hand) for x in order.parts):
        say(
            "To give prices, lead times and stock: relstore export parts --out parts.xlsx, "
            "fill it in, then relstore import parts.xlsx --kind parts"
        )


def _print_order(order: "Order") -> None:
    parts = sorted(order.parts, key=lambda x: (not x.to_order, x.demand is None, -(x.cost or 0)))
    rows = [
        (
            x.part,
            f"{x.days:g}",
            _number(x.demand, ",.2f"),
            _number(x.on_hand, ",.10g"),
            _number(x.to_order, ","),
            _number(x.recommended, ","),
            _chance(x.no_stockout),
            _number(x.cost, ",.2f"),
        )
        for x in parts
    ]
    print_table(_HEADINGS, rows, text_columns=1)
    if order.no_stockout is not None:
        money = f" {order.currency}" if order.currency else ""
        aim = (
            f"a budget of {order.budget:,.2f}{money}"
            if order.target is None
            else f"a target of {order.target * 100:.10g}%"
        )
        costs = f"costs {order.cost:,.2f}{money}"
        if any(x.to_order and x.cost is None for x in parts):
            costs = f"{costs} plus the parts with no price" if order.cost else "has no known cost"
        print(f"\nThe order {costs}, for {aim}.")
        print(
            f"The chance that no part runs out within its lead time plus {order.review_days:g} "
            f"days: {_chance(order.no_stockout)} with the order, "
            f"{_chance(order.no_stockout_now)} without."
        )
    noted = defaultdict(list)
    for part in parts:
        for sentence in _SENTENCE_END.split(part.note) if part.note else ():
            noted[sentence].append(part.part)
    if noted:
        print()
    for sentence, names in noted.items():
        which = "all parts" if len(names) == len(parts) > 1 else ", ".join(names)
        paragraph(f"{sentence} ({which})")


def _number(value: float | Decimal | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def _chance(value: float | None) -> str:
    return promised(value, 2)
