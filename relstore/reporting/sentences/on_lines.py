"""Bunkering lines in plain words."""

from collections.abc import Iterable, Sequence

from relstore.etl.starters import left_as_examples
from relstore.language import mark, tr, trn
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.reporting.tables import Cell
from relstore.store.runs.transfers import Element, LineType, NextTransfer, read_lines
from relstore.store.vocabulary import UNASSIGNED_LABEL

_LENGTHS = {
    "given": mark("The transfer lasts {hours}, as set."),
    "usual": mark("The transfer lasts {hours}, the median of the completed operations."),
    "default": mark("The transfer is assumed to last {hours}, until completed ones are logged."),
}
_REASONS = {
    "not_in_hours": mark(
        "No chance can be given, because these lines are not counted in running hours. "
        "Import the equipment again with the unit h."
    ),
    "model_unusable": mark(
        "No chance can be given, because the system model cannot be solved. Mend it, or detach it."
    ),
    "dynamic": mark(
        "No chance can be given: in this model the order of failures matters, so it cannot be "
        "solved for one transfer from the parts’ present ages. Attach a model of plain series "
        "and parallel blocks to get a figure."
    ),
    "not_coherent": mark(
        "No chance can be given, because in this model a failure can bring the line back up."
    ),
    "no_estimate": mark(
        "No chance can be given, because what would stop the line has neither a failure in the "
        "log nor a data sheet. Enter each subsystem’s mtbf."
    ),
}
_BASES = {
    "log": mark("The figures rest on the log."),
    "both": mark("The figures rest on the data sheets and the log together."),
    "data_sheet": mark("The figures rest on the data sheets alone."),
}


def shown_types(context: Context) -> list[LineType]:
    return context.read(read_lines)[: context.limits.types]


def element(name: str) -> str:
    return tr(UNASSIGNED_LABEL) if name == UNASSIGNED_LABEL else name


def tags(show: Formatter, lines: Iterable[NextTransfer]) -> str:
    return show.listed([line.equipment for line in lines], NAMED)


def length(show: Formatter, line: NextTransfer) -> str:
    return f"{show.tick(float(f'{line.hours:.4g}'))}\u00a0{show.unit('h')}"


def asked(show: Formatter, line: NextTransfer) -> str:
    limit = tr("The least chance accepted is {limit}.", limit=show.level(line.chance_limit))
    return f"{tr(_LENGTHS[line.hours_basis], hours=length(show, line))} {limit}"


def basis(line: NextTransfer) -> str:
    return tr(_BASES[line.basis]) if line.basis and line.chance is not None else ""


def why_none(line: NextTransfer) -> str:
    return tr(_REASONS[line.reason]) if line.reason else ""


def no_lines() -> str:
    return tr(
        "No line is in service on the report’s last day. If one should be, check its "
        "in_service and retired dates, and load its latest records."
    )


def under_repair(show: Formatter, lines: Sequence[NextTransfer]) -> str:
    if not (down := [line for line in lines if line.open_repairs]):
        return ""
    return tr(
        "Work is still open on: {lines}. The figures hold only once it is finished.",
        lines=tags(show, down),
    )


def left_out(show: Formatter, line: NextTransfer, elements: Sequence[Element]) -> str:
    if not line.unrated or line.chance is None:
        return ""
    names = [element(x.element) for x in elements if x.basis == "none"]
    return tr(
        "The true chance is lower than shown: it leaves out the subsystems with no failure and "
        "no data sheet ({which}). Enter their mtbf.",
        which=show.listed(names, NAMED) if len(names) >= line.unrated else show.count(line.unrated),
    )


def beyond_the_model(show: Formatter, kind: LineType) -> str:
    if not any(line.chance is not None for line in kind.transfers):
        return ""
    said = []
    if names := kind.found("sheet_not_in_model"):
        text = tr(
            "The chance leaves out what is not in the system model: {names}. If that can stop the "
            "line, add it to the model.",
            names=show.listed(names, NAMED),
        )
        said.append(text)
    if kind.found("not_in_model"):
        said.append(tr("The system model leaves out some of the logged failures."))
        if any(x.element == UNASSIGNED_LABEL for x in kind.elements):
            said.append(tr("Those that name no subsystem are counted here all the same."))
    return paragraph(*said)


