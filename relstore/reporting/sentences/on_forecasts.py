"""The failures to expect, and how such forecasts did in the past."""

from relstore.language import tr, trc, trn
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.store.runs.plans import Forecast
from relstore.store.runs.results import TypeResults

_FEW_FORECASTS = 5
_LEVEL = 0.1  # of the larger miss
_LEAST_EXPECTED = 0.01


def at_risk(show: Formatter, kind: TypeResults) -> str:
    risks = [each.whole for each in kind.plans.risks]
    if not risks:
        return ""
    days = show.total(risks[0].days, "d")
    chances = [show.share(risk.probability) for risk in risks]
    if len(risks) > 1 and chances[0] == chances[-1]:
        return tr(
            "No one unit leads: the highest chance of a failure within {days} is {chance}.",
            days=days,
            chance=chances[0],
        )
    each = [f"{risk.equipment} ({p})" for risk, p in zip(risks, chances, strict=True)]
    units = show.listed(each[:NAMED])
    if len(risks) > 1:
        return tr("Most likely to have a failure within {days}: {units}.", days=days, units=units)
    return tr("Chance of a failure within {days}: {unit}.", days=days, unit=units)


def interval(show: Formatter, lower: int | None, upper: int | None) -> str | None:
    if lower is None or upper is None:
        return None
    if lower == upper:
        return show.count(lower)
    return trc("counts", "{low} to {high}", low=show.count(lower), high=show.count(upper))


def failures(show: Formatter, expected: float) -> str:
    if 0 < expected < _LEAST_EXPECTED:
        return tr("under {number}", number=show.tick(_LEAST_EXPECTED))
    return show.total(expected)


def expect(show: Formatter, kind: TypeResults) -> str:
    whole = [f for f in kind.plans.forecasts if f.subsystem is None and f.expected is not None]
    if not whole:
        return ""

    def figures(each: Forecast) -> tuple[str, str, str]:
        bounds = interval(show, each.lower, each.upper)
        aside = f" ({bounds})" if bounds else ""
        return failures(show, each.expected or 0), aside, show.total(each.days, "d")

    count, bounds, days = figures(whole[0])
    if len(whole) == 1:
        return tr(
            "Expect {count} failures{bounds} in {days}.", count=count, bounds=bounds, days=days
        )
    count2, bounds2, days2 = figures(whole[-1])
    return tr(
        "Expect {count} failures{bounds} in {days} and {count2}{bounds2} in {days2}.",
        count=count,
        bounds=bounds,
        days=days,
        count2=count2,
        bounds2=bounds2,
        days2=days2,
    )


def track_record(context: Context, kind: TypeResults) -> str:
    show, track = context.show, kind.plans.track
    if not track:
        return tr(
            "There is no track record yet: the log is too short to forecast its own past. "
            "Load older records if there are any, and until then take these forecasts as untested."
        )
    inside = sum(point.lower <= point.observed <= point.upper for point in track)
    held = trn(
        "What happened fell inside the {level} interval in {inside} of {n}\u00a0past forecast.",
        "What happened fell inside the {level} interval in {inside} of {n}\u00a0past forecasts.",
        len(track),
        level=context.level,
        inside=show.count(inside),
    )
    pairs = [
        (abs(point.expected - point.observed), abs(point.mtbf_rule - point.observed))
        for point in track
        if point.mtbf_rule is not None
    ]
    if not pairs:
        return held
    ours, rule = (sum(misses) / len(pairs) for misses in zip(*pairs, strict=True))
    luck = tr("With so few, that may be luck.") if len(pairs) < _FEW_FORECASTS else ""
    return paragraph(_against_the_rule(show, ours, rule), held, luck)


def _against_the_rule(show: Formatter, ours: float, rule: float) -> str:
    misses = {"ours": show.rough(ours), "rule": show.rough(rule)}
    if abs(ours - rule) <= _LEVEL * max(ours, rule):
        return tr(
            "The forecast did about as well as the plain rule: on average it missed by {ours} "
            "failures, and the rule by {rule}.",
            **misses,
        )
    if ours < rule:
        return tr(
            "The forecast beat the plain rule: on average it missed by {ours} failures, "
            "and the rule by {rule}.",
            **misses,
        )
    return tr(
        "The forecast did worse than the plain rule: on average it missed by {ours} failures, "
        "and the rule by {rule}.",
        **misses,
    )
