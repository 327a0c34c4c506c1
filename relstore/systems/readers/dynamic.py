"""The checks of a dynamic model, whatever file it came from."""

from collections.abc import Mapping, Sequence

from relstore.systems.model import Dependency, Node, is_kind, parts_of
from relstore.systems.readers.messages import Place, shown
from relstore.systems.readers.values import failing_with


def dependency(inputs: Sequence[str], probability: float, place: Place) -> Dependency:
    if len(inputs) < 2:
        raise place.error("There is no dependent. Name the trigger, and then what fails with it.")
    trigger, *dependents = inputs
    if trigger in dependents:
        raise place.error(
            f"{shown(trigger)} is both the trigger and a dependent. Take it out of the dependents."
        )
    chance = failing_with(probability, place).unreliability
    return Dependency(trigger, tuple(dict.fromkeys(dependents)), chance)


def speed(value: float, what: str, place: Place) -> float:
    """A dormancy or a load factor."""
    if not 0 <= value < float("inf"):
        raise place.error(f"The {what} is {value:g}. Give a finite number, 0 or above.")
    return value


def needing_components(node: Node) -> tuple[tuple[str, ...], str]:
    """The node's inputs that must be components, and what they are called."""
    if isinstance(node, Dependency):
        return node.dependents, "A dependent"
    return node.inputs[1:] if is_kind(node, "seq") else (), "An input of a seq after the first"


def check_standbys(nodes: Mapping[str, Node], places: Mapping[str, Place]) -> None:
    starters: dict[str, str] = {}
    owners: dict[str, tuple[str, str]] = {}  # the input that a name lies in, and its standby
    for name, node in nodes.items():
        if not is_kind(node, "standby"):
            continue
        first = node.inputs[0]
        if starters.setdefault(first, name) != name:
            raise places[name].error(
                f"{shown(name)} and {shown(starters[first])} both start on {shown(first)}, which "
                "can serve only one at a time. Put a unit of its own first in each."
            )
        waiting = [(unit, unit) for unit in node.inputs]
        while waiting:
            part, unit = waiting.pop()
            if part not in owners:
                owners[part] = unit, name
                # The inputs of a standby further down are units in their own right.
                if part in nodes and not is_kind(nodes[part], "standby"):
                    waiting += [(each, unit) for each in parts_of(nodes[part])]
            elif owners[part][0] != unit:
                other, standby = owners[part]
                raise places[name].error(
                    f"The input {shown(unit)} overlaps the input {shown(other)} of "
                    f"{shown(standby)} in {shown(part)}, so it is unclear when that part waits. "
                    "Share a whole input, or move the part out and make it the trigger of an fdep."
                )
