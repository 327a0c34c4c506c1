"""Which fleets and units fail more than others of their type."""

from relstore.language import tr
from relstore.reporting import verdicts
from relstore.reporting.context import Context
from relstore.reporting.sentences import wording
from relstore.reporting.sentences.wording import NAMED, paragraph
from relstore.store.runs.results import TypeResults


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


def worst_units(context: Context, kind: TypeResults) -> str:
    show = context.show
    if not kind.whole.counts.failures or len(verdicts.compared(kind)) < 2:
        return ""
    worse = verdicts.standing_out(kind)
    if not worse:
        return tr("No unit fails more often than chance can explain.")
    names = show.listed([unit.name for unit in worse], NAMED)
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
