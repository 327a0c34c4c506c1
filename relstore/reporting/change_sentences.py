"""Sentences on how a period compares with the one before."""

from babel.dates import format_date

from relstore.language import tr, trc
from relstore.periods import Period
from relstore.reporting.context import Context
from relstore.reporting.formatting import Formatter
from relstore.store.run_results import TypeResults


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


def headline(context: Context, kind: TypeResults) -> str:
    return ""
