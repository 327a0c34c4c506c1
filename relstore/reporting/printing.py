"""A report as HTML and as PDF, shortened if it would pass its limit of pages."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from relstore.progress import advance
from relstore.reporting import page, pdf
from relstore.reporting.context import Context
from relstore.reporting.definition import Definition


@dataclass(frozen=True)
class Printed:
    html: str
    pdf: bytes | None = None
    problem: str | None = None  # why there is no PDF


def printed(definition: Definition, context: Context, overrides: Path | None = None) -> Printed:
    """The two always say the same. Pages are counted as laid out, whatever the names' lengths."""
    html = page.render(definition, context, overrides)
    advance("Laying out the PDF")
    try:
        for limits in context.limits.ever_tighter():
            with suppress(pdf.TooLongError):
                return Printed(html, pdf.render(html, limits.pages))
            advance(f"Shortening the report to {limits.pages} pages")
            shorter = replace(context, limits=limits, shortened=True)
            html = page.render(definition, shorter, overrides)
        return Printed(html, pdf.render(html, None))
    except pdf.PangoMissingError as error:
        return Printed(html, problem=str(error))
