"""The units that fail most for their usage."""

from dataclasses import dataclass

from relstore.language import mark, tr, trc
from relstore.reporting import tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import TypeResults, Unit

TITLE = mark("Units that fail most")


@dataclass(frozen=True)
class Block:
    name: str
    compared: int
    standing_out: int
    table: Table


def build(context: Context) -> list[Block]:
    return [
        _block(context, kind)
        for kind in context.detailed
        if kind.whole.counts.failures and len(verdicts.compared(kind)) > 1
    ]


def _block(context: Context, kind: TypeResults) -> Block:
    show = context.show
    compared, worse = verdicts.compared(kind), verdicts.standing_out(kind)
    most = max(context.most(kind, context.limits.units), min(len(worse), context.limits.units))
    worst = [unit for unit in compared if unit.failures][:most]
    columns = [
        Column(tr("Unit"), words=True),
        Column(trc("column", "Usage observed")),
        Column(tr("Failures")),
        Column(tr("Expected"), tr("at like ages")),
        *tables.burden_columns(worst),
        Column(tr("Verdict"), words=True),
    ]
    rows = [_row(context, kind, unit) for unit in worst]
    notes = []
    if len(worst) < len(compared):
        notes.append(
            tables.cut(
                tr(
                    "The worst {shown} of {total} units.",
                    shown=show.count(len(worst)),
                    total=show.count(len(compared)),
                )
            )
        )
    return Block(kind.name, len(compared), len(worse), tables.table(columns, rows, notes))


def _row(context: Context, kind: TypeResults, unit: Unit) -> Row:
    show, expected = context.show, unit.expected_failures
    if unit.stands_out:
        verdict = Cell(tr("Worse than chance"), strong=True)
    elif expected is not None and unit.failures <= expected:
        verdict = Cell(tr("Average or better"))
    else:
        verdict = Cell(tr("Could be chance"))
    return Row(
        [
            Cell(unit.name, unit.fleet if len(kind.fleets) > 1 else None),
            Cell(show.total(unit.exposure, unit.unit)),
            Cell(show.count(unit.failures)),
            tables.missing(tr("not known")) if expected is None else Cell(show.total(expected)),
            tables.downtime(show, unit.downtime_hours),
            tables.cost(show, unit.cost, unit.currency),
            verdict,
        ]
    )
