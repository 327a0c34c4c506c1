"""Forecasts, due work and the order in plain words. An empty string means nothing to say."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from relstore.language import tr, trc, trn
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.reporting.wording import paragraph
from relstore.store.run_plans import Due, Forecast, Kit, Replacement
from relstore.store.run_results import TypeResults

SOON_DAYS = 30
_RENEWALS = ("replacement", "overhaul", "condition")
_NAMED = 3
_FEW_FORECASTS = 5
_LEVEL = 0.1  # of the larger miss
_LEAST_EXPECTED = 0.01


def backlog(context: Context, kit: Kit) -> list[str]:
    """The subsystems that use a stocked part and are past the day to renew it."""
    stocked = {name for line in kit.lines for _, name in line.used_by}
    late = (work for work in context.run.due if overdue(work, context.run.as_of))
    return sorted(stocked & {work.subsystem for work in late if work.reason in _RENEWALS})


def order_in_brief(context: Context, kit: Kit) -> str:
    """With the one caution that the chance cannot stand without."""
    caution = tr("Parts for overdue work come on top.") if backlog(context, kit) else ""
    return paragraph(order(context.show, kit), caution)


def order(show: Formatter, kit: Kit) -> str:
    wanted = verdicts.to_order(kit)
    if kit.no_stockout is None or kit.no_stockout_now is None:
        return tr("No order can be worked out yet, as no part has a forecast of its demand.")
    now = show.chance(kit.no_stockout_now)
    if wanted:
        gain = tr(
            "The chance that no part runs out is then {then}, against {now} now.",
            then=show.chance(kit.no_stockout),
            now=now,
        )
        said = [_to_order(show, kit), gain]
    else:
        said = [tr("Nothing to order. The chance that no part runs out is {now}.", now=now)]
    if kit.target is not None and kit.no_stockout < kit.target:
        said.append(tr("That falls short of the {target} aimed at.", target=show.level(kit.target)))
    if unplanned := sum(line.recommended is None for line in kit.lines):
        said.append(
            trn(
                "This leaves out {n}\u00a0part with no forecast.",
                "This leaves out {n}\u00a0parts with no forecast.",
                unplanned,
            )
        )
    if any(line.on_hand is None for line in wanted):
        said.append(tr("Count the stock first: a part never counted is taken as having none."))
    elif kit.note:
        said.append(tr("See the cautions under the order list."))
    return paragraph(*said)


def _to_order(show: Formatter, kit: Kit) -> str:
    wanted = verdicts.to_order(kit)
    items = [f"{show.count(line.to_order or 0)}\u00a0× {line.part}" for line in wanted]
    if len(items) > _NAMED + 1:
        items[_NAMED:] = [trn("{n}\u00a0other part", "{n}\u00a0other parts", len(items) - _NAMED)]
    parts, unpriced = show.listed(items), [line.cost is None for line in wanted]
    if all(unpriced):
        return tr("Order {parts}, at a cost that is not known.", parts=parts)
    cost = show.money(kit.cost, kit.currency)
    if any(unpriced):
        return tr("Order {parts}, for at least {cost}.", parts=parts, cost=cost)
    return tr("Order {parts}, for {cost}.", parts=parts, cost=cost)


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
    said, days = [], show.total(SOON_DAYS, "d")
    if late:
        said.append(tr("Due now or overdue: {jobs}.", jobs=_jobs(show, late)))
    if coming := near[len(late) :]:
        said.append(tr("Due within {days}: {jobs}.", days=days, jobs=_jobs(show, coming)))
    if dated and not near:
        day = show.day(dated[0])
        said.append(tr("Nothing is due within {days}; the next is on {day}.", days=days, day=day))
    if undated := len(due) - len(dated):
        said.append(
            trn(
                "No day can be put to {n}\u00a0job.", "No day can be put to {n}\u00a0jobs.", undated
            )
        )
        if not dated:
            said.append(tr("Enter the units’ in_service dates, and their meter readings."))
    return paragraph(*said)


def _jobs(show: Formatter, jobs: list[Due]) -> str:
    if len(jobs) < _NAMED:
        each = (tr("{subsystem} of {unit}", subsystem=j.subsystem, unit=j.equipment) for j in jobs)
        return show.listed(list(dict.fromkeys(each)))
    counts = Counter(job.subsystem for job in jobs).most_common()
    if len(counts) == 1:
        return trn(
            "{n}\u00a0job on {name}", "{n}\u00a0jobs on {name}", len(jobs), name=counts[0][0]
        )
    names = show.listed([f"{name} ({show.count(count)})" for name, count in counts[:_NAMED]])
    if len(counts) > _NAMED:
        return trn(
            "{n}\u00a0job, most on {names}",
            "{n}\u00a0jobs, most on {names}",
            len(jobs),
            names=names,
        )
    return trn("{n}\u00a0job, on {names}", "{n}\u00a0jobs, on {names}", len(jobs), names=names)


def replacement_age(show: Formatter, plan: Replacement) -> str:
    return "" if plan.age is None else show.rough(plan.age, plan.unit)


def yearly_saving(show: Formatter, plan: Replacement) -> str:
    if not plan.yearly_saving:
        return ""
    return show.money(Decimal(f"{plan.yearly_saving:.2g}"), plan.currency)


def replace(show: Formatter, kind: TypeResults) -> str:
    said = []
    if jobs := [_replacement(show, plan) for plan in verdicts.to_replace(kind)]:
        said.append(tr("Replace {parts}.", parts=show.listed(jobs, _NAMED - 1)))
    if left := [plan.subsystem for plan in kind.plans.replacements if plan.run_to_failure]:
        names = show.listed(left, _NAMED - 1)
        said.append(tr("On cost alone, run {names} to failure.", names=names))
    return paragraph(*said)


def _replacement(show: Formatter, plan: Replacement) -> str:
    name, age = plan.subsystem, replacement_age(show, plan)
    gains = [show.share(plan.saving)] if plan.saving else []
    if money := yearly_saving(show, plan):
        gains.append(tr("about {money} a year", money=money))
    if not gains:
        return tr("{name} at {age}", name=name, age=age)
    return tr("{name} at {age} (saves {gains})", name=name, age=age, gains=", ".join(gains))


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
    units = show.listed(each[:_NAMED])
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
