"""One unit's records along the calendar, in a lane for each subsystem."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from relstore.language import mark, tr
from relstore.periods import Period
from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter

Lane = tuple[str, Mapping[str, set[date]]]  # its name, and the days of each sort of mark

# Each sort has its own shape and height in the lane, so that none hides another.
_MARKS: dict[str, tuple[str, float, dict[str, Any]]] = {
    "failure": (mark("Failure"), -0.2, {"marker": "x", "color": canvas.INK, "mew": 1.3}),
    "preventive": (mark("Planned work"), 0.05, {"marker": "s", "mfc": "white"}),
    "inspection": (mark("Inspection"), 0.3, {"marker": ".", "color": canvas.MUTED, "ms": 4}),
    "operation": (mark("Operation"), 0.15, {"marker": "|", "color": canvas.BAR, "ms": 6}),
    "stopped": (mark("Operation not completed"), -0.2, {"marker": "v"}),
}
_FEWEST_DAYS = 14


def draw(
    lanes: Sequence[Lane], last: date, period: Period | None, show: Formatter, width: float
) -> str:
    days = [day for _, marks in lanes for each in marks.values() for day in each]
    first = min([*days, last - timedelta(_FEWEST_DAYS)])
    wide = width > canvas.HALF_WIDTH
    with canvas.figure(width, (0.65 if wide else 0.95) + 0.32 * len(lanes)) as figure:
        axes = figure.subplots()
        for sort, (name, shift, style) in _MARKS.items():
            points = [
                (day.toordinal(), row + shift)
                for row, (_, marks) in enumerate(lanes)
                for day in sorted(marks.get(sort, ()))
            ]
            if points:
                look: dict[str, Any] = {"ls": "", "ms": 4.5, "color": canvas.ACCENT} | style
                axes.plot(*zip(*points, strict=True), label=tr(name), **look)
        if period:
            span = period.first.toordinal() - 0.5, last.toordinal() + 0.5
            axes.axvspan(*span, color=canvas.RULE, lw=0, zorder=0, label=tr("The report’s period"))
        for row in range(1, len(lanes)):
            axes.axhline(row - 0.5, color=canvas.RULE, lw=0.5)
        names = [canvas.label(name, int(width * 4)) for name, _ in lanes]
        axes.set_yticks(range(len(lanes)), names, color=canvas.INK)
        axes.tick_params(axis="y", length=0)
        axes.set_ylim(len(lanes) - 0.5, -0.5)
        ticks = _ticks(first, last, 6 if wide else 3)
        axes.set_xticks([day.toordinal() for day in ticks], _labels(ticks, show))
        margin = (last - first).days * 0.02
        axes.set_xlim(first.toordinal() - margin, last.toordinal() + margin)
        axes.grid(axis="x")
        figure.legend(
            loc="outside lower center",
            ncols=6 if wide else 2,
            columnspacing=1,
            handletextpad=0.3,
            handlelength=1.2,
        )
        return canvas.embedded(figure)


def _ticks(first: date, last: date, most: int) -> list[date]:
    """Mondays, the starts of months, or those of years: the finest that fit."""
    days = [first + timedelta(n) for n in range((last - first).days + 1)]
    mondays = [day for day in days if not day.weekday()]
    starts = [day for day in days if day.day == 1]
    if len(starts) < 2:
        return mondays[:: math.ceil(len(mondays) / most)]
    for months in (1, 2, 3, 6):
        if len(ticks := [day for day in starts if not (day.month - 1) % months]) <= most:
            return ticks
    years = [day for day in starts if day.month == 1]
    return years[:: math.ceil(len(years) / most)]


def _labels(ticks: Sequence[date], show: Formatter) -> list[str]:
    if any(day.day != 1 for day in ticks):
        return list(map(show.short_day, ticks))
    if any(day.month != 1 for day in ticks):
        return list(map(show.month, ticks))
    return [str(day.year) for day in ticks]
