"""What to do, and what matters."""

from relstore.reporting.context import Context

TITLE = "What to do, and what matters"


def build(context: Context) -> None:
    return None
