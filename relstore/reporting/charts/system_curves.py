"""A system's P(t), density and λ(t), saved to a file. Lines differ by dashes, not only by tone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relstore.arrays import Floats
from relstore.language import tr, trc
from relstore.reporting.charts import canvas, saving, system_causes
from relstore.reporting.charts.strokes import frame, stroke

# Under this, a fall of P(t) from 1 cannot be seen, and Q(t) is drawn instead.
_VISIBLE = 0.02


@dataclass(frozen=True)
class Line:
    label: str | None
    times: Floats
    reliability: Floats
    unreliability: Floats
    density: Floats
    hazard: Floats
    since_renewal: Floats | None


@dataclass(frozen=True)
class CausePanel:
    title: str
    parameter: str | None  # what `values` are of, if not of time
    values: ArrayLike
    curves: Mapping[str, ArrayLike]
    lead_changes: Sequence[float]


def save(
    name: str,
    meaning: str,
    unit: str | None,
    lines: Sequence[Line],
    steepest: tuple[float, float] | None,
    path: str,
    *,
    causes: CausePanel | None = None,
) -> None:
    """`meaning` says what P(t) is, and `steepest` is the range of its steepest decline."""
    unit = canvas.label(unit or "", 30)
    with_rates = any(np.isfinite(line.density).any() for line in lines)
    heights = [5.2 if with_rates else 3.2, *[2.4] * bool(causes)]
    time = trc("chart", "Time, {unit}", unit=unit) if unit else trc("chart", "Time")
    with canvas.figure(canvas.FULL_WIDTH, sum(heights)) as figure:
        upper, *lower = figure.subfigures(
            len(heights), 1, squeeze=False, height_ratios=heights
        ).flat
        panels = upper.subplot_mosaic("PP;PP;PP;fh;fh" if with_rates else "P")
        figure.suptitle(canvas.label(name, 80), x=0.01, ha="left", size=10, weight="bold")
        _draw_chances(panels["P"], meaning, lines)
        if with_rates:
            density = tr("Density, per {unit}", unit=unit) if unit else trc("chart", "Density")
            hazard = tr("λ(t), per {unit}", unit=unit) if unit else "λ(t)"
            _draw_rates(panels["f"], density, lines, [line.density for line in lines])
            _draw_rates(panels["h"], hazard, lines, [line.hazard for line in lines])
        for axes in panels.values():
            if steepest and steepest[0] < lines[0].times[-1]:
                axes.axvspan(
                    *steepest,
                    color=canvas.UNOBSERVED,
                    zorder=0,
                    label=trc("chart", "Steepest decline"),
                )
            axes.set_xlim(0, lines[0].times[-1])
            frame(axes, time, 8 if axes is panels["P"] else 4)
        handles, labels = panels["P"].get_legend_handles_labels()
        if len(handles) > 1:
            upper.legend(handles, labels, loc="outside lower center", ncols=3, handlelength=4)
        if causes:
            axes = lower[0].subplots()
            axes.set_title(causes.title)
            across = canvas.label(causes.parameter, 60) if causes.parameter else time
            system_causes.draw(axes, causes.values, causes.curves, across, causes.lead_changes)
        saving.save(figure, path)


def save_sweep(
    name: str, parameter: str, values: Sequence[float], chances: Sequence[float], path: str
) -> None:
    """The chance of failure against a parameter, for a system of fixed probabilities."""
    with canvas.figure(canvas.FULL_WIDTH, 3.2) as figure:
        axes = figure.subplots()
        figure.suptitle(canvas.label(name, 80), x=0.01, ha="left", size=10, weight="bold")
        axes.plot(values, chances, "o-", color=canvas.ACCENT, lw=1.4, ms=3, clip_on=False)
        axes.set_title(tr("Q: chance that the system has failed"))
        axes.set_ylim(bottom=0)
        frame(axes, canvas.label(parameter, 60), 8)
        saving.save(figure, path)


def _plot(axes: Axes, index: int, line: Line, values: Floats, label: str | None = None) -> None:
    axes.plot(line.times, values, label=label, **stroke(index))


def _draw_chances(axes: Axes, meaning: str, lines: Sequence[Line]) -> None:
    rare = 0 < max(line.unreliability.max() for line in lines) < _VISIBLE
    for index, line in enumerate(lines):
        # Matplotlib leaves a label that starts with an underscore out of the legend.
        label = f" {canvas.label(line.label or ('Q(t)' if rare else 'P(t)'), 40)}"
        _plot(axes, index, line, line.unreliability if rare else line.reliability, label)
        if line.since_renewal is not None and not rare:
            teeth = tr("Up at t, counting from the last renewals")
            axes.plot(line.times, line.since_renewal, "--", color=canvas.INK, lw=0.8, label=teeth)
    axes.set_title(
        tr("Q(t) = 1 − P(t), where P(t): {meaning}", meaning=meaning)
        if rare
        else f"P(t): {meaning}"
    )
    axes.set_ylim(0, None if rare else 1.02)


def _draw_rates(axes: Axes, title: str, lines: Sequence[Line], rates: Sequence[Floats]) -> None:
    highest = 0.0
    for index, (line, values) in enumerate(zip(lines, rates, strict=True)):
        _plot(axes, index, line, np.where(np.isfinite(values), values, np.nan))
        if len(finite := values[np.isfinite(values)]):
            # A rate that runs off to infinity would flatten the rest.
            endless = np.isinf(values).any()
            highest = max(highest, float(np.quantile(finite, 0.95 if endless else 1)))
    axes.set_title(title)
    axes.set_ylim(0, highest * 1.15 or 1)
