"""One equipment type's results in plain words. An empty string means there is nothing to say."""

from relstore.language import mark, tr, trn
from relstore.reporting import life_sentences, system_sentences, verdicts, wording
from relstore.reporting.context import Context
from relstore.reporting.wording import paragraph
from relstore.store.run_results import Subject, TypeResults

_NAMED = 3
_FEW_FAILURES = 10
TRENDS = {
    "worsening": mark("Units fail more often as they get older."),
    "improving": mark("Units fail less often as they get older."),
    "none": mark("Units show no clear change in how often they fail as they get older."),
    "too_few": mark("There are too few failures to tell whether units get worse with age."),
}


def how_often(context: Context, kind: TypeResults) -> str:
    counts = kind.whole.counts
    if not counts.exposure:
        begun = counts.uncounted_failures or any(unit.first_day for unit in kind.units)
        # Missing dates or readings would have left a finding.
        if context.period and not begun and not kind.finding_codes:
            said = tr("No unit’s records begin by this date, so the log gives no rate.")
            return paragraph(said, _by_data_sheets(context, kind))
        said = tr(
            "The store has {units} and {failures}, but no usage is known by this date, so the log "
            "gives no rate. Enter the dates that units entered service, and their readings.",
            units=wording.units(len(kind.units)),
            failures=wording.failures(counts.failures + counts.uncounted_failures),
        )
        return paragraph(said, _by_data_sheets(context, kind))
    if counts.mtbf is None:
        said = paragraph(_no_failure(context, kind), _by_data_sheets(context, kind))
    else:
        said = _mtbf(context, kind, counts.mtbf)
    if not counts.uncounted_failures:
        return said
    left_out = tr(
        "Not counted: {failures} outside the usage observed.",
        failures=wording.failures(counts.uncounted_failures),
    )
    return paragraph(said, left_out)


