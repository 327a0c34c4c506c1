"""A probability plot: on a distribution's own paper, that distribution is a straight line."""

import math
from collections.abc import Callable, Iterable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike, NDArray

from relstore.language import local_number, trc
from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter

_Floats = NDArray[np.float64]

_HEIGHTS: dict[str, Callable[[float], float]] = {
    "weibull": lambda p: math.log(-math.log1p(-p)),
    "lognormal": NormalDist().inv_cdf,
    "loglogistic": lambda p: math.log(p / (1 - p)),
    "normal": NormalDist().inv_cdf,
}
# Where ticks would crowd, the earlier ones here are kept.
_TICKS = (
    *(0.1, 0.5, 0.9, 0.01, 0.99, *(10.0**-n for n in range(3, 10)), 0.999, 0.9999, 0.999999),
    *(0.05, 0.02, 0.2, 0.3, 0.7, 0.95, 0.8, 0.005, 0.002, 0.0005, 0.0002, 0.4, 0.6),
)
_TICKS_AN_INCH = 5
_NEAREST_TO_CERTAIN = 1e-15


class Line(NamedTuple):
    """A model's fraction failed by each age, with its bounds."""

    ages: ArrayLike
    fitted: ArrayLike
    lower: ArrayLike
    upper: ArrayLike


def paper_for(distribution: str) -> str:
    """The exponential and the gamma are drawn on Weibull paper."""
    return distribution if distribution in _HEIGHTS else "weibull"


def draw(
    axes: Axes, ages: ArrayLike, observed: ArrayLike, line: Line, paper: str, show: Formatter
) -> None:
    """Draw inside `canvas.figure`. The line's ages set the range; the caller adds the titles."""
    height = _HEIGHTS[paper]

    def heights(fractions: ArrayLike) -> _Floats:
        inside = np.clip(fractions, _NEAREST_TO_CERTAIN, 1 - _NEAREST_TO_CERTAIN)
        return np.array([height(p) for p in np.ravel(inside).tolist()])

    span = np.asarray(line.ages, dtype=np.float64)
    points, fitted = heights(observed), heights(line.fitted)
    band = heights(line.lower), heights(line.upper)
    axes.fill_between(span, *band, color=canvas.BAR, alpha=0.4, lw=0, label=trc("chart", "Bounds"))
    axes.plot(span, fitted, color=canvas.ACCENT, lw=1.4, label=trc("chart", "Fitted"))
    axes.plot(ages, points, "o", ms=3.6, color=canvas.INK, mew=0, label=trc("chart", "Observed"))

    # The points set the scale: a line that runs far from them must not flatten them.
    seen = points if len(points) else fitted
    reach = 1 + (seen.max() - seen.min()) / 10
    bottom = max(min(seen.min(), np.nanmin(band[0])), seen.min() - reach) - 0.1
    top = min(max(seen.max(), np.nanmax(band[1])), seen.max() + reach) + 0.1
    axes.set_ylim(bottom, top)
    figure_height = axes.figure.bbox.height / axes.figure.dpi
    gap = (top - bottom) / (_TICKS_AN_INCH * figure_height)
    ticks = _spaced((p for p in _TICKS if bottom <= height(p) <= top), height, gap)
    axes.set_yticks([height(p) for p in ticks], [f"{show.tick(p * 100)}%" for p in ticks])
    _age_axis(axes, span.min(), span.max(), show, logarithmic=paper != "normal")
    axes.grid()


def _spaced(
    fractions: Iterable[float], height: Callable[[float], float], gap: float
) -> list[float]:
    kept: list[float] = []
    for p in fractions:
        if all(abs(height(p) - height(other)) >= gap for other in kept):
            kept.append(p)
    return sorted(kept)


def _age_axis(axes: Axes, first: float, last: float, show: Formatter, *, logarithmic: bool) -> None:
    most = max(4, round(1.2 * axes.figure.bbox.width / axes.figure.dpi))
    if logarithmic:
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
    if logarithmic and (decades := math.log10(last / first)) >= 1:
        steps = (1, 2, 5) if 3 * decades <= most else (1,)
        axes.xaxis.set_major_locator(LogLocator(subs=steps, numticks=most + 2))
    else:
        canvas.number_ticks(axes.xaxis, show, most - 1)
    axes.xaxis.set_major_formatter(
        FuncFormatter(
            lambda age, _: show.tick(age) if 1e-4 <= age < 1e8 else local_number(f"{age:.6g}")
        )
    )
    axes.set_xlim(first, last)
