"""Probability plots: each model set against the failures that it was fitted to."""

from dataclasses import dataclass

from relstore.language import mark
from relstore.reporting import verdicts
from relstore.reporting.charts import stored_plots
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_life
from relstore.store.runs.results import TypeResults

TITLE = mark("How well the models fit")


@dataclass(frozen=True)
class Plot:
    name: str
    model: str
    poor: bool
    image: str


@dataclass(frozen=True)
class Block:
    name: str
    plots: list[Plot]
    plots_left_out: int


def build(context: Context) -> list[Block]:
    blocks = [_block(context, kind) for kind in context.observed]
    return [block for block in blocks if block.plots]


def _block(context: Context, kind: TypeResults) -> Block:
    subjects = verdicts.with_whole(kind, verdicts.failing(kind))
    drawable = [subject for subject in subjects if len(subject.probability_plot) > 1]
    # A reader who is warned of a poor fit must find its plot.
    poor = sum(map(verdicts.fits_poorly, drawable))
    most = max(context.most(kind, context.limits.plots), min(poor, context.limits.plots))
    drawn = sorted(drawable, key=lambda s: not verdicts.fits_poorly(s))[:most]
    plots = [
        Plot(
            on_life.name(subject),
            on_life.model(subject),
            verdicts.fits_poorly(subject),
            stored_plots.probability_plot(subject, context.show),
        )
        for subject in drawable
        if subject in drawn
    ]
    return Block(kind.name, plots, len(drawable) - len(plots))
