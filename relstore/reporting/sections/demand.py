"""The demand behind the order, part by part."""

from dataclasses import dataclass

from relstore.reporting import plan_sentences, tables
from relstore.reporting.context import Context
from relstore.reporting.sections import spares
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.run_plans import KitLine

TITLE = "The demand behind it"


@dataclass(frozen=True)
class Demand:
    table: Table
    notes: list[tuple[str, str]]  # the parts, and what is said of them


def build(context: Context) -> Demand | None:
    show, kit = context.show, context.run.kit
    if kit is None or not kit.lines:
        return None
    ranked = sorted(
        kit.lines, key=lambda line: (line.no_stockout_now is None, line.no_stockout_now, line.part)
    )
    shown = ranked[: context.limits.parts]
    columns = [
        Column("Part", "used by", words=True),
        Column("Period"),
        Column("Demand", "expected"),
        Column("On hand"),
        Column("Without the order", "no stock-out"),
        Column("With the order", "no stock-out"),
    ]
    cut = (
        f"The {show.count(len(shown))} of {show.count(len(ranked))} parts most likely to run out. "
        "The SQL view v_spares has them all."
    )
    rows = [Row(_cells(context, line)) for line in shown]
    noted: dict[str, list[str]] = {}
    for line in ranked:
        if line.note:
            noted.setdefault(tables.sentence(line.note), []).append(line.part)
    return Demand(
        tables.table(columns, rows, [cut * (len(shown) < len(ranked))]),
        [(show.listed(parts, 5), note) for note, parts in noted.items()][: context.limits.parts],
    )


def _cells(context: Context, line: KitLine) -> list[Cell]:
    show, several = context.show, len({kind for kind, _ in line.used_by}) > 1
    users = [f"{name} ({kind})" if several else name for kind, name in line.used_by]
    demand = tables.missing("not known")
    if line.demand is not None:
        demand = Cell(plan_sentences.failures(show, line.demand))
    return [
        Cell(line.part, show.listed(users, 3)),
        Cell(show.total(line.days, "d")),
        demand,
        spares.on_hand(show, line),
        spares.chance(show, line.no_stockout_now),
        spares.chance(show, line.no_stockout),
    ]
