"""How reliability falls with age: the fitted lives, P(t) and λ(t)."""

from dataclasses import dataclass

from relstore.language import mark, tr, trc
from relstore.reporting import tables, verdicts
from relstore.reporting.charts import curves
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_life
from relstore.reporting.sentences.wording import paragraph
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import Subject, TypeResults

TITLE = mark("Reliability with age")


@dataclass(frozen=True)
class Sentence:
    name: str
    verdict: str
    figure: str
    basis: str
    poor_fit: bool


@dataclass(frozen=True)
class Charts:
    name: str
    caption: str
    reliability: str
    hazard: str | None


@dataclass(frozen=True)
class Block:
    name: str
    ages_unknown: bool
    sentences: list[Sentence]
    table: Table | None
    charts: list[Charts]
    charts_left_out: int


def build(context: Context) -> list[Block]:
    blocks = [_block(context, kind) for kind in context.detailed]
    return [block for block in blocks if block.table or block.charts]


def _block(context: Context, kind: TypeResults) -> Block:
    parents = {part.parent_id for part in kind.parts}
    unfailed = [
        part
        for part in sorted(kind.parts, key=lambda part: (part.model is None, part.name))
        if part.scope == "subsystem" and not part.counts.failures
        # A parent that only groups its children has no life of its own.
        if part.model or part.subsystem_id not in parents
    ]
    subjects = verdicts.failing(kind) + unfailed
    if not kind.system:
        subjects = verdicts.with_whole(kind, subjects)
    elif kind.system.age is not None:
        subjects = [kind.whole, *subjects]
    drawable = [s for s in subjects if len(s.curve) > 1 and (s.model or s is subjects[0])]
    # What page one names as wearing out must not be cut.
    drawable.sort(key=lambda s: (s.scope != "equipment", s.wear != "wears_out"))
    drawn = drawable[: context.limits.curves]
    shown = subjects[: context.limits.subsystems + 1]
    judged = [s for s in shown if s.scope != "equipment" or not (kind.parts or kind.system)]
    modelled = any(subject.model for subject in shown)
    return Block(
        kind.name,
        "age_from_first_record" in kind.finding_codes,
        [_sentence(context, subject) for subject in judged],
        _table(context, kind, shown, cut=len(shown) < len(subjects)) if modelled else None,
        [_charts(context, kind, subject) for subject in subjects if subject in drawn],
        len(drawable) - len(drawn),
    )


def _sentence(context: Context, subject: Subject) -> Sentence:
    return Sentence(
        on_life.name(subject),
        on_life.wear(subject),
        on_life.wear_figure(context.show, subject),
        on_life.basis(context.show, subject),
        verdicts.fits_poorly(subject),
    )


def _table(context: Context, kind: TypeResults, subjects: list[Subject], *, cut: bool) -> Table:
    shown = [subject for subject in subjects if subject.model]
    columns = [
        Column(
            tr("Subsystem") if subjects[-1].scope != "equipment" else tr("Equipment"), words=True
        ),
        Column(tr("Model"), words=True),
        Column(tr("Weibull shape"), tr("{level} bounds", level=context.level), if_empty=""),
        Column(
            tr("1 in 10 fails by"),
            "B10",
            if_empty=tr("Too few failures to say when 1 in 10 fails."),
        ),
        Column(tr("Mean life"), tr("MTTF, {level} bounds", level=context.level)),
    ]
    notes = [f"{on_life.name(s)}: {s.reason}" for s in shown if s.mttf is None and s.reason]
    rows = [_row(context, kind, subject) for subject in shown]
    if any(not row.cells[2].missing for row in rows):
        notes.append(
            tr("A Weibull shape well above 1 points to wear; well below 1, to early failures.")
        )
    if any(cell.text.endswith("*") for row in rows for cell in row.cells[1:]):
        notes.append(tr("* Extrapolated: it rests on the model at ages that were not observed."))
    if cut:
        notes.append(tables.cut(tr("Cut to those with most failures.")))
    return tables.table(columns, rows, notes)


def _shape_assumed(subject: Subject) -> bool:
    return subject.wear == "too_few" and subject.model == "exponential"


def _behind(kind: TypeResults, subject: Subject) -> list[Subject]:
    """The estimates that the subject's life is made of; none if a model file states a life."""
    parts = [part for part in kind.parts if part.model]
    if subject.model == "system" and kind.system:
        if any(each.basis == "model" for each in kind.system.components):
            return []
        used = {each.subsystem_id for each in kind.system.components}
        return [part for part in parts if part.scope == "subsystem" and part.subsystem_id in used]
    return parts if subject.model == "series" else [subject]


def _row(context: Context, kind: TypeResults, subject: Subject) -> Row:
    show, unit, fit = context.show, subject.counts.unit, subject.weibull
    model = Cell(on_life.model(subject), tr("assumed") if _shape_assumed(subject) else None)
    shape = tables.missing(tr("too few failures") if _shape_assumed(subject) else tr("no estimate"))
    if subject.model in ("series", "system"):
        shape = tables.missing(tr("not fitted"))
    elif fit and fit.shape is not None and not _shape_assumed(subject):
        shape = tables.estimate(show, fit.shape, fit.shape_lower, fit.shape_upper)
    b10 = mttf = tables.missing(tr("no estimate"))
    # B10 turns on the shape of the life; an assumed constant rate can put it far too early.
    behind = _behind(kind, subject)
    if behind and all(map(_shape_assumed, behind)):
        b10 = tables.missing(tr("too few failures"))
    elif subject.b10 is not None:
        b10 = Cell(show.rough(subject.b10, unit) + on_life.mark(subject, subject.b10))
    if subject.mttf is not None:
        shown = show.estimate(subject.mttf, subject.mttf_lower, subject.mttf_upper, unit)
        mttf = Cell(shown.value + on_life.mark(subject, subject.mttf), shown.bounds)
    action = tr("replaced on failure") if subject.replaced else trc("on failure", "repaired")
    name = Cell(on_life.name(subject), action if subject.scope == "subsystem" else None)
    return Row([name, model, shape, b10, mttf], whole=subject.scope == "equipment")


def _charts(context: Context, kind: TypeResults, subject: Subject) -> Charts:
    show, unit = context.show, subject.counts.unit
    return Charts(
        on_life.name(subject),
        _caption(context, subject),
        curves.reliability(subject.curve, unit, show),
        curves.hazard(subject.curve, unit, show, kind.whole.counts.mtbf or kind.whole.mttf or 1),
    )


def _caption(context: Context, subject: Subject) -> str:
    if all(point.reliability is None for point in subject.curve):
        return tr("No estimate exists yet; the line is the lower bound.")
    basis = on_life.basis(context.show, subject)
    if subject.model == "system":
        return tr("By the system model: only a failure that stops the unit counts.")
    if subject.model == "series":
        return paragraph(tr("Up to its first failure, with nothing replaced."), basis)
    if _shape_assumed(subject):
        return paragraph(tr("A constant rate is assumed."), basis)
    return f"{on_life.wear(subject)}."
