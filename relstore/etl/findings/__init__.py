"""What an analysis run can find wrong with the records, or has to assume."""

from relstore.etl.findings.gathering import KINDS, Findings
from relstore.etl.findings.kind import Kind

__all__ = ["KINDS", "Findings", "Kind"]
