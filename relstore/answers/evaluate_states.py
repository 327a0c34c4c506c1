"""What `evaluate --states` answers in JSON."""

from relstore.answers.evaluate_results import Found
from relstore.errors import RelstoreError
from relstore.systems.dynamic.states import TooManyStates, explore
from relstore.systems.model import System

MOST_LISTED, _MOST_COUNTED = 200, 20_000


def states_of(system: System, most: int, verb: str) -> Found:
    """Numbered from 1, the working states first."""
    mend = f"--states {verb} up to {most}. Choose a smaller part of the model with --top."
    if renewed := [name for name, each in system.components.items() if each.renew_every]:
        raise RelstoreError(
            f"--states cannot show the renew_every of {renewed[0]!r}. Leave out one or the other."
        )
    try:
        graph = explore(system, causes=True, reduce=False, most=_MOST_COUNTED)
    except TooManyStates as error:
        raise RelstoreError(f"{error} {mend}") from None
    working, causes = len(graph.down), [None] * len(graph.down) + list(graph.failed_cause)
    if len(causes) > most:
        raise RelstoreError(f"{system.name!r} has {len(causes):,} states. {mend}")
    states = [
        {
            "number": index + 1,
            "down": [name for name, is_down in zip(graph.components, row, strict=True) if is_down],
            "works": index < working,
            "cause": causes[index],
            "initial": float(graph.initial[index]),
        }
        for index, row in enumerate([*graph.down, *graph.failed_down])
    ]
    moves = zip(graph.source, graph.component, graph.target, graph.probability, strict=True)
    transitions = [
        {
            "from": int(source) + 1,
            "to": int(target) + 1,
            "component": graph.components[column],
            "event": "repair" if graph.down[source, column] else "failure",
            "speed": float(graph.speed[source, column]),
            "probability": float(chance),
        }
        for source, column, target, chance in moves
    ]
    return {"count": len(states), "working": working, "list": states, "transitions": transitions}
