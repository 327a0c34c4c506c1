"""System models drawn as block diagrams and fault trees, legible in print and in greyscale."""

from relstore.reporting.diagram.painting import image, save
from relstore.reporting.diagram.sheets import Diagram, Sheet, draw

__all__ = ["Diagram", "Sheet", "draw", "image", "save"]
