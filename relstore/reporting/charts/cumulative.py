"""The mean number of failures per unit against age, with its band and any fitted lines."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relstore.language import tr, trc
from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter

# Dashes tell the lines apart in greyscale.
_LINES = (("#b4471b", "--"), (canvas.INK, ":"), ("#3d7d4f", "-."))
# Bounds from one or two units can be so wide that they would flatten the curve.
_HEADROOM = 2


def draw(
    axes: Axes,
    ages: ArrayLike,
    value: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    show: Formatter,
    *,
    lines: Mapping[str, ArrayLike] | None = None,
    unit: str | None = None,
    confidence: float | None = None,
) -> None:
    """Draw inside `canvas.figure`. Each value holds until the next age; None or NaN is a gap.

    `lines` gives each fitted line's name and its values at `ages`, and brings a legend.
    """
    x, y, low, high = (np.asarray(each, dtype=float) for each in (ages, value, lower, upper))
    band = trc("chart", "Bounds")
    if confidence is not None:
        band = tr("{level} bounds", level=show.level(confidence))
    axes.step(
        x, y, where="post", color=canvas.ACCENT, lw=1.4, label=trc("chart", "Observed"), zorder=3
    )
    axes.fill_between(x, low, high, step="post", color=canvas.BAR, alpha=0.4, lw=0, label=band)
    for (name, fitted), (colour, dashes) in zip((lines or {}).items(), cycle(_LINES)):
        axes.plot(x, np.asarray(fitted, dtype=float), dashes, color=colour, lw=1.1, label=name)
    if lines is not None:
        axes.legend(loc="upper left", handlelength=2.6)

    most, widest = (float(each[np.isfinite(each)].max(initial=0)) for each in (y, high))
    top = min(max(most, widest), _HEADROOM * most) or widest or 1
    oldest = float(x.max(initial=0)) or 1
    per, measure = canvas.measure(oldest, show.unit(unit) if unit else "")
    axes.set_title(tr("Failures per unit so far"))
    axes.set_xlabel(trc("chart", "Age, {unit}", unit=measure) if measure else trc("chart", "Age"))
    axes.set_xlim(0, oldest)
    axes.set_ylim(0, top * 1.05)
    canvas.number_ticks(axes.xaxis, show, 6, per)
    canvas.number_ticks(axes.yaxis, show, 5)
    axes.grid()
