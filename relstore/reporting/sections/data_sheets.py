"""The data sheets against the log: the MTBF and the repair time, each with a verdict."""

from dataclasses import dataclass

from relstore.language import mark, tr
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_lines
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.transfers import LineType, Sheet

TITLE = mark("Data sheets against the log")
VERDICTS = {
    "worse": mark("worse than the sheet"),
    "better": mark("better than the sheet"),
    "agrees": mark("agrees with the sheet"),
    "too_early": mark("too early to tell"),
    "no_sheet": mark("no data sheet"),
}


@dataclass(frozen=True)
class Block:
    name: str
    lives: Table
    repairs: Table | None


def build(context: Context) -> list[Block]:
    return [_block(context, line) for line in on_lines.shown_types(context) if line.sheets]


def _block(context: Context, line: LineType) -> Block:
    show, order = context.show, list(VERDICTS)
    ranked = sorted(
        line.sheets, key=lambda x: min(order.index(x.mtbf_verdict), order.index(x.mttr_verdict))
    )
    shown, notes = ranked[: context.limits.subsystems], []
    if len(shown) < len(ranked):
        cut = tr(
            "The subsystems that differ most from their sheets: {n} of {total}.",
            n=show.count(len(shown)),
            total=show.count(len(ranked)),
        )
        notes.append(tables.cut(cut))

    def columns(count: str) -> list[Column]:
        return [
            Column(tr("Subsystem"), words=True),
            Column(tr("Data sheet")),
            Column(tr("In the log")),
            Column(count),
            Column(tr("Verdict"), words=True),
        ]

    lives = tables.table(columns(tr("Failures")), [_life(show, x) for x in shown], notes)
    timed = [_repair(show, x) for x in shown if x.repairs or x.sheet_mttr is not None]
    repairs = tables.table(columns(tr("Timed repairs")), timed) if timed else None
    return Block(line.name, lives, repairs)


def _life(show: Formatter, x: Sheet) -> Row:
    logged = tables.missing(tr("no running hours yet"))
    if x.mtbf is not None:
        logged = tables.estimate(show, x.mtbf, x.mtbf_lower, x.mtbf_upper, "h")
    elif x.mtbf_lower:
        logged = Cell(tr("over {hours}", hours=show.at_least(x.mtbf_lower, "h")))
    seen = tr("during {hours}", hours=show.total(x.exposure, "h")) if x.exposure else None
    count = Cell(show.count(x.failures), seen)
    return _row(show, x, x.sheet_mtbf, [logged, count], x.mtbf_verdict)


def _repair(show: Formatter, x: Sheet) -> Row:
    logged = tables.missing(tr("not recorded"))
    if x.mttr_hours is not None:
        logged = tables.estimate(show, x.mttr_hours, x.mttr_lower, x.mttr_upper, "h")
    return _row(show, x, x.sheet_mttr, [logged, Cell(show.count(x.repairs))], x.mttr_verdict)


def _row(show: Formatter, x: Sheet, stated: float | None, logged: list[Cell], verdict: str) -> Row:
    sheet = tables.NOTHING if stated is None else Cell(show.total(stated, "h"))
    undecided = verdict in ("too_early", "no_sheet")
    said = Cell(tr(VERDICTS[verdict]), missing=undecided, strong=verdict == "worse")
    return Row([Cell(x.subsystem), sheet, *logged, said])
