"""A new line of each type: its diagram, its elements, its curves and how many elements fail."""

from dataclasses import dataclass

from relstore.errors import RelstoreError
from relstore.etl.models import parsed
from relstore.language import mark, tr, trc
from relstore.reporting import diagram, tables
from relstore.reporting.charts import line_curves
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import SOURCES
from relstore.reporting.line_counts import failed_counts
from relstore.reporting.sentences import on_lines, wording
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.transfers import Element, LineType
from relstore.systems.model import Component, Gate, Stored, System

TITLE = mark("The line and its reliability")
_PER = 1000


@dataclass(frozen=True)
class Block:
    name: str
    caption: str
    diagrams: list[tuple[str, float]]  # each image, and the share of its width that is blank
    not_drawn: str
    tiles: list[tuple[str, Cell]]
    elements: Table
    caution: str
    charts: list[tuple[str, str]]
    chances: Table | None
    counts: Table | None


def build(context: Context) -> list[Block]:
    return [_block(context, line) for line in on_lines.shown_types(context) if line.elements]


def _block(context: Context, line: LineType) -> Block:
    show = context.show
    unrated = [on_lines.element(x.element) for x in line.elements if x.basis == "none"]
    caution = tr(
        "These have no estimate, so the line is less reliable than is shown here: {names}.",
        names=show.listed(unrated, wording.NAMED),
    )
    return Block(
        line.name,
        *_diagrams(context, line),
        _tiles(context, line),
        _elements(context, line),
        caution if unrated and line.curve else "",
        line_curves.curves(line.curve, show) if line.curve else [],
        _chances(show, line) if line.curve else None,
        failed_counts(show, line, renewed=False),
    )


def _diagrams(context: Context, line: LineType) -> tuple[str, list[tuple[str, float]], str]:
    solved = next((x.system for x in context.run.types if x.name == line.name), None)
    if solved:
        caption = tr(
            "The system model {file}, version {version}.",
            file=solved.file.name,
            version=solved.version,
        )
        try:
            model = parsed(solved.file)
        except RelstoreError:  # the run may be another version's, and its figures still stand
            return caption, [], tr("The model cannot be drawn.")
    else:
        caption = tr("The subsystems are taken in series: a failure of any one stops the line.")
        parts = {on_lines.element(x.element): Component(Stored(x.element)) for x in line.elements}
        top = line.name + " " * (line.name in parts)
        model = System(line.name, top, parts, {top: Gate("or", tuple(parts), block=True)})
    drawn = diagram.draw(model, most=context.limits.diagram_pages)
    images = [(diagram.image(sheet), sheet.blank) for sheet in drawn.sheets]
    return caption, images, drawn.note or ""


def mttf(show: Formatter, line: LineType) -> Cell:
    whole = line.whole
    if whole.mttf is None:
        return tables.missing(tr("no estimate"))
    return tables.estimate(show, whole.mttf, whole.mttf_lower, whole.mttf_upper, "h")


def _tiles(context: Context, line: LineType) -> list[tuple[str, Cell]]:
    if not line.curve:
        return []
    show, availability = context.show, line.whole.availability
    rates = [x.hazard for x in line.curve if x.hazard is not None]
    rate = tables.missing(tr("changes with age"))
    if rates and max(rates) <= min(rates) * (1 + 1e-6):
        rate = Cell(show.rough(rates[0] * _PER), tr("at any age"))
    up = tables.missing(tr("needs every element’s life and repair time"))
    if availability is not None:
        up = Cell(show.availability(availability), tr("of running and repair time"))
    return [
        (tr("Mean life (MTTF)"), mttf(show, line)),
        (tr("Failure rate λ(t), per 1,000 h"), rate),
        (tr("Availability"), up),
    ]


def _elements(context: Context, line: LineType) -> Table:
    show = context.show
    ranked = sorted(line.elements, key=lambda x: x.mttf or 0.0)[: context.limits.components]
    columns = [
        Column(trc("bunkering", "Element"), words=True),
        Column(tr("Mean life (MTTF)")),
        Column(tr("Mean repair"), if_empty=""),
        Column(tr("Failure rate"), words=True),
        Column(tr("Rests on"), words=True),
    ]

    def row(x: Element) -> Row:
        unknown = tables.missing(tr("no estimate"))
        rate = tr("constant") if x.constant_rate else tr("changes with age")
        return Row(
            [
                Cell(on_lines.element(x.element)),
                unknown if x.mttf is None else Cell(show.rough(x.mttf, "h")),
                unknown if x.repair_hours is None else Cell(show.rough(x.repair_hours, "h")),
                unknown if x.basis == "none" else Cell(rate),
                unknown if x.basis == "none" else Cell(tr(SOURCES[x.basis])),
            ]
        )

    cut = tr(
        "The elements with the shortest lives: {n} of {total}.",
        n=show.count(len(ranked)),
        total=show.count(len(line.elements)),
    )
    notes = [tables.cut(cut) * (len(ranked) < len(line.elements))]
    return tables.table(columns, [row(x) for x in sorted(ranked, key=lambda x: x.position)], notes)


def _chances(show: Formatter, line: LineType) -> Table:
    columns = [
        Column(tr("Running time"), words=True),
        Column("P(t)"),
        Column("Q(t)"),
        Column(tr("First failure"), tr("since the row above")),
    ]
    rows, before = [], 0.0
    for x in (line.curve[len(line.curve) * share // 100] for share in (2, 10, 20, 40, 60, 80)):
        if x.reliability is not None and x.unreliability is not None:
            chances = (x.reliability, x.unreliability, max(x.unreliability - before, 0.0))
            cells = [Cell(show.share(chance)) for chance in chances]
            rows.append(Row([Cell(show.total(x.hours, "h")), *cells]))
            before = x.unreliability
    return tables.table(columns, rows)
