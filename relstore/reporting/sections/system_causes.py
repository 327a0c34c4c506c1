"""The part of the system section that shows what stops a unit: the causes' curves and shares."""

from collections.abc import Mapping
from dataclasses import dataclass

from relstore.language import tr, trc, trn
from relstore.reporting import tables
from relstore.reporting.charts import canvas, system_causes
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_causes
from relstore.reporting.tables import Cell, Column, Row, Table
from relstore.store.runs.systems import CausesAt, Solved

_ROWS = 6


@dataclass(frozen=True)
class Causes:
    wide_chart: str | None
    narrow_chart: str | None
    table: Table


def build(context: Context, system: Solved, named: Mapping[str, tuple[str, ...]]) -> Causes | None:
    """`named` gives the components of the causes that the model names."""
    if not (point := on_causes.telling(system)):
        return None
    table = _table(context, system, point, named)
    if system.age is None or len(system.causes) < 2:
        return Causes(None, None, table)
    ages = [each.age for each in system.causes]
    curves = {
        _name(name): [each.probabilities.get(name, 0) for each in system.causes]
        for name in point.probabilities
        if any(each.probabilities.get(name) for each in system.causes)
    }
    across = trc("chart", "Age, {unit}", unit=context.show.unit(system.unit))
    with canvas.figure(canvas.HALF_WIDTH, 3) as figure:
        axes = figure.subplots()
        system_causes.draw(axes, ages, curves, across)
        axes.legend(loc="upper left", bbox_to_anchor=(0, -0.25), handlelength=4)
        narrow = canvas.embedded(figure)
    return Causes(system_causes.chart(ages, curves, across), narrow, table)


def _name(cause: str) -> str:
    return trc("cause", "other") if cause == on_causes.OTHER else cause


def _table(
    context: Context, system: Solved, point: CausesAt, named: Mapping[str, tuple[str, ...]]
) -> Table:
    show = context.show
    shares = [each for each in on_causes.shares(point) if each.probability or each.cause in named]
    notes = [tr("The shares have no bounds, and are rough where a life rests on few failures.")]
    if len(shares) > _ROWS + 1:
        rest = shares[_ROWS:]
        totals = sum(each.probability for each in rest), sum(each.share for each in rest)
        others = trn("{n}\u00a0other cause", "{n}\u00a0other causes", len(rest))
        shares[_ROWS:] = [on_causes.Share(others, *totals)]
        notes.append(tr("The workbook has them all."))
    if not named and any("+" in each.cause for each in shares):
        notes.append(tr("A name such as A+B gives the components that together stop the unit."))
    age = on_causes.by_age(show, system, point) or None
    columns = [
        Column(tr("Cause"), words=True),
        Column(tr("What is down"), words=True, if_empty=""),
        Column(tr("Chance"), age),
        Column(tr("Share"), age),
    ]
    rows = []
    for each in shares:
        down = tables.missing(tr("anything else"))
        if each.cause in named:
            down = Cell(show.listed(named[each.cause], context.limits.components))
        figures = Cell(show.chance(each.probability)), Cell(show.share(each.share))
        rows.append(Row([Cell(_name(each.cause)), down, *figures]))
    return tables.table(columns, rows, notes)
