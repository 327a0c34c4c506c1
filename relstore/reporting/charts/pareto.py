"""A Pareto chart on its side, so that names can be read."""

from collections.abc import Sequence
from dataclasses import dataclass

from relstore.reporting.charts import canvas
from relstore.reporting.formatting import Formatter


@dataclass(frozen=True)
class Bar:
    name: str
    failures: int
    share: float
    running_share: float


def draw(bars: Sequence[Bar], show: Formatter, width: float) -> str:
    names = [canvas.label(bar.name, int(width * 4.5)) for bar in bars]
    pitch = 0.29 if any("\n" in name for name in names) else 0.24
    rows = range(len(bars))
    with canvas.figure(width, 0.35 + pitch * len(bars)) as figure:
        axes = figure.subplots()
        shares = [bar.share for bar in bars]
        axes.barh(rows, shares, height=0.66, color=canvas.BAR)
        running = [bar.running_share for bar in bars]
        axes.plot(running, rows, "o-", color=canvas.INK, lw=1.2, ms=3.5)
        axes.set_yticks(rows, names, color=canvas.INK)
        axes.tick_params(axis="y", length=0)
        axes.set_ylim(len(bars) - 0.5, -0.5)
        axes.set_xlim(0, 1.03)
        canvas.share_ticks(axes.xaxis, show, 5)
        axes.grid(axis="x")
        return canvas.embedded(figure)
