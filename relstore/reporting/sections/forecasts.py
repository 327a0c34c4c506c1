"""The failures to expect, the units most at risk, and how such forecasts did in the past."""

from collections import defaultdict
from dataclasses import dataclass

from relstore.language import mark, tr, trc, trn
from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences import on_forecasts
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.plans import Forecast, TrackPoint, UnitAtRisk
from relstore.store.runs.results import TypeResults

TITLE = mark("What will fail")


@dataclass(frozen=True)
class Block:
    name: str
    expected: Table
    risks: Table | None
    verdict: str
    track: Table | None


def build(context: Context) -> list[Block]:
    return [
        Block(
            kind.name,
            _expected(context, kind),
            _risks(context, kind) if kind.plans.risks else None,
            on_forecasts.track_record(context, kind)
            if on_forecasts.expect(context.show, kind)
            else "",
            _track(context, kind) if kind.plans.track else None,
        )
        for kind in context.detailed
        if kind.plans.forecasts
    ]


def _expected(context: Context, kind: TypeResults) -> Table:
    show = context.show
    by_name: dict[str | None, dict[int, Forecast]] = defaultdict(dict)
    for each in kind.plans.forecasts:
        by_name[each.subsystem][each.days] = each
    spans = sorted({each.days for each in kind.plans.forecasts})
    ranked = sorted(
        by_name,
        key=lambda name: (name is not None, -max(f.expected or 0 for f in by_name[name].values())),
    )
    shown = ranked[: context.most(kind, context.limits.plans) + 1]
    rows, reasons = [], defaultdict(list)
    for name in shown:
        label = name or tr("Whole unit")
        cells = [_forecast(show, by_name[name].get(days)) for days in spans]
        rows.append(Row([Cell(label), *cells], whole=name is None))
        for reason in {each.reason: None for each in by_name[name].values() if each.reason}:
            reasons[reason].append(label)
    notes = [f"{show.listed(names, 3)}: {tables.sentence(why)}" for why, names in reasons.items()]
    if len(shown) < len(ranked):
        more = len(ranked) - len(shown)
        notes.append(
            tables.cut(
                trn("Not shown: {n} more subsystem.", "Not shown: {n} more subsystems.", more)
            )
        )
    interval = tr("{level} interval", level=context.level)
    columns = [Column(tr("Next {days}", days=show.total(days, "d")), interval) for days in spans]
    return tables.table([Column(tr("Subsystem"), words=True), *columns], rows, notes)


def _forecast(show: Formatter, each: Forecast | None) -> Cell:
    if each is None or each.expected is None:
        return tables.missing(tr("no forecast"))
    bounds = on_forecasts.interval(show, each.lower, each.upper)
    return Cell(on_forecasts.failures(show, each.expected), bounds)


def _risks(context: Context, kind: TypeResults) -> Table:
    show = context.show
    worst = kind.plans.risks[: context.most(kind, context.limits.units)]
    days = show.total(worst[0].whole.days, "d")
    columns = [
        Column(tr("Unit"), words=True),
        Column(tr("Fails within {days}", days=days), tr("chance")),
        Column(tr("Likeliest in"), words=True, if_empty=""),
        Column(tr("Its age"), if_empty=""),
        Column(tr("Its chance"), tr("within {days}", days=days), if_empty=""),
    ]
    rows = [Row(_risk(show, each)) for each in worst]
    cut = len(worst) < kind.plans.forecasts[0].units
    return tables.table(columns, rows, [tr("The workbook has more.") * cut])


def _risk(show: Formatter, each: UnitAtRisk) -> list[Cell]:
    cells = [Cell(each.whole.equipment), Cell(show.share(each.whole.probability))]
    unknown, part = tables.missing(tr("not known")), each.likeliest
    if part is None:
        return [*cells, unknown, unknown, unknown]
    age = unknown if part.age is None else Cell(show.rough(part.age, part.unit))
    return [*cells, Cell(part.subsystem or ""), age, Cell(show.share(part.probability))]


def _track(context: Context, kind: TypeResults) -> Table:
    show, track = context.show, kind.plans.track
    latest = track[-context.limits.backtests :]
    columns = [
        Column(tr("Made on"), words=True),
        Column(trc("forecast", "For")),
        Column(tr("Forecast")),
        Column(trc("forecast", "Interval"), context.level),
        Column(tr("Plain rule"), tr("usage ÷ MTBF")),
        Column(tr("Happened")),
    ]
    note = tr(
        "The latest {shown} of {total}.",
        shown=show.count(len(latest)),
        total=show.count(len(track)),
    )
    rows = [Row(_past(show, point)) for point in latest]
    return tables.table(columns, rows, [note * (len(latest) < len(track))])


def _past(show: Formatter, point: TrackPoint) -> list[Cell]:
    rule, inside = point.mtbf_rule, point.lower <= point.observed <= point.upper
    return [
        Cell(show.day(point.made_on)),
        Cell(show.total(point.days, "d")),
        Cell(on_forecasts.failures(show, point.expected)),
        Cell(on_forecasts.interval(show, point.lower, point.upper) or ""),
        tables.missing(tr("no MTBF")) if rule is None else Cell(on_forecasts.failures(show, rule)),
        Cell(show.count(point.observed), None if inside else tr("outside"), strong=True),
    ]
