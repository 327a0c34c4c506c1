"""Whether units fail more often as they get older: the cumulative failures and their trend."""

from dataclasses import dataclass

from relstore.language import mark, tr, trc
from relstore.reporting import verdicts
from relstore.reporting.charts import curves, stored_plots
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_life, on_wear
from relstore.store.runs.results import Subject, TypeResults

TITLE = mark("Failures as units get older")
_VISIBLE = 0.02  # of a chart's width


@dataclass(frozen=True)
class Chart:
    name: str
    verdict: str
    remark: str
    image: str


@dataclass(frozen=True)
class HorizonShare:
    name: str
    horizon: str
    form: str
    by_system_model: bool
    spent_by: str | None  # where P(t) falls too fast to be seen
    image: str


@dataclass(frozen=True)
class Block:
    name: str
    verdict: str
    counted_from: str | None  # the youngest age observed, unless that is nearly new
    charts: list[Chart]
    charts_left_out: int
    share: HorizonShare | None


def build(context: Context) -> list[Block]:
    return [block for kind in context.observed if (block := _block(context, kind))]


def _block(context: Context, kind: TypeResults) -> Block | None:
    subjects = verdicts.with_whole(kind, verdicts.failing(kind))
    drawable = [s for s in subjects if len(s.count_points) > 1 and s.counts.failures > 1]
    if not drawable:
        return None
    charts = [
        Chart(
            on_life.name(subject),
            on_life.trend(subject),
            on_life.trend_beside_wear(subject),
            stored_plots.cumulative_failures(subject, context.show),
        )
        for subject in drawable[: context.most(kind, context.limits.trends)]
    ]
    verdict = tr(on_wear.TRENDS[verdicts.trend(kind.whole)])
    left_out = len(drawable) - len(charts)
    youngest, *_, oldest = (point.age for point in drawable[0].count_points)
    late = youngest > _VISIBLE * oldest
    start = context.show.total(youngest, kind.whole.counts.unit) if late else None
    return Block(kind.name, verdict, start, charts, left_out, _share(context, subjects[0]))


def _share(context: Context, subject: Subject) -> HorizonShare | None:
    trend, unit = subject.trend, subject.counts.unit
    if not (trend and trend.horizon and trend.count_form and subject.model and subject.curve):
        return None
    if trend.trend == "too_few" or all(p.horizon_share is None for p in subject.count_points):
        return None
    spent = curves.without_tail(subject.curve)[-1]
    hidden = spent is not subject.curve[-1] and spent.age < _VISIBLE * trend.horizon
    return HorizonShare(
        on_life.name(subject),
        context.show.total(trend.horizon, unit),
        trc("curve", "linear") if trend.count_form == "linear" else trc("curve", "exponential"),
        subject.model == "system",
        context.show.total(spent.age, unit) if hidden else None,
        curves.horizon_share(subject.curve, subject.count_points, unit, context.show),
    )
