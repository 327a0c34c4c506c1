"""One equipment type's results in plain words. An empty string means there is nothing to say."""

from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.store.run_results import Subject, TypeResults

_NAMED = 3


def brief(context: Context, kind: TypeResults) -> str:
    """The few things to know of a type that shares page one with others."""
    show, counts = context.show, kind.whole.counts
    if not counts.failures:
        return how_often(context, kind)
    said = [_most_failures(context, kind)]
    if wearing := [part.name for part in _ageing(kind, "rising") if part is not kind.whole]:
        said.append(f"The failure rate rises with age for {show.listed(wearing, _NAMED)}.")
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
            f"{show.counted(listed, 'failure')}, but no usage is known, so no rate can be given. "
            "Enter the dates that units entered service, and their meter readings."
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
            said += " So few give only a rough figure."
    if counts.uncounted_failures:
        left_out = show.counted(counts.uncounted_failures, "failure")
        said += f" It leaves out {left_out} outside the usage observed."
    return said


def what_fails(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if not counts.failures:
        return ""
    said = [_most_failures(context, kind)]
    parts = [part for part in kind.parts if part.scope == "subsystem"]
    hours = {p.name: p.counts.downtime_hours for p in parts if p.counts.downtime_hours}
    if len(hours) > 1:
        longest = [name for name in hours if hours[name] == max(hours.values())]
        if len(longest) == 1:
            lost = show.total(hours[longest[0]], "h")
            said.append(f"Most recorded downtime: {longest[0]} ({lost}).")
    if counts.cost is not None:
        total = f"Repairs cost {show.money(counts.cost, counts.currency)} as recorded"
        costs = {p.name: p.counts.cost for p in parts if p.counts.cost}
        if len(costs) > 1:
            dearest = max(costs, key=costs.__getitem__)
            total += f", led by {dearest} ({show.money(costs[dearest], counts.currency)})"
        said.append(f"{total}.")
    return " ".join(said)


def _most_failures(context: Context, kind: TypeResults) -> str:
    show, parts = context.show, verdicts.failing(kind)
    named = [part for part in parts if part.scope == "subsystem"]
    if not named:
        return (
            "No failure names a subsystem, so the log cannot say which parts fail. "
            "Record the subsystem with each failure."
        )
    if len(parts) == 1:
        return f"Every failure counted is of one subsystem: {named[0].name}."
    total = sum(part.counts.failures for part in parts)
    shares = [f"{p.name} ({show.share(p.counts.failures / total)})" for p in named[:_NAMED]]
    lead = "largest shares of failures are" if len(shares) > 1 else "largest named share is"
    said = f"The {lead} in {show.listed(shares)}."
    if unnamed := total - sum(part.counts.failures for part in named):
        said += f" No subsystem is named for {show.share(unnamed / total)}."
    return said


def _fitted(kind: TypeResults) -> list[Subject]:
    named = [part for part in verdicts.failing(kind) if part.scope == "subsystem"]
    return named or verdicts.failing(kind) or [kind.whole]


def _ageing(kind: TypeResults, verdict: verdicts.Ageing) -> list[Subject]:
    return [subject for subject in _fitted(kind) if verdicts.ageing(subject) == verdict]


def wear(context: Context, kind: TypeResults) -> str:
    show = context.show
    if not kind.whole.counts.failures:
        return ""
    rising, falling = _ageing(kind, "rising"), _ageing(kind, "falling")
    if not rising and not falling:
        if _ageing(kind, "unclear"):
            return "The records show no clear rise of the failure rate with age."
        return "There are too few failures to tell whether anything wears out."
    if _fitted(kind)[0].scope != "subsystem":
        since = "age_from_first_record" in kind.finding_codes
        when = "as the log goes on" if since else "as units age"
        return f"Failures become {'more' if rising else 'less'} frequent {when}."
    said = []
    lives = [
        f"{part.name} (1 in 10 fails by {show.rough(part.b10, part.counts.unit)})"
        if part.b10 is not None
        else part.name
        for part in rising
        if part.replaced
    ]
    if lives:
        said.append(
            f"There is clear wear in {show.listed(lives, _NAMED)}. Replacing before failure "
            "may pay, if a failure costs much more than planned work."
        )
    if repaired := [part.name for part in rising if not part.replaced]:
        said.append(f"Repairs grow more frequent with age for {show.listed(repaired, _NAMED)}.")
    if falling:
        names = show.listed([part.name for part in falling], _NAMED)
        said.append(f"Failures come early in life for {names}: look at parts and fitting.")
    return " ".join(said)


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
        said += f" A repair takes {show.rough(counts.mttr_hours, 'h')} on average."
    if counts.open_repairs:
        said += f" {show.counted(counts.open_repairs, 'repair is', 'repairs are')} still open."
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
