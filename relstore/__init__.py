"""A reliability database and reporting pipeline.

The names in `__all__` are the public Python API. Every subpackage is private unless its own
docstring says otherwise, and may change in any release.
"""

from relstore.errors import RelstoreError

__version__ = "0.1.0"
__all__ = ["RelstoreError", "__version__"]
