"""The order list, and the chance of no stock-out with and without it."""

from dataclasses import dataclass

from relstore.reporting import plan_sentences, tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.run_plans import Kit, KitLine

TITLE = "Spares to order"


@dataclass(frozen=True)
class Order:
    """All empty where the store has no parts."""

    lead: str = ""
    table: Table | None = None
    tiles: tuple[tuple[str, Cell], ...] = ()
    cautions: tuple[str, ...] = ()


def build(context: Context) -> Order:
    show, kit = context.show, context.run.kit
    if kit is None or not kit.lines:
        return Order()
    cautions = [tables.sentence(kit.note)] if kit.note else []
    unplanned = [line.part for line in kit.lines if line.recommended is None]
    if unplanned:
        cautions.append(
            f"With no forecast, these are not planned: {show.listed(unplanned, 5)}. "
            "A part needs a subsystem that names it, with failures or a data sheet’s mtbf."
        )
    if backlog := plan_sentences.backlog(context, kit):
        cautions.append(
            f"Planned work on {show.listed(backlog, 3)} is overdue. The demand counts such work "
            "only at last year’s rate, so parts for catching up come on top."
        )
    wanted = verdicts.to_order(kit)
    if not wanted or kit.no_stockout is None or kit.no_stockout_now is None:
        return Order(plan_sentences.order(show, kit), cautions=tuple(cautions))
    cost = Cell(show.money(kit.cost, kit.currency))
    if any(line.cost is None for line in wanted):
        cost = Cell(cost.text, "and unpriced parts") if kit.cost else tables.missing("not known")
    return Order(
        _aim(show, kit, kit.no_stockout),
        _table(context, kit, wanted),
        (
            ("Cost of the order", cost),
            ("Chance that no part runs out", Cell(show.chance(kit.no_stockout), "with the order")),
            ("Without the order", Cell(show.chance(kit.no_stockout_now), "with what is on hand")),
        ),
        tuple(cautions),
    )


def _aim(show: Formatter, kit: Kit, reached: float) -> str:
    span = f"over its lead time and the {show.total(kit.review_days, 'd')} to the next order"
    if kit.target is None:
        budget = show.money(kit.budget or kit.cost, kit.currency)
        return f"Within {budget}, this order gives the best chance that no part runs out, {span}."
    aim = f"a {show.level(kit.target)} chance that no part runs out, each {span}"
    if reached < kit.target:
        return f"This order falls short of the aim, which is {aim}."
    return f"This is the cheapest order found that gives {aim}."


def on_hand(show: Formatter, line: KitLine) -> Cell:
    return tables.missing("not counted") if line.on_hand is None else Cell(show.total(line.on_hand))


def chance(show: Formatter, value: float | None) -> Cell:
    return tables.missing("not known") if value is None else Cell(show.share(value))


def _table(context: Context, kit: Kit, wanted: list[KitLine]) -> Table:
    show, shown = context.show, wanted[: context.limits.parts]
    columns = [
        Column("Part", words=True),
        Column("Order"),
        Column("On hand"),
        Column("Stock to hold"),
        Column("Cost", None if kit.currency else "no currency set"),
    ]
    rows = [
        Row(
            [
                Cell(line.part),
                Cell(show.count(line.to_order or 0), strong=True),
                on_hand(show, line),
                Cell(show.count(line.recommended or 0)),
                tables.cost(show, line.cost, kit.currency),
            ]
        )
        for line in shown
    ]
    cut = (
        f"The {show.count(len(shown))} dearest of {show.count(len(wanted))} lines. "
        "“relstore spares” and the SQL view v_spares have them all."
    )
    return tables.table(columns, rows, [cut * (len(shown) < len(wanted))])
