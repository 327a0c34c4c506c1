"""Operations and spills."""

from relstore.reporting.context import Context

TITLE = "Operations and spills"


def build(context: Context) -> None:
    return None
