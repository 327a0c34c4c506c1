"""A new line's curves, and the saw-tooth of scheduled renewal."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from relstore.language import tr
from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter
from relstore.store.runs.transfers import Point, Tooth

_HEIGHT = 1.7
_PER = 1000


def curves(curve: Sequence[Point], show: Formatter) -> list[tuple[str, str]]:
    """P(t), Q(t), the density and λ(t), each as its title and its image."""

    def column(name: str) -> np.ndarray:
        return np.array([getattr(point, name) for point in curve], dtype=float)

    hours, charts = column("hours"), []
    lower, upper = column("reliability_lower"), column("reliability_upper")
    for title, values, band in (
        (tr("P(t): chance of no failure yet"), column("reliability"), (lower, upper)),
        (tr("Q(t): chance of a failure by then"), column("unreliability"), (1 - upper, 1 - lower)),
        (tr("Density f(t), per 1,000 h"), column("density") * _PER, None),
        (tr("Failure rate λ(t), per 1,000 h"), column("hazard") * _PER, None),
    ):
        with canvas.half_width(_HEIGHT) as (figure, axes):
            axes.plot(hours, values, color=canvas.ACCENT, lw=1.4)
            if band:
                axes.fill_between(hours, *band, color=canvas.BAR, alpha=0.4, lw=0)
                _per_cent(axes, show)
            else:
                axes.set_ylim(0, 1.2 * np.fmax.reduce(values, initial=0.0) or 1)
                canvas.number_ticks(axes.yaxis, show, 4)
            axes.set_title(title)
            _across(axes, hours[-1], show, 5)
            charts.append((title, canvas.embedded(figure)))
    return charts


def saw_tooth(teeth: Sequence[Tooth], show: Formatter, *, gains: bool, narrow: bool) -> str:
    """With `gains`, renewal changes P(t), so it is drawn without renewal too."""
    hours = [x.hours for x in teeth]
    with canvas.figure(canvas.HALF_WIDTH if narrow else canvas.FULL_WIDTH, 2.7) as figure:
        axes = figure.subplots()
        label = tr("Working at t, counted from the last renewals")
        axes.plot(hours, [x.since_renewal for x in teeth], "--", c=canvas.INK, lw=0.9, label=label)
        label = tr("P(t): no failure since the start")
        axes.plot(hours, [x.reliability for x in teeth], c=canvas.ACCENT, lw=1.8, label=label)
        if gains:
            plain, label = [x.reliability_unrenewed for x in teeth], tr("P(t) without renewals")
            axes.plot(hours, plain, ":", c=canvas.INK, lw=1.3, label=label)
        _per_cent(axes, show)
        _across(axes, hours[-1], show, 4 if narrow else 10)
        figure.legend(loc="outside upper left", ncols=1 if narrow else 2, handlelength=3)
        return canvas.embedded(figure)


def _per_cent(axes: Axes, show: Formatter) -> None:
    axes.set_ylim(0, 1.03)
    canvas.share_ticks(axes.yaxis, show, 4)


def _across(axes: Axes, end: float, show: Formatter, ticks: int) -> None:
    per, unit = canvas.measure(end, show.unit("h"))
    axes.grid()
    axes.set_xlim(0, end)
    axes.set_xlabel(tr("Running time, {unit}", unit=unit))
    canvas.number_ticks(axes.xaxis, show, ticks, per)
