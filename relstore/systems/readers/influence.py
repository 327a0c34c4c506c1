"""Which components can bear on the top."""

from collections import defaultdict
from itertools import pairwise

from relstore.systems.model import Dependency, System, is_kind, parts_of
from relstore.systems.walks import closure


def unused(system: System) -> tuple[str, ...]:
    """The components that nothing links to the top: no gate, dependency, seq, load or spare."""
    # A name's state, and whether it waits as a spare, follow from different things.
    follows: defaultdict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    for name, node in system.nodes.items():
        for part in parts_of(node):
            follows["state", name].append(("state", part))
            follows["waiting", part].append(("waiting", name))
            if is_kind(node, "standby"):
                follows["waiting", part].append(("state", name))
                follows["state", name].append(("claim", part))
                follows["claim", part].append(("state", name))
        if is_kind(node, "seq"):
            for left, right in pairwise(node.inputs):
                follows["state", right].append(("state", left))
        if isinstance(node, Dependency) and node.probability > 0:
            for dependent in node.dependents:
                follows["state", dependent].append(("state", node.trigger))
    for name, component in system.components.items():
        if component.dormancy != 1:
            follows["state", name].append(("waiting", name))
    for load in system.loads:
        follows["state", load.component].append(("state", load.other))
    reached = closure([("state", system.top)], follows)
    return tuple(name for name in system.components if ("state", name) not in reached)
