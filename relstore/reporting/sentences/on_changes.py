"""Sentences on how a period compares with the one before."""

from babel.dates import format_date

from relstore.language import tr, trc, trn
from relstore.periods import Period
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.store.runs.periods import Change, Figures, TypeChanges, read_changes
from relstore.store.runs.results import TypeResults
from relstore.store.vocabulary import CALENDAR_UNIT, UNASSIGNED_LABEL


def period_name(show: Formatter, period: Period) -> str:
    """In the nominative, so it stands alone or after a colon."""
    first = period.first
    if period.length == "week":
        year, week, _ = first.isocalendar()
        return tr("week {week} of {year}", week=week, year=year)
    if period.length == "quarter":
        quarter = format_date(first, "QQQQ", locale=show.locale)
        return tr("{quarter} of {year}", quarter=quarter, year=first.year)
    if period.length == "month":
        month = format_date(first, "LLLL", locale=show.locale)
        return tr("{month} {year}", month=month, year=first.year)
    return trc("period", "{year}", year=first.year)


def changes_of(context: Context, kind: TypeResults) -> TypeChanges | None:
    if context.period is None:
        return None
    return context.read(read_changes, context.period.length).get(kind.name)


def headline(context: Context, kind: TypeResults) -> str:
    """Two sentences at most, which do not name the type. Empty without a period."""
    changes = changes_of(context, kind)
    if changes is None:
        return ""
    show, before, now = context.show, changes.whole.before, changes.whole.now
    if not before.logged and not now.logged:
        none = tr("No failure was logged in this period or in the one before.")
        # Days pass by themselves; only a meter or an operation shows that the log is kept.
        measured = now.unit != CALENDAR_UNIT and now.estimated_exposure < now.exposure * (1 - 1e-9)
        if measured or now.operations:
            return none
        doubt = tr("The records may have stopped: check that the log is up to date.")
        return f"{none} {doubt}"
    if not before.logged and not before.exposure:
        count = trn(
            "{n} failure was logged in this period.",
            "{n} failures were logged in this period.",
            now.logged,
        )
    else:
        count = trn(
            "{n} failure was logged in this period, against {before} in the one before.",
            "{n} failures were logged in this period, against {before} in the one before.",
            now.logged,
            before=show.count(before.logged),
        )
    worse = [part_name(part) for part in changes.parts if part.now.verdict == "worse"]
    if worse and now.verdict == "could_be_chance":
        judged = tr(
            "Overall the change could be chance, but not the rise in: {names}.",
            names=show.listed(worse, 3),
        )
    else:
        judged = _judged(show, now)
    return f"{count} {judged}"


def part_name(part: Change) -> str:
    return part.subsystem or tr(UNASSIGNED_LABEL)


def _judged(show: Formatter, now: Figures) -> str:
    if now.reason == "no_usage":
        return tr("No usage is known for this period, so the rates cannot be compared.")
    if now.reason == "no_usage_before":
        return tr("No usage is known for the period before, so the rates cannot be compared.")
    if now.reason == "log_quiet":
        return tr("The records stop before the period ends, so check that the log is up to date.")
    if now.verdict == "could_be_chance":
        return tr("Allowing for usage, the change in the failure rate could be chance.")
    ratio = now.rate_ratio
    if ratio is None:
        return tr("Allowing for usage, the rise is more than chance.")
    if not ratio:
        return tr("Allowing for usage, the fall is more than chance.")
    if ratio > 1:
        return tr(
            "Allowing for usage, the failure rate rose by {change}, which is more than chance.",
            change=show.share(round(ratio - 1, 2) or ratio - 1),
        )
    return tr(
        "Allowing for usage, the failure rate fell by {change}, which is more than chance.",
        change=show.share(1 - ratio),
    )


def operations_sentence(show: Formatter, change: Change) -> str:
    """Empty unless both periods had operations."""
    before, now = change.before, change.now
    if not before.operations or not now.operations:
        return ""
    shares = {
        "before": show.chance((before.completed or 0) / before.operations),
        "now": show.chance((now.completed or 0) / now.operations),
    }
    if now.success_verdict == "could_be_chance":
        return tr(
            "The share of operations completed was {now}, against {before}: any difference "
            "could be chance.",
            **shares,
        )
    return tr(
        "The share of operations completed was {now}, against {before}: the difference is more "
        "than chance.",
        **shares,
    )
