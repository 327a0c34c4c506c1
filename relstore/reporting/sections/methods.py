"""How the figures are made. The words are all in the partial."""

from relstore.reporting.context import Context

TITLE = "How the figures are made"


def build(context: Context) -> dict[str, bool] | None:
    """Which of the methods that not every log calls for were used."""
    if not context.detailed:
        return None
    return {
        "data_sheets": any(part.sheet_mtbf for kind in context.detailed for part in kind.parts),
        "systems": any(kind.system for kind in context.detailed),
        "fleets": any(kind.whole.fleets_p_value is not None for kind in context.detailed),
    }
