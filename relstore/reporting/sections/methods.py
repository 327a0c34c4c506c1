"""How the figures are made. The words are all in the partial."""

from relstore.reporting.context import Context
from relstore.reporting.verdicts import ENOUGH_FAILURES

TITLE = "How the figures are made"


def build(context: Context) -> dict[str, int] | None:
    return {"enough_failures": ENOUGH_FAILURES} if context.detailed else None
