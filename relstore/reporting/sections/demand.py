"""The demand behind the order, part by part."""

from dataclasses import dataclass

from relstore.language import mark, tr
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.sections import spares
from relstore.reporting.sentences import on_forecasts
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.plans import KitLine

TITLE = mark("The demand behind it")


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
        Column(tr("Part"), tr("used by"), words=True),
        Column(tr("Period")),
        Column(tr("Demand"), tr("expected")),
        Column(tr("On hand")),
        Column(tr("Without the order"), tr("no stock-out")),
        Column(tr("With the order"), tr("no stock-out")),
    ]
    cut = tables.cut(
        tr(
            "The {shown} of {total} parts most likely to run out.",
            shown=show.count(len(shown)),
            total=show.count(len(ranked)),
        )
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
    demand = tables.missing(tr("not known"))
    if line.demand is not None:
        demand = Cell(on_forecasts.failures(show, line.demand))
    return [
        Cell(line.part, show.listed(users, 3)),
        Cell(show.total(line.days, "d")),
        demand,
        spares.on_hand(show, line),
        spares.chance(show, line.no_stockout_now),
        spares.chance(show, line.no_stockout),
    ]
