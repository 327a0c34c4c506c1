"""How the figures of a bunkering report are reached, and what they assume."""

from relstore.language import mark
from relstore.reporting.context import Context

TITLE = mark("Methods and assumptions")


def build(context: Context) -> bool:
    return True
