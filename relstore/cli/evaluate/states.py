"""The states of `evaluate --states`, as tables or a drawing."""

from relstore.answers.evaluate_results import Found
from relstore.cli.output import paragraph, print_table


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
