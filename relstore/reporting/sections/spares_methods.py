"""How the order is worked out. The words are all in the partial."""

from relstore.language import mark
from relstore.reporting.context import Context
from relstore.store.runs.plans import Kit

TITLE = mark("How the order is worked out")


def build(context: Context) -> Kit | None:
    return context.run.kit
