"""The probability plot of `relstore fit`."""

import numpy as np

from relstore.answers.numbers import show
from relstore.life import Fit
from relstore.life.nonparametric import plot_positions
from relstore.reporting.charts import canvas, probability, saving
from relstore.spelling import counted

_HEIGHT = 4.4
_MOST_POINTS = 200


def save_plot(fit: Fit, confidence: float, heading: str, path: str) -> None:
    assert fit.model is not None
    data, paper = fit.data, probability.paper_for(fit.distribution)
    ages, observed = plot_positions(data, _MOST_POINTS, fit.model)
    ends = np.fmax(data.time, data.time_upper)
    first, last = ends[data.failed & (data.count > 0)].min(), ends[data.count > 0].max()
    if paper == "normal":
        margin = (last - first) / 20
        span = np.linspace(max(first - margin, first / 2), last + margin, 100)
    else:
        margin = max((last / first) ** 0.05, 1.1)
        span = np.geomspace(first / margin, last * margin, 100)
    hazards = fit.model.cumulative_hazard(span), *fit.cumulative_hazard_bounds(span, confidence)
    line = probability.Line(span, *(-np.expm1(-hazard) for hazard in hazards))
    with canvas.figure(canvas.FULL_WIDTH, _HEIGHT) as figure:
        axes = figure.subplots()
        probability.draw(axes, ages, observed, line, paper, show)
        axes.set_title(
            f"{fit.distribution.capitalize()} fit to {counted(fit.failures, 'failure')} and "
            f"{counted(fit.suspensions, 'suspension')}, with {show.level(confidence)} bounds"
        )
        axes.set_xlabel("Age" if heading == "time" else f"Age ({canvas.label(heading, 60)})")
        axes.set_ylabel(f"Fraction failed ({paper.replace('weibull', 'Weibull')} paper)")
        axes.legend(loc="upper left", reverse=True)
        saving.save(figure, path)
