"""The counted figures: by type, down each type's subsystem tree, and by fleet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relstore.reporting import tables
from relstore.reporting.context import Context
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.run_results import Counts, Subject, TypeResults

TITLE = "Indicators"
_NO_TIMES = "Repair time and availability are left out where no time of restoration is recorded."


@dataclass(frozen=True)
class Block:
    name: str
    subsystems: Table
    fleets: Table | None


@dataclass(frozen=True)
class Indicators:
    types: Table | None
    blocks: list[Block]


def build(context: Context) -> Indicators | None:
    if not context.detailed:
        return None
    blocks = [
        Block(kind.name, _subsystems(context, kind), _fleets(context, kind))
        for kind in context.detailed
    ]
    # Otherwise page one has shown every type.
    more = len(context.types) > context.limits.types
    return Indicators(by_type(context, context.types) if more else None, blocks)


def by_type(context: Context, types: list[TypeResults], notes: Sequence[str] = ()) -> Table:
    rows = [_group_row(context, kind.name, kind.whole.counts) for kind in types]
    return tables.table(_group_columns(context, "Type"), rows, notes)


def _columns(context: Context) -> list[Column]:
    return [
        Column("Failures"),
        Column("MTBF", f"{context.level} bounds"),
        Column("Mean repair", "MTTR", if_empty=_NO_TIMES),
        Column("Availability", if_empty=_NO_TIMES),
    ]


def _cells(context: Context, counts: Counts, note: str | None = None) -> list[Cell]:
    show = context.show
    uncounted = counts.uncounted_failures and f"+{show.count(counts.uncounted_failures)} uncounted"
    return [
        Cell(show.count(counts.failures), "; ".join(filter(None, [note, uncounted or None]))),
        tables.mtbf(show, counts),
        tables.mttr(show, counts),
        tables.availability(show, counts),
    ]


def _group_columns(context: Context, heading: str) -> list[Column]:
    return [Column(heading, words=True), Column("Usage observed"), *_columns(context)]


def _group_row(context: Context, name: str, counts: Counts) -> Row:
    show = context.show
    usage = tables.missing("not known")
    if counts.exposure:
        usage = Cell(show.total(counts.exposure, counts.unit), show.counted(counts.units, "unit"))
    return Row([Cell(name), usage, *_cells(context, counts)])


def _fleets(context: Context, kind: TypeResults) -> Table | None:
    if len(kind.fleets) < 2:
        return None
    show = context.show
    fleets = sorted(kind.fleets, key=lambda f: (f.counts.mtbf or float("inf"), f.name or ""))
    shown = fleets[: context.limits.fleets]
    notes = []
    if len(shown) < len(fleets):
        notes.append(
            f"The {show.count(len(shown))} of {show.count(len(fleets))} fleets with the shortest "
            "MTBF. The SQL view v_fleet_indicators has them all."
        )
    rows = [_group_row(context, fleet.name or "(no fleet)", fleet.counts) for fleet in shown]
    return tables.table(_group_columns(context, "Fleet"), rows, notes)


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
    rows = [Row([Cell("Whole unit"), *_cells(context, kind.whole.counts)], whole=True)]
    for part, depth in shown:
        branch = None
        if part.branch_failures > part.counts.failures:
            branch = f"{show.count(part.branch_failures)} with its parts"
        rows.append(Row([Cell(part.name), *_cells(context, part.counts, branch)], depth))
    notes = []
    if any(depth for _, depth in shown):
        notes.append("A subsystem's figures leave out the parts indented under it.")
    if kind.whole.counts.uncounted_failures:
        notes.append("Uncounted failures lie outside the usage observed, so they are in no rate.")
    if len(shown) < len(tree):
        notes.append(
            f"The {show.count(len(shown))} of {show.count(len(tree))} subsystems with most "
            "failures. The SQL view v_indicators has them all."
        )
    heading = "Subsystem" if parts else "Equipment"
    return tables.table([Column(heading, words=True), *_columns(context)], rows, notes)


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
