"""Whether a type's parts wear out or fail early, and whether its units get worse with age."""

from relstore.language import mark, tr
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.sentences import on_life
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.store.runs.results import Subject, TypeResults

TRENDS = {
    "worsening": mark("Units fail more often as they get older."),
    "improving": mark("Units fail less often as they get older."),
    "none": mark("Units show no clear change in how often they fail as they get older."),
    "too_few": mark("There are too few failures to tell whether units get worse with age."),
}


def _judged(kind: TypeResults, *wear: str) -> list[Subject]:
    """The subsystems with such a verdict, most failures first."""
    return [p for p in verdicts.failing(kind) if p.scope == "subsystem" and p.wear in wear]


def _names(context: Context, parts: list[Subject]) -> str:
    return context.show.listed([part.name for part in parts], NAMED)


def wear(context: Context, kind: TypeResults) -> str:
    # With no subsystem there is only the unit's own age, and the trend speaks of that.
    if not any(part.counts.failures for part in verdicts.subsystems(kind)):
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
    if len(ages) < len(worn) or len(worn) > NAMED + 1:
        return tr("The records show wear in {names}.", names=names)
    if len(worn) > 1:
        return tr(
            "The records show wear in {names}: left to run, 1 in 10 fails by {ages} respectively.",
            names=names,
            ages=show.listed(ages),
        )
    if mean := on_life.mean_life(show, worn[0]):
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
        said.append(tr(on_life.NATURAL_RISE))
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
