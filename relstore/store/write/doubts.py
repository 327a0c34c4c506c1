"""What a person is asked to confirm before a typed record is stored."""

from collections.abc import Set

from relstore.errors import Fault
from relstore.store.write.kind import Kind
from relstore.store.write.rows import Record


def doubts_about(
    kind: Kind, record: Record, changed: Set[str], record_id: int | None
) -> list[Fault]:
    """`record` is as it would be stored, and `changed` are the columns that are new in it."""
    return []
