"""The counted figures: by type, down each type's subsystem tree, and by fleet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relstore.language import mark, tr, trc
from relstore.reporting import tables, verdicts
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_peers, wording
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import Counts, FleetResult, Subject, TypeResults

TITLE = mark("Indicators")
_NO_TIMES = mark(
    "Repair time and availability are left out where no time of restoration is recorded."
)


@dataclass(frozen=True)
class Block:
    name: str
    subsystems: Table
    fleets: Table | None
    fleets_verdict: str


@dataclass(frozen=True)
class Indicators:
    types: Table | None
    blocks: list[Block]


def build(context: Context) -> Indicators | None:
    if not context.observed:
        return None
    blocks = [
        Block(
            kind.name,
            _subsystems(context, kind),
            _fleets(context, kind),
            on_peers.fleets_verdict(kind),
        )
        for kind in context.observed
    ]
    more = len(context.types) > context.limits.types  # otherwise page one has shown every type
    return Indicators(_all_types(context) if more else None, blocks)


def _all_types(context: Context) -> Table:
    show, types = context.show, context.types
    shown = types[: context.limits.listed_types]
    cut = tr(
        "The {shown} of {total} types with most failures.",
        shown=show.count(len(shown)),
        total=show.count(len(types)),
    )
    return by_type(context, shown, [tables.cut(cut) * (len(shown) < len(types))])


def by_type(context: Context, types: list[TypeResults], notes: Sequence[str] = ()) -> Table:
    rows = [_group_row(context, kind.name, kind.whole.counts) for kind in types]
    return tables.table(_group_columns(context, tr("Type")), rows, notes)


def _columns(context: Context) -> list[Column]:
    return [
        Column(tr("Failures")),
        Column(tr("MTBF"), tr("{level} bounds", level=context.level)),
        Column(tr("Mean repair"), tr("MTTR"), if_empty=tr(_NO_TIMES)),
        Column(tr("Availability"), if_empty=tr(_NO_TIMES)),
    ]


def _cells(context: Context, counts: Counts, note: str | None = None) -> list[Cell]:
    show = context.show
    uncounted = counts.uncounted_failures and tr(
        "+{count} uncounted", count=show.count(counts.uncounted_failures)
    )
    return [
        Cell(show.count(counts.failures), "; ".join(filter(None, [note, uncounted or None]))),
        tables.mtbf(show, counts),
        tables.mttr(show, counts),
        tables.availability(show, counts),
    ]


def _group_columns(context: Context, heading: str) -> list[Column]:
    return [
        Column(heading, words=True),
        Column(trc("column", "Usage observed")),
        *_columns(context),
    ]


def _group_row(context: Context, name: str, counts: Counts) -> Row:
    show = context.show
    usage = tables.missing(tr("not known"))
    if counts.exposure:
        usage = Cell(show.total(counts.exposure, counts.unit), wording.units(counts.units))
    return Row([Cell(name), usage, *_cells(context, counts)])


def _fleets(context: Context, kind: TypeResults) -> Table | None:
    if len(kind.fleets) < 2:
        return None
    show = context.show
    fleets = sorted(kind.fleets, key=_worst_first)
    shown = fleets[: context.limits.fleets]
    columns = [
        *_group_columns(context, tr("Fleet")),
        Column(tr("Rate ratio"), tr("at like ages"), if_empty=""),
        Column(trc("fleet", "Mean life"), tr("to first failure"), if_empty=""),
    ]
    rows = [_fleet_row(context, kind, fleet) for fleet in shown]
    notes = []
    if any(fleet.rate_ratio is not None for fleet in shown):
        notes.append(
            tr(
                "A rate ratio of 2 means twice the failures of a typical fleet with parts of the "
                "same ages. It is drawn toward 1 as far as chance can explain the difference."
            )
        )
    if len(shown) < len(fleets):
        notes.append(
            tables.cut(
                tr(
                    "The worst {shown} of {total} fleets.",
                    shown=show.count(len(shown)),
                    total=show.count(len(fleets)),
                )
            )
        )
    return tables.table(columns, rows, notes)


def _worst_first(fleet: FleetResult) -> tuple[float, float, str]:
    return -(fleet.rate_ratio or 0), fleet.counts.mtbf or float("inf"), fleet.name or ""


def _fleet_row(context: Context, kind: TypeResults, fleet: FleetResult) -> Row:
    show = context.show
    ratio = life = tables.missing(tr("no estimate"))
    if fleet.rate_ratio is not None:
        ratio = Cell(show.rough(fleet.rate_ratio))
    # Fleets that do not differ share the type's mean life.
    if fleet.mttf is not None and verdicts.fleets_differ(kind):
        life = Cell(show.rough(fleet.mttf, fleet.counts.unit))
    return Row(
        [*_group_row(context, fleet.name or tr("(no fleet)"), fleet.counts).cells, ratio, life]
    )


def _subject_cells(context: Context, subject: Subject, note: str | None = None) -> list[Cell]:
    show, times = context.show, subject.repair_times
    *counted, availability = _cells(context, subject.counts, note)
    median = tables.missing(tr("too few") if subject.counts.timed_repairs else counted[-1].text)
    if times:
        longest = times.p90_hours and tr(
            "9 in 10 within {time}", time=show.rough(times.p90_hours, "h")
        )
        median = Cell(show.rough(times.median_hours, "h"), longest or None)
    return [*counted, median, availability]


def _subsystems(context: Context, kind: TypeResults) -> Table:
    show = context.show
    parts = [
        part
        for part in kind.parts
        if part.scope == "subsystem" or part.counts.failures or part.counts.uncounted_failures
    ]
    tree = list(_tree(parts))
    # A parent has at least its children's failures and comes before them, so none is orphaned.
    worst = sorted(range(len(tree)), key=lambda index: -tree[index][0].branch_failures)
    shown = [tree[index] for index in sorted(worst[: context.limits.subsystems])]
    rows = [Row([Cell(tr("Whole unit")), *_subject_cells(context, kind.whole)], whole=True)]
    for part, depth in shown:
        branch = None
        if part.branch_failures > part.counts.failures:
            branch = tr("{count} with its parts", count=show.count(part.branch_failures))
        rows.append(Row([Cell(part.name), *_subject_cells(context, part, branch)], depth))
    notes = []
    if kind.system:
        notes.append(
            tr("“Whole unit” counts every failure and its downtime, even if the unit kept working.")
        )
    if any(depth for _, depth in shown):
        notes.append(tr("A subsystem's figures leave out the parts indented under it."))
    if kind.whole.counts.uncounted_failures:
        notes.append(
            tr("Uncounted failures lie outside the usage observed, so they are in no rate.")
        )
    if len(shown) < len(tree):
        notes.append(
            tables.cut(
                tr(
                    "The {shown} of {total} subsystems with most failures.",
                    shown=show.count(len(shown)),
                    total=show.count(len(tree)),
                )
            )
        )
    heading = tr("Subsystem") if parts else tr("Equipment")
    *counted, availability = _columns(context)
    median = Column(tr("Median repair"), tr("90th percentile"), if_empty="")
    return tables.table([Column(heading, words=True), *counted, median, availability], rows, notes)


def _tree(parts: list[Subject]) -> Iterator[tuple[Subject, int]]:
    """Each part with its depth: parents before children, the worst sibling first."""
    known = {part.subsystem_id for part in parts}
    children = defaultdict(list)
    for part in sorted(parts, key=lambda p: (p.scope != "subsystem", -p.branch_failures, p.name)):
        children[part.parent_id if part.parent_id in known else None].append(part)
    waiting = [(part, 0) for part in reversed(children[None])]
    while waiting:
        part, depth = waiting.pop()
        yield part, depth
        if part.subsystem_id is not None:
            waiting.extend((child, depth + 1) for child in reversed(children[part.subsystem_id]))
