"""Each line's chance of finishing its next transfer, and what to replace first."""

from dataclasses import dataclass

from relstore.language import mark, tr, trc
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_lines
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.transfers import LineType, NextTransfer, read_lines

TITLE = mark("The next transfer")


@dataclass(frozen=True)
class Block:
    name: str
    lead: str
    cautions: list[str]
    table: Table | None


@dataclass(frozen=True)
class Content:
    blocks: list[Block]
    more: int  # types that are left out


def build(context: Context) -> Content | None:
    blocks = [_block(context, line) for line in on_lines.shown_types(context)]
    return Content(blocks, len(context.read(read_lines)) - len(blocks)) if blocks else None


def _block(context: Context, kind: LineType) -> Block:
    show, lines = context.show, kind.transfers
    if not lines:
        return Block(kind.name, on_lines.no_lines(), [], None)
    cautions = on_lines.cautions(show, lines, kind.elements) + on_lines.doubts(show, kind)
    known = any(x.chance is not None or x.chance_lower is not None for x in lines)
    lead = paragraph(on_lines.asked(show, lines[0]), on_lines.basis(lines[0]))
    return Block(kind.name, lead, cautions, _table(context, kind) if known else None)


def _table(context: Context, kind: LineType) -> Table:
    show, shown = context.show, kind.transfers[: context.limits.lines]
    nothing = tr(
        "No replacement would help: every failure rate is constant, so a new part is as likely "
        "to fail as a used one."
    )
    if not kind.whole.constant_rates:
        nothing = tr("No single replacement would raise the chance by much.")
    columns = [
        Column(trc("bunkering", "Line"), words=True),
        Column(tr("Chance of finishing")),
        Column(tr("Longest run"), tr("within the limit"), if_empty=""),
        Column(tr("Below the limit"), if_empty=""),
        Column(tr("Replace first"), words=True, if_empty=nothing * (shown[0].chance is not None)),
        Column(tr("Main risk"), words=True, if_empty=""),
    ]
    notes = []
    if len(shown) < len(kind.transfers):
        cut = tr(
            "The lines with the lowest chance: {n} of {total}.",
            n=show.count(len(shown)),
            total=show.count(len(kind.transfers)),
        )
        notes.append(tables.cut(cut))
    return tables.table(columns, [_row(show, line) for line in shown], notes)


def _row(show: Formatter, line: NextTransfer) -> Row:
    return Row(
        [
            Cell(line.equipment, tr("work is open") if line.open_repairs else None),
            on_lines.chance(show, line),
            on_lines.longest(show, line),
            on_lines.until_below(show, line),
            on_lines.replace_first(show, line),
            on_lines.main_risk(show, line),
        ]
    )
