"""The subjects of one type's results: its subsystems, and the failures that name none."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstore.arrays import Indices
from relstore.etl.analysis.histories.history import History
from relstore.store.records import NO_SUBSYSTEM, Node


@dataclass(frozen=True)
class Subject:
    scope: str
    node: Node | None
    rows: Indices  # the events that name it
    above: Sequence[Node]  # its parent, and so on up
    rows_above: Indices  # the events that name one of those

    @property
    def subsystem_id(self) -> int | None:
        return self.node.id if self.node else None

    def contains(self, other: "Subject") -> bool:
        return self.node in other.above


def subjects_of(history: History, nodes: Sequence[Node]) -> list[Subject]:
    """The parts of a type that has subsystems; an empty list for one that has none."""
    by_id = {node.id: node for node in nodes}
    named = history.events.subsystem_id
    # Small numbers sort in linear time.
    order = np.argsort(named.astype(np.min_scalar_type(named.max(initial=0))), kind="stable")
    keys = np.array([*by_id, NO_SUBSYSTEM])
    edges = np.searchsorted(named[order], [keys, keys + 1]).tolist()
    rows = {key: order[first:last] for key, first, last in zip(keys.tolist(), *edges, strict=True)}
    none = rows[NO_SUBSYSTEM][:0]
    subjects = []
    for node in nodes:
        above: list[Node] = []
        parent = node.parent_id
        while parent is not None and by_id[parent] not in above:
            above.append(by_id[parent])
            parent = by_id[parent].parent_id
        rows_above = np.concatenate([none, *(rows[other.id] for other in above)])
        subjects.append(Subject("subsystem", node, rows[node.id], above, rows_above))
    if nodes and history.events.failure[rows[NO_SUBSYSTEM]].any():
        subjects.append(Subject("unassigned", None, rows[NO_SUBSYSTEM], (), none))
    return subjects


def whole_of(history: History) -> Subject:
    rows = np.arange(len(history.events))
    return Subject("equipment", None, rows, (), rows[:0])
