"""Changes since the period before."""

from relstore.reporting.context import Context

TITLE = "Changes since the period before"


def build(context: Context) -> None:
    return None
