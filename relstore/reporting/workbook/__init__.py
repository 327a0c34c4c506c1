"""A report's tables, in full, as an .xlsx workbook.

This package is private: its names may change in any release.
"""

from relstore.reporting.workbook.aside import meanwhile
from relstore.reporting.workbook.book import render

__all__ = ["meanwhile", "render"]
