"""A reliability database and reporting pipeline.

The names in `__all__` are the public Python API. Every subpackage is private unless its own
docstring says otherwise, and may change in any release.
"""

from relstore.api.calculators import allocate, evaluate, fit, interval, trend
from relstore.api.store import Store, create, open
from relstore.errors import RelstoreError, RelstoreWarning

__version__ = "0.1.0"
__all__ = [
    "RelstoreError",
    "RelstoreWarning",
    "Store",
    "__version__",
    "allocate",
    "create",
    "evaluate",
    "fit",
    "interval",
    "open",
    "trend",
]
