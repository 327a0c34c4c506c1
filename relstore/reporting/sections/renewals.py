"""Failed elements and scheduled renewal."""

from relstore.reporting.context import Context

TITLE = "Failed elements and scheduled renewal"


def build(context: Context) -> None:
    return None
