"""How many spares each subsystem should have, and of which kind.

This package is private: its names may change in any release.
"""

from relstore.planning.redundancy.allocation import Allocator
from relstore.planning.redundancy.problem import Choice, Design, Problem, Subsystem

__all__ = ["Allocator", "Choice", "Design", "Problem", "Subsystem"]
