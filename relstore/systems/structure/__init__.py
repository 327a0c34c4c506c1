"""Private: the exact answers that follow from a system's logic, by decision diagrams."""

from relstore.systems.structure.structure import Sensitivity, Sets, Structure

__all__ = ["Sensitivity", "Sets", "Structure"]
