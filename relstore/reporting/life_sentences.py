"""One subject's life in plain words: how it fails, on what evidence, and its trend."""

from relstore.reporting import verdicts
from relstore.reporting.formatting import Formatter
from relstore.store.run_results import Subject

_MODELS = {
    "exponential": "constant rate",
    "weibull": "Weibull",
    "loglogistic": "log-logistic",
    "series": "its subsystems together",
    "system": "the system model",
}
_WEAR = {
    "wears_out": "Wears out",
    "random": "Fails at random",
    "early": "Fails early",
    "too_few": "Too few failures to tell",
}
_TRENDS = {
    "worsening": "Worsening",
    "improving": "Improving",
    "none": "No clear trend",
    "too_few": "Too few failures to tell a trend",
}


def name(subject: Subject) -> str:
    return "Whole unit" if subject.scope == "equipment" else subject.name


def model(subject: Subject) -> str:
    return _MODELS.get(subject.model, subject.model) if subject.model else "no model"


def wear(subject: Subject) -> str:
    slowly = subject.wear == "wears_out" and verdicts.slow(subject)
    return _WEAR[subject.wear or "too_few"] + " slowly" * slowly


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
            return f"once in {mtbf} on average, with no marked change with age."
        return f"once in {mean_life(show, subject) or mtbf} on average, old or new."
    if subject.wear not in ("wears_out", "early"):
        return _evidence(show, subject)
    change = "rises" if subject.wear == "wears_out" else "falls"
    if subject.b10 is None:
        return f"the failure rate {change} with age."
    age = show.rough(subject.b10, counts.unit) + mark(subject, subject.b10)
    if not subject.replaced:
        return f"1 in 10 has its first failure by {age}, and the rate {change} with age."
    if subject.wear == "wears_out":
        return f"left to run, 1 in 10 fails by {age}."
    return f"1 in 10 fails by {age}, and those that survive fail less often."


def _evidence(show: Formatter, subject: Subject) -> str:
    counts, fit = subject.counts, subject.weibull
    if not counts.exposure:
        return "no usage is known yet."
    usage = show.total(counts.exposure, counts.unit)
    if not counts.failures:
        return f"it has not failed in {usage}."
    said = f"{show.count(counts.failures)} in {usage}"
    if fit and fit.failures < counts.failures:
        said += f", {show.count(fit.failures)} of them at a known age"
    return f"{said}."


def basis(show: Formatter, subject: Subject) -> str:
    """What the subject's model rests on."""
    log = f"the log ({show.counted(subject.counts.failures, 'failure')})"
    sheet = "the data sheets"
    if subject.sheet_mtbf:
        sheet = f"the data sheet (MTBF {show.total(subject.sheet_mtbf, subject.counts.unit)})"
    sources = {"log": log, "data_sheet": sheet, "both": f"both {log} and {sheet}"}
    return f"From {sources[subject.basis]}." if subject.basis and subject.model else ""


def trend(subject: Subject) -> str:
    return _TRENDS[verdicts.trend(subject)]


def trend_beside_wear(subject: Subject) -> str:
    """Why the trend, by the unit's age, can read otherwise than wear, by the part's."""
    found = verdicts.trend(subject)
    alike = {"wears_out": "worsening", "early": "improving", "random": "none"}
    if found == "too_few" or subject.wear not in alike:
        return ""
    if subject.replaced and subject.wear == "wears_out":
        if found == "worsening":
            return "Some rise is natural, as a new unit’s parts have yet to wear."
        return "Each part wears, but is then replaced."
    if found == alike[subject.wear]:
        return ""
    if not subject.replaced:
        return "The test for wear reads otherwise, as it also sets older units against younger."
    if found == "none":
        return "Each new part brings the risk of early failure again."
    return f"Parts fitted later seem to last {'less long' if found == 'worsening' else 'longer'}."
