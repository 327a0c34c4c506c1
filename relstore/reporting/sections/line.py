"""The line."""

from relstore.reporting.context import Context

TITLE = "The line"


def build(context: Context) -> None:
    return None
