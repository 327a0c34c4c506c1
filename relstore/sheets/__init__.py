"""A file as someone saved it, turned into a typed table with source row numbers.

This package is private: its names may change in any release.
"""

from relstore.errors import Fault
from relstore.sheets.fields import Field
from relstore.sheets.in_memory import Readable
from relstore.sheets.options import ReadOptions
from relstore.sheets.reader import read_table, table_from_values
from relstore.sheets.table import Table

__all__ = ["Fault", "Field", "ReadOptions", "Readable", "Table", "read_table", "table_from_values"]
