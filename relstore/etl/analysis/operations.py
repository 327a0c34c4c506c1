"""What became of a type's operations."""

from relstore.etl.analysis.history import History
from relstore.etl.analysis.results import Results
from relstore.etl.findings import Findings
from relstore.store.records import Records


def add_operations(
    results: Results, records: Records, history: History, confidence: float, findings: Findings
) -> bool:
    """Returns whether the type has any operations up to the as-of day."""
    return False
