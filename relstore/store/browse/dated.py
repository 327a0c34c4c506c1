"""The records that a unit has over time."""

from typing import Any

from relstore.store.tables.facts import Event, Reading
from relstore.store.tables.operations import Operation
from relstore.store.tables.upkeep import Inspection

# Each model, with the column that says when.
WHEN: dict[Any, Any] = {
    Event: Event.occurred_at,
    Inspection: Inspection.inspected_at,
    Reading: Reading.read_at,
    Operation: Operation.started_at,
}
