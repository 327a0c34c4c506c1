"""What the data sheets say of each subsystem's own rate of failure."""

from collections.abc import Sequence

from relstore.etl.analysis.history import History
from relstore.etl.analysis.tree import Subject


def sheet_mtbfs(history: History, parts: Sequence[Subject]) -> list[float | None]:
    """A parent's sheet covers its children, so its own rate is what they leave of it."""
    exposure, counted = float(history.exposure.sum()), history.counted
    # The first unit's, since the commonest unit can change after the sheets are entered.
    factor = float(history.factor[0])
    below: dict[int | None, float] = {}
    mtbfs: dict[int | None, float] = {}
    for part in sorted(parts, key=lambda part: -len(part.above)):
        if part.node is None:
            continue
        children = below.get(part.node.id, 0.0)
        own = int(counted[part.rows].sum()) / exposure if exposure else 0.0
        if part.node.mtbf:
            stated = 1 / (part.node.mtbf * factor)
            if stated > children * (1 + 1e-9):
                own = stated - children
                mtbfs[part.node.id] = 1 / own if children else part.node.mtbf * factor
        below[part.node.parent_id] = below.get(part.node.parent_id, 0.0) + own + children
    return [mtbfs.get(part.subsystem_id) for part in parts]
