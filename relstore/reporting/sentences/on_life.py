"""One subject's life in plain words: how it fails, on what evidence, and its trend."""

from relstore import language
from relstore.language import tr
from relstore.reporting import verdicts
from relstore.reporting.formatting import Formatter
from relstore.reporting.labels import WEAR
from relstore.reporting.sentences import wording
from relstore.store.runs.results import Subject

NATURAL_RISE = language.mark("Some rise is natural, as a new unit’s parts have yet to wear.")
_MODELS = {
    "exponential": language.mark("constant rate"),
    "weibull": language.mark("Weibull"),
    "lognormal": language.mark("lognormal"),
    "loglogistic": language.mark("log-logistic"),
    "normal": language.mark("normal"),
    "gamma": language.mark("gamma"),
    "series": language.mark("its subsystems together"),
    "system": language.mark("the system model"),
}
_TRENDS = {
    "worsening": language.mark("Worsening"),
    "improving": language.mark("Improving"),
    "none": language.mark("No clear trend"),
    "too_few": language.mark("Too few failures to tell a trend"),
}


def name(subject: Subject) -> str:
    return tr("Whole unit") if subject.scope == "equipment" else subject.name


def model(subject: Subject) -> str:
    if not subject.model:
        return tr("no model")
    return tr(_MODELS[subject.model]) if subject.model in _MODELS else subject.model


def wear(subject: Subject) -> str:
    if subject.wear == "wears_out" and verdicts.slow(subject):
        return tr("Wears out slowly")
    return tr(WEAR[subject.wear or "too_few"])


def mark(subject: Subject, age: float) -> str:
    """The mark of a figure of this age, if it rests on the model alone."""
    if subject.basis == "data_sheet":
        return ""
    unseen = len(subject.curve) > 1 and subject.curve[1].extrapolated
    return "*" * (unseen or subject.oldest_age is None or age > subject.oldest_age)


def mean_life(show: Formatter, subject: Subject) -> str | None:
    if subject.mttf is None:
        return None
    bounded = subject.mttf, subject.mttf_lower, subject.mttf_upper
    return show.estimate(*bounded, subject.counts.unit).value


def wear_figure(show: Formatter, subject: Subject) -> str:
    """The figure that matters for the verdict, to follow it after a colon."""
    counts = subject.counts
    if subject.wear == "random" and counts.mtbf:
        mtbf = show.estimate(counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit).value
        if subject.model != "exponential":
            return tr("once in {usage} on average, with no marked change with age.", usage=mtbf)
        return tr("once in {usage} on average, old or new.", usage=mean_life(show, subject) or mtbf)
    if subject.wear not in ("wears_out", "early"):
        return _evidence(show, subject)
    rises = subject.wear == "wears_out"
    if subject.b10 is None:
        if rises:
            return tr("the failure rate rises with age.")
        return tr("the failure rate falls with age.")
    age = show.rough(subject.b10, counts.unit) + mark(subject, subject.b10)
    if subject.replaced:
        if rises:
            return tr("left to run, 1 in 10 fails by {age}.", age=age)
        return tr("1 in 10 fails by {age}, and those that survive fail less often.", age=age)
    if rises:
        return tr("1 in 10 has its first failure by {age}, and the rate rises with age.", age=age)
    return tr("1 in 10 has its first failure by {age}, and the rate falls with age.", age=age)


def _evidence(show: Formatter, subject: Subject) -> str:
    counts, fit = subject.counts, subject.weibull
    if not counts.exposure:
        return tr("no usage is known yet.")
    count, usage = show.count(counts.failures), show.total(counts.exposure, counts.unit)
    if not counts.failures:
        return tr("it has not failed in {usage}.", usage=usage)
    if fit and fit.failures < counts.failures:
        return tr(
            "{count} in {usage}, {known} of them at a known age.",
            count=count,
            usage=usage,
            known=show.count(fit.failures),
        )
    return tr("{count} in {usage}.", count=count, usage=usage)


def basis(show: Formatter, subject: Subject) -> str:
    """What the subject's model rests on."""
    if not (subject.basis and subject.model):
        return ""
    failures = wording.failures(subject.counts.failures)
    if subject.basis == "log":
        return tr("From the log ({failures}).", failures=failures)
    if not subject.sheet_mtbf:
        if subject.basis == "data_sheet":
            return tr("From the data sheets.")
        return tr("From both the log ({failures}) and the data sheets.", failures=failures)
    mtbf = show.total(subject.sheet_mtbf, subject.counts.unit)
    if subject.basis == "data_sheet":
        return tr("From the data sheet (MTBF {mtbf}).", mtbf=mtbf)
    return tr(
        "From both the log ({failures}) and the data sheet (MTBF {mtbf}).",
        failures=failures,
        mtbf=mtbf,
    )


def trend(subject: Subject) -> str:
    return tr(_TRENDS[verdicts.trend(subject)])


def trend_beside_wear(subject: Subject) -> str:
    """Why the trend, by the unit's age, can read otherwise than wear, by the part's."""
    found = verdicts.trend(subject)
    alike = {"wears_out": "worsening", "early": "improving", "random": "none"}
    if found == "too_few" or subject.wear not in alike:
        return ""
    if subject.replaced and subject.wear == "wears_out":
        if found == "worsening":
            return tr(NATURAL_RISE)
        return tr("Each part wears, but is then replaced.")
    if found == alike[subject.wear]:
        return ""
    if not subject.replaced:
        return tr("The test for wear reads otherwise, as it also sets older units against younger.")
    if found == "none":
        return tr("Each new part brings the risk of early failure again.")
    if found == "worsening":
        return tr("Parts fitted later seem to last less long.")
    return tr("Parts fitted later seem to last longer.")
