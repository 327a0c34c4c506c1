"""One equipment type's results in plain words. An empty string means there is nothing to say."""

import math

from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.store.run_results import Subject, TypeResults

_NAMED = 3


def brief(context: Context, kind: TypeResults) -> str:
    """The few things to know of a type that shares page one with others."""
    show, counts = context.show, kind.whole.counts
    if not counts.failures:
        return how_often(context, kind)
    said = [what_fails(context, kind)]
    if wearing := [part.name for part in _ageing(kind, "rising") if part.scope == "subsystem"]:
        said.append(f"The failure rate rises with age in {show.listed(wearing, _NAMED)}.")
    elif not kind.parts:
        said.append(wear(context, kind))
    if verdicts.standing_out(kind):
        said.append(worst_units(context, kind))
    return " ".join(said)


def how_often(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if not counts.exposure:
        listed = counts.failures + counts.uncounted_failures
        return (
            f"The store has {show.counted(len(kind.units), 'unit')} and "
            f"{show.counted(listed, 'failure')}, but no usage is known by this date, so there "
            "is no rate to give. Enter the dates that units entered service, and their readings."
        )
    usage = show.total(counts.exposure, counts.unit)
    if counts.units > 1:
        usage += f" of service by {show.counted(counts.units, 'unit')}"
    if counts.mtbf is None:
        said = f"No failure is counted in {usage}."
        if counts.mtbf_lower:
            least = show.at_least(counts.mtbf_lower, counts.unit)
            said += f" The mean between failures is very likely over {least}."
    else:
        shown = show.estimate(counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit)
        bounds = f" ({context.level} bounds: {shown.bounds})" if shown.bounds else ""
        said = (
            f"On average a unit has one recorded failure every {shown.value}{bounds}. That comes "
            f"from {show.counted(counts.failures, 'failure')} in {usage}."
        )
        if counts.failures < 2 * verdicts.ENOUGH_FAILURES:
            said += " With so few, the figure is rough."
        elif verdicts.standing_out(kind):
            said += " Units differ, so the average does not describe each one."
    if counts.uncounted_failures:
        left_out = show.counted(counts.uncounted_failures, "failure")
        said += f" Not counted: {left_out} outside the usage observed."
    return said


def what_fails(context: Context, kind: TypeResults) -> str:
    show, parts = context.show, verdicts.failing(kind)
    named = [part for part in parts if part.scope == "subsystem"]
    if not kind.whole.counts.failures:
        return ""
    if not named:
        return (
            "No failure names a subsystem, so the log cannot say which parts fail. "
            "Record the subsystem with each failure."
        )
    if len(parts) == 1:
        return f"Every failure counted is of one subsystem: {named[0].name}."
    total = sum(part.counts.failures for part in parts)
    shares = [f"{p.name} ({show.share(p.counts.failures / total)})" for p in named[:_NAMED]]
    lead = "The subsystems that fail most are" if len(shares) > 1 else "One subsystem is named:"
    said = f"{lead} {show.listed(shares)}."
    if unnamed := total - sum(part.counts.failures for part in named):
        said += f" The log names no subsystem for {show.share(unnamed / total)} of failures."
    return said


def _named(kind: TypeResults) -> list[Subject]:
    return [part for part in kind.parts if part.scope == "subsystem"]


def _fitted(kind: TypeResults) -> list[Subject]:
    named = [part for part in verdicts.failing(kind) if part.scope == "subsystem"]
    return named or verdicts.failing(kind) or [kind.whole]


def _ageing(kind: TypeResults, verdict: verdicts.Ageing) -> list[Subject]:
    return [subject for subject in _fitted(kind) if verdicts.ageing(subject) == verdict]


def wear(context: Context, kind: TypeResults) -> str:
    show = context.show
    if not kind.whole.counts.failures:
        return ""
    rising, fitted = _ageing(kind, "rising"), _fitted(kind)
    if fitted[0].scope != "subsystem" and (rising or _ageing(kind, "falling")):
        change = "falls" if not rising else "rises slowly" if verdicts.slow(rising[0]) else "rises"
        return f"The failure rate {change} as units age.{_ages_caveat(kind)}"
    if not rising:
        if len(_ageing(kind, "too_few")) < len(fitted):
            return "The records show no clear rise of the failure rate with age."
        return "There are too few failures of known age to tell whether anything wears out."
    said = []
    worn = [part for part in rising if part.replaced and not verdicts.slow(part)]
    if worn:
        names = show.listed([part.name for part in worn], _NAMED)
        said.append(f"The records show wear in {names}{_life(context, worn)}.")
        said.append("Planned replacement may pay where a failure costs much more.")
    if others := [part.name for part in rising if part not in worn]:
        also = "also " * bool(worn)
        said.append(f"Failures {also}grow more frequent with age in {show.listed(others, _NAMED)}.")
    return " ".join(said) + _ages_caveat(kind)


def _life(context: Context, worn: list[Subject]) -> str:
    show, unit = context.show, worn[0].counts.unit
    ages = [show.rough(part.b10, unit) for part in worn if part.b10 is not None]
    if len(ages) < len(worn) or len(worn) > _NAMED + 1:
        return ""
    said = f": left to run, 1 in 10 fails by {show.listed(ages)}"
    if len(worn) > 1:
        return f"{said} respectively"
    (part,) = worn
    if part.mttf is not None:
        mean = show.estimate(part.mttf, part.mttf_lower, part.mttf_upper, unit)
        said += f", and the mean life is {mean.value}"
    return said


def _ages_caveat(kind: TypeResults) -> str:
    if "age_from_first_record" not in kind.finding_codes:
        return ""
    return " Where true ages are not known, they are counted from the start of the log."


def early_failures(context: Context, kind: TypeResults) -> str:
    names = [part.name for part in _ageing(kind, "falling") if part.scope == "subsystem"]
    if not names:
        return ""
    return (
        f"In {context.show.listed(names, _NAMED)}, failures are most frequent when new. "
        "Look at the quality of parts and fitting; replacing early would not help."
    )


def cost(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if counts.cost is None:
        return ""
    said = f"The recorded cost of repairs is {show.money(counts.cost, counts.currency)}"
    said += "." if counts.currency else " (no currency is given)."
    costs = {part.name: part.counts.cost for part in _named(kind) if part.counts.cost}
    if len(costs) > 1:
        dearest = max(costs, key=costs.__getitem__)
        amount = show.money(costs[dearest], counts.currency)
        said += f" The costliest subsystem is {dearest}, at {amount}."
    return said


def fleets(context: Context, kind: TypeResults) -> str:
    rated = sorted(
        (
            (fleet.counts.mtbf, fleet.name, fleet.counts)
            for fleet in kind.fleets
            if fleet.name
            and fleet.counts.mtbf
            and fleet.counts.failures >= verdicts.ENOUGH_FAILURES
        ),
        key=lambda entry: entry[:2],
    )
    if len(rated) < 2:
        return ""
    worst, best = (
        f"{context.show.estimate(mtbf, c.mtbf_lower, c.mtbf_upper, c.unit).value} ({name})"
        for mtbf, name, c in (rated[0], rated[-1])
    )
    among = ""
    if len(rated) < len(kind.fleets):
        among = f" with at least {context.show.counted(verdicts.ENOUGH_FAILURES, 'failure')}"
    overlap = (rated[0][2].mtbf_upper or math.inf) >= (rated[-1][2].mtbf_lower or 0)
    reading = "That may be chance." if overlap else "Compare their age and duty."
    return f"Among fleets{among}, the mean between failures runs from {worst} to {best}. {reading}"


def downtime(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if counts.availability is None:
        if not counts.unknown_downtimes:
            return ""
        return (
            "Availability and repair time are not known, because the log does not say when units "
            "returned to service."
        )
    limit = counts.unknown_downtimes > 0
    share = show.availability(counts.availability, upper_limit=limit)
    said = f"Units were available {'at most ' * limit}{share} of the time"
    if limit:
        said += f"; the downtime of {show.counted(counts.unknown_downtimes, 'job')} is not known"
    said += "."
    if counts.mttr_hours is not None:
        said += f" The repair itself takes {show.rough(counts.mttr_hours, 'h')} on average."
    hours = {p.name: p.counts.downtime_hours for p in _named(kind) if p.counts.downtime_hours}
    if len(hours) > 1:
        longest = max(hours, key=hours.__getitem__)
        said += f" Among subsystems, most time was lost to {longest}: "
        said += f"{show.total(hours[longest], 'h')}."
    if counts.open_repairs:
        said += f" Repairs still open: {show.count(counts.open_repairs)}."
    return said


def worst_units(context: Context, kind: TypeResults) -> str:
    show = context.show
    if not kind.whole.counts.failures or len(verdicts.compared(kind)) < 2:
        return ""
    worse = verdicts.standing_out(kind)
    if not worse:
        return "No unit fails more often than chance can explain."
    names = show.listed([unit.name for unit in worse], _NAMED)
    said = f"Unit {names} fails" if len(worse) == 1 else f"Units {names} fail"
    said += " more often than chance can explain"
    if (expected := worse[0].expected_failures) is not None:
        said += (
            f": {worse[0].name} had {show.counted(worse[0].failures, 'failure')} where the "
            f"average rate gives {show.total(expected)}"
        )
    return f"{said}. Check age, duty and repeated repairs."
