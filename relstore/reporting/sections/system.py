"""Each type that has a system model: its diagram, what matters most in it, and the advice."""

from dataclasses import dataclass
from itertools import accumulate

from relstore.errors import RelstoreError
from relstore.etl.models import parsed
from relstore.language import mark, tr, trc
from relstore.reporting import diagram, tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.labels import SOURCES
from relstore.reporting.sections import quality, system_causes
from relstore.reporting.sentences import on_causes, on_system, on_work, wording
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import Subject, TypeResults
from relstore.store.runs.systems import Component, Solved
from relstore.systems.model import System

TITLE = mark("The unit as a system")
_PAGE_HEIGHT, _LEAST_HEIGHT, _CAPTION_HEIGHT = 730, 150, 30  # in points
_KINDS = {"block diagram": mark("Block diagram"), "fault tree": mark("Fault tree")}
_HOW_TO_READ = {
    "block diagram": mark("It works while working components join one end to the other."),
    "fault tree": mark("Components’ failures combine, through the gates, into the unit’s."),
}


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    image: str
    blank: float  # as `diagram.Sheet` has it


@dataclass(frozen=True)
class Block:
    name: str
    figures: list[Figure]
    not_drawn: str
    caution: str
    points: list[tuple[str, str]]
    causes: system_causes.Causes | None
    ranked: bool
    age: str
    table: Table


def build(context: Context) -> list[Block]:
    return [_block(context, kind, kind.system) for kind in context.detailed if kind.system]


def _block(context: Context, kind: TypeResults, system: Solved) -> Block:
    show, most = context.show, context.limits.components
    outlook = [
        on_system.outlook(context, kind, system),
        on_system.beside_mtbf(show, kind),
    ]
    points = [
        (trc("system", "Reliability"), wording.paragraph(*outlook)),
        (trc("system", "Main cause"), on_causes.dominant(show, kind, system)),
        (trc("system", "Service"), on_system.advice(show, kind, system, most)),
        (
            trc("system", "Single points of failure"),
            on_system.single_points(show, system, most),
        ),
        (trc("system", "Availability"), on_system.availability(show, kind, system)),
        (trc("system", "How it is solved"), on_system.method(show, system)),
    ]
    try:
        model = parsed(system.file)
    except RelstoreError as error:
        # The run may be another version's. Its stored figures still stand.
        figures: list[Figure] = []
        named, not_drawn = {}, tr("The model cannot be drawn. {why}", why=error)
    else:
        named = dict(model.causes)
        figures, not_drawn = _figures(context, system, model)
    return Block(
        kind.name,
        figures,
        not_drawn,
        _caution(context, kind, system),
        [(heading, text) for heading, text in points if text],
        system_causes.build(context, system, named),
        not verdicts.dynamic(system),
        on_system.age(show, system),
        _table(context, kind, system),
    )


def _caution(context: Context, kind: TypeResults, system: Solved) -> str:
    said = [on_system.left_out(context.show, system)]
    if "not_in_model" in kind.finding_codes:
        said.append(tr("The model leaves out some of the logged failures."))
    if kind.finding_codes & {"not_in_model", "model_caution"}:
        said.append(
            tr("See the cautions about this model in “{section}”.", section=tr(quality.TITLE))
        )
    return wording.paragraph(*said)


def _figures(context: Context, system: Solved, model: System) -> tuple[list[Figure], str]:
    """The figures, and what they leave out."""
    single = [each.component for each in verdicts.single_points(system)]
    sharing = sum(1 for kind in context.detailed if kind.system)
    room = context.limits.diagram_pages * _PAGE_HEIGHT // sharing
    drawn = diagram.draw(model, highlight=single, most=room // _LEAST_HEIGHT + 1)
    ends = accumulate(sheet.drawing.height + _CAPTION_HEIGHT for sheet in drawn.sheets)
    if (fitting := max(1, sum(end <= room for end in ends))) < len(drawn.sheets):
        drawn = diagram.draw(model, highlight=single, most=fitting)
    figures: list[Figure] = []
    explained = set()
    for sheet in drawn.sheets:
        kind = tr(_KINDS[sheet.kind])
        caption = f"{kind}."
        if not figures:
            caption = tr(
                "{diagram} of {file}, version {version}.",
                diagram=kind,
                file=system.file.name,
                version=system.version,
            )
        if sheet.kind not in explained:
            caption += f" {tr(_HOW_TO_READ[sheet.kind])}"
            explained.add(sheet.kind)
        figures.append(Figure(sheet.title, caption, diagram.image(sheet), sheet.blank))
    return figures, drawn.note or ""


def _table(context: Context, kind: TypeResults, system: Solved) -> Table:
    show, ranked = context.show, verdicts.by_importance(system)
    shown = ranked[: context.limits.components]
    age = on_system.age(show, system)
    dynamic = verdicts.dynamic(system)
    unranked = tr("These components depend on each other, so none is ranked alone.")
    columns = [
        Column(tr("Component"), words=True),
        Column(
            tr("Importance"),
            tr("criticality"),
            if_empty=unranked if dynamic else tr("No component can be ranked."),
        ),
        Column(
            tr("Chance of failure"),
            trc("age", "by {age}", age=age) if age else None,
            if_empty="" if dynamic else None,
        ),
        Column(tr("Rests on"), words=True),
        Column(tr("Service before"), if_empty=""),
    ]
    parts = {part.subsystem_id: part for part in kind.parts if part.scope == "subsystem"}
    rows = [_row(context, kind, system, each, parts.get(each.subsystem_id)) for each in shown]
    notes = []
    if any((each.criticality or 0) < 0 for each in shown):
        notes.append(tr("Below zero, the component’s failure makes the unit’s less likely."))
    if len(shown) < len(ranked):
        counts = {"shown": show.count(len(shown)), "total": show.count(len(ranked))}
        if dynamic:
            notes.append(tables.cut(tr("The first {shown} of {total} components.", **counts)))
        else:
            notes.append(
                tables.cut(tr("The {shown} most important of {total} components.", **counts))
            )
    return tables.table(columns, rows, notes)


def _row(
    context: Context, kind: TypeResults, system: Solved, each: Component, part: Subject | None
) -> Row:
    show = context.show
    name = Cell(each.component, tr("single point of failure") if each.single_point else None)
    importance = chance = tables.missing(tr("not known"))
    source = tables.missing(tr("no estimate"))
    if each.basis != "none":
        if each.unreliability is not None:
            chance = Cell(show.chance(each.unreliability))
        source = Cell(tr(SOURCES[each.basis]), _evidence(each, part))
        if each.criticality is not None:
            sign = "−" * (each.criticality < 0)
            importance = Cell(sign + show.share(abs(each.criticality)))
    service = tables.missing(tr("no age given"))
    plan = verdicts.costed(kind).get(each.subsystem_id)
    if plan and (plan.age is not None or each.service_before is not None):
        age = on_work.replacement_age(show, plan)
        service = (
            Cell(age, tr("replace: least cost"), strong=True) if age else Cell(tr("run to failure"))
        )
    elif each.service_before is not None:
        service = Cell(show.at_least(each.service_before, system.unit), strong=True)
    return Row([name, importance, chance, source, service])


def _evidence(each: Component, part: Subject | None) -> str | None:
    if part is None or each.basis == "model":
        return None
    said = [part.name] * (part.name.casefold() != each.component.casefold())
    if each.basis != "data_sheet":
        said.append(wording.failures(part.counts.failures))
    return ", ".join(said) or None
