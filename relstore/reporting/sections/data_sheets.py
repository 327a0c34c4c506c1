"""Data sheets against the log."""

from relstore.reporting.context import Context

TITLE = "Data sheets against the log"


def build(context: Context) -> None:
    return None
