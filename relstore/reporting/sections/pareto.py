"""Which subsystems the failures come from; where the log cannot say, which fleets or units."""

from dataclasses import dataclass
from itertools import accumulate

from relstore.language import mark, tr, trn
from relstore.reporting import tables, verdicts
from relstore.reporting.charts import canvas, pareto
from relstore.reporting.context import Context
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.results import Counts, TypeResults, Unit

TITLE = mark("Where the failures are")
_HEADINGS = {"subsystem": mark("Subsystem"), "fleet": mark("Fleet"), "unit": mark("Unit")}


@dataclass(frozen=True)
class Block:
    name: str
    by: str
    only_subsystem: str | None  # where the chart is not by subsystem because one has them all
    wide_chart: str
    narrow_chart: str
    table: Table


def build(context: Context) -> list[Block]:
    return [block for kind in context.detailed if (block := _block(context, kind))]


def _block(context: Context, kind: TypeResults) -> Block | None:
    parts = verdicts.failing(kind)
    choices: dict[str, list[tuple[str, Counts | Unit]]] = {
        "subsystem": [(part.name, part.counts) for part in parts],
        "fleet": [(fleet.name or tr("(no fleet)"), fleet.counts) for fleet in kind.fleets],
        # Among many units, the worst few are a sliver of the failures.
        "unit": [(u.name, u) for u in kind.units if len(kind.units) <= 2 * context.limits.bars],
    }
    for by, groups in choices.items():
        failed = [(name, counts) for name, counts in groups if counts.failures]
        if len(failed) > 1:
            failed.sort(key=lambda group: (-group[1].failures, group[0]))
            bars = _bars(context, by, failed)
            named = len(parts) == 1 and parts[0].scope == "subsystem"
            return Block(
                kind.name,
                by,
                parts[0].name if named else None,
                pareto.draw(bars, context.show, canvas.FULL_WIDTH),
                pareto.draw(bars, context.show, canvas.HALF_WIDTH),
                _table(context, kind, by, bars, [counts for _, counts in failed]),
            )
    return None


def _bars(context: Context, by: str, failed: list[tuple[str, Counts | Unit]]) -> list[pareto.Bar]:
    sizes = [(name, counts.failures) for name, counts in failed]
    most = context.limits.bars
    if len(sizes) > most + 1:
        rest = _others(by, len(sizes) - most)
        sizes[most:] = [(rest, sum(size for _, size in sizes[most:]))]
    running = list(accumulate(size for _, size in sizes))
    return [
        pareto.Bar(name, size, size / running[-1], so_far / running[-1])
        for (name, size), so_far in zip(sizes, running, strict=True)
    ]


def _others(by: str, count: int) -> str:
    if by == "subsystem":
        return trn("{n}\u00a0other subsystem", "{n}\u00a0other subsystems", count)
    if by == "fleet":
        return trn("{n}\u00a0other fleet", "{n}\u00a0other fleets", count)
    return trn("{n}\u00a0other unit", "{n}\u00a0other units", count)


def _table(
    context: Context,
    kind: TypeResults,
    by: str,
    bars: list[pareto.Bar],
    groups: list[Counts | Unit],
) -> Table:
    show = context.show
    columns = [
        Column(tr(_HEADINGS[by]), words=True),
        Column(tr("Failures")),
        Column(tr("Share")),
        Column(tr("Running total")),
        *tables.burden_columns(groups),
    ]
    rows = []
    for bar, group in zip(bars, groups, strict=False):
        burden = [
            tables.downtime(show, group.downtime_hours),
            tables.cost(show, group.cost, group.currency),
        ]
        if group.cost is None and by != "unit" and "mixed_currencies" in kind.finding_codes:
            burden[1] = tables.missing(tr("not added up"))
        if bar is bars[-1] and len(groups) > len(bars):
            burden = [tables.missing(tr("not added up"))] * 2
        shares = [Cell(show.share(bar.share)), Cell(show.share(bar.running_share))]
        rows.append(Row([Cell(bar.name), Cell(show.count(bar.failures)), *shares, *burden]))
    return tables.table(columns, rows)
