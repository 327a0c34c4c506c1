"""The order list, and the chance of no stock-out with and without it."""

from dataclasses import dataclass

from relstore.language import mark, tr, trc
from relstore.reporting import tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_spares
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.plans import Kit, KitLine

TITLE = mark("Spares to order")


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
            tr(
                "With no forecast, these are not planned: {parts}. "
                "A part needs a subsystem that names it, with failures or a data sheet’s mtbf.",
                parts=show.listed(unplanned, 5),
            )
        )
    if backlog := on_spares.backlog(context, kit):
        cautions.append(
            tr(
                "Planned work on {names} is overdue. The demand counts such work "
                "only at last year’s rate, so parts for catching up come on top.",
                names=show.listed(backlog, 3),
            )
        )
    wanted = verdicts.to_order(kit)
    if not wanted or kit.no_stockout is None or kit.no_stockout_now is None:
        return Order(on_spares.order(show, kit), cautions=tuple(cautions))
    cost = Cell(show.money(kit.cost, kit.currency))
    if any(line.cost is None for line in wanted):
        cost = (
            Cell(cost.text, tr("and unpriced parts"))
            if kit.cost
            else tables.missing(tr("not known"))
        )
    return Order(
        _aim(show, kit, kit.no_stockout),
        _table(context, kit, wanted),
        (
            (tr("Cost of the order"), cost),
            (
                tr("Chance that no part runs out"),
                Cell(show.chance(kit.no_stockout), tr("with the order")),
            ),
            (
                tr("Without the order"),
                Cell(show.chance(kit.no_stockout_now), tr("with what is on hand")),
            ),
        ),
        tuple(cautions),
    )


def _aim(show: Formatter, kit: Kit, reached: float) -> str:
    days = show.total(kit.review_days, "d")
    if kit.target is None:
        return tr(
            "Within {budget}, this order gives the best chance that no part runs out, "
            "over its lead time and the {days} to the next order.",
            budget=show.money(kit.budget or kit.cost, kit.currency),
            days=days,
        )
    aim = {"chance": show.level(kit.target), "days": days}
    if reached < kit.target:
        return tr(
            "This order falls short of the aim, which is a {chance} chance that no part runs out, "
            "each over its lead time and the {days} to the next order.",
            **aim,
        )
    return tr(
        "This is the cheapest order found that gives a {chance} chance that no part runs out, "
        "each over its lead time and the {days} to the next order.",
        **aim,
    )


def on_hand(show: Formatter, line: KitLine) -> Cell:
    return (
        tables.missing(tr("not counted"))
        if line.on_hand is None
        else Cell(show.total(line.on_hand))
    )


def chance(show: Formatter, value: float | None) -> Cell:
    return tables.missing(tr("not known")) if value is None else Cell(show.share(value))


def _table(context: Context, kit: Kit, wanted: list[KitLine]) -> Table:
    show, shown = context.show, wanted[: context.limits.parts]
    columns = [
        Column(tr("Part"), words=True),
        Column(trc("quantity", "Order")),
        Column(tr("On hand")),
        Column(tr("Stock to hold")),
        Column(tr("Cost"), None if kit.currency else tr("no currency set")),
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
    cut = tr(
        "The {shown} dearest of {total} lines. “relstore spares” and the workbook have them all.",
        shown=show.count(len(shown)),
        total=show.count(len(wanted)),
    )
    return tables.table(columns, rows, [cut * (len(shown) < len(wanted))])
