"""How reliability falls with age: the fitted lives, P(t) and λ(t)."""

from dataclasses import dataclass

from relstore.reporting import tables, verdicts
from relstore.reporting.charts import curves
from relstore.reporting.context import Context
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.run_results import Subject, TypeResults

TITLE = "Reliability with age"
_MODELS = {
    "exponential": "constant rate",
    "weibull": "Weibull",
    "lognormal": "lognormal",
    "series": "its subsystems together",
}
_VERDICTS = {
    "rising": "Rises with age",
    "falling": "Falls with age",
    "unclear": "No clear change",
    "too_few": "Too few to tell",
}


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
    table: Table | None
    charts: list[Charts]
    charts_left_out: int


def build(context: Context) -> list[Block]:
    blocks = [_block(context, kind) for kind in context.detailed]
    return [block for block in blocks if block.table or block.charts]


def _block(context: Context, kind: TypeResults) -> Block:
    parts = verdicts.failing(kind) + [part for part in kind.parts if part.basis == "data_sheet"]
    # With one part, the whole unit is that part over again.
    subjects = parts if len(parts) == len(kind.parts) == 1 else [kind.whole, *parts]
    drawable = [subject for subject in subjects if len(subject.curve) > 1]
    # What page one names as wearing out must not be cut.
    drawable.sort(key=lambda s: (s.scope != "equipment", verdicts.ageing(s) != "rising"))
    drawn = drawable[: context.limits.curves]
    return Block(
        kind.name,
        "age_from_first_record" in kind.finding_codes,
        _table(context, kind, subjects) if kind.whole.model else None,
        [_charts(context, kind, subject) for subject in subjects if subject in drawn],
        len(drawable) - len(drawn),
    )


def _name(subject: Subject) -> str:
    return "Whole unit" if subject.scope == "equipment" else subject.name


def _table(context: Context, kind: TypeResults, subjects: list[Subject]) -> Table:
    shown = subjects[: context.limits.subsystems + 1]
    columns = [
        Column("Subsystem" if subjects[-1].scope != "equipment" else "Equipment", words=True),
        Column("Failure rate", "model used", words=True),
        Column("Weibull shape", f"{context.level} bounds", if_empty=""),
        Column("1 in 10 fails by", "B10", if_empty="Too few failures to say when 1 in 10 fails."),
        Column("Mean life", f"MTTF, {context.level} bounds"),
    ]
    notes = [f"{_name(s)}: {s.reason}" for s in shown if s.mttf is None and s.reason]
    rows = [_row(context, kind, subject) for subject in shown]
    if any(not row.cells[2].missing for row in rows):
        notes.append(
            "A Weibull shape well above 1 points to wear; well below 1, to early failures."
        )
    if any(cell.text.endswith("*") for row in rows for cell in row.cells[1:]):
        notes.append("* Extrapolated: it rests on the model at ages that were not observed.")
    if len(shown) < len(subjects):
        notes.append("Cut to those with most failures. The SQL view v_indicators has them all.")
    return tables.table(columns, rows, notes)


def _beyond(subject: Subject, age: float | None) -> bool:
    """Whether a figure of this age rests on the model alone."""
    if age is None or subject.basis == "data_sheet":
        return False
    unseen = len(subject.curve) > 1 and subject.curve[1].extrapolated
    return unseen or subject.oldest_age is None or age > subject.oldest_age


def _verdict(subject: Subject) -> str:
    verdict = verdicts.ageing(subject)
    if verdict == "too_few" and subject.counts.failures >= verdicts.ENOUGH_FAILURES:
        return "Too few of known age"
    if verdict == "rising" and verdicts.slow(subject):
        return "Rises slowly with age"
    return _VERDICTS[verdict]


def _row(context: Context, kind: TypeResults, subject: Subject) -> Row:
    show, unit, fit = context.show, subject.counts.unit, subject.weibull
    verdict = verdicts.ageing(subject)
    model = _MODELS.get(subject.model, subject.model) if subject.model else None
    trend = Cell(_verdict(subject), model, strong=verdict == "rising")
    shape = tables.missing("too few failures" if verdict == "too_few" else "no estimate")
    if subject.model == "series":
        trend, shape = Cell("See its subsystems"), tables.missing("not fitted")
    elif subject.basis == "data_sheet":
        trend, shape = Cell("From the data sheet", model), tables.missing("no failures")
    elif fit and fit.shape is not None and verdict != "too_few":
        shown = show.estimate(fit.shape, fit.shape_lower, fit.shape_upper)
        shape = Cell(shown.value, shown.bounds)
    b10 = mttf = tables.missing("no estimate")
    # B10 turns on the shape of the life; an assumed constant rate can put it far too early.
    behind = verdicts.failing(kind) if subject.model == "series" else [subject]
    if all(verdicts.ageing(each) == "too_few" for each in behind):
        b10 = tables.missing("too few failures")
    elif subject.b10 is not None:
        b10 = Cell(show.rough(subject.b10, unit) + "*" * _beyond(subject, subject.b10))
    if subject.mttf is not None:
        shown = show.estimate(subject.mttf, subject.mttf_lower, subject.mttf_upper, unit)
        mttf = Cell(shown.value + "*" * _beyond(subject, subject.mttf), shown.bounds)
    action = "replaced on failure" if subject.replaced else "repaired"
    name = Cell(_name(subject), action if subject.scope == "subsystem" else None)
    return Row([name, trend, shape, b10, mttf], whole=subject.scope == "equipment")


def _charts(context: Context, kind: TypeResults, subject: Subject) -> Charts:
    show, unit = context.show, subject.counts.unit
    return Charts(
        _name(subject),
        _caption(context, subject),
        curves.reliability(subject.curve, unit, show),
        curves.hazard(subject.curve, unit, show, kind.whole.counts.mtbf or kind.whole.mttf or 1),
    )


def _caption(context: Context, subject: Subject) -> str:
    if all(point.reliability is None for point in subject.curve):
        return "No estimate exists yet; the line is the lower bound."
    if subject.basis == "data_sheet":
        return "From the data sheet, as no failure is recorded."
    failures = context.show.counted(subject.counts.failures, "failure")
    if subject.model == "series":
        return f"{failures}. From new to the first failure of any subsystem."
    return {
        "rising": f"{failures}. The rate rises {'slowly ' * verdicts.slow(subject)}with age.",
        "falling": f"{failures}. The rate falls with age.",
        "unclear": f"{failures}. No clear change with age.",
        "too_few": f"{failures}. A constant rate is assumed.",
    }[verdicts.ageing(subject)]
