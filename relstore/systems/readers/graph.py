"""Refusing a cycle of names, and a network that joins nothing."""

from collections.abc import Mapping, Sequence

from relstore.systems.model import Network
from relstore.systems.readers.messages import Place, listed, nearest, shown
from relstore.systems.walks import closure, neighbours


def bottom_up(uses: Mapping[str, Sequence[str]], places: Mapping[str, Place]) -> list[str]:
    """The keys of `uses`, each after all that it uses. A cycle is refused."""
    done: dict[str, None] = {}
    for start in uses:
        trail = [(start, iter(uses[start]))]
        entered = {start}
        while trail:
            name, rest = trail[-1]
            used = next((each for each in rest if each in uses and each not in done), None)
            if used is None:
                done[name] = None
                trail.pop()
            elif used in entered:
                names = [each for each, _ in trail]
                cycle = [*names[names.index(used) :], used]
                raise places[name].error(
                    f"There is a cycle: {listed(cycle, ' -> ')}. Nothing can be a part of itself: "
                    f"take {shown(used)} out of {shown(name)}, or break the cycle elsewhere."
                )
            else:
                entered.add(used)
                trail.append((used, iter(uses[used])))
    return list(done)


def check_network(network: Network, place: Place) -> None:
    if network.source == network.target:
        raise place.error(
            f"The source and the target are both {shown(network.source)}. Name two junctions."
        )
    around = neighbours((one, other) for one, other, _ in network.links)
    for role, end in (("source", network.source), ("target", network.target)):
        if end not in around:
            raise place.error(
                f"No link touches the {role} {shown(end)}, so there is no path from the source "
                f"to the target. {nearest(end, around)}"
            )
    reached = closure([network.source], around)
    if network.target not in reached:
        raise place.error(
            f"There is no path from the source {shown(network.source)} to the target "
            f"{shown(network.target)}: the links reach only {listed(sorted(reached))}. "
            "Add the missing link, or check how the junctions are spelt."
        )
