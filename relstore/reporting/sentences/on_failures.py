"""How often a type fails, in what, and what that costs in money and time."""

from relstore.language import tr, trn
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_life, on_system, wording
from relstore.reporting.sentences.wording import FEW_FAILURES, NAMED, paragraph
from relstore.store.runs.results import TypeResults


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
    if counts.failures < FEW_FAILURES:
        caution = tr("With so few, the figure is rough.")
    elif verdicts.standing_out(kind):
        caution = tr("Units differ, so the average does not describe each one.")
    return paragraph(mean, source, caution)


def _by_data_sheets(context: Context, kind: TypeResults) -> str:
    if kind.system:
        outlook = on_system.outlook(context, kind, kind.system)
        return paragraph(outlook, on_system.left_out(context.show, kind.system))
    life = on_life.mean_life(context.show, kind.whole)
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
    shares = [f"{p.name} ({show.share(p.counts.failures / total)})" for p in named[:NAMED]]
    if len(shares) > 1:
        said = [tr("The subsystems that fail most are {names}.", names=show.listed(shares))]
    else:
        said = [tr("One subsystem is named: {name}.", name=shares[0])]
    if unnamed := total - sum(part.counts.failures for part in named):
        share = show.share(unnamed / total)
        said.append(tr("The log names no subsystem for {share} of failures.", share=share))
    return paragraph(*said)


def cost(context: Context, kind: TypeResults) -> str:
    show, counts = context.show, kind.whole.counts
    if counts.cost is None:
        return ""
    total = show.money(counts.cost, counts.currency)
    if counts.currency:
        said = [tr("The recorded cost of repairs is {cost}.", cost=total)]
    else:
        said = [tr("The recorded cost of repairs is {cost} (no currency is given).", cost=total)]
    costs = {part.name: part.counts.cost for part in verdicts.subsystems(kind) if part.counts.cost}
    if len(costs) > 1:
        name = max(costs, key=costs.__getitem__)
        amount = show.money(costs[name], counts.currency)
        said.append(tr("The costliest subsystem is {name}, at {cost}.", name=name, cost=amount))
    return paragraph(*said)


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
    hours = {
        p.name: p.counts.downtime_hours
        for p in verdicts.subsystems(kind)
        if p.counts.downtime_hours
    }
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