def _no_failure(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    usage = show.total(counts.exposure or 0, counts.unit)
    if counts.units > 1:
        said = tr(
            "No failure is counted in {usage} of service by {units}.",
            usage=usage,
            units=wording.units(counts.units),
        )
    else:
        said = tr("No failure is counted in {usage}.", usage=usage)
    if not counts.mtbf_lower:
        return said
    least = show.at_least(counts.mtbf_lower, counts.unit)
    return paragraph(
        said, tr("The mean between failures is very likely over {usage}.", usage=least)
    )


def _mtbf(context: Context, kind: TypeResults, mtbf: float) -> str:
    show, counts = context.show, kind.whole.counts
    shown = show.estimate(mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit)
    if shown.bounds:
        mean = tr(
            "On average a unit has one recorded failure every {mtbf} ({level} bounds: {bounds}).",
            mtbf=shown.value,
            level=context.level,
            bounds=shown.bounds,
        )
    else:
        mean = tr("On average a unit has one recorded failure every {mtbf}.", mtbf=shown.value)
    failures, usage = (
        wording.failures(counts.failures),
        show.total(counts.exposure or 0, counts.unit),
    )
    if counts.units > 1:
        source = tr(
            "That comes from {failures} in {usage} of service by {units}.",
            failures=failures,
            usage=usage,
            units=wording.units(counts.units),
        )
    else:
        source = tr("That comes from {failures} in {usage}.", failures=failures, usage=usage)
    caution = ""
    if counts.failures < _FEW_FAILURES:
        caution = tr("With so few, the figure is rough.")
    elif verdicts.standing_out(kind):
        caution = tr("Units differ, so the average does not describe each one.")
    return paragraph(mean, source, caution)


def _by_data_sheets(context: Context, kind: TypeResults) -> str:
    if kind.system:
        outlook = system_sentences.outlook(context, kind, kind.system)
        return paragraph(outlook, system_sentences.left_out(context.show, kind.system))
    life = life_sentences.mean_life(context.show, kind.whole)
    if not life:
        return ""
    if kind.whole.basis == "both":
        said = tr(
            "By the data sheets and the usage so far, expect a failure every {life} or so.",
            life=life,
        )
    else:
        said = tr("By the data sheets, expect a failure every {life} or so.", life=life)
    if "never_failed" not in kind.finding_codes:
        return said
    return paragraph(said, tr("That leaves out the subsystems with no data sheet."))


def what_fails(context: Context, kind: TypeResults) -> str:
    show, parts = context.show, verdicts.failing(kind)
    named = [part for part in parts if part.scope == "subsystem"]
    if not kind.whole.counts.failures:
        return ""
    if not named:
        return tr(
            "No failure names a subsystem, so the log cannot say which parts fail. "
            "Record the subsystem with each failure."
        )
    if len(parts) == 1:
        return tr("Every failure counted is of one subsystem: {name}.", name=named[0].name)
    total = sum(part.counts.failures for part in parts)
    shares = [f"{p.name} ({show.share(p.counts.failures / total)})" for p in named[:_NAMED]]
    if len(shares) > 1:
        said = [tr("The subsystems that fail most are {names}.", names=show.listed(shares))]
    else:
        said = [tr("One subsystem is named: {name}.", name=shares[0])]
    if unnamed := total - sum(part.counts.failures for part in named):
        share = show.share(unnamed / total)
        said.append(tr("The log names no subsystem for {share} of failures.", share=share))
    return paragraph(*said)


def _named(kind: TypeResults) -> list[Subject]:
    return [part for part in kind.parts if part.scope == "subsystem"]


def _judged(kind: TypeResults, *wear: str) -> list[Subject]:
    """The subsystems with such a verdict, most failures first."""
    return [p for p in verdicts.failing(kind) if p.scope == "subsystem" and p.wear in wear]


def _names(context: Context, parts: list[Subject]) -> str:
    return context.show.listed([part.name for part in parts], _NAMED)


def wear(context: Context, kind: TypeResults) -> str:
    # With no subsystem there is only the unit's own age, and the trend speaks of that.
    if not any(part.counts.failures for part in _named(kind)):
        return ""
    rising = _judged(kind, "wears_out")
    if not rising:
        return _no_wear(context, kind)
    said = []
    worn = [part for part in rising if part.replaced and not verdicts.slow(part)]
    if worn:
        said.append(_worn(context, worn))
        if any(part.subsystem_id not in verdicts.costed(kind) for part in worn):
            said.append(tr("Planned replacement may pay where a failure costs much more."))
    if others := [part for part in rising if part not in worn]:
        names = _names(context, others)
        said.append(
            tr("Failures also grow more frequent with age in {names}.", names=names)
            if worn
            else tr("Failures grow more frequent with age in {names}.", names=names)
        )
    if rough := [part for part in worn if verdicts.fits_poorly(part)]:
        names = _names(context, rough)
        said.append(tr("The model fits poorly for {names}: take it as rough.", names=names))
    return paragraph(*said, _ages_caveat(kind))


def _no_wear(context: Context, kind: TypeResults) -> str:
    if not _judged(kind, "random", "early"):
        return tr("There are too few failures of known age to tell whether anything wears out.")
    if unknown := _judged(kind, "too_few"):
        return tr(
            "No wear is shown, but there are too few failures to tell in {names}.",
            names=_names(context, unknown),
        )
    return tr("The records show no wear in the subsystems that have failed.")


def _worn(context: Context, worn: list[Subject]) -> str:
    show, unit, names = context.show, worn[0].counts.unit, _names(context, worn)
    ages = [show.rough(part.b10, unit) for part in worn if part.b10 is not None]
    if len(ages) < len(worn) or len(worn) > _NAMED + 1:
        return tr("The records show wear in {names}.", names=names)
    if len(worn) > 1:
        return tr(
            "The records show wear in {names}: left to run, 1 in 10 fails by {ages} respectively.",
            names=names,
            ages=show.listed(ages),
        )
    if mean := life_sentences.mean_life(show, worn[0]):
        return tr(
            "The records show wear in {name}: left to run, 1 in 10 fails by {age}, "
            "and the mean life is {mean}.",
            name=names,
            age=ages[0],
            mean=mean,
        )
    return tr(
        "The records show wear in {name}: left to run, 1 in 10 fails by {age}.",
        name=names,
        age=ages[0],
    )


def trend(context: Context, kind: TypeResults) -> str:
    if not kind.whole.counts.failures:
        return ""
    found = verdicts.trend(kind.whole)
    if found == "too_few":
        return tr(TRENDS[found])
    said = [tr(TRENDS[found]), _within(context, kind)]
    renewed = [part for part in _judged(kind, "wears_out") if part.replaced]
    if found == "worsening" and renewed:
        said.append(tr(life_sentences.NATURAL_RISE))
    elif renewed and all(verdicts.trend(part) != "worsening" for part in renewed):
        said.append(tr("Parts wear, but are replaced, so the unit need not get worse."))
    if not _judged(kind, "wears_out"):
        said.append(_ages_caveat(kind))
    return paragraph(*said)


def _within(context: Context, kind: TypeResults) -> str:
    failing = verdicts.failing(kind)
    rise, fall = (
        _names(context, [p for p in failing if p.scope == "subsystem" and verdicts.trend(p) == way])
        for way in ("worsening", "improving")
    )
    if len(failing) < 2 or not (rise or fall):
        return ""
    if rise and fall:
        return tr("Within that, failures rise in {rise}, and fall in {fall}.", rise=rise, fall=fall)
    if rise:
        return tr("Within that, failures rise in {names}.", names=rise)
    return tr("Within that, failures fall in {names}.", names=fall)


def _ages_caveat(kind: TypeResults) -> str:
    if "age_from_first_record" not in kind.finding_codes:
        return ""
    return tr("Where true ages are not known, they are counted from the start of the log.")


def early_failures(context: Context, kind: TypeResults) -> str:
    if not (early := _judged(kind, "early")):
        return ""
    return tr(
        "In {names}, failures are most frequent when new. "
        "Look at the quality of parts and fitting; replacing early would not help.",
        names=_names(context, early),
    )


def cost(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if counts.cost is None:
        return ""
    total = show.money(counts.cost, counts.currency)
    if counts.currency:
        said = [tr("The recorded cost of repairs is {cost}.", cost=total)]
    else:
        said = [tr("The recorded cost of repairs is {cost} (no currency is given).", cost=total)]
    costs = {part.name: part.counts.cost for part in _named(kind) if part.counts.cost}
    if len(costs) > 1:
        name = max(costs, key=costs.__getitem__)
        amount = show.money(costs[name], counts.currency)
        said.append(tr("The costliest subsystem is {name}, at {cost}.", name=name, cost=amount))
    return paragraph(*said)


def fleets_verdict(kind: TypeResults) -> str:
    if kind.whole.fleets_p_value is None:
        return ""
    if verdicts.fleets_differ(kind):
        return tr("Fleets differ by more than chance, even allowing for age.")
    return tr("Allowing for age, the differences between fleets could be chance.")


def fleets(context: Context, kind: TypeResults) -> str:
    said = fleets_verdict(kind)
    rated = sorted((f.rate_ratio, f.name or tr("(no fleet)")) for f in kind.fleets if f.rate_ratio)
    if not verdicts.fleets_differ(kind) or len(rated) < 2:
        return said
    (low, best), (high, worst) = rated[0], rated[-1]
    spread = tr(
        "The failure rate runs from {high} times the typical one in {worst} to {low} times in "
        "{best}. Compare their build, duty and upkeep.",
        high=context.show.rough(high),
        worst=worst,
        low=context.show.rough(low),
        best=best,
    )
    return paragraph(said, spread)


def downtime(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if counts.availability is None:
        if not counts.unknown_downtimes:
            return ""
        return tr(
            "Availability and repair time are not known, because the log does not say when units "
            "returned to service."
        )
    share = show.availability(counts.availability, upper_limit=counts.unknown_downtimes > 0)
    if counts.unknown_downtimes:
        available = trn(
            "Units were available at most {share} of the time; "
            "the downtime of {n}\u00a0job is not known.",
            "Units were available at most {share} of the time; "
            "the downtime of {n}\u00a0jobs is not known.",
            counts.unknown_downtimes,
            share=share,
        )
    else:
        available = tr("Units were available {share} of the time.", share=share)
    said = [available]
    if kind.system and verdicts.dynamic(kind.system):
        said.append(tr("That takes every repair as time lost, even if the unit kept working."))
    said.append(_repair_time(context, kind))
    hours = {p.name: p.counts.downtime_hours for p in _named(kind) if p.counts.downtime_hours}
    if len(hours) > 1:
        name = max(hours, key=hours.__getitem__)
        lost = show.total(hours[name], "h")
        said.append(
            tr("Among subsystems, most time was lost to {name}: {time}.", name=name, time=lost)
        )
    if counts.open_repairs:
        said.append(tr("Repairs still open: {count}.", count=show.count(counts.open_repairs)))
    return paragraph(*said)


def _repair_time(context: Context, kind: TypeResults) -> str:
    show, hours, times = context.show, kind.whole.counts.mttr_hours, kind.whole.repair_times
    if hours is None:
        return ""
    mean = show.rough(hours, "h")
    if not times or not times.p90_hours:
        return tr("The repair itself takes {mean} on average.", mean=mean)
    return tr(
        "The repair itself takes {mean} on average; half are done within {median}, "
        "and 9 in 10 within {most}.",
        mean=mean,
        median=show.rough(times.median_hours, "h"),
        most=show.rough(times.p90_hours, "h"),
    )


def worst_units(context: Context, kind: TypeResults) -> str:
    show = context.show
    if not kind.whole.counts.failures or len(verdicts.compared(kind)) < 2:
        return ""
    worse = verdicts.standing_out(kind)
    if not worse:
        return tr("No unit fails more often than chance can explain.")
    names = show.listed([unit.name for unit in worse], _NAMED)
    if len(worse) == 1:
        said = [tr("Unit {name} fails more often than chance can explain.", name=names)]
    else:
        said = [tr("Units {names} fail more often than chance can explain.", names=names)]
    if (expected := worse[0].expected_failures) is not None:
        worst = tr(
            "{name} had {failures} where its age and usage would give {expected}.",
            name=worse[0].name,
            failures=wording.failures(worse[0].failures),
            expected=show.total(expected),
        )
        said.append(worst)
    return paragraph(*said, tr("Check duty and repeated repairs."))
