"""The causes of failure: from one chain over the whole system, and shared out of Q(t)."""

from collections.abc import Mapping

import numpy as np

from relstore.arrays import Floats
from relstore.systems.dynamic.causes import OTHER
from relstore.systems.dynamic.chain import Chain
from relstore.systems.dynamic.solution_joined import MOST_STATES, graph_of
from relstore.systems.laws import Law, Steady, memoryless
from relstore.systems.model import System

# Up to these sizes, causes cost so little that they are worked out unasked.
FEW_STATES, FEW_AGEING = 300, 4
MOST_LISTED = 20


def whole_chain(system: System, laws: Mapping[str, Law], *, wanted: bool) -> Chain | None:
    """None if the causes are not `wanted`, and would not come cheap."""
    ageing = [x for x in laws.values() if not (isinstance(x, Steady) or memoryless(x))]
    if not wanted and len(ageing) > FEW_AGEING:
        return None
    graph = graph_of(system, causes=True, most=MOST_STATES if wanted else FEW_STATES)
    return Chain(system, graph)


def shared_out(system: System, found: Mapping[str, Floats], total: Floats) -> dict[str, Floats]:
    """The model's own causes in its order, or else the largest first; all scaled to `total`."""
    nothing = np.zeros_like(total)
    names = list(system.causes)
    if not names:
        ranked = sorted(found, key=lambda name: (-float(f"{found[name].max():.9e}"), name))
        names = [name for name in ranked if name != OTHER][:MOST_LISTED]
    whole = sum(found.values(), nothing)
    scale = np.divide(total, whole, out=np.zeros_like(total), where=whole > 0)
    causes = {name: found.get(name, nothing) * scale for name in names}
    rest = sum((found[name] for name in found if name not in causes), nothing) * scale
    # A simulation may have seen no failure at all by some time.
    rest = np.where(whole > 0, rest, total)
    return causes | {OTHER: causes.get(OTHER, nothing) + rest} if rest.any() else causes
