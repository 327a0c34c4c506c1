"""The chance of each cause of a system's failure over time. Lines differ by their dashes."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relstore.language import trc
from relstore.reporting.charts import canvas
from relstore.reporting.charts.strokes import MOST_LINES, frame, stroke


def draw(
    axes: Axes,
    times: ArrayLike,
    causes: Mapping[str, ArrayLike],
    across: str,
    lead_changes: Sequence[float] = (),
) -> None:
    """The largest cause comes first, and those that get no line of their own share the last."""
    curves = {name: np.asarray(values, np.float64) for name, values in causes.items()}
    lines = sorted(curves.items(), key=lambda each: -each[1].max(initial=0))
    if len(lines) > MOST_LINES:
        rest = np.sum([values for _, values in lines[MOST_LINES - 1 :]], axis=0)
        lines[MOST_LINES - 1 :] = [(trc("chart", "All other causes"), rest)]
    for index, (name, values) in enumerate(lines):
        # Matplotlib leaves a label that starts with an underscore out of the legend.
        axes.plot(times, values, label=f" {canvas.label(name, 32)}", **stroke(index))
    changes = " " + trc("chart", "Lead changes")
    for index, value in enumerate(lead_changes):
        axes.axvline(value, color=canvas.MUTED, lw=0.6, label=None if index else changes)
    axes.set_ylim(bottom=0)
    axes.margins(x=0)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), handlelength=4)
    frame(axes, across, 6)


def chart(times: ArrayLike, causes: Mapping[str, ArrayLike], across: str) -> str:
    """For a report: an embedded picture as wide as the page. `across` names the time axis."""
    with canvas.figure(canvas.FULL_WIDTH, 2.4) as figure:
        draw(figure.subplots(), times, causes, across)
        return canvas.embedded(figure)
