"""Page one of a report on one unit: what it is, how it compares, and what it needs."""

from dataclasses import dataclass, replace

from relstore.language import mark, tr, trn
from relstore.reporting import one_unit, tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.sections import maintenance
from relstore.reporting.sentences.wording import NAMED
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import Counts
from relstore.store.runs.unit import OneUnit
from relstore.store.vocabulary import KINDS

TITLE = mark("Summary")


@dataclass(frozen=True)
class Summary:
    tiles: list[tuple[str, Cell]]
    points: list[tuple[str, list[str]]]
    figures: Table
    due: Table | None


def build(context: Context) -> Summary:
    unit = one_unit.unit_of(context)
    points = [
        (tr("Open repairs"), _open(context)),
        (tr("Risk"), _risks(context, unit)),
        (tr("Against its type"), _verdict(context, unit)),
        (tr("In the period"), _period(context)),
    ]
    said = [(heading, lines) for heading, lines in points if lines]
    return Summary(_tiles(context, unit), said, _figures(context, unit), _due(context, unit))


def _tiles(context: Context, unit: OneUnit) -> list[tuple[str, Cell]]:
    show, unknown = context.show, tables.missing(tr("not known"))
    since = Cell(show.short_day(unit.in_service)) if unit.in_service else unknown
    if unit.retired and unit.retired <= context.run.as_of:
        since = replace(since, note=tr("retired on {day}", day=show.short_day(unit.retired)))
    usage = unknown if unit.usage is None else Cell(show.total(unit.usage, unit.unit))
    if unit.usage is not None and unit.first_day != unit.in_service:
        usage = replace(usage, note=tr("as far as its records show"))
    return [
        (tr("Unit"), Cell(unit.name, ", ".join(filter(None, (unit.type_name, unit.fleet))))),
        (tr("In service since"), since),
        (tr("Usage to date"), usage),
    ]


def _open(context: Context) -> list[str]:
    waiting = [entry for entry in reversed(one_unit.history_of(context)) if entry.is_open]
    lines = [
        tr(
            "{name}: open since {day}.",
            name=entry.subsystem or tr("No subsystem named"),
            day=context.show.day(entry.at.date()),
        )
        for entry in waiting[:NAMED]
    ]
    if (more := len(waiting) - NAMED) > 0:
        lines.append(trn("{n} more is open.", "{n} more are open.", more))
    return lines


def _risks(context: Context, unit: OneUnit) -> list[str]:
    show = context.show
    whole = next((x for x in unit.outlooks if x.scope == "equipment"), None)
    if whole is None:
        return [
            tr(
                "There is no forecast. It needs a unit in service, four weeks of its type’s usage, "
                "and a failure or a data sheet."
            )
        ]
    days = min(whole.chances)
    lines = [
        trn(
            "The chance of a failure in the next {n} day is {chance}.",
            "The chance of a failure in the next {n} days is {chance}.",
            days,
            chance=show.share(whole.chances[days]),
        )
    ]
    likeliest = [
        f"{part.name} ({show.share(outlook.chances[days])})"
        for part, outlook in one_unit.by_risk(context)[:NAMED]
        if outlook and outlook.chances[days]
    ]
    if likeliest:
        lines.append(tr("Likeliest to fail: {names}.", names=show.listed(likeliest)))
    if unit.stands_out:
        lines.append(tr("These are its type’s chances. This unit fails more, so take them as low."))
    return lines


def _verdict(context: Context, unit: OneUnit) -> list[str]:
    kind, expected = one_unit.type_of(context), unit.expected_failures
    if not unit.exposure:
        return [tr("No usage of this unit is on record, so it cannot be compared.")]
    if not kind.whole.counts.failures:
        return [tr("No failure has been counted on any unit of its type.")]
    if expected is None or len(verdicts.compared(kind)) < 2:
        return [tr("There is no other unit to compare it with.")]
    if unit.stands_out:
        verdict = tr("That is more than chance can explain: look at its duty and its repairs.")
    elif unit.failures <= expected:
        verdict = tr("That is average or better.")
    else:
        verdict = tr("The excess could be chance.")
    counted = trn(
        "It had {n} failure, against {expected} expected for its usage and the ages of its parts.",
        "It had {n} failures, against {expected} expected for its usage and the ages of its parts.",
        unit.failures,
        expected=context.show.total(expected),
    )
    return [f"{counted} {verdict}"]


def _period(context: Context) -> list[str]:
    if not context.period:
        return []
    return [tr("On record: {tally}.", tally=one_unit.tally(context, one_unit.in_period(context)))]


def _figures(context: Context, unit: OneUnit) -> Table:
    show, factor = context.show, one_unit.to_own_unit(context)
    counts = one_unit.type_of(context).whole.counts
    lengths = ("exposure", "mtbf", "mtbf_lower", "mtbf_upper")
    own = {name: (x := getattr(counts, name)) and x * factor for name in lengths}
    counts = replace(counts, unit=unit.unit, **own)
    mtbf = tables.missing(tr("no failures counted") if unit.exposure else tr("usage not known"))
    if unit.mtbf:
        mtbf = Cell(show.rough(unit.mtbf, unit.unit))
    both: tuple[OneUnit | Counts, ...] = (unit, counts)
    rows = [
        [Cell(tr("Usage observed")), *(Cell(show.total(x.exposure, x.unit)) for x in both)],
        [Cell(tr("Failures")), *(_failures(context, x) for x in both)],
        [Cell(tr("MTBF")), mtbf, tables.mtbf(show, counts)],
        [Cell(tr("Availability")), _availability(context, unit), tables.availability(show, counts)],
        [Cell(tr("Downtime")), *(tables.downtime(show, x.downtime_hours) for x in both)],
        [Cell(tr("Repair cost")), *(tables.cost(show, x.cost, x.currency) for x in both)],
    ]
    columns = [
        Column(tr("Measure"), words=True),
        Column(tr("This unit")),
        Column(tr("Its type"), trn("{n} unit", "{n} units", len(one_unit.type_of(context).units))),
    ]
    notes = []
    if unit.first_day and unit.last_day:
        first, last = show.short_day(unit.first_day), show.short_day(unit.last_day)
        notes.append(
            tr(
                "The unit’s figures cover all its records ({first} – {last}).",
                first=first,
                last=last,
            )
        )
    if unit.uncounted_failures:
        notes.append(
            trn(
                "{n} more failure lies outside the usage observed, and is not counted.",
                "{n} more failures lie outside the usage observed, and are not counted.",
                unit.uncounted_failures,
            )
        )
    return tables.table(columns, list(map(Row, rows)), notes)


def _failures(context: Context, of: OneUnit | Counts) -> Cell:
    """A bare 0 would read as "never failed" where only the usage is unknown."""
    count, more = context.show.count, of.uncounted_failures
    note = tr("and {count} not counted", count=count(more)) if more else None
    return Cell(count(of.failures), note)


def _availability(context: Context, unit: OneUnit) -> Cell:
    unended = any(
        entry.kind in KINDS and not (entry.ended or entry.is_open)
        for entry in one_unit.history_of(context)
    )
    return tables.uptime(context.show, unit.availability, at_most=unended)


def _due(context: Context, unit: OneUnit) -> Table | None:
    """The fleet's table of work due, for this unit and without its column."""
    own = tuple(work for work in context.run.due if work.equipment == unit.name)
    if not own:
        return None
    due = maintenance.work_table(replace(context, run=replace(context.run, due=own)))
    return Table(due.columns[1:], [Row(row.cells[1:]) for row in due.rows], due.notes)