def sheets_in_doubt(show: Formatter, kind: LineType) -> str:
    said = []
    if names := kind.found("data_sheet_dropped"):
        said.append(
            tr(
                "The log has far more failures than the data sheet allows, so it is used alone "
                "for: {names}. Check that every operation is logged, since they give the running "
                "hours.",
                names=show.listed(names, NAMED),
            )
        )
    if names := kind.found("data_sheet_doubted"):
        said.append(
            tr(
                "The chance may be too hopeful: failures came sooner than the data sheet makes "
                "likely for: {names}.",
                names=show.listed(names, NAMED),
            )
        )
    return paragraph(*said)


def examples_in(kind: LineType) -> list[str]:
    return left_as_examples(kind.name, {x.subsystem: x.sheet_mtbf for x in kind.sheets})


def still_examples(show: Formatter, kind: LineType) -> str:
    if not (names := examples_in(kind)):
        return ""
    return tr(
        "The data-sheet MTBF is still the template’s example figure for: {names}.",
        names=show.listed(names, NAMED),
    )


def doubts(show: Formatter, kind: LineType) -> list[str]:
    """The findings that bear on the table of lines."""
    said = [still_examples(show, kind), beyond_the_model(show, kind), sheets_in_doubt(show, kind)]
    listed = {line.equipment for line in kind.transfers}
    if silent := [tag for tag in kind.found("silent") if tag not in listed]:
        text = tr(
            "Lines whose log has gone silent count as out of service, and are not listed: {lines}.",
            lines=show.listed(silent, NAMED),
        )
        said.append(text)
    return list(filter(None, said))


def cautions(
    show: Formatter, lines: Sequence[NextTransfer], elements: Sequence[Element]
) -> list[str]:
    """Of one type's lines."""
    said = [why_none(lines[0]), left_out(show, lines[0], elements), under_repair(show, lines)]
    if unknown := [line for line in lines if line.unknown_ages]:
        text = tr(
            "Some parts’ ages are not known on: {lines}. Such a part is taken to fail at least "
            "at its average rate, and an old one may be worse.",
            lines=tags(show, unknown),
        )
        said.append(text)
    return list(filter(None, said))


def chance(show: Formatter, line: NextTransfer) -> Cell:
    lower = line.chance_lower and tr("lower bound {lower}", lower=show.chance(line.chance_lower))
    if line.chance is None:
        return Cell(tr("no estimate"), lower or None, missing=True)
    notes = [tr("at most") if line.unrated else "", lower or ""]
    note = "; ".join(filter(None, notes)) or None
    return Cell(show.chance(line.chance), note, strong=line.below_limit == "already")


def longest(show: Formatter, line: NextTransfer) -> Cell:
    if line.longest_hours is None:
        return tables.missing(tr("no estimate") if line.chance is None else tr("any length"))
    if line.longest_hours < 0.1:
        return Cell(show.total(0, "h"))
    return Cell(show.at_least(line.longest_hours, "h"), tr("at most") if line.unrated else None)


def until_below(show: Formatter, line: NextTransfer) -> Cell:
    if line.below_limit == "later" and line.hours_to_limit is not None:
        return Cell(tr("in {hours}", hours=show.at_least(line.hours_to_limit, "h")))
    if line.below_limit == "already":
        return Cell(tr("already"), strong=True)
    if line.below_limit and not line.unrated:
        return Cell(tr("never"))
    return tables.missing(tr("no estimate"))


def replace_first(show: Formatter, line: NextTransfer) -> Cell:
    if not line.replace_first or line.chance_if_replaced is None:
        return tables.NOTHING
    then = tr("then {chance}", chance=show.chance(line.chance_if_replaced))
    return Cell(line.replace_first, then)


def main_risk(show: Formatter, line: NextTransfer) -> Cell:
    if not line.main_risk or line.main_risk_share is None:
        return tables.NOTHING
    return Cell(element(line.main_risk), show.share(line.main_risk_share))


def spills(show: Formatter, count: int, litres: float) -> str:
    return trn(
        "{n} operation had a spill, of {litres} l.",
        "{n} operations had a spill, of {litres} l in all.",
        count,
        litres=show.total(litres),
    )
