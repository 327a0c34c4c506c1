"""The most reliability that each cost buys, with the chosen design marked."""

from collections.abc import Mapping

import numpy as np
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator
from numpy.typing import NDArray

from relstore.language import local_number, tr
from relstore.reporting.charts import canvas
from relstore.reporting.charts.saving import save
from relstore.reporting.formatting import Formatter

_CHOSEN = "#b4451f"
_MOST_DOTS = 80
_FLOOR = 1e-30


def save_frontier(
    costs: NDArray[np.float64],
    losses: NDArray[np.float64],
    complete: bool,
    chosen: tuple[float, float],
    target: float | None,
    limits: Mapping[str, float],
    path: str,
) -> None:
    """A loss is -ln of a reliability. `chosen` is a cost and a loss."""
    failed = np.maximum(-np.expm1(-losses), _FLOOR)
    cost, risk = chosen[0], max(-np.expm1(-chosen[1]), _FLOOR)
    with canvas.figure(canvas.FULL_WIDTH, 3.8) as drawing:
        axes = drawing.add_subplot()
        axes.plot(
            costs,
            failed,
            drawstyle="steps-post" if complete else "default",
            linestyle="-" if complete else ":",
            marker="o" if len(costs) <= _MOST_DOTS else "",
            markersize=2.5,
            linewidth=1,
            color=canvas.ACCENT,
            label=tr("Best design at each cost")
            if complete
            else tr("Best design found at sample costs"),
        )
        words = tr(
            "Chosen: cost {cost}, reliability {reliability}",
            cost=_amount(cost),
            reliability=_reliability(risk, 3),
        )
        axes.plot(cost, risk, "o", color=_CHOSEN, markersize=6, label=words, zorder=3)
        if target is not None:
            words = tr("Target {reliability}", reliability=local_number(str(target)))
            axes.axhline(1 - target, color=canvas.MUTED, lw=0.7, ls="--", label=words)
        if limits.get("cost", np.inf) <= 2 * max(costs[-1], cost):
            words = tr("Limit on cost {cost}", cost=_amount(limits["cost"]))
            axes.axvline(limits["cost"], color=canvas.MUTED, lw=0.7, ls="-.", label=words)
        decades = np.log10(failed.max() / failed.min())
        # Each further nine gets the same height, unless the reliabilities are low or close.
        if decades > 1:
            axes.set_yscale("log")
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 3 else (1,)))
            axes.yaxis.set_minor_locator(NullLocator())
        low, high = axes.get_ylim()
        axes.set_ylim(min(high, 1) if decades > 1 else high, low)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: _reliability(value, 4)))
        canvas.number_ticks(axes.xaxis, Formatter(), 8)
        others = [f"{canvas.label(x, 30)} ≤ {_amount(limits[x])}" for x in limits if x != "cost"]
        axes.set_title(", ".join([tr("Reliability against cost"), *others]))
        axes.set_xlabel(tr("Cost, main units included"))
        axes.set_ylabel(tr("Reliability over the mission"))
        axes.grid()
        axes.legend(loc="best", frameon=True, edgecolor="none", framealpha=0.9)
        save(drawing, path)


def _amount(value: float) -> str:
    return local_number(f"{value:,.10g}")


def _reliability(failed: float, digits: int) -> str:
    if failed < 1e-7:
        return local_number(f"1 − {failed:.{digits}g}") if failed > _FLOOR else "1"
    return local_number(f"{1 - float(f'{failed:.{digits}g}'):.12g}")
