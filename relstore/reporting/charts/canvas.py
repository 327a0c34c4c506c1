"""What all charts share: the style, the sizes, and the way out as an embedded SVG."""

import base64
import io
import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from relstore.language import tr
from relstore.reporting.formatting import Formatter

# In inches. Half the printed page is also the width of a phone.
FULL_WIDTH, HALF_WIDTH = 6.9, 3.4
INK, MUTED, RULE, UNOBSERVED = "#1c2630", "#55616d", "#dfe4e9", "#e9ebed"
ACCENT, BAR = "#1d4f7c", "#7fa6cb"

_STYLE = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "text.parse_math": False,
    "text.color": INK,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.labelcolor": MUTED,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "svg.fonttype": "path",  # WeasyPrint misplaces SVG text
    "svg.hashsalt": "relstore",  # the same results give the same bytes
}


@contextmanager
def figure(width: float, height: float) -> Iterator[Figure]:
    """A figure in our style, whatever the user's own Matplotlib settings."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # The table beside a chart gives each name in full, in any script.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield Figure(figsize=(width, height), layout="constrained")


@contextmanager
def half_width(height: float) -> Iterator[tuple[Figure, Axes]]:
    """A small chart of numbers, with a grid. A report has dozens, so they are made cheaply.

    Fixed margins spare a second drawing, and the grid does the work of tick marks.
    """
    left, right, bottom, top = 0.5, 0.24, 0.34, 0.2
    with figure(HALF_WIDTH, height) as drawing:
        drawing.set_layout_engine(None)
        width = HALF_WIDTH - left - right
        axes = drawing.add_axes(
            (left / HALF_WIDTH, bottom / height, width / HALF_WIDTH, 1 - (bottom + top) / height)
        )
        axes.tick_params(which="both", left=False, bottom=False, length=0)
        axes.xaxis.set_label_coords(0.5, -0.19 / (height - bottom - top))
        yield drawing, axes


def embedded(drawing: Figure) -> str:
    """The figure as a data URL. Call it inside `figure`."""
    svg = io.BytesIO()
    blank = dict.fromkeys(["Creator", "Date", "Format", "Type"])
    drawing.savefig(svg, format="svg", metadata=blank)
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def number_ticks(axis: Axis, show: Formatter, most: int, per: int = 1) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: show.tick(value / per)))


def share_ticks(axis: Axis, show: Formatter, steps: int) -> None:
    axis.set_ticks([step / steps for step in range(steps + 1)])
    axis.set_major_formatter(FuncFormatter(lambda value, _: show.share(value)))


def measure(largest: float, unit: str) -> tuple[int, str]:
    """What an axis is divided by to keep its labels short, and the name of what it then counts."""
    if not 1e-3 <= largest < 1e12:
        power = math.floor(math.log10(largest))
        return 10**power, f"× 1e{power} {unit}".strip()
    for per, name, bare in (
        (10**9, tr("billion {unit}", unit=unit), tr("billions")),
        (10**6, tr("million {unit}", unit=unit), tr("millions")),
        (1000, tr("thousand {unit}", unit=unit), tr("thousands")),
    ):
        if largest >= 20 * per:
            return per, name if unit else bare
    return 1, unit


def one_line(name: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in name).split())


def label(name: str, width: int) -> str:
    """A user's name on at most two lines. A cut keeps the end, where like names differ."""
    text = one_line(name)
    lines = textwrap.wrap(text, width)
    if len(lines) > 2:
        lines = [lines[0], "…" + text[1 - width :].lstrip()]
    return "\n".join(lines)
