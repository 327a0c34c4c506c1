"""Subsystems."""

from relstore.reporting.context import Context

TITLE = "Subsystems"


def build(context: Context) -> None:
    return None
