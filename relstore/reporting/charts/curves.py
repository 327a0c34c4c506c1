"""P(t) with its band, and λ(t). Ages that the records do not cover are grey and dashed."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from matplotlib.axes import Axes

from relstore.language import tr, trc
from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter
from relstore.store.runs.results import CountPoint, Point

_HEIGHT = 1.6
_NEARLY_NONE = 0.01


def without_tail(curve: Sequence[Point]) -> Sequence[Point]:
    """Up to the first P(t) under 1%. A long flat tail would squeeze the part that matters."""
    spent = (
        i for i, p in enumerate(curve) if p.reliability is not None and p.reliability < _NEARLY_NONE
    )
    return curve[: max(next(spent, len(curve)), 1) + 1]


def reliability(curve: Sequence[Point], unit: str, show: Formatter) -> str:
    curve = without_tail(curve)
    with canvas.half_width(_HEIGHT) as (figure, axes):
        ages = [point.age for point in curve]
        lower = _gapped([point.lower for point in curve])
        upper = [1 if point.upper is None else point.upper for point in curve]
        estimated = any(point.reliability is not None for point in curve)
        band = upper if any(p.upper is not None for p in curve) or not estimated else lower
        axes.fill_between(ages, lower, band, color=canvas.BAR, alpha=0.5, lw=0)
        _line(axes, curve, _gapped([p.reliability for p in curve]) if estimated else lower)
        _frame(axes, curve, unit, show)
        if estimated:
            axes.set_title(tr("P(t): chance of no failure yet"))
        else:
            axes.set_title(tr("P(t): chance of no failure yet, at least"))
        _per_cent(axes, show)
        return canvas.embedded(figure)


def horizon_share(
    curve: Sequence[Point], counts: Sequence[CountPoint], unit: str, show: Formatter
) -> str:
    with canvas.half_width(_HEIGHT) as (figure, axes):
        chances = _gapped([p.reliability for p in curve])
        axes.plot([p.age for p in curve], chances, color=canvas.ACCENT, lw=1.4, label="P(t)")
        shares = _gapped([p.horizon_share for p in counts])
        axes.plot(
            [p.age for p in counts],
            shares,
            ":",
            color=canvas.INK,
            label=trc("chart", "Horizon share"),
        )
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderpad=0)
        _age_axis(axes, counts[-1].age, unit, show)
        _per_cent(axes, show)
        return canvas.embedded(figure)


def hazard(curve: Sequence[Point], unit: str, show: Formatter, typical: float) -> str | None:
    """The rate is per a round usage above `typical`, so that one type's charts can be compared."""
    # At age zero a Weibull rate is zero or infinite, however near 1 its shape.
    curve = [point for point in curve if point.age > 0]
    top = max((point.hazard or 0 for point in curve), default=0)
    if not top:
        return None
    per = 10 ** max(0, math.ceil(math.log10(typical)))
    with canvas.half_width(_HEIGHT) as (figure, axes):
        _line(axes, curve, [value * per for value in _gapped([p.hazard for p in curve])])
        _frame(axes, curve, unit, show)
        axes.set_title(tr("λ(t): failures per {usage}", usage=show.total(per, unit)))
        axes.set_ylim(0, top * per * 1.15)
        canvas.number_ticks(axes.yaxis, show, 5)
        return canvas.embedded(figure)


def _gapped(values: Sequence[float | None]) -> list[float]:
    return [math.nan if value is None else value for value in values]


def _stretches(curve: Sequence[Point]) -> list[tuple[bool, slice]]:
    """Runs of points, and whether each is extrapolated. Neighbours share an end."""
    steps = [left.extrapolated or right.extrapolated for left, right in pairwise(curve)]
    stretches, start = [], 0
    for extrapolated, run in groupby(steps):
        end = start + len(list(run))
        stretches.append((extrapolated, slice(start, end + 1)))
        start = end
    return stretches


def _line(axes: Axes, curve: Sequence[Point], values: Sequence[float]) -> None:
    for extrapolated, part in _stretches(curve):
        ages = [point.age for point in curve[part]]
        axes.plot(ages, values[part], color=canvas.ACCENT, lw=1.4, ls="--" if extrapolated else "-")


def _frame(axes: Axes, curve: Sequence[Point], unit: str, show: Formatter) -> None:
    for extrapolated, part in _stretches(curve):
        if extrapolated:
            start, end = curve[part][0].age, curve[part][-1].age
            axes.axvspan(start, end, color=canvas.UNOBSERVED, lw=0, zorder=0)
    _age_axis(axes, curve[-1].age, unit, show)


def _per_cent(axes: Axes, show: Formatter) -> None:
    axes.set_ylim(0, 1.02)
    canvas.share_ticks(axes.yaxis, show, 4)


def _age_axis(axes: Axes, oldest: float, unit: str, show: Formatter) -> None:
    axes.set_xlim(0, oldest)
    per, measure = canvas.measure(oldest or 1, show.unit(unit))
    axes.set_xlabel(trc("chart", "Age, {unit}", unit=measure))
    canvas.number_ticks(axes.xaxis, show, 6, per)
    axes.grid()
