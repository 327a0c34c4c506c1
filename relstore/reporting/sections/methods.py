"""How the figures are made. The words are all in the partial."""

from relstore.language import mark
from relstore.reporting import verdicts
from relstore.reporting.context import Context

TITLE = mark("How the figures are made")


def build(context: Context) -> dict[str, bool] | None:
    """Which of the methods that not every log calls for were used."""
    # Failures with no known usage still give repair times, availability and a comparison.
    if not context.detailed and not any(k.whole.counts.uncounted_failures for k in context.types):
        return None
    systems = [kind.system for kind in context.detailed if kind.system]
    return {
        "data_sheets": any(part.sheet_mtbf for kind in context.detailed for part in kind.parts),
        "forecasts": any(kind.plans.forecasts for kind in context.detailed),
        "replacements": any(verdicts.costed(kind) for kind in context.detailed),
        "due": bool(context.run.due),
        "spares": context.run.kit is not None,
        "systems": bool(systems),
        "dynamic": any(map(verdicts.dynamic, systems)),
        "causes": any(system.causes for system in systems),
        "fleets": any(kind.whole.fleets_p_value is not None for kind in context.detailed),
    }
