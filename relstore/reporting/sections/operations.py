"""How many operations go through, what stops the others, and how often fuel is spilled."""

from dataclasses import dataclass

from relstore.language import mark, tr
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import CAUSE_GROUPS
from relstore.reporting.sentences import on_lines
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.operations import OperationFigures, read_operations

TITLE = mark("Operations and spills")


@dataclass(frozen=True)
class Block:
    name: str
    success: str
    tiles: list[tuple[str, Cell]]
    causes: Table | None
    spills: str
    spill_rates: Table | None


@dataclass(frozen=True)
class Content:
    blocks: list[Block]
    more: int  # types that are left out


def build(context: Context) -> Content:
    found = sorted(context.read(read_operations).items(), key=lambda x: (-x[1].operations, x[0]))
    shown = found[: context.limits.types]
    blocks = [
        Block(
            name,
            _success(context, figures),
            _tiles(context.show, figures),
            _causes(context.show, figures),
            _spills(context.show, figures),
            _spill_rates(context, figures),
        )
        for name, figures in shown
    ]
    return Content(blocks, len(found) - len(shown))


def _success(context: Context, x: OperationFigures) -> str:
    show = context.show
    said = [
        tr(
            "Operations on record since {day}: {total}. Completed: {completed}; aborted after the "
            "start: {aborted}; cancelled before it: {cancelled}.",
            day=show.day(x.first_day),
            total=show.count(x.operations),
            completed=show.count(x.completed),
            aborted=show.count(x.aborted),
            cancelled=show.count(x.cancelled),
        )
    ]
    if x.unknown_outcomes:
        text = tr("With no outcome, and so in neither rate: {n}.", n=show.count(x.unknown_outcomes))
        said.append(text)
    if x.success_lower is not None and x.success_upper is not None:
        said.append(
            tr(
                "On this record, the chance that an operation is completed lies between {lower} "
                "and {upper}, with {level} confidence.",
                lower=show.chance(x.success_lower),
                upper=show.chance(x.success_upper),
                level=context.level,
            )
        )
    if x.cancelled and x.started:
        said.append(
            tr("Judge the line and its crew by those that started: a cancelled one tests neither.")
        )
    return " ".join(said)


def _tiles(show: Formatter, x: OperationFigures) -> list[tuple[str, Cell]]:
    def rate(value: float | None, lower: float | None, upper: float | None) -> Cell:
        if value is None or lower is None or upper is None:
            return tables.missing(tr("not recorded"))
        bounds = tr("{lower} to {upper}", lower=show.chance(lower), upper=show.chance(upper))
        return Cell(show.chance(value), bounds)

    return [
        (tr("Completed, of all"), rate(x.success_rate, x.success_lower, x.success_upper)),
        (tr("Completed, of those started"), rate(x.started_rate, x.started_lower, x.started_upper)),
        (tr("Fuel moved, t"), _amount(show, x.quantity_t, x.unknown_quantities)),
        (tr("Spilled, l"), _amount(show, x.spill_litres, x.unknown_spills)),
    ]


def _amount(show: Formatter, total: float | None, blanks: int = 0) -> Cell:
    if total is None:
        return tables.missing(tr("not recorded"))
    return Cell(show.total(total), tr("at least") if blanks else None)


def _causes(show: Formatter, x: OperationFigures) -> Table | None:
    if not x.causes:
        return None
    columns = [
        Column(tr("Why not completed"), words=True),
        Column(tr("Operations")),
        Column(tr("Share")),
        Column(tr("Aborted")),
        Column(tr("Cancelled")),
        Column(tr("Spilled, l"), if_empty=""),
    ]
    rows = [
        Row(
            [
                Cell(tr(CAUSE_GROUPS[cause.cause_group])),
                Cell(show.count(cause.count)),
                Cell(show.share(cause.share)),
                Cell(show.count(cause.aborted)),
                Cell(show.count(cause.cancelled)),
                _amount(show, cause.spill_litres),
            ]
        )
        for cause in x.causes
    ]
    return tables.table(columns, rows)


def _spills(show: Formatter, x: OperationFigures) -> str:
    if x.spill_litres is None:
        return tr(
            "The log does not say whether anything was spilled. Enter the litres for each "
            "operation, and 0 where there was no spill."
        )
    if not x.spills:
        return tr(
            "No spill is on record. That does not make one impossible: the upper bounds show how "
            "high the rate may still be."
        )
    return on_lines.spills(show, x.spills, x.spill_litres)


def _spill_rates(context: Context, x: OperationFigures) -> Table | None:
    if x.spills_per_1000_operations is None:
        return None
    show = context.show

    def row(name: str, *figures: float | None) -> Row:
        unknown = tables.missing(tr("not recorded"))
        cells = [unknown if v is None else Cell(show.rough(v)) for v in figures]
        return Row([Cell(name), *cells])

    rows = [
        row(
            tr("For each 1,000 operations"),
            x.spills_per_1000_operations,
            x.spills_per_1000_operations_lower,
            x.spills_per_1000_operations_upper,
        ),
        row(
            tr("For each 1,000 t moved"),
            x.spills_per_1000_t,
            x.spills_per_1000_t_lower,
            x.spills_per_1000_t_upper,
        ),
    ]
    columns = [
        Column(tr("Spills"), words=True),
        Column(tr("On record")),
        Column(tr("Lower bound"), context.level),
        Column(tr("Upper bound"), context.level),
    ]
    notes = []
    if x.unknown_spills:
        notes.append(
            tr(
                "Operations that do not say whether there was a spill: {n}. The upper bounds allow "
                "for a spill in each of them. Enter 0 where there was none.",
                n=show.count(x.unknown_spills),
            )
        )
    if x.unknown_quantities and x.spills_per_1000_t is not None:
        notes.append(
            tr(
                "Operations with no quantity, taken as the mean of the others: {n}.",
                n=show.count(x.unknown_quantities),
            )
        )
    return tables.table(columns, rows, notes)
