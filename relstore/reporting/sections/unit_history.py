"""History."""

from relstore.reporting.context import Context

TITLE = "History"


def build(context: Context) -> None:
    return None
