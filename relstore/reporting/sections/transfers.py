"""The next transfer."""

from relstore.reporting.context import Context

TITLE = "The next transfer"


def build(context: Context) -> None:
    return None
