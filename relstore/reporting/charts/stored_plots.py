"""A subject's stored probability plot and cumulative failures, at the size of half a page."""

import numpy as np

from relstore.language import trc
from relstore.reporting.charts import canvas, cumulative, probability
from relstore.reporting.formatting import Formatter
from relstore.store.runs.results import Subject

_HEIGHT = 1.9


def probability_plot(subject: Subject, show: Formatter) -> str:
    ages, observed, *model = np.array(
        [(p.age, p.observed, p.fitted, p.lower, p.upper) for p in subject.probability_plot],
        dtype=float,
    ).T
    with canvas.half_width(_HEIGHT) as (figure, axes):
        paper = probability.paper_for(subject.model or "")
        probability.draw(axes, ages, observed, probability.Line(ages, *model), paper, show)
        axes.minorticks_off()
        # The first and last dots lie on the frame, and white rims would wash out crowded ones.
        for line in axes.lines:
            if line.get_marker() == "o":
                line.set(clip_on=False, markeredgewidth=0, markersize=2.6)
        axes.set_title(trc("chart", "Share failed"))
        axes.set_xlabel(trc("chart", "Age, {unit}", unit=show.unit(subject.counts.unit)))
        return canvas.embedded(figure)


def cumulative_failures(subject: Subject, show: Formatter) -> str:
    ages, means, lower, upper = np.array(
        [(p.age, p.mean_failures, p.lower, p.upper) for p in subject.count_points], dtype=float
    ).T
    with canvas.half_width(_HEIGHT) as (figure, axes):
        cumulative.draw(axes, ages, means, lower, upper, show, unit=subject.counts.unit)
        _, measure = canvas.measure(axes.get_xlim()[1], show.unit(subject.counts.unit))
        axes.set_xlabel(trc("chart", "Age of the unit, {unit}", unit=measure))
        return canvas.embedded(figure)
