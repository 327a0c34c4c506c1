"""One equipment type's results in plain words. An empty string means there is nothing to say."""

from relstore.reporting import life_sentences, system_sentences, verdicts
from relstore.reporting.context import Context
from relstore.store.run_results import Subject, TypeResults

_NAMED = 3
_FEW_FAILURES = 10
TRENDS = {
    "worsening": "Units fail more often as they get older.",
    "improving": "Units fail less often as they get older.",
    "none": "Units show no clear change in how often they fail as they get older.",
    "too_few": "There are too few failures to tell whether units get worse with age.",
}


def how_often(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if not counts.exposure:
        listed = counts.failures + counts.uncounted_failures
        said = (
            f"The store has {show.counted(len(kind.units), 'unit')} and "
            f"{show.counted(listed, 'failure')}, but no usage is known by this date, so the log "
            "gives no rate. Enter the dates that units entered service, and their readings."
        )
        return said + _by_data_sheets(context, kind)
    usage = show.total(counts.exposure, counts.unit)
    if counts.units > 1:
        usage += f" of service by {show.counted(counts.units, 'unit')}"
    if counts.mtbf is None:
        said = f"No failure is counted in {usage}."
        if counts.mtbf_lower:
            least = show.at_least(counts.mtbf_lower, counts.unit)
            said += f" The mean between failures is very likely over {least}."
        said += _by_data_sheets(context, kind)
    else:
        shown = show.estimate(counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit)
        bounds = f" ({context.level} bounds: {shown.bounds})" if shown.bounds else ""
        said = (
            f"On average a unit has one recorded failure every {shown.value}{bounds}. That comes "
            f"from {show.counted(counts.failures, 'failure')} in {usage}."
        )
        if counts.failures < _FEW_FAILURES:
            said += " With so few, the figure is rough."
        elif verdicts.standing_out(kind):
            said += " Units differ, so the average does not describe each one."
    if counts.uncounted_failures:
        left_out = show.counted(counts.uncounted_failures, "failure")
        said += f" Not counted: {left_out} outside the usage observed."
    return said


def _by_data_sheets(context: Context, kind: TypeResults) -> str:
    if kind.system:
        outlook = system_sentences.outlook(context, kind, kind.system)
        return f" {outlook} {system_sentences.left_out(context.show, kind.system)}".rstrip()
    life = life_sentences.mean_life(context.show, kind.whole)
    if not life:
        return ""
    source = "the data sheets" + " and the usage so far" * (kind.whole.basis == "both")
    said = f" By {source}, expect a failure every {life} or so."
    if "never_failed" in kind.finding_codes:
        said += " That leaves out the subsystems with no data sheet."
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


def _judged(kind: TypeResults, *wear: str) -> list[Subject]:
    """The subsystems with such a verdict, most failures first."""
    return [p for p in verdicts.failing(kind) if p.scope == "subsystem" and p.wear in wear]


def wear(context: Context, kind: TypeResults) -> str:
    show = context.show
    # With no subsystem there is only the unit's own age, and the trend speaks of that.
    if not any(part.counts.failures for part in _named(kind)):
        return ""
    rising = _judged(kind, "wears_out")
    if not rising:
        if not _judged(kind, "random", "early"):
            return "There are too few failures of known age to tell whether anything wears out."
        if unknown := [part.name for part in _judged(kind, "too_few")]:
            names = show.listed(unknown, _NAMED)
            return f"No wear is shown, but there are too few failures to tell in {names}."
        return "The records show no wear in the subsystems that have failed."
    said = []
    worn = [part for part in rising if part.replaced and not verdicts.slow(part)]
    if worn:
        names = show.listed([part.name for part in worn], _NAMED)
        said.append(f"The records show wear in {names}{_life(context, worn)}.")
        if any(part.subsystem_id not in verdicts.costed(kind) for part in worn):
            said.append("Planned replacement may pay where a failure costs much more.")
    if others := [part.name for part in rising if part not in worn]:
        also = "also " * bool(worn)
        said.append(f"Failures {also}grow more frequent with age in {show.listed(others, _NAMED)}.")
    if rough := [part.name for part in worn if verdicts.fits_poorly(part)]:
        said.append(f"The model fits poorly for {show.listed(rough, _NAMED)}: take it as rough.")
    return " ".join(said) + _ages_caveat(kind)


def trend(context: Context, kind: TypeResults) -> str:
    if not kind.whole.counts.failures:
        return ""
    found = verdicts.trend(kind.whole)
    parts = [part for part in verdicts.failing(kind) if part.scope == "subsystem"]
    said = TRENDS[found]
    if found == "too_few":
        return said
    changes = [
        f"{change} in {context.show.listed(names, _NAMED)}"
        for verdict, change in (("worsening", "rise"), ("improving", "fall"))
        if (names := [p.name for p in parts if verdicts.trend(p) == verdict])
    ]
    if changes and len(verdicts.failing(kind)) > 1:
        said += f" Within that, failures {', and '.join(changes)}."
    renewed = [part for part in _judged(kind, "wears_out") if part.replaced]
    if found == "worsening" and renewed:
        said += " Some rise is natural, as a new unit’s parts have yet to wear."
    elif renewed and all(verdicts.trend(part) != "worsening" for part in renewed):
        said += " Parts wear, but are replaced, so the unit need not get worse."
    return said + _ages_caveat(kind) * (not _judged(kind, "wears_out"))


def _life(context: Context, worn: list[Subject]) -> str:
    show, unit = context.show, worn[0].counts.unit
    ages = [show.rough(part.b10, unit) for part in worn if part.b10 is not None]
    if len(ages) < len(worn) or len(worn) > _NAMED + 1:
        return ""
    said = f": left to run, 1 in 10 fails by {show.listed(ages)}"
    if len(worn) > 1:
        return f"{said} respectively"
    if mean := life_sentences.mean_life(show, worn[0]):
        said += f", and the mean life is {mean}"
    return said


def _ages_caveat(kind: TypeResults) -> str:
    if "age_from_first_record" not in kind.finding_codes:
        return ""
    return " Where true ages are not known, they are counted from the start of the log."


def early_failures(context: Context, kind: TypeResults) -> str:
    names = [part.name for part in _judged(kind, "early")]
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


def fleets_verdict(kind: TypeResults) -> str:
    if kind.whole.fleets_p_value is None:
        return ""
    if verdicts.fleets_differ(kind):
        return "Fleets differ by more than chance, even allowing for age."
    return "Allowing for age, the differences between fleets could be chance."


def fleets(context: Context, kind: TypeResults) -> str:
    said = fleets_verdict(kind)
    rated = sorted((f.rate_ratio, f.name or "(no fleet)") for f in kind.fleets if f.rate_ratio)
    if verdicts.fleets_differ(kind) and len(rated) > 1:
        (low, best), (high, worst) = rated[0], rated[-1]
        said += (
            f" The failure rate runs from {context.show.rough(high)} times the typical one in "
            f"{worst} to {context.show.rough(low)} times in {best}. Compare their build, duty "
            "and upkeep."
        )
    return said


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
    if kind.system and verdicts.dynamic(kind.system):
        said += ", taking every repair as time lost, even if the unit kept working"
    said += "."
    if counts.mttr_hours is not None:
        said += f" The repair itself takes {show.rough(counts.mttr_hours, 'h')} on average"
        if (times := kind.whole.repair_times) and times.p90_hours:
            said += (
                f"; half are done within {show.rough(times.median_hours, 'h')}, and 9 in 10 "
                f"within {show.rough(times.p90_hours, 'h')}"
            )
        said += "."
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
            f": {worse[0].name} had {show.counted(worse[0].failures, 'failure')} where its "
            f"age and usage would give {show.total(expected)}"
        )
    return f"{said}. Check duty and repeated repairs."
