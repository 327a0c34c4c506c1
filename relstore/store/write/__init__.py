"""The one way by which facts are written, from a file or typed. Private to relstore.

A batch of columns is first drafted against the store, which finds every fault and writes
nothing. A draft without faults is then saved with its audit trail.
"""

from relstore.store.write.draft import Source
from relstore.store.write.kinds import KINDS
from relstore.store.write.rows import Batch
from relstore.store.write.transaction import Outcome, write

__all__ = ["KINDS", "Batch", "Outcome", "Source", "write"]
