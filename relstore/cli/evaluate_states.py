"""`relstore evaluate --states`"""

from relstore.answers.evaluate_results import Found
from relstore.cli.evaluate_words import paragraph
from relstore.cli.output import print_table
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


def print_states(found: Found) -> None:
    states, count = found["list"], found["count"]
    print(f"\n{count} state{'s' * (count != 1)}, {found['working']} of them working")
    rows = [
        [
            str(each["number"]),
            ", ".join(each["down"]) or "(none)",
            "works" if each["works"] else "failed",
            each["cause"] or "",
            f"{each['initial']:.6g}" if each["initial"] else "",
        ]
        for each in states
    ]
    print_table(["State", "Down", "System", "Cause", "At the start"], rows, text_columns=4)
    if len({tuple(each["down"]) for each in states}) < count:
        paragraph("States with the same parts down differ in what failed first, or is in use.")
    if not found["transitions"]:
        return
    print("\nTransitions")
    keys = ("from", "to", "component", "event")
    rows = [
        [*(str(each[key]) for key in keys), f"{each['speed']:g}", f"{each['probability']:g}"]
        for each in found["transitions"]
    ]
    print_table(["From", "To", "Component", "Event", "Clock speed", "Chance"], rows, text_columns=4)


def save_states(name: str, found: Found, path: str) -> None:
    from relstore.reporting.charts.system_states import Move, State, save

    def label(each: Found) -> str:
        speed = f" ×{each['speed']:.3g}" * (each["speed"] != 1)
        chance = f" p={each['probability']:.3g}" * bool(each["probability"] != 1)
        return f"{each['component']}{speed}{chance}"

    states = [State(x["number"], x["down"], x["cause"], x["initial"] > 0) for x in found["list"]]
    moves = [
        Move(x["from"], x["to"], label(x), x["event"] == "repair") for x in found["transitions"]
    ]
    save(name, states, moves, path)
