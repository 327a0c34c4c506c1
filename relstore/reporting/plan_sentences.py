"""Forecasts, due work and the order in plain words. An empty string means nothing to say."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.store.run_plans import Due, Forecast, Kit, Replacement
from relstore.store.run_results import TypeResults

SOON_DAYS = 30
_RENEWALS = ("replacement", "overhaul", "condition")
_NAMED = 3
_FEW_FORECASTS = 5
_LEVEL = 0.1  # of the larger miss


def backlog(context: Context, kit: Kit) -> list[str]:
    """The subsystems that use a stocked part and are past the day to renew it."""
    stocked = {name for line in kit.lines for _, name in line.used_by}
    late = (work for work in context.run.due if overdue(work, context.run.as_of))
    return sorted(stocked & {work.subsystem for work in late if work.reason in _RENEWALS})


def order_in_brief(context: Context, kit: Kit) -> str:
    """With the one caution that the chance cannot stand without."""
    caution = " Parts for overdue work come on top." if backlog(context, kit) else ""
    return order(context.show, kit) + caution


def order(show: Formatter, kit: Kit) -> str:
    wanted = verdicts.to_order(kit)
    if kit.no_stockout is None or kit.no_stockout_now is None:
        return "No order can be worked out yet, as no part has a forecast of its demand."
    now = show.chance(kit.no_stockout_now)
    if wanted:
        items = [f"{show.count(line.to_order or 0)}\u00a0× {line.part}" for line in wanted]
        if len(items) > _NAMED + 1:
            items[_NAMED:] = [show.counted(len(items) - _NAMED, "other part")]
        said = (
            f"Order {show.listed(items)}, {_for(show, kit)}. The chance "
            f"that no part runs out is then {show.chance(kit.no_stockout)}, against {now} now."
        )
    else:
        said = f"Nothing to order. The chance that no part runs out is {now}."
    if kit.target is not None and kit.no_stockout < kit.target:
        said += f" That falls short of the {show.level(kit.target)} aimed at."
    if unplanned := sum(line.recommended is None for line in kit.lines):
        said += f" This leaves out {show.counted(unplanned, 'part')} with no forecast."
    if any(line.on_hand is None for line in wanted):
        said += " Count the stock first: a part never counted is taken as having none."
    elif kit.note:
        said += " See the cautions under the order list."
    return said


def _for(show: Formatter, kit: Kit) -> str:
    unpriced = [line.cost is None for line in verdicts.to_order(kit)]
    if all(unpriced):
        return "at a cost that is not known"
    return f"for {'at least ' * any(unpriced)}{show.money(kit.cost, kit.currency)}"


def overdue(work: Due, as_of: date) -> bool:
    return work.due_on is not None and work.due_on <= as_of


def soon(context: Context) -> list[Due]:
    """The work that is overdue, or due within `SOON_DAYS`."""
    end = context.run.as_of + timedelta(days=SOON_DAYS)
    return [work for work in context.run.due if work.due_on and work.due_on <= end]


def work_due(context: Context) -> str:
    show, due, near = context.show, context.run.due, soon(context)
    dated = [work.due_on for work in due if work.due_on]
    late = [work for work in near if overdue(work, context.run.as_of)]
    said = []
    if late:
        said.append(f"Due now or overdue: {_jobs(show, late)}.")
    if coming := near[len(late) :]:
        said.append(f"Due within {SOON_DAYS} days: {_jobs(show, coming)}.")
    if dated and not near:
        said.append(f"Nothing is due within {SOON_DAYS} days; the next is on {show.day(dated[0])}.")
    if undated := len(due) - len(dated):
        said.append(f"No day can be put to {show.counted(undated, 'job')}.")
    return " ".join(said)


def _jobs(show: Formatter, jobs: list[Due]) -> str:
    if len(jobs) < _NAMED:
        return show.listed(list(dict.fromkeys(f"{j.subsystem} of {j.equipment}" for j in jobs)))
    counts = Counter(job.subsystem for job in jobs).most_common()
    names = [f"{name} ({show.count(count)})" for name, count in counts]
    if len(names) == 1:
        return f"{show.counted(len(jobs), 'job')} on {counts[0][0]}"
    most = "most " * (len(names) > _NAMED)
    return f"{show.counted(len(jobs), 'job')}, {most}on {show.listed(names[:_NAMED])}"


def replacement_age(show: Formatter, plan: Replacement) -> str:
    return "" if plan.age is None else show.rough(plan.age, plan.unit)


def yearly_saving(show: Formatter, plan: Replacement) -> str:
    if not plan.yearly_saving:
        return ""
    return show.money(Decimal(f"{plan.yearly_saving:.2g}"), plan.currency)


def replace(show: Formatter, kind: TypeResults) -> str:
    jobs = []
    for plan in verdicts.to_replace(kind):
        gains = [show.share(plan.saving)] if plan.saving else []
        if money := yearly_saving(show, plan):
            gains.append(f"about {money} a year")
        gain = f" (saves {', '.join(gains)})" if gains else ""
        jobs.append(f"{plan.subsystem} at {replacement_age(show, plan)}{gain}")
    said = [f"Replace {show.listed(jobs, _NAMED - 1)}."] if jobs else []
    if left := [plan.subsystem for plan in kind.plans.replacements if plan.run_to_failure]:
        said.append(f"On cost alone, run {show.listed(left, _NAMED - 1)} to failure.")
    return " ".join(said)


def at_risk(show: Formatter, kind: TypeResults) -> str:
    risks = [each.whole for each in kind.plans.risks]
    if not risks:
        return ""
    within = f"a failure within {show.total(risks[0].days, 'd')}"
    chances = [show.share(risk.probability) for risk in risks]
    if len(risks) > 1 and chances[0] == chances[-1]:
        return f"No one unit leads: the highest chance of {within} is {chances[0]}."
    units = [f"{risk.equipment} ({p})" for risk, p in zip(risks, chances, strict=True)]
    lead = "Most likely to have" if len(units) > 1 else "Chance of"
    return f"{lead} {within}: {show.listed(units[:_NAMED])}."


def interval(show: Formatter, lower: int | None, upper: int | None) -> str | None:
    if lower is None or upper is None:
        return None
    return show.count(lower) if lower == upper else f"{show.count(lower)} to {show.count(upper)}"


def failures(show: Formatter, expected: float) -> str:
    return "under 0.01" if 0 < expected < 0.01 else show.total(expected)


def expect(show: Formatter, kind: TypeResults) -> str:
    whole = [f for f in kind.plans.forecasts if f.subsystem is None and f.expected is not None]
    if not whole:
        return ""

    def span(each: Forecast, noun: str) -> str:
        bounds = interval(show, each.lower, each.upper)
        number = failures(show, each.expected or 0) + noun + f" ({bounds})" * bool(bounds)
        return f"{number} in {show.total(each.days, 'd')}"

    spans = [span(whole[0], " failures"), *(span(each, "") for each in whole[1:][-1:])]
    return f"Expect {show.listed(spans)}."


def track_record(context: Context, kind: TypeResults) -> str:
    show, track = context.show, kind.plans.track
    if not track:
        return (
            "There is no track record yet: the log is too short to forecast its own past. "
            "Load older records if there are any, and until then take these forecasts as untested."
        )
    inside = sum(point.lower <= point.observed <= point.upper for point in track)
    said = (
        f"What happened fell inside the {context.level} interval in {show.count(inside)} of "
        f"{show.counted(len(track), 'past forecast')}."
    )
    pairs = [
        (abs(point.expected - point.observed), abs(point.mtbf_rule - point.observed))
        for point in track
        if point.mtbf_rule is not None
    ]
    if not pairs:
        return said
    ours, rule = (sum(misses) / len(pairs) for misses in zip(*pairs, strict=True))
    if abs(ours - rule) <= _LEVEL * max(ours, rule):
        verdict = "did about as well as the plain rule"
    else:
        verdict = "beat the plain rule" if ours < rule else "did worse than the plain rule"
    said = (
        f"The forecast {verdict}: on average it missed by {show.rough(ours)} failures, and the "
        f"rule by {show.rough(rule)}. {said}"
    )
    return said + " With so few, that may be luck." * (len(pairs) < _FEW_FORECASTS)
