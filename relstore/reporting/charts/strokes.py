"""The lines and axes that the charts of a system share."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MaxNLocator

from relstore.language import local_number
from relstore.reporting.charts import canvas

_DASHES = ((), (6, 2), (1, 1.4), (6, 1.6, 1, 1.6), (2.6, 1.6), (6, 1.6, 1, 1.6, 1, 1.6))
_TONES = (canvas.ACCENT, canvas.INK, "#a8501c")
MOST_LINES = len(_DASHES)


def stroke(index: int) -> dict[str, Any]:
    return {"color": _TONES[index % len(_TONES)], "linestyle": (0, _DASHES[index]), "lw": 1.4}


def frame(axes: Axes, across: str, ticks: int) -> None:
    axes.grid()
    axes.set_xlabel(across)
    _ticks(axes.xaxis, ticks)
    _ticks(axes.yaxis, 6)


def _ticks(axis: Axis, most: int) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    plain = 1e-3 <= np.abs(axis.get_view_interval()).max() < 1e7

    def written(value: float, _: int | None) -> str:
        if not value or plain:
            return local_number(f"{value:,.10f}".rstrip("0").rstrip("."))
        digits, power = f"{value:.5e}".split("e")
        return local_number(f"{float(digits):g}e{int(power)}")

    axis.set_major_formatter(FuncFormatter(written))
