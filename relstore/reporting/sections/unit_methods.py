"""Methods and assumptions."""

from relstore.reporting.context import Context

TITLE = "Methods and assumptions"


def build(context: Context) -> None:
    return None
