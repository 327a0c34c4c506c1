"""How the figures on one unit were made, in plain words."""

from relstore.language import mark
from relstore.reporting.context import Context

TITLE = mark("Methods and assumptions")


def build(context: Context) -> bool:
    return True
